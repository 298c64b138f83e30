//! Splitting things into independent sets.

use rustc_hash::FxHashMap;

/// Sorts the items `0..count` into sets, so that two items with a key in common are in the same one.
/// `keys` calls its second argument with each key of an item. Sets and items stay in order.
pub fn connected(count: usize, keys: impl Fn(usize, &mut dyn FnMut(usize))) -> Vec<Vec<usize>> {
    fn root(parent: &mut [usize], mut item: usize) -> usize {
        while parent[item] != item {
            parent[item] = parent[parent[item]];
            item = parent[item];
        }
        item
    }
    let mut parent: Vec<usize> = (0..count).collect();
    let mut first_with = FxHashMap::default();
    for item in 0..count {
        keys(item, &mut |key| {
            let first = *first_with.entry(key).or_insert(item);
            let (a, b) = (root(&mut parent, first), root(&mut parent, item));
            parent[a.max(b)] = a.min(b);
        });
    }
    let mut sets = vec![Vec::new(); count];
    for item in 0..count {
        sets[root(&mut parent, item)].push(item);
    }
    sets.retain(|set| !set.is_empty());
    sets
}
