//! The styles of a report on a terminal, and text made safe for one.

use std::fmt::{self, Display, Write as _};

use anstyle::{AnsiColor, Style};

pub const BOLD: Style = Style::new().bold();
/// For an error, and for a cause.
pub const ERROR: Style = AnsiColor::Red.on_default().bold();
/// For a warning.
pub const WARNING: Style = AnsiColor::Yellow.on_default().bold();

/// Displays text from a user, a file or a device with its control characters escaped.
#[derive(Debug)]
pub struct Printable<T>(pub T);

impl<T: Display> Display for Printable<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut escaped = String::new();
        for character in self.0.to_string().chars() {
            let reorders = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
            if character.is_control() || reorders {
                write!(escaped, "{}", character.escape_default())?;
            } else {
                escaped.push(character);
            }
        }
        f.pad(&escaped)
    }
}
