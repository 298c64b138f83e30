//! `bywire init`

use crate::cli::column_args::ColumnArgs;
use crate::cli::messages;
use crate::cli::output;
use crate::cli::verdict::Verdict;
use crate::columns::ColumnRoles;
use crate::diagnostic::{Diagnostic, Error, Result, suggest};
use crate::files;
use crate::input::builtin::Kind;
use crate::input::catalog::{Catalog, Entry, Quantities};
use crate::input::source::Source;
use crate::input::{catalog, columns, text};
use crate::study::Part;
use crate::study::handbook::Timing;
use crate::yaml::Loaded;
use std::path::{Component, Path, PathBuf};

const STARTER: &str = include_str!("starter.yaml");
const FROM_PARTS: &str = include_str!("from_parts.yaml");

const EXAMPLES: &str = "\
Examples:
  bywire init                                  writes study.yaml
  bywire init mine.yaml --parts parts.xlsx     a block for each part; with quantities, one assembly
  bywire init mine.yaml --template brake-by-wire";

/// Write a commented study to start from
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file to write, or - for standard output
    #[arg(default_value = "study.yaml")]
    file: PathBuf,

    /// Copy a built-in study; `bywire catalog` lists them
    #[arg(long, value_name = "STUDY")]
    template: Option<String>,

    /// Start from your own catalog: YAML, or a table with the columns part, grade, cost and fit
    #[arg(long, value_name = "FILE", conflicts_with = "template")]
    parts: Option<PathBuf>,

    #[command(flatten)]
    columns: ColumnArgs,

    /// Replace the file if it exists
    #[arg(long)]
    force: bool,
}

pub(super) fn run(args: Args) -> Result<Verdict> {
    let roles = args.columns.roles();
    let (study, inputs) = match (&args.template, &args.parts) {
        (Some(name), _) => (template(name)?.to_owned(), Vec::new()),
        (None, Some(parts)) => from_parts(parts, &args.file, &roles)?,
        (None, None) => (STARTER.to_owned(), Vec::new()),
    };
    roles.check_used()?;
    let to_screen = args.file == Path::new("-");
    let name = if to_screen { "study.yaml".into() } else { args.file.display().to_string() };
    let name = if name.contains(char::is_whitespace) { format!("{name:?}") } else { name };
    let study =
        study.replacen(" FILE", &format!(" {name}"), if args.template.is_some() { 0 } else { 3 });
    if to_screen {
        return output::print(&study).map(|()| Verdict::Met);
    }
    drop(files::NewFile::create(&args.file, &inputs)?);
    if !args
        .file
        .extension()
        .is_none_or(|e| e.eq_ignore_ascii_case("yaml") || e.eq_ignore_ascii_case("yml"))
    {
        let remedy = "End its name in .yaml. To start from a parts table, use `--parts`.";
        return Err(Diagnostic::new("a study is written as YAML", remedy)
            .at(&text::place_of(&args.file))
            .into());
    }
    if args.file.symlink_metadata().is_ok() && !args.force {
        let exists =
            Diagnostic::new("the file exists", "Name another, or replace it with `--force`.");
        return Err(exists.at(&text::place_of(&args.file)).into());
    }
    files::write_file(&args.file, study.as_bytes(), &inputs)?;
    messages::status(&format!("Wrote {name}. Edit it, then run: bywire optimize {name}"));
    Ok(Verdict::Met)
}

fn template(name: &str) -> Result<&'static str> {
    Kind::Study.find(name).map(|study| study.text).ok_or_else(|| {
        let names = Kind::Study.all().map(|study| study.name);
        Error::new(format!("there is no built-in study `{name}`"), suggest(name, names))
    })
}

/// The study, and the files that it was made from.
fn from_parts(parts: &Path, study: &Path, roles: &ColumnRoles) -> Result<(String, Vec<PathBuf>)> {
    let source = Source::named(Kind::Catalog, parts)?;
    let Loaded { value: Catalog { entries, quantities, .. }, warnings, files } =
        catalog::load_with_quantities(&source, roles)?;
    messages::warnings(&warnings);
    let parts: Vec<&Part> =
        entries.iter().map(|entry| &entry.part).filter(|part| part.bus.is_none()).collect();
    if parts.is_empty() {
        return Err(Error::new("the catalog has only buses", "Name one that has parts."));
    }
    let (mut roles, mut assembly) = (roles.clone(), String::new());
    let (blocks, needs) = match quantities {
        Some(Quantities { title, counts, .. }) => {
            roles = ColumnRoles::default().with("ignore", &title).and(&roles);
            let taken = |name: &String| parts.iter().any(|part| part.name == *name);
            let name = (0..)
                .map(|at| "board".to_owned() + &"_".repeat(at))
                .find(|text| !taken(text))
                .unwrap_or_default();
            assembly = board(&name, &parts, &counts?);
            (format!("  boards: {{<<: *block, parts: [{name}]}}\n"), "      - boards\n".into())
        }
        None => one_block_each(&parts),
    };
    let catalog = match &source {
        Source::Builtin(builtin) => builtin.name.into(),
        Source::File(path) => seen_from(study, path),
    };
    let line = |line: &str| match line {
        "BLOCKS" => format!("{blocks}\n"),
        "ASSEMBLY" => assembly.clone(),
        "SURROUNDINGS" => surroundings(&entries),
        "NEEDS" => needs.clone(),
        _ if line.contains("CATALOG") && roles.pairs().next().is_some() => {
            format!("catalogs: [{}]\ncolumns: {}\n", scalar(&catalog), columns::write(&roles))
        }
        _ => line.replace("CATALOG", &scalar(&catalog)) + "\n",
    };
    Ok((FROM_PARTS.lines().map(line).collect(), files))
}

/// The lines of the mission that the parts' rates need.
fn surroundings(entries: &[Entry]) -> String {
    let parts = || entries.iter().map(|entry| &entry.part);
    let mut lines = String::new();
    if parts().any(Part::depends_on_temperature) {
        lines += "  temperature: motor-control    # illustrative: one temperature, a profile, or a file\n";
    }
    if parts().any(Part::needs_calendar) {
        let has_cycles = parts().any(|part| part.takes(Timing::Cycles));
        let cycles = if has_cycles { ", cycles: motor-control" } else { "" };
        lines += &format!("  calendar: {{service: 15 y{cycles}}}\n");
    }
    lines
}

/// The blocks, and the function's needs.
fn one_block_each(parts: &[&Part]) -> (String, String) {
    let (mut blocks, mut needs) = (String::new(), String::new());
    for part in parts {
        let block = scalar(if part.name == "network" { "network part" } else { &part.name });
        blocks += &format!(
            "  {block}: {{<<: *block, parts: [{}]{}}}\n",
            scalar(&part.name),
            unstated(part)
        );
        needs += &format!("      - {block}\n");
    }
    (blocks, needs)
}

/// A count on each block would assume that any unit can drive any other, so a board is one assembly.
fn board(name: &str, parts: &[&Part], quantities: &[u32]) -> String {
    let item = |(part, quantity): (&&Part, &u32)| {
        let name = scalar(&part.name);
        format!("      {name}: {{parts: [{name}], quantity: {quantity}{}}}\n", unstated(part))
    };
    let items: String =
        parts.iter().zip(quantities).filter(|(_, quantity)| **quantity > 0).map(item).collect();
    format!(
        "# The board works while all its items do. Add `mechanisms` to choose from beside them.\nparts:\n  {name}:\n    items:\n{items}\n"
    )
}

/// The worst case for each coverage that the catalog does not state.
fn unstated(part: &Part) -> String {
    let stated = [("coverage", part.coverage), ("latent_coverage", part.latent_coverage)];
    let unstated = stated.iter().filter(|(_, value)| value.is_none() && part.takes_coverages());
    unstated.map(|(key, _)| format!(", {key}: 0 %")).collect()
}

/// `text` as a YAML scalar, in quotes unless it is plainly a word.
fn scalar(text: &str) -> String {
    let is_word = text.starts_with(char::is_alphanumeric)
        && text.chars().all(|c| c.is_alphanumeric() || "-_./".contains(c));
    if is_word && text != "null" { text.into() } else { serde_json::Value::from(text).to_string() }
}

/// The path of `target` from the folder of `file`.
fn seen_from(file: &Path, target: &Path) -> String {
    let folder_of = |path: &Path| Path::new(".").join(path).parent()?.canonicalize().ok();
    let (Some(from), Some(to), Some(name)) =
        (folder_of(file), folder_of(target), target.file_name())
    else {
        return target.display().to_string();
    };
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let path: PathBuf = up.chain(to.components().skip(shared)).collect();
    path.join(name).display().to_string()
}
