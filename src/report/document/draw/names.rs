//! Names shortened to fit a box, and never two to the same text.

use crate::report::plot::shortened;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

/// Where the middle of a name goes, this many letters stay at its start, and before what sets it apart.
const KEPT: usize = 4;

#[derive(Default)]
pub struct Shortened(FxHashMap<String, String>);

impl Shortened {
    /// Names lose their ends. Those that would then read alike lose what they have in common
    /// instead, and any that still do get a number.
    pub fn new(names: impl Iterator<Item = String>, size: f64, room: f64) -> Self {
        let mut groups = IndexMap::<String, IndexSet<String>>::new();
        for name in names {
            groups.entry(shortened(&name, size, room)).or_default().insert(name);
        }
        let (mut taken, mut all) =
            (FxHashSet::from_iter(groups.keys().cloned()), FxHashMap::default());
        for (short, names) in groups {
            let agreeing = |other: &String| {
                other.chars().zip(names[0].chars()).take_while(|(a, b)| a == b).count()
            };
            let common = names.iter().map(agreeing).min().unwrap_or(0);
            for name in &names {
                let (start, end) =
                    (name.chars().take(KEPT), name.chars().skip(common.saturating_sub(KEPT)));
                let parted = String::from_iter(start.chain(['…']).chain(end));
                let numbered = (1..).map(|number| format!("{number}: {name}"));
                let mut tries =
                    [parted].into_iter().chain(numbered).map(|text| shortened(&text, size, room));
                let shown = if names.len() > 1 {
                    tries.find(|text| taken.insert(text.clone()))
                } else {
                    None
                };
                all.insert(name.clone(), shown.unwrap_or(short.clone()));
            }
        }
        Self(all)
    }

    pub fn of(&self, name: &str) -> &str {
        &self.0[name]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::plot::text_width;

    #[test]
    fn no_two_names_read_alike() {
        let long = "steering_actuator_power_stage_of_the_lane";
        let names = [
            "ecu".into(),
            format!("{long}_left"),
            format!("{long}_right_{long}_1"),
            format!("{long}_right_{long}_2"),
        ];
        let short = Shortened::new(names.iter().cloned(), 12.0, 120.0);
        let shown = IndexSet::<&str>::from_iter(names.iter().map(|name| short.of(name)));
        assert_eq!((shown.len(), shown[0], shown[1]), (4, "ecu", "stee…ane_left"));
        assert!(shown.iter().all(|text| text_width(text, 12.0) <= 120.0));
    }
}
