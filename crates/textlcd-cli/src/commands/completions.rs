//! `textlcd completions`.

use std::io::Write;

use anyhow::Result;
use clap_complete::Shell;

use crate::outcome::Outcome;

const EXAMPLES: &str = "\
Examples:
  textlcd completions bash > ~/.local/share/bash-completion/completions/textlcd
  textlcd completions fish > ~/.config/fish/completions/textlcd.fish";

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub fn run(args: Args, mut program: clap::Command, out: &mut dyn Write) -> Result<Outcome> {
    // The generator panics when a write fails, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut program, "textlcd", &mut script);
    out.write_all(&script)?;
    Ok(Outcome::Clean)
}
