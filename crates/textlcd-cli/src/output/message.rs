//! Errors and warnings on standard error, and text made safe for a terminal.

use std::{
    fmt::{self, Display, Write as _},
    io::Write as _,
};

use anstyle::{AnsiColor, Style};

pub const ERROR: Style = AnsiColor::Red.on_default().bold();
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

pub fn error(message: impl Display) {
    report(ERROR, "error", message);
}

pub fn warning(message: impl Display) {
    report(WARNING, "warning", message);
}

pub fn note(message: impl Display) {
    report(Style::new().bold(), "note", message);
}

fn report(style: Style, label: &str, message: impl Display) {
    let message = message.to_string();
    let lines: Vec<_> = message
        .split('\n')
        .map(|line| Printable(line).to_string())
        .collect();
    // With standard error gone there is nowhere left to complain.
    let _ = writeln!(
        anstream::stderr(),
        "{style}{label}:{style:#} {}",
        lines.join("\n  ")
    );
}
