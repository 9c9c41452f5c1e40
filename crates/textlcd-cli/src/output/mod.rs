//! What the commands print and save.

mod message;

pub use message::{Printable, error, warning};
