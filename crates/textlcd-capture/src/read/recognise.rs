//! How a file's content tells its format.

use std::io::Read;

use super::error::{Fault, Result};
use super::reader::Contents;
use super::source::Source;
use super::{archive, text};

/// How files begin that people have and that cannot be read, and what to do with each.
const ADVICE: [(&[u8], &str); 7] = [
    (
        b"\x7f\x01\x0a\x01\x0aData save",
        "this is a Saleae Logic 1 .logicdata file, whose format is closed; open it in Logic 1, \
         choose Options > Export Data, and export the channels as CSV or VCD",
    ),
    (
        b"<SALEAE>",
        "this is one channel of a Saleae binary export; save the capture as .sal, or export it as CSV",
    ),
    (
        b"\x1f\x8b",
        "this file is compressed with gzip; unpack it, or pipe it in from zcat",
    ),
    (
        b"\x17\x08\x44tracing",
        "this is trace-cmd's binary data; use what `trace-cmd report` prints",
    ),
    (
        b"GHDLwave",
        "this is a GHW waveform; run GHDL with --vcd=FILE",
    ),
    (
        b"\0\0\0\0\0\0\0\x01\x49",
        "this is an FST waveform; convert it to VCD with fst2vcd",
    ),
    (
        b"\xd0\xcf\x11\xe0",
        "this is a spreadsheet or another Office document; save it as CSV",
    ),
];

/// Recognises the format, and reads as far as the names of the channels.
pub fn open(source: &Source) -> Result<Contents> {
    let mut start = Vec::new();
    source.at(0).take(32).read_to_end(&mut start)?;
    if let Some((_, advice)) = ADVICE.iter().find(|(magic, _)| start.starts_with(magic)) {
        Err(Fault::unsupported(advice))
    } else if start.starts_with(b"PK\x03\x04") || start.starts_with(b"PK\x05\x06") {
        archive::open(source)
    } else {
        text::open(source)
    }
}
