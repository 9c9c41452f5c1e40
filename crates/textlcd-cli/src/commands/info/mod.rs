//! `textlcd info`.

mod advice;
mod chart;
mod circuit;
mod json;
mod subject;
mod text;

use std::io::Write;

use anyhow::{Context, Result};
use textlcd_spec::Rom;

use crate::options::given;
use crate::outcome::Outcome;
use circuit::Conditions;
use subject::Subject;

const EXAMPLES: &str = "\
Examples:
  textlcd info 'WH1602A-GBB-CT#'                       the part and its wiring
  textlcd info RC1602B-BIW-ESV --temperature -10       V0 in the cold
  textlcd info MC42005A6W-SPTLYI-V2 --format json      for a script
  textlcd info --chart --rom a02                       the characters of a ROM";

/// Explain a part number and how to wire it
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A part number, a size such as 20x4, or a name such as LCD1602 or "Grove RGB V5"
    #[arg(env = "TEXTLCD_MODULE", value_name = "PART|COLSxROWS")]
    part: Option<String>,

    /// The same, as the other commands take it
    #[arg(long, hide = true)]
    module: Option<String>,

    /// With a size: hd44780u, st7066u, rw1063, st7032 or aip31068 [default: hd44780u]
    #[arg(long, value_name = "CHIP")]
    controller: Option<String>,

    /// The character ROM: a00, 0a, rw1063, a02, 0b, 0t or 0d [default: the module's]
    #[arg(long)]
    rom: Option<Rom>,

    /// List the ROM's characters instead
    #[arg(long)]
    chart: bool,

    /// What to print
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,

    #[command(flatten, next_help_heading = "Wiring")]
    conditions: Conditions,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    #[default]
    #[value(alias = "glass")]
    Text,
    Json,
}

pub fn run(args: Args, out: &mut dyn Write) -> Result<Outcome> {
    let name = given(&args.module).or(given(&args.part));
    // A ROM named alone can only mean its chart.
    let is_chart = args.chart || (name.is_none() && args.rom.is_some());
    let name = name
        .or((is_chart || args.controller.is_some()).then_some("16x2"))
        .context("give a part number or a size, such as `textlcd info 20x4`")?;
    let subject = Subject::new(name, given(&args.controller), args.rom, args.conditions)
        .with_context(|| name.to_owned())?;
    match (args.format, is_chart) {
        (Format::Text, false) => text::write(&subject, out)?,
        (Format::Text, true) => chart::write(subject.module.rom(), out)?,
        (Format::Json, _) => writeln!(out, "{:#}", json::object(&subject, is_chart))?,
    }
    Ok(Outcome::Clean)
}
