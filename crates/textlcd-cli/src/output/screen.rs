//! The module, drawn in the terminal or saved as a picture.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use anyhow::Result;
use textlcd_report::Checked;
use textlcd_sim::{
    Snapshot,
    picture::{ColourDepth, Picture},
};

use super::{
    console::Console,
    destination::{FileKind, Output},
    draft::save,
    glyph_names::{glyph_names, text_of},
};

/// `--format`, `--png` and `--svg`.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ScreenArgs {
    /// How to print the screen [default: glass on a terminal, text in a pipe]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,

    /// Save a picture of the module as PNG; - for standard output
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,

    /// Save a picture of the module as SVG; - for standard output
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// The dots, in the module's colours
    Glass,
    /// A line of text for each row
    Text,
    /// One JSON object
    Json,
}

impl ScreenArgs {
    pub fn format(&self) -> Format {
        let default = if io::stdout().is_terminal() {
            Format::Glass
        } else {
            Format::Text
        };
        self.format.unwrap_or(default)
    }

    /// Whether the user asked for a format, rather than leaving it to the default.
    pub fn format_is_given(&self) -> bool {
        self.format.is_some()
    }

    /// Whether the glass is wanted, and there is a terminal to move about in.
    pub(super) fn can_be_live(&self) -> bool {
        self.format() == Format::Glass && io::stdout().is_terminal() && !is_dumb_terminal()
    }

    pub fn asks_for_anything(&self) -> bool {
        self.format.is_some() || self.png.is_some() || self.svg.is_some()
    }

    pub fn outputs(&self) -> impl Iterator<Item = Output<'_>> {
        FileKind::Png
            .at(&self.png)
            .into_iter()
            .chain(FileKind::Svg.at(&self.svg))
    }

    pub fn save_pictures(&self, snapshot: &Snapshot) -> Result<()> {
        let names = glyph_names(snapshot.module().rom());
        let picture = Picture::new(snapshot).with_glyph_names(&names);
        if let Some(path) = &self.png {
            save(path, &picture.png())?;
        }
        if let Some(path) = &self.svg {
            save(path, picture.svg().as_bytes())?;
        }
        Ok(())
    }

    /// Prints a whole report, with the screen between its diagnosis and its details.
    pub fn print_report(
        &self,
        out: &mut dyn Write,
        checked: Checked,
        screen: &Snapshot,
        is_verbose: bool,
    ) -> io::Result<()> {
        if self.format() == Format::Json {
            return checked.write_json(out);
        }
        checked.write_diagnosis(out)?;
        self.draw(out, screen, &text_of(screen))?;
        checked.write_details(out, is_verbose)
    }

    /// Prints the glass or the text of its rows. JSON is the caller's to write.
    pub fn draw(
        &self,
        out: &mut dyn Write,
        snapshot: &Snapshot,
        rows: &[String],
    ) -> io::Result<()> {
        match self.format() {
            Format::Glass => print_with_escapes(&glass(snapshot)),
            Format::Text => rows.iter().try_for_each(|row| writeln!(out, "{row}")),
            Format::Json => Ok(()),
        }
    }
}

pub(super) fn glass(snapshot: &Snapshot) -> String {
    let columns = terminal_size::terminal_size_of(io::stdout())
        .map_or(usize::MAX, |(width, _)| width.0.into());
    let depth = if anstyle_query::no_color() || is_dumb_terminal() {
        ColourDepth::None
    } else if anstyle_query::truecolor() {
        ColourDepth::TrueColour
    } else {
        ColourDepth::Ansi256
    };
    let names = glyph_names(snapshot.module().rom());
    Picture::new(snapshot)
        .with_glyph_names(&names)
        .terminal(columns, depth)
}

fn is_dumb_terminal() -> bool {
    io::stdout().is_terminal() && std::env::var_os("TERM").is_some_and(|name| name == "dumb")
}

pub(super) fn print_with_escapes(text: &str) -> io::Result<()> {
    let mut out = Console::with_escapes();
    out.write_all(text.as_bytes())?;
    out.flush()
}
