//! The `bywire` command.

/// A search makes and drops many small lists, which this allocator is quicker at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    bywire::run_command_line()
}
