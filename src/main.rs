//! The `nerode` command.

fn main() -> std::process::ExitCode {
    nerode::run_command_line()
}
