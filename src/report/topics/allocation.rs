//! How each function's ASIL is shared among its elements, and whose independence that relies on.

use crate::report::{Listing, Page, Table, row, words};
use crate::results::{COUPLING_CLASSES, Evaluation};

/// A terminal shows only the elements that are below their goal's level.
pub fn add(page: &mut Page, evaluation: &Evaluation) {
    let mut header = vec!["function", "element", "level", "relies on"];
    header.extend(["family", "in"].into_iter().filter(|_| page.is_document()));
    let mut table = Table::new(header);
    for (function, allocation) in &evaluation.allocations {
        for element in allocation
            .elements
            .iter()
            .filter(|element| page.is_document() || element.level < allocation.goal)
        {
            let mut cells = row![
                function,
                &element.element,
                &element.allocation,
                words::first_of(&element.relies_on, ", ")
            ];
            if page.is_document() {
                cells.extend(row![element.family.as_ref(), words::first_of(&element.blocks, ", ")]);
            }
            table.push(cells);
        }
    }
    let caption = if page.is_document() {
        "The allocation of levels, against design faults"
    } else {
        "Decomposed"
    };
    let listing = Listing::new(caption, table).grouped().first(page.room(20, usize::MAX));
    page.listing(listing.noting("B(D) is developed to B, within a goal of D. What it relies on must be shown to be independent of it."));
}

/// A row for each set of elements whose independence a function relies on, with `open` under each class of coupling.
pub fn independence(evaluation: &Evaluation, open: &str) -> Table {
    let mut table = Table::new(
        ["function", "must be independent", "worth"].into_iter().chain(COUPLING_CLASSES),
    );
    for (function, allocation) in &evaluation.allocations {
        for set in allocation.sets.iter().filter(|set| set.elements.len() > 1) {
            let mut cells = row![function, set.elements.join(" + "), set.worth.to_string()];
            cells.extend(COUPLING_CLASSES.map(|_| open.into()));
            table.push(cells);
        }
    }
    table
}

/// Says so if some sets are too large to be listed.
pub fn lacking_sets(evaluation: &Evaluation) -> Option<String> {
    let lacking = Vec::from_iter(
        evaluation
            .allocations
            .iter()
            .filter(|(_, allocation)| !allocation.sets_complete)
            .map(|(name, _)| name),
    );
    (!lacking.is_empty()).then(|| {
        format!(
            "There may be more sets, of over four elements, in {}.",
            words::first_of(&lacking, ", ")
        )
    })
}
