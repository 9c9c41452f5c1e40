//! What the commands print and save.

mod console;
mod destination;
mod draft;
mod glyph_names;
mod live;
mod message;
mod pinned;
mod screen;

pub use console::Console;
pub use destination::{FileKind, Output, make_way_for};
pub use draft::{Draft, save};
pub use glyph_names::{glyph_names, text_of};
pub use live::LiveView;
pub use message::{error, note, warning};
pub use pinned::PinnedView;
pub use screen::{Format, ScreenArgs};
pub use textlcd_report::{ERROR, Printable, ScreenJson, write_findings, write_json};
