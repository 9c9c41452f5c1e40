//! Where and how `show` and `stream` put text on the glass.

mod args;
mod markup;
mod row;
mod window;

pub use args::LayoutArgs;
pub use markup::Markup;
pub use row::{Piece, Row};
pub use window::Window;
