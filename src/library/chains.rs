//! Markov chains: solving those of other programs, and handing a block's to them.
//!
//! ```
//! use bywire::chains::{Dialect, Query};
//! use bywire::{Options, Study};
//!
//! let study = Study::parse(
//!     "parts: {core: {failure: {rate: 1e-5 /h}, cost: 9}}
//! mission: {lifetime: 8000 h}
//! blocks: {ecu: {parts: [core], count: 2}}
//! functions: {steer: {needs: [ecu]}}",
//! )?;
//! let chain = study.block_chain("ecu", None, None, &Options::default())?.expect("it has one design");
//! let folder = tempfile::tempdir()?;
//! std::fs::write(folder.path().join("ecu.tra"), chain.transitions(Dialect::Prism))?;
//! std::fs::write(folder.path().join("ecu.lab"), chain.labels(Dialect::Prism))?;
//!
//! let reach = Query::new(folder.path().join("ecu.tra"), "down").solve(&Options::default())?;
//! assert!((reach.mean_time.unwrap() / 150_000.0 - 1.0).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::results::chain::{BlockChain, Dialect, Reach};

use super::options::Options;
use super::plain;
use crate::diagnostic::{Diagnostic, Error, Result, suggest};
use crate::evaluate::Evaluator;
use crate::input::chain::{self, Labels, Model};
use crate::input::text::place_of;
use crate::markov::{Stop, TooHard};
use crate::rates::Hazard;
use crate::reliability;
use crate::results::Design;
use crate::search::{self, Ending};
use crate::study::Study;
use crate::units::parse;
use std::path::PathBuf;

/// A question about a continuous-time chain from PRISM, Storm or MRMC.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Query {
    /// A `.tra`, `.pexp` or `.drn` file, gzipped or not.
    pub model: PathBuf,
    /// The states to reach: those with this label, or after `!` those without it.
    pub target: String,
    /// A `.lab` file. By default the model's own labels, else the file beside it.
    pub labels: Option<PathBuf>,
    /// Asks for the probability of reaching the target by this time, in the chain's own unit.
    pub time: Option<f64>,
    /// The state to start in, in the file's own numbering. By default the one that the files mark.
    pub initial: Option<usize>,
    /// Asks for the mean time to reach the target, as the default does.
    pub mean_time: bool,
}

impl Query {
    /// Asks for the mean time until the chain in the file `model` reaches `target`.
    pub fn new(model: impl Into<PathBuf>, target: impl Into<String>) -> Self {
        let (labels, time, initial) = Default::default();
        Self { model: model.into(), target: target.into(), labels, time, initial, mean_time: true }
    }

    /// Gives each figure to a relative 1e-9. It is an error if a limit on time or work comes first.
    pub fn solve(&self, options: &Options) -> Result<Reach> {
        let control = options.control();
        let time = plain::optional("time", self.time, "", parse::amount)?;
        let mut model = chain::read(&self.model)?;
        model.chain.stop = Stop::when(move || control.must_stop());
        let labels = self.labels_of(&model)?;
        let targets = labels.select(&self.target)?;
        let start = match self.initial {
            Some(number) => model.numbering.index(&number.to_string()).map_err(|error| {
                Error::new(format!("in --initial, {}", error.cause), error.remedy)
            })?,
            None => model.start(&labels)?,
        };
        let Model { chain, numbering, transitions, mut warnings, .. } = model;
        let target_states = targets.iter().filter(|&&target| target).count();
        if target_states == 0 {
            let remedy = "Check --target and the labels.";
            warnings.push(Diagnostic::new("the target holds no state", remedy).at(&labels.place));
        }
        let (probability, mean_time) = rayon::join(
            || time.map(|time| chain.probability_within(start, &targets, time)).transpose(),
            || self.mean_time.then(|| chain.mean_time(start, &targets)).transpose(),
        );
        let refuse = |figure, remedy| match chain.stop.is_due() {
            true => plain::stopped(),
            false => self.too_hard(figure, remedy),
        };
        Ok(Reach {
            states: chain.states(),
            transitions,
            initial: start + numbering.first,
            target: self.target.clone(),
            target_states,
            time,
            probability: probability
                .map_err(|TooHard| refuse("probability", "give a shorter --time, or none"))?,
            mean_time: mean_time
                .map_err(|TooHard| refuse("mean time", "ask for --time with --no-mean-time"))?,
            warnings,
        })
    }

    fn labels_of(&self, model: &Model) -> Result<Labels> {
        match (&self.labels, &model.labels) {
            (Some(path), _) => chain::read_labels(path, model),
            (None, Some(labels)) => Ok(labels.clone()),
            (None, None) => chain::read_labels(&chain::labels_beside(&self.model), model),
        }
    }

    fn too_hard(&self, figure: &str, remedy: &str) -> Error {
        let cause = format!(
            "the chain is too large and mixes too slowly to prove its {figure} within the limit on work"
        );
        let remedy = format!("Merge states that behave alike, or {remedy}.");
        Diagnostic::new(cause, remedy).at(&place_of(&self.model)).into()
    }
}

impl Study {
    /// The chain of a block as it is in `design`, or else in the best design. `None` if no design
    /// that meets the targets is found. Where functions see its modes differently, `function` says whose.
    pub fn block_chain(
        &self,
        block: &str,
        function: Option<&str>,
        design: Option<&Design>,
        options: &Options,
    ) -> Result<Option<BlockChain>> {
        let names = || self.blocks.iter().map(|block| block.name.as_str());
        let id = names().position(|name| name == block).ok_or_else(|| {
            Error::new(format!("unknown block `{block}`"), suggest(block, names()))
        })?;
        let (mut evaluator, mut warnings) = (Evaluator::new(self)?, Vec::new());
        let only = self.only_units(&self.blocks[id]).filter(|_| self.decisions.is_empty());
        // A wrong function is refused before the search, if no decision has a say in it.
        self.decisions.is_empty().then(|| self.view_of(&evaluator, id, function)).transpose()?;
        let units_in = |mut design: crate::study::Design, evaluator: &mut Evaluator| {
            *evaluator = evaluator.choosing(&design.choices)?;
            Some(design.blocks.swap_remove(id)).filter(|units| !units.is_empty()).ok_or_else(|| {
                let remedy = "Pick an alternative that has it, with `--choose`.";
                Error::new(format!("the design has no block `{block}`"), remedy)
            })
        };
        let units = match (design, only) {
            (Some(design), _) => units_in(self.checked(design)?, &mut evaluator)?,
            (None, Some(units)) => vec![units],
            (None, None) => {
                let ending = search::optimize(&evaluator, &options.control())?.ending;
                let Some(best) = ending.best() else { return Ok(None) };
                if !matches!(ending, Ending::Optimal(_)) {
                    let cause = "the design that the chain is of is not proved the best";
                    warnings.push(Diagnostic::new(cause, "Let the search run to its end."));
                }
                units_in(best.design.clone(), &mut evaluator)?
            }
        };
        let view = self.view_of(&evaluator, id, function)?;
        let redundancy = evaluator.redundancy(id, view, &units);
        if redundancy.kinds.iter().any(|kind| matches!(kind.whole, Hazard::Weibull { .. })) {
            let cause =
                format!("`{block}` has a part that wears out, so its rates change with age");
            return Err(Error::new(cause, "Export a block whose parts have constant rates."));
        }
        let chain = reliability::BlockChain::new(&redundancy);
        Ok(Some(BlockChain {
            title: format!("{block}: {}", self.units_name(&units)),
            warnings,
            states: chain.names(&redundancy).into_iter().zip(chain.states).collect(),
            initial: chain.initial,
            chain: chain.chain,
        }))
    }

    fn view_of(
        &self,
        evaluator: &Evaluator,
        block: usize,
        function: Option<&str>,
    ) -> Result<usize> {
        let users = (0..self.functions.len()).filter(|&id| evaluator.compiled(id).has(block));
        let (names, block_name) = (
            users.clone().map(|user| self.functions[user].name.as_str()),
            &self.blocks[block].name,
        );
        let mut views = users.map(|user| evaluator.view(user, block));
        let Some(function) = function else {
            let first = views.next().unwrap_or(0);
            let cause = format!(
                "the functions see the modes of `{block_name}` differently, so each has its own chain"
            );
            let refusal =
                || Error::new(cause, format!("Name one with `--function`. {}", suggest("", names)));
            return views.all(|view| view == first).then_some(first).ok_or_else(refusal);
        };
        let named = names.clone().zip(views).find(|&(name, _)| name == function);
        let refusal = || {
            Error::new(
                format!("no function `{function}` needs `{block_name}`"),
                suggest(function, names),
            )
        };
        named.map(|(_, view)| view).ok_or_else(refusal)
    }
}
