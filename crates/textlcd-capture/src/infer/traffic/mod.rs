//! Judges whether the values latched from some wires read like traffic to a display.

mod excerpt;
mod model;
mod pairing;
mod plain;
mod text;

pub use excerpt::{Column, Excerpt, latched};
pub use pairing::{Unit, cost, units};
pub use plain::{is_plain, plain_text_length};
