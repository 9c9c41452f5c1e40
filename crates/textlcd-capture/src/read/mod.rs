//! Capture files in, level changes out.
//!
//! [`recognise`] picks a reader by the file's content. The reader lists the channels at once, and
//! starts a [`Pass`](reader::Pass) whenever the changes are wanted. A pass holds one buffer of the file at a time
//! and puts what it finds in a [`Sink`](sink::Sink).

mod archive;
mod capture;
mod change;
mod changes;
mod channel;
mod clock;
mod error;
mod format;
mod gap;
mod grid;
mod limits;
mod merge;
mod number;
mod reader;
mod recognise;
mod sink;
mod source;
mod text;

pub use capture::Capture;
pub use change::Change;
pub use changes::Changes;
pub use channel::{Channel, Name};
pub use error::{ReadError, ReadErrorKind, Warning};
pub use format::Format;
pub use gap::{Gap, Lost};
