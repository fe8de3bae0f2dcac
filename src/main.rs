//! The `mgd` program.

fn main() -> std::process::ExitCode {
    mgd::run_program()
}
