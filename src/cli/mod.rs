//! The command line: flags in, exit status out.

mod bom;
mod budget;
mod can;
mod catalog;
mod check;
mod column_args;
mod completions;
mod console;
mod diff;
pub mod embedded;
mod emi;
mod evaluate;
mod explain;
mod export;
mod fmeda;
mod import;
mod init;
mod man;
mod markov;
mod messages;
mod optimize;
mod output;
mod pareto;
mod rate;
mod report;
mod schema;
mod search_args;
mod study_args;
mod sweep;
mod times;
mod upgrade;
mod verdict;

use crate::diagnostic::Result;
use clap::{Parser, Subcommand};
use console::Console;
use std::ffi::OsString;
use std::process::ExitCode;
use verdict::Verdict;

const AFTER_HELP: &str = "\
Examples:
  bywire optimize                    the cheapest ASIL-D steer-by-wire design
  bywire init study.yaml             start a study of your own
  bywire optimize study.yaml
  bywire report study.yaml --output report.html

Exit status: 0 every target is met; 1 a target or deadline is missed, or no
design meets them; 2 bad input or usage.";

/// Finds the cheapest redundancy, quality grade and TDMA cycle that meet reliability, MTTF, ASIL
/// and EMI targets, and proves that nothing cheaper does.
#[derive(Parser)]
#[command(name = "bywire", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Optimize(optimize::Args),
    Evaluate(evaluate::Args),
    Pareto(pareto::Args),
    Explain(explain::Args),
    Sweep(sweep::Args),
    Report(report::Args),
    Budget(budget::Args),
    Diff(diff::Args),
    Fmeda(fmeda::Args),
    Bom(bom::Args),
    Import(import::Args),
    Export(export::Args),
    Rate(rate::Args),
    Emi(emi::Args),
    Markov(markov::Args),
    Can(can::Args),
    Init(init::Args),
    Check(check::Args),
    Upgrade(upgrade::Args),
    Catalog(catalog::Args),
    Schema(schema::Args),
    Completions(completions::Args),
    Man(man::Args),
}

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    run_with(std::env::args_os().skip(1)).into()
}

/// Runs the command with these arguments as all that the process does, and returns its exit status.
pub fn run_with(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    std::sync::LazyLock::force(&search_args::STARTED);
    crate::files::drafts::OWNS_SIGNALS.store(true, std::sync::atomic::Ordering::Relaxed);
    let command = parse(arguments).unwrap_or_else(|error| messages::usage(error));
    match dispatch(command, &mut Console::default()) {
        Ok(Verdict::Met) => 0,
        Ok(Verdict::Missed) => 1,
        Err(error) => {
            messages::errors(error.diagnostics());
            2
        }
    }
}

fn parse(arguments: impl IntoIterator<Item = OsString>) -> Result<Command, clap::Error> {
    Ok(Cli::try_parse_from([OsString::from("bywire")].into_iter().chain(arguments))?.command)
}

fn dispatch(command: Command, console: &mut Console) -> Result<Verdict> {
    match command {
        Command::Optimize(args) => optimize::run(args),
        Command::Evaluate(args) => evaluate::run(args),
        Command::Pareto(args) => pareto::run(args),
        Command::Explain(args) => explain::run(args),
        Command::Sweep(args) => sweep::run(args),
        Command::Report(args) => report::run(args),
        Command::Budget(args) => budget::run(args),
        Command::Diff(args) => diff::run(args),
        Command::Fmeda(args) => fmeda::run(args, console),
        Command::Bom(args) => bom::run(args, console),
        Command::Import(args) => import::run(args),
        Command::Export(args) => export::run(args),
        Command::Rate(args) => rate::run(args),
        Command::Emi(args) => emi::run(args, console),
        Command::Markov(args) => markov::run(args, console),
        Command::Can(args) => can::run(args, console),
        Command::Init(args) => init::run(args),
        Command::Check(args) => check::run(args),
        Command::Upgrade(args) => upgrade::run(args),
        Command::Catalog(args) => catalog::run(args),
        Command::Schema(args) => schema::run(args),
        Command::Completions(args) => completions::run(args),
        Command::Man(args) => man::run(args),
    }
}
