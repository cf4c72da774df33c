//! The `nerode` command.

/// A class is many small automata of a hundred short-lived blocks each, which mimalloc grades about
/// a seventh faster than the system's allocator does.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    nerode::run_command_line()
}
