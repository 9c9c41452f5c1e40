//! The module, drawn again and again in the same place of a terminal.

use std::io::{self, IsTerminal, Write};

use super::{Format, ScreenArgs, screen::glass};
use crate::device::Device;

#[derive(Debug, Default)]
pub struct LiveView {
    drawn: String,
}

impl LiveView {
    /// A live view, if the glass is wanted and there is a terminal to move about in.
    pub fn new(args: &ScreenArgs) -> Option<Self> {
        let can_move = std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        (args.format() == Format::Glass && io::stdout().is_terminal() && can_move)
            .then(Self::default)
    }

    pub fn draw(&mut self, device: &Device) -> io::Result<()> {
        let picture = device
            .bench()
            .map_or_else(String::new, |bench| glass(&bench.snapshot()));
        if picture == self.drawn {
            return Ok(());
        }
        let go_back = match self.drawn.lines().count() {
            0 => String::new(),
            lines => format!("\r\x1b[{lines}A"),
        };
        // Moving the cursor is not colour, so it must pass where colour is switched off.
        let mut out = anstream::AutoStream::always(io::stdout().lock());
        out.write_all(format!("{go_back}{picture}\x1b[J").as_bytes())?;
        self.drawn = picture;
        out.flush()
    }
}
