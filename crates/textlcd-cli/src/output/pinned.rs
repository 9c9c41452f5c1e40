//! The module, kept at the foot of a terminal while another program's output scrolls above it.

use std::io;

use textlcd_sim::Snapshot;

use super::screen::{ScreenArgs, glass, print_with_escapes};

const SAVE_CURSOR: &str = "\x1b7";
const RESTORE_CURSOR: &str = "\x1b8";
/// The program keeps at least so many lines, or the glass is not drawn.
const FEWEST_LINES: usize = 3;

/// Dropping it wipes the glass and gives the lines back.
#[derive(Debug, Default)]
pub struct PinnedView {
    /// The picture, and the terminal's height when it was drawn.
    drawn: Option<(String, usize)>,
}

impl PinnedView {
    /// A view, if the glass is wanted and there is a terminal to move about in.
    pub fn new(args: &ScreenArgs) -> Option<Self> {
        args.can_be_live().then(Self::default)
    }

    /// Each change is one write, so that the program's own cannot come in the middle of it.
    pub fn draw(&mut self, screen: &Snapshot) -> io::Result<()> {
        // A terminal that does not know its size is taken to be the classic one.
        let height =
            terminal_size::terminal_size_of(io::stdout()).map_or(24, |(_, height)| height.0.into());
        let next = (glass(screen), height);
        let lines = next.0.lines().count();
        if self.drawn.as_ref() == Some(&next) || height < lines + FEWEST_LINES {
            return Ok(());
        }
        let has_room = (self.drawn.as_ref())
            .is_some_and(|(picture, then)| (picture.lines().count(), *then) == (lines, height));
        let make_room = match has_room {
            true => String::new(),
            // An index moves down a line, and scrolls if it has to, in the same column.
            false => format!("{}{}\x1b[{lines}A", self.wipe(), "\x1bD".repeat(lines)),
        };
        let top = height - lines;
        let rows: String = (top + 1..)
            .zip(next.0.lines())
            .map(|(row, line)| format!("\x1b[{row}H{line}\x1b[K"))
            .collect();
        self.drawn = Some(next);
        print_with_escapes(&format!(
            "{make_room}{SAVE_CURSOR}\x1b[0m\x1b[1;{top}r{rows}{RESTORE_CURSOR}"
        ))
    }

    fn wipe(&self) -> String {
        match self.drawn {
            Some(_) => format!("{SAVE_CURSOR}\x1b[r{RESTORE_CURSOR}\x1b[J"),
            None => String::new(),
        }
    }
}

impl Drop for PinnedView {
    fn drop(&mut self) {
        let _ = print_with_escapes(&self.wipe());
    }
}
