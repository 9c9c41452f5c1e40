//! The command line, with a module for each command.

mod check;
mod completions;
mod info;
mod man;
mod probe;
mod run;
mod selftest;
mod show;
mod stream;

use std::io::Write;

use anyhow::Result;
use clap::{CommandFactory, Parser};

use crate::{
    outcome::Outcome,
    output::{self, Console, Output},
};

const AFTER_HELP: &str = "\
Examples:
  textlcd show \"Hello\" \"21.5°C\"                      on the emulator
  textlcd show --device pcf8574:/dev/i2c-1 \"Hello\"   on a real display
  textlcd check capture.sr                           why is my display blank?
  textlcd run -- python3 clock.py                    my script, with no display
  textlcd info 'WH1602A-GBB-CT#'                     how do I wire this part?

Exit status:
  0  no finding, or only warnings
  1  an error finding
  2  input or a device that cannot be used";

/// Shows text on character LCDs, and tells from a logic capture why one misbehaves
#[derive(Debug, clap::Parser)]
#[command(name = "textlcd", version, max_term_width = 100, after_help = AFTER_HELP)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    Show(show::Args),
    Stream(stream::Args),
    Check(check::Args),
    Run(run::Args),
    Info(info::Args),
    Probe(probe::Args),
    Selftest(selftest::Args),
    Completions(completions::Args),
    Man(man::Args),
}

impl Command {
    /// The files that it is asked to save.
    fn outputs(&self) -> Vec<Output<'_>> {
        match self {
            Self::Show(args) => args.outputs().collect(),
            Self::Stream(args) => args.outputs().collect(),
            Self::Check(args) => args.outputs().collect(),
            Self::Run(args) => args.outputs().collect(),
            Self::Selftest(args) => args.outputs().collect(),
            Self::Info(_) | Self::Probe(_) | Self::Completions(_) | Self::Man(_) => Vec::new(),
        }
    }
}

impl Cli {
    /// Parses the program's arguments, and exits on `--help` or a mistake.
    pub fn from_environment() -> Self {
        let arguments: Vec<_> = std::env::args_os().collect();
        if arguments.get(1).is_some_and(|command| command == "show") {
            Self::parse_from(arguments.into_iter().map(show::shield_row))
        } else {
            Self::parse_from(arguments)
        }
    }

    pub fn run(self) -> Result<Outcome> {
        output::make_way_for(self.command.outputs())?;
        let out = &mut Console::for_report();
        let outcome = match self.command {
            Command::Show(args) => show::run(args, out),
            Command::Stream(args) => stream::run(args, out),
            Command::Check(args) => check::run(args, out),
            Command::Run(args) => run::run(args, out),
            Command::Info(args) => info::run(args, out),
            Command::Probe(args) => probe::run(args, out),
            Command::Selftest(args) => selftest::run(args, out),
            Command::Completions(args) => completions::run(args, Self::command(), out),
            Command::Man(args) => man::run(args, Self::command(), out),
        }?;
        out.flush()?;
        Ok(outcome)
    }
}
