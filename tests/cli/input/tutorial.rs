//! Follows the tutorial: saves its files, runs its commands and compares what they print.

use crate::support::{Scratch, project};

#[test]
fn the_tutorial_runs_as_it_is_printed() {
    let folder = follow("docs/tutorial.md", 8);
    assert!(folder.read("report.html").contains("Rear-wheel steering"));
}

#[test]
fn the_fmeda_tutorial_runs_as_it_is_printed_on_the_example_files() {
    let folder = follow("docs/tutorial-fmeda.md", 5);
    for name in ["controller.csv", "study.yaml"] {
        let example = std::fs::read_to_string(project("examples/fmeda").join(name)).unwrap();
        assert!(example.ends_with(&folder.read(name)), "{name}");
    }
}

#[test]
fn the_page_on_decisions_runs_as_it_is_printed() {
    follow("docs/decisions.md", 3);
}

fn follow(page: &str, least_commands: usize) -> Scratch {
    let tutorial = std::fs::read_to_string(project(page)).unwrap();
    let (folder, mut commands) = (Scratch::new(), 0);
    for fenced in tutorial.split("```").skip(1).step_by(2) {
        let (kind, text) = fenced.split_once('\n').unwrap();
        if let Some((_, file)) = kind.split_once(" title=") {
            folder.write(file.trim_matches('"'), text);
        }
        for session in format!("\n{text}").split("\n$ bywire ").skip(1) {
            let mut lines = session.lines();
            run(&folder, lines.next().unwrap(), lines.filter(|line| *line != "..."));
            commands += 1;
        }
    }
    assert!(commands >= least_commands, "only {commands} commands were found");
    folder
}

/// The lines that are shown must be printed, in their order.
fn run<'a>(folder: &Scratch, command: &str, shown: impl Iterator<Item = &'a str>) {
    let (command, code) = command.split_once("  # exit status ").unwrap_or((command, "0"));
    let (command, saved) = command.split_once(" > ").map_or((command, None), |(c, f)| (c, Some(f)));
    let run = folder.run(command.split_whitespace()).exits(code.parse().unwrap());
    if let Some(file) = saved {
        folder.write(file, &run.stdout);
    }
    let printed = run.stderr + &run.stdout;
    let mut lines = printed.lines();
    for line in shown {
        assert!(lines.any(|printed| printed == line), "`{command}` lacks `{line}`:\n{printed}");
    }
}
