//! The module, drawn again and again in the same place of a terminal.

use std::io;

use textlcd_sim::Bench;

use super::screen::{ScreenArgs, glass, print_with_escapes};

#[derive(Debug, Default)]
pub struct LiveView {
    drawn: String,
}

impl LiveView {
    /// A live view, if the glass is wanted and there is a terminal to move about in.
    pub fn new(args: &ScreenArgs) -> Option<Self> {
        args.can_be_live().then(Self::default)
    }

    pub fn draw(&mut self, bench: Option<&Bench>) -> io::Result<()> {
        let picture = bench.map_or_else(String::new, |bench| glass(&bench.snapshot()));
        if picture == self.drawn {
            return Ok(());
        }
        let go_back = match self.drawn.lines().count() {
            0 => String::new(),
            lines => format!("\r\x1b[{lines}A"),
        };
        print_with_escapes(&format!("{go_back}{picture}\x1b[J"))?;
        self.drawn = picture;
        Ok(())
    }
}
