//! The `textlcd` program: shows text on character LCDs, and diagnoses logic captures of them.

mod commands;
mod device;
mod display;
mod interrupt;
mod options;
mod output;

use std::{io, process::ExitCode};

use crate::commands::{Cli, Outcome};

fn main() -> ExitCode {
    match Cli::from_environment().run(&mut anstream::stdout()) {
        Ok(Outcome::Clean) => ExitCode::SUCCESS,
        Ok(Outcome::Faulty) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            output::error(format_args!("{error:#}"));
            ExitCode::from(2)
        }
    }
}

/// Whether the reader of standard output has gone. Errors from files and devices carry their path
/// as context, so only a bare I/O error counts.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let outermost = error
        .chain()
        .next()
        .and_then(|error| error.downcast_ref::<io::Error>());
    outermost.is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
