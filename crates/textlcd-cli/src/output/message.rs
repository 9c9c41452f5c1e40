//! Errors and warnings on standard error.

use std::{fmt::Display, io::Write as _};

use anstyle::Style;
use textlcd_report::{ERROR, Printable, WARNING};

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
