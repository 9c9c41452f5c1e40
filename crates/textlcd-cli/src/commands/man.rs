//! `textlcd man`.

use std::{fs, io::Write, path::PathBuf};

use anyhow::{Context, Result};
use clap::CommandFactory;

use super::{Cli, Outcome};

const EXAMPLES: &str = "\
Examples:
  textlcd man | man -l -
  textlcd man --dir ~/.local/share/man/man1";

/// Print the manual page, or install one for each command
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Write textlcd.1 and a page for each command into this folder
    #[arg(long, value_name = "FOLDER")]
    dir: Option<PathBuf>,
}

pub fn run(args: Args, out: &mut dyn Write) -> Result<Outcome> {
    let command = Cli::command().disable_help_subcommand(true);
    match args.dir {
        Some(dir) => fs::create_dir_all(&dir)
            .and_then(|()| clap_mangen::generate_to(command, &dir))
            .with_context(|| format!("cannot write the manual pages to {}", dir.display()))?,
        None => clap_mangen::Man::new(command).render(out)?,
    }
    Ok(Outcome::Clean)
}
