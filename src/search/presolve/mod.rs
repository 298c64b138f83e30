//! Makes a problem smaller, and splits it into independent parts. Each step keeps one of the best solutions.

mod merge;
mod simplify;
mod split;
mod thin;

pub use merge::into_one;
pub use simplify::simplified;
pub use split::parts;
pub use thin::two_sided;

use super::budget::{Budget, Halt};
use super::problem::{Domains, Problem};

/// For each option of a problem its reduced cost in a valid bound, and what those may sum to.
#[derive(Debug, Clone)]
pub struct Excess {
    pub of_option: Vec<f64>,
    pub slack: f64,
}

/// The problem with only the options of `domains`, as small as the steps make it.
pub fn presolved(
    problem: &Problem,
    mut domains: Domains,
    excess: Option<&Excess>,
    budget: &Budget,
) -> Result<Problem, Halt> {
    domains.narrow(problem)?;
    let mut problem = simplify::simplified(problem, &domains, excess, budget)?;
    loop {
        // Options that dominance took out narrow the ranges, which may settle more.
        let mut domains = Domains::new(&problem);
        domains.narrow(&problem)?;
        if simplify::has_work(&problem, &domains) {
            problem = simplify::simplified(&problem, &domains, None, budget)?;
            continue;
        }
        match merge::merged(&problem, &domains, budget)? {
            Some(merged) => problem = merged,
            None => return Ok(problem),
        }
    }
}
