//! What the commands print and save.

mod console;
mod destination;
mod draft;
mod findings;
mod glyph_names;
mod json;
mod live;
mod message;
mod screen;

pub use console::Console;
pub use destination::{FileKind, Output, make_way_for};
pub use draft::{Draft, save};
pub use findings::write_findings;
pub use glyph_names::{glyph_names, text_of};
pub use json::{ScreenJson, write_json};
pub use live::LiveView;
pub use message::{ERROR, Printable, WARNING, error, note, warning};
pub use screen::{Format, ScreenArgs};
