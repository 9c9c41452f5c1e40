//! Text that is piped to `show`.

use std::{
    io::{self, IsTerminal},
    time::{Duration, Instant},
};

use anyhow::Result;

use crate::{
    input::{Arrival, Input},
    output,
};

/// A bare `show` blanks the display, and must do so under `ssh` too, whose input never ends.
const PATIENCE: Duration = Duration::from_secs(2);
const MOST_BYTES: usize = 64 * 1024;

/// What standard input holds, unless it is a terminal.
pub fn read() -> Result<String> {
    if io::stdin().is_terminal() {
        return Ok(String::new());
    }
    let (input, began, mut text) = (Input::stdin(), Instant::now(), Vec::new());
    loop {
        match input.wait(PATIENCE.saturating_sub(began.elapsed()))? {
            Arrival::Bytes(bytes) if text.len() < MOST_BYTES => text.extend(bytes),
            Arrival::End => break,
            Arrival::Bytes(_) | Arrival::Pause => {
                output::warning(
                    "standard input has not ended, and the rest of it is not shown; \
                     use `textlcd stream` for text that comes slowly or goes on",
                );
                break;
            }
        }
    }
    Ok(String::from_utf8_lossy(&text).into())
}

/// Says so if text is waiting, without taking it from a loop that the command may be part of.
pub fn warn_if_unread() {
    #[cfg(unix)]
    if !io::stdin().is_terminal()
        && rustix::io::ioctl_fionread(io::stdin()).is_ok_and(|bytes| bytes > 0)
    {
        output::note(
            "with only --backlight, `show` leaves standard input unread; `textlcd stream` shows it",
        );
    }
}
