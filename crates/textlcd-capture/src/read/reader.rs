//! What the reader of each format provides.

use super::channel::Channel;
use super::clock::Picos;
use super::error::Result;
use super::format::Format;
use super::sink::Sink;
use super::source::Source;

/// What a file says of itself.
pub struct Contents {
    pub format: Format,
    pub channels: Vec<Channel>,
    pub resolution: Option<Picos>,
    pub reader: Box<dyn Reader>,
}

/// What one format needs to know in order to read a file's changes.
pub trait Reader: Send + Sync {
    fn start(&self, source: &Source, sink: &mut Sink) -> Result<Box<dyn Pass + '_>>;
}

pub trait Pass: Send {
    /// Reads a little further, which may find no change. Returns whether there is more.
    fn read_some(&mut self, sink: &mut Sink) -> Result<bool>;
}
