//! The `subdivision-solver` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    match subdivision_solver::check_cpu() {
        Ok(()) => run(),
        Err(lack) => {
            eprintln!("error: {lack}");
            ExitCode::from(2)
        }
    }
}

/// Kept out of `main`, so that no instruction that the CPU may lack runs before the check.
#[inline(never)]
fn run() -> ExitCode {
    subdivision_solver::cli::run(std::env::args_os()).into()
}
