//! The `textlcd` program: shows text on character LCDs, and diagnoses logic captures of them.

mod commands;
mod device;
mod display;
mod icons;
mod input;
mod interrupt;
mod layout;
mod options;
mod outcome;
mod output;
mod values;

use std::process::ExitCode;

use crate::{commands::Cli, outcome::Outcome};

fn main() -> ExitCode {
    match Cli::from_environment().run() {
        Ok(Outcome::Clean) => ExitCode::SUCCESS,
        Ok(Outcome::Faulty) => ExitCode::from(1),
        Ok(Outcome::OfProgram(status)) => ExitCode::from(status),
        Err(error) => {
            output::error(format_args!("{error:#}"));
            ExitCode::from(2)
        }
    }
}
