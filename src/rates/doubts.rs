//! What is in doubt about a study's rates.

use super::hazard::conditions;
use crate::diagnostic::Diagnostic;
use crate::study::{Block, Failure, Grade, Mission, Part, Study};
use crate::units::decimal::{listed, quoted};
use indexmap::{IndexMap, IndexSet};

/// More elements than this with one doubt get one warning.
const MOST_ALIKE: usize = 3;

/// Where the study's parts, in any of their grades, leave a handbook's ranges, and where rates are
/// compared that should not be.
pub fn warnings(study: &Study) -> Vec<Diagnostic> {
    let of_parts = study.parts.iter().flat_map(|part| warnings_of(part, &study.mission));
    let of_blocks = study.blocks.iter().filter_map(|block| unlike_rivals(study, block));
    of_parts.chain(of_blocks).collect::<IndexSet<_>>().into_iter().collect()
}

pub fn warnings_of(part: &Part, mission: &Mission) -> Vec<Diagnostic> {
    let in_grade = |grade: &Grade| {
        let conditions = conditions(part, grade, mission);
        let of_model = |model: &Failure| match model {
            Failure::Handbook(description) => description.warnings(conditions),
            _ => Vec::new(),
        };
        Vec::from_iter(part.models().flat_map(of_model))
    };
    gathered(part.grades.iter().filter(|grade| grade.rate.is_none()).flat_map(in_grade).collect())
}

/// Makes one of many messages that differ only in the name that they begin with.
pub(super) fn gathered(warnings: IndexSet<Diagnostic>) -> Vec<Diagnostic> {
    let mut alike = IndexMap::<_, Vec<_>>::new();
    for warning in &warnings {
        let (name, rest) = warning.cause.split_once("` ").unwrap_or(("", &warning.cause));
        alike.entry((rest, &warning.remedy)).or_default().push((name, warning));
    }
    let one_or_each = |((rest, remedy), group): ((&str, &String), Vec<(&str, &Diagnostic)>)| {
        if group.len() <= MOST_ALIKE {
            return group.into_iter().map(|(_, warning)| warning.clone()).collect();
        }
        let names = listed(group.iter().map(|(name, _)| format!("{name}`")));
        let mends = group.iter().flat_map(|(_, warning)| warning.mends.clone()).collect();
        let all = Diagnostic::new(format!("each of {names} {rest}"), remedy).at(&group[0].1.place);
        vec![Diagnostic { mends, ..all }]
    };
    alike.into_iter().flat_map(one_or_each).collect()
}

/// Handbooks differ more than parts do, so the search would choose the handbook.
fn unlike_rivals(study: &Study, block: &Block) -> Option<Diagnostic> {
    let handbooks = |part: &Part| -> IndexSet<&str> {
        let title = |model: &Failure| match model {
            Failure::Handbook(description) => Some(description.title()),
            _ => None,
        };
        part.models().filter_map(title).collect()
    };
    let parts =
        block.candidates.chunk_by(|a, b| a.part == b.part).map(|variants| study.part(variants[0]));
    let mut rated = parts.map(|part| (part, handbooks(part))).filter(|(_, set)| !set.is_empty());
    let first = rated.next()?;
    let other = rated.find(|(_, set)| *set != first.1)?;
    let [first, other] = [first, other].map(|(part, set)| {
        format!("{} by {}", quoted(&part.name), Vec::from_iter(set).join(" and "))
    });
    let cause = format!("{} chooses between {first} and {other}", quoted(&block.name));
    let remedy = "Rate both by one handbook: rates from different ones should not be compared.";
    Some(Diagnostic::new(cause, remedy).at(&block.place))
}
