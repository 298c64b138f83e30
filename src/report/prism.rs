//! A design as a Markov model in the PRISM language, which Storm reads too.
//!
//! It is written from the units' rates and the rules of `docs/model.md`, and uses none of the chains that
//! the evaluator builds. So the model checker works out the joint chain of each function for itself.

use crate::diagnostic::{Diagnostic, Result};
use crate::evaluate::{Evaluation, Evaluator};
use crate::reliability::{Gate, Identity, Node, Redundancy};
use crate::study::{OwnChain, OwnRate, State};
use rustc_hash::FxHashMap;

/// What a block's losses lead to.
#[derive(Clone, Copy, PartialEq)]
enum Loss {
    Stays,
    /// Others take over, and it is repaired if the warning is lit.
    IsRepaired,
    /// The car stops safely, and goes on with new units.
    Renews,
}

pub fn model(evaluator: &Evaluator, evaluation: &Evaluation) -> Result<String> {
    let (study, lifetime) = (evaluator.study, evaluator.lifetime().0);
    let mut text = format!(
        "// {}: the joint chain of each function. Times are hours.\n\
         // The property is  P=? [ F<={lifetime} \"violated\" ]  and with its value V the PMHF is -ln(1 - V)/{lifetime}.\n",
        comment(&study.name)
    );
    for (at, (function, figures)) in study.functions.iter().zip(&evaluation.functions).enumerate() {
        text += &format!(
            "// goal={}: {}, for which bywire gives {:e} /h.\n",
            at + 1,
            comment(&function.name),
            figures.pmhf
        );
    }
    let choice = if study.functions.len() == 1 {
        " = 1;"
    } else {
        "; // Set it, as in `--constants goal=1`."
    };
    text += &format!("\nctmc\n\nconst int goal{choice}\n");
    for function in 0..study.functions.len() {
        text += &of_function(evaluator, evaluation, function)?;
    }
    let each = Vec::from_iter(
        (1..=study.functions.len()).map(|number| format!("(goal={number} & g{number}_fails)")),
    );
    Ok(text + &format!("\nlabel \"violated\" = {};\n", each.join(" | ")))
}

/// The property of [`model`], as a file of its own.
pub fn property(evaluator: &Evaluator) -> String {
    format!("P=? [ F<={} \"violated\" ]\n", evaluator.lifetime().0)
}

fn comment(name: &str) -> String {
    super::printable(name).replace(['\n', '\r'], " ")
}

fn of_function(evaluator: &Evaluator, evaluation: &Evaluation, function: usize) -> Result<String> {
    let (study, compiled, goal) =
        (evaluator.study, evaluator.compiled(function), format!("g{}", function + 1));
    let safe_state = study.functions[function].safe_state;
    let mut text = format!(
        "\n// ---- {} ----\nformula {goal}_runs = goal={} & !{goal}_fails;\n",
        comment(&study.functions[function].name),
        function + 1
    );
    let mut names = FxHashMap::default();
    let blocks = compiled.structure.blocks().iter().zip(compiled.structure.effects());
    for ((&id, [if_lost, _]), block) in
        blocks.zip(evaluator.redundancies(function, &evaluation.design))
    {
        if block.wears_out() {
            let cause =
                format!("`{}` wears out, which a Markov model cannot state", study.name_of(id));
            return Err(Diagnostic::new(cause, "Export its fault tree instead.")
                .at(&study.blocks[id].place)
                .into());
        }
        let loss = match block.repair {
            _ if safe_state => Loss::Renews,
            Some(_) if if_lost == State::Up => Loss::IsRepaired,
            _ => Loss::Stays,
        };
        let name = format!("{goal}_b{id}");
        text += &format!("\n// {}\n", comment(study.name_of(id)));
        text += &match block.chain {
            Some(chain) => own_module(&name, &goal, chain, block.kinds[0].rate(), loss),
            None => Module { name: &name, goal: &goal, block: &block, loss }.text(),
        };
        names.insert(Identity::Block(id), name);
    }
    text += "\n";
    for (number, gate) in compiled.gate.gates().into_iter().enumerate() {
        let name = format!("{goal}_gate{number}");
        text += &gate_formulas(&name, gate, |entry| &names[&entry.identity()]);
        names.insert(Identity::Gate(gate), name);
    }
    let top = &names[&Identity::Gate(&compiled.gate)];
    let fails = if safe_state { format!("{top}_violated") } else { format!("!{top}_up") };
    Ok(text + &format!("formula {goal}_fails = {fails};\n"))
}

fn gate_formulas<'n>(name: &str, gate: &Gate, name_of: impl Fn(&Node) -> &'n String) -> String {
    let joined = |term: fn(&String) -> String, by: &str| {
        Vec::from_iter(gate.entries.iter().map(|entry| term(name_of(entry)))).join(by)
    };
    let enough =
        format!("({} >= {})", joined(|entry| format!("({entry}_up ? 1 : 0)"), " + "), gate.need);
    let marred = format!("({})", joined(|entry| format!("{entry}_violated"), " | "));
    let (up, violated) = match gate.masks {
        true => (enough.clone(), format!("!{enough} & {marred}")),
        false => (format!("{enough} & !{marred}"), marred),
    };
    format!("formula {name}_up = {up};\nformula {name}_violated = {violated};\n")
}

fn own_module(name: &str, goal: &str, chain: &OwnChain, part_rate: f64, loss: Loss) -> String {
    let any = |wanted: State| {
        let states = chain.states.iter().enumerate().filter(|(_, (_, state))| *state == wanted);
        Vec::from_iter(states.map(|(at, _)| format!("{name}_state={at}")).chain(["false".into()]))
            .join(" | ")
    };
    let mut text = format!(
        "formula {name}_up = {};\nformula {name}_violated = {};\n",
        any(State::Up),
        any(State::Violated)
    );
    text += &format!(
        "module {name}\n  {name}_state : [0..{}] init {};\n",
        chain.states.len(),
        chain.initial
    );
    for transition in &chain.transitions {
        let rate = match transition.rate {
            OwnRate::Times(multiple) => multiple * part_rate,
            OwnRate::Fixed(rate) => rate.0,
        };
        let to = if loss == Loss::Renews && chain.states[transition.to].1 == State::Lost {
            chain.initial
        } else {
            transition.to
        };
        text += &format!(
            "  [] {goal}_runs & {name}_state={} -> {rate:e} : ({name}_state'={to});\n",
            transition.from
        );
    }
    text + "endmodule\n"
}

/// A block with the standard chain. In its text, `$` stands for its name.
struct Module<'a> {
    name: &'a str,
    goal: &'a str,
    block: &'a Redundancy<'a>,
    loss: Loss,
}

impl Module<'_> {
    fn text(&self) -> String {
        let text =
            [self.constants(), self.variables(), self.commands(), "endmodule\n".into()].concat();
        text.replace("RUNS", &format!("{}_runs", self.goal)).replace('$', self.name)
    }

    fn constants(&self) -> String {
        let block = self.block;
        let mut constants = vec![
            ("beta".to_owned(), block.common_cause),
            ("beta_noticed".into(), block.common_cause_coverage.value()),
            ("shared_rate".into(), block.shared_rate()),
            ("dormancy".into(), block.dormancy),
            ("cross_check".into(), block.cross_check.value()),
        ];
        constants.extend(block.repair.map(|repair| ("repair".into(), repair.0)));
        for (at, kind) in block.kinds.iter().enumerate() {
            constants.push((format!("rate{at}"), kind.rate()));
            constants.push((format!("uncovered{at}"), kind.coverage.complement()));
            constants.push((format!("latent{at}"), kind.latent_coverage.complement()));
        }
        let mut text = String::from_iter(
            constants.iter().map(|(name, value)| format!("const double $_{name} = {value:e};\n")),
        );

        let (count, need) = (block.count, block.need);
        let working =
            Vec::from_iter((0..block.kinds.len()).map(|at| format!("$_units{at}"))).join(" + ");
        let defeated =
            if count == need && count > 1 { format!("$_beta/{count}") } else { "0".into() };
        text += &format!("formula $_working = {working};\nformula $_defeated = {defeated};\n");
        text +=
            &format!("formula $_powered = ({need} + ($_working - {need})*$_dormancy)/$_working;\n");
        text += "formula $_caught = $_working >= 2 ? $_cross_check*(1 - $_defeated) : 0;\n";
        for at in 0..block.kinds.len() {
            let missed = if block.voted {
                format!("($_working >= 3 ? 0 : $_uncovered{at})")
            } else {
                format!("$_uncovered{at}")
            };
            text += &format!("formula $_missed{at} = $_defeated + (1 - $_defeated)*{missed};\n");
            text += &format!(
                "formula $_fails{at} = $_units{at}*$_powered*($_rate{at} - $_beta*min($_rate{at}, $_shared_rate));\n"
            );
        }
        text + "formula $_up = $_state=0;\nformula $_violated = $_state=3;\n"
    }

    fn variables(&self) -> String {
        let mut text = "module $\n  $_state : [0..3] init 0; // up; lost; lost and warned; violated\n  $_lit : bool init false;\n".to_owned();
        for (at, kind) in self.block.kinds.iter().enumerate() {
            text += &format!("  $_units{at} : [0..{0}] init {0};\n", kind.count);
        }
        text
    }

    /// The step to a state, with new units waiting there.
    fn to(&self, state: u8) -> String {
        let units = self
            .block
            .kinds
            .iter()
            .enumerate()
            .map(|(at, kind)| format!(" & ($_units{at}'={})", kind.count));
        format!("($_state'={state}) & ($_lit'=false){}", String::from_iter(units))
    }

    fn commands(&self) -> String {
        let need = self.block.need;
        let [lost, warned] = match self.loss {
            Loss::Stays => [1, 1],
            Loss::IsRepaired => [1, 2],
            Loss::Renews => [0, 0],
        }
        .map(|state| self.to(state));
        let (violated, mut text) = (self.to(3), String::new());
        let mut add = |guard: &str, rate: &str, step: &str| {
            text += &format!("  [] RUNS & {guard} & {rate} > 0 -> {rate} : {step};\n")
        };
        add("$_up", "$_beta*$_shared_rate*(1 - $_beta_noticed)", &violated);
        add("$_up", "$_beta*$_shared_rate*$_beta_noticed", &warned);
        if self.block.repair.is_some() {
            add("($_state=2 | $_lit)", "1/$_repair", &self.to(0));
        }
        for at in 0..self.block.kinds.len() {
            let (covered, seen) = (
                format!("$_fails{at}*(1 - $_missed{at})"),
                format!("($_lit ? 1 : 1 - $_latent{at})"),
            );
            let (unseen, fewer) =
                (format!("($_lit ? 0 : $_latent{at})"), format!("($_units{at}'=$_units{at} - 1)"));
            let (last, spare) = (
                format!("$_up & $_working={need}"),
                format!("$_up & $_units{at}>0 & $_working>{need}"),
            );
            add("$_up", &format!("$_fails{at}*$_missed{at}*(1 - $_caught)"), &violated);
            add("$_up", &format!("$_fails{at}*$_missed{at}*$_caught"), &warned);
            add(&last, &format!("{covered}*{seen}"), &warned);
            add(&last, &format!("{covered}*{unseen}"), &lost);
            add(&spare, &format!("{covered}*{seen}"), &format!("{fewer} & ($_lit'=true)"));
            add(&spare, &format!("{covered}*{unseen}"), &fewer);
        }
        text
    }
}
