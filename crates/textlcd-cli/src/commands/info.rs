//! `textlcd info`.

use std::io::Write;

use anyhow::{Result, bail};

use super::Outcome;

#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _out: &mut dyn Write) -> Result<Outcome> {
    bail!("this build has no `info` command")
}
