//! The `subdivision-solver` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    run()
}

/// Kept out of `main`, so that no instruction that the CPU may lack runs before the check.
#[inline(never)]
fn run() -> ExitCode {
    subdivision_solver::cli::run(std::env::args_os()).into()
}
