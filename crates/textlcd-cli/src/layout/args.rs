//! The options that `show` and `stream` share.

use std::{ops::Range, time::Duration};

use anyhow::{Result, ensure};
use textlcd::screen::Align;
use textlcd_spec::Geometry;

use super::{markup::Markup, window::Window};
use crate::{icons, values::parse_duration};

#[derive(Clone, Copy, Debug, clap::Args)]
#[command(next_help_heading = "Layout")]
pub struct LayoutArgs {
    /// The row to write on, counted from 0; the other rows stay as they are
    #[arg(long, value_name = "N")]
    row: Option<u8>,

    /// The first column to write on, counted from 0; those before it stay as they are
    #[arg(long, value_name = "N", alias = "column")]
    col: Option<u8>,

    /// How many columns to write on; those after them stay as they are [default: to the edge]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    width: Option<u8>,

    /// Where the text sits in its row
    #[arg(long, default_value = "left", ignore_case = true)]
    align: Alignment,

    /// Read {bar 40}, {gap} and icons such as {bell} in the text
    #[arg(long, long_help = markup_help())]
    markup: bool,

    /// Cut a line that is too long for its row. Without it show cuts and warns, and stream wraps
    #[arg(long, conflicts_with = "marquee")]
    pub cut: bool,

    /// Scroll a line that is too long for its row
    #[arg(long)]
    pub marquee: bool,

    /// The time for each step of the marquee, such as 0.5 or 250ms
    #[arg(
        long,
        value_name = "TIME",
        default_value = "0.35",
        requires = "marquee"
    )]
    #[arg(value_parser = parse_duration)]
    pub interval: Duration,

    /// End after so many steps of the marquee; stream counts them from the end of its input
    #[arg(long, value_name = "N", requires = "marquee")]
    pub steps: Option<usize>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Alignment {
    Left,
    #[value(alias = "center")]
    Centre,
    Right,
}

fn markup_help() -> String {
    let names: Vec<_> = icons::ALL.iter().map(|icon| icon.name).collect();
    format!(
        "Read fields in braces in the text. Anything else in braces stays as it is.\n\n  \
         {{bar 40}}, {{bar 3/4}}   a bar, in the room that the row leaves\n  \
         {{gap}}                 spaces that push what follows to the right\n  \
         {{bell}}                an icon\n  \
         {{{{                    a brace\n\n\
         Icons: {}.",
        names.join(", ")
    )
}

impl LayoutArgs {
    /// Where to draw something that needs so many rows.
    pub fn window(&self, geometry: Geometry, rows_needed: usize) -> Result<Window> {
        Ok(Window {
            rows: self.rows(geometry, rows_needed)?,
            cols: self.cols(geometry)?,
            align: match self.align {
                Alignment::Left => Align::Left,
                Alignment::Centre => Align::Centre,
                Alignment::Right => Align::Right,
            },
        })
    }

    pub fn markup(&self) -> Markup {
        if self.markup {
            Markup::Text
        } else {
            Markup::Off
        }
    }

    /// All of them, unless `--row` is given.
    fn rows(&self, geometry: Geometry, needed: usize) -> Result<Range<u8>> {
        let (top, all) = (self.row.unwrap_or(0), geometry.rows());
        ensure!(
            top < all,
            "--row {top}: the rows of a {geometry} are 0 to {}",
            all - 1
        );
        let from = self
            .row
            .map(|row| format!(" from row {row}"))
            .unwrap_or_default();
        ensure!(
            needed <= usize::from(all - top),
            "too many rows: {needed} are needed, and a {geometry} has {}{from}\n\
             Put each row's words in quotes, name a larger display with --module, or let the lines \
             scroll by with `textlcd stream`",
            all - top,
        );
        Ok(top..self.row.map_or(all, |_| top + needed.max(1) as u8))
    }

    fn cols(&self, geometry: Geometry) -> Result<Range<u8>> {
        let (left, all) = (self.col.unwrap_or(0), geometry.cols());
        ensure!(
            left < all,
            "--col {left}: the columns of a {geometry} are 0 to {}",
            all - 1
        );
        let (room, width) = (all - left, self.width.unwrap_or(all - left));
        ensure!(
            width <= room,
            "--width {width}: a {geometry} has room for {room} from column {left}"
        );
        Ok(left..left + width)
    }
}
