//! The `bywire` command.

fn main() -> std::process::ExitCode {
    bywire::run_command_line()
}
