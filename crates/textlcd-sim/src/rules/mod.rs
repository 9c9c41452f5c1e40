//! The rules that a host can break, and the watchers that notice.
//!
//! Ports and watchers tell the [`Judge`] of each [`Breach`]. It counts them by rule and keeps the
//! first, and only a call for the findings turns that one into words.

mod breach;
mod finding;
mod glyph_upload;
mod i2c;
mod inspector;
mod judge;
mod last_bytes;
mod limit;
mod nibbles;
mod start_up;
mod strobes;
mod utf8;
mod wording;

pub(crate) use breach::{Breach, Report};
pub use finding::{Finding, Rule, Severity};
pub(crate) use inspector::{Inspector, Step};
pub(crate) use judge::Judge;
pub use limit::{Limit, Margin, Verdict};
