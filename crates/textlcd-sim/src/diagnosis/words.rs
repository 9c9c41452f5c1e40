//! Phrases that several causes use.

use crate::Pin;
pub use crate::rules::list;

/// As it is printed on a module.
pub fn name(pin: Pin) -> &'static str {
    if pin == Pin::Rw { "R/W" } else { pin.name() }
}

/// Its place on the usual 16-pin header.
pub fn number(pin: Pin) -> Option<u8> {
    match pin {
        Pin::Rs => Some(4),
        Pin::Rw => Some(5),
        Pin::E => Some(6),
        _ => Pin::DATA.contains(&pin).then_some(7 + pin as u8),
    }
}

/// Such as `D6 (pin 13)`.
pub fn with_number(pin: Pin) -> String {
    match number(pin) {
        Some(number) => format!("{} (pin {number})", name(pin)),
        None => name(pin).into(),
    }
}

pub fn names(pins: impl IntoIterator<Item = Pin>) -> String {
    list(pins.into_iter().map(name))
}

pub fn level(is_high: bool) -> &'static str {
    if is_high { "high" } else { "low" }
}
