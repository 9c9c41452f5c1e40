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
mod lucky_start;
mod nibbles;
mod st7032;
mod start_up;
mod step;
mod strobes;
mod utf8;
mod wording;

pub(crate) use breach::{Breach, Report};
pub use finding::{Finding, Rule, Severity};
pub use i2c::unshifted_address;
pub(crate) use inspector::Inspector;
pub(crate) use judge::Judge;
pub use limit::{Limit, Margin, Verdict};
pub(crate) use step::{End, Step};
pub(crate) use wording::HITACHI_SEQUENCE;
pub use wording::list;
