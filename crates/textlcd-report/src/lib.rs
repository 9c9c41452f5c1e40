//! Puts what [`textlcd_capture`] found into words: for a terminal, as JSON, or as one web page. Each
//! leads with the cause.
//!
//! It touches no file and no terminal, so any front end can use it. Text has ANSI styles in it,
//! which `anstream` or the like takes out where they are not wanted.
//!
//! ```
//! use textlcd_capture::{Capture, check};
//! use textlcd_report::Checked;
//!
//! // A host that prints "Hi" with a line ending.
//! let trace = "\
//!     app-7 [000] ..... 1.000000: i2c_write: i2c-1 #0 a=03c f=0000 l=4 [00-38-0c-01]
//!     app-7 [000] ..... 1.005000: i2c_write: i2c-1 #0 a=03c f=0000 l=5 [40-48-69-0d-0a]
//! ";
//! let capture = Capture::from_reader("trace", trace.as_bytes())?;
//! let report = check(&capture)?;
//!
//! let mut json = Vec::new();
//! Checked::new(&capture, &report).write_json(&mut json)?;
//! assert!(json.starts_with(br#"{"diagnosis":[{"cause":"line-ending""#));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod checked;
mod error;
mod findings;
mod html;
mod json;
mod list;
mod screen_json;
mod style;
mod text;

pub use checked::Checked;
pub use error::Error;
pub use findings::write_findings;
pub use json::JsonList;
pub use list::write_list;
pub use screen_json::{ScreenJson, write_json};
pub use style::{ERROR, Printable, WARNING};
