//! `textlcd man`.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use clap_mangen::Man;

use crate::{outcome::Outcome, output};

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

pub fn run(args: Args, program: clap::Command, out: &mut dyn Write) -> Result<Outcome> {
    let program = program.disable_help_subcommand(true);
    match args.dir {
        Some(dir) => install(program, &dir)?,
        None => Man::new(program).render(out)?,
    }
    Ok(Outcome::Clean)
}

fn install(mut program: clap::Command, dir: &Path) -> Result<()> {
    fs::create_dir_all(dir)
        .with_context(|| format!("cannot write the manual pages to {}", dir.display()))?;
    // This gives each command its full name, such as `textlcd-show`.
    program.build();
    for command in program.get_subcommands().chain([&program]) {
        let (page, mut text) = (Man::new(command.clone()), Vec::new());
        page.render(&mut text)?;
        output::save(&dir.join(page.get_filename()), &text)?;
    }
    Ok(())
}
