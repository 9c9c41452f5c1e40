//! The formats that are zip archives.

mod directory;
mod dsview;
mod ini;
mod part;
mod saleae;
mod sigrok;

use super::error::{Fault, Result};
use super::limits;
use super::reader::Contents;
use super::source::Source;
use directory::Archive;

pub fn open(source: &Source) -> Result<Contents> {
    let archive = Archive::open(source)?;
    let has = |name| archive.parts.contains_key(name);
    let contents = if has("metadata") {
        sigrok::open(&archive)
    } else if has("header") {
        dsview::open(&archive)
    } else if has("meta.json") {
        saleae::open(&archive)
    } else if has("[Content_Types].xml") || has("mimetype") {
        Err(Fault::unsupported(
            "this is a spreadsheet or another office document; save it as CSV",
        ))
    } else {
        Err(Fault::unrecognised(
            "this zip archive is no analyser's own file, so unpack it first",
        ))
    }?;
    match contents.channels.len() {
        0 => Err(Fault::no_logic_channels()),
        1..=limits::ANALYSER_CHANNELS => Ok(contents),
        _ => Err(Fault::too_many_channels(limits::ANALYSER_CHANNELS)),
    }
}
