//! Text in any usual encoding, a buffer of whole lines at a time.

use std::io::Read;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use crate::read::error::{Fault, Result};
use crate::read::limits;
use crate::read::source::{Source, read_up_to};

const BLOCK: usize = 64 << 10;

/// Text as UTF-8, or in its own code page if it is not Unicode: only names can tell the difference.
pub struct Lines {
    decoder: DecodeReaderBytes<Source, Vec<u8>>,
    buffer: Vec<u8>,
    /// Where the whole lines in the buffer end.
    whole: usize,
    position: usize,
    /// Where the last line or word that was handed out begins.
    mark: usize,
    lines_before: usize,
    newline: u8,
    ended: bool,
}

impl Lines {
    pub fn new(source: &Source) -> Result<Self> {
        let mut start = [1; 4];
        read_up_to(&mut source.for_new_pass(), &mut start)?;
        let unmarked_utf16 = match start {
            [1..=255, 0, 1..=255, 0] => Some(UTF_16LE),
            [0, 1..=255, 0, 1..=255] => Some(UTF_16BE),
            _ => None,
        };
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(unmarked_utf16)
            .utf8_passthru(true)
            .strip_bom(true)
            .build(source.at(0));
        let mut lines = Self {
            decoder,
            buffer: Vec::new(),
            whole: 0,
            position: 0,
            mark: 0,
            lines_before: 0,
            newline: b'\n',
            ended: false,
        };
        lines.read_block()?;
        // Some spreadsheets on the Mac end lines with a carriage return alone.
        let count = |byte| memchr::memchr_iter(byte, &lines.buffer).count();
        if count(b'\r') > 2 * count(b'\n') + 1 {
            lines.newline = b'\r';
        }
        Ok(lines)
    }

    /// The first block of the text, until anything has been read.
    pub fn start(&self) -> &[u8] {
        &self.buffer
    }

    fn read_block(&mut self) -> Result<()> {
        let length = self.buffer.len();
        self.buffer.resize(length + BLOCK, 0);
        let count = read_up_to(&mut self.decoder.by_ref(), &mut self.buffer[length..])?;
        self.buffer.truncate(length + count);
        self.ended = count < BLOCK;
        Ok(())
    }

    /// Replaces the lines that have been read. Returns whether there are more.
    #[cold]
    fn refill(&mut self) -> Result<bool> {
        if self.ended && self.whole == self.buffer.len() {
            return Ok(false);
        }
        self.lines_before += memchr::memchr_iter(self.newline, &self.buffer[..self.whole]).count();
        self.buffer.drain(..self.whole);
        (self.whole, self.position, self.mark) = (0, 0, 0);
        loop {
            let first_end = memchr::memchr(self.newline, &self.buffer);
            if first_end.unwrap_or(self.buffer.len()) > limits::LINE_LENGTH {
                let limit = format_args!("{} MiB", limits::LINE_LENGTH >> 20);
                return Err(self.blame(Fault::too_large(
                    "the line's length",
                    limit,
                    "is this a capture?",
                )));
            }
            if self.ended {
                self.whole = self.buffer.len();
                return Ok(self.whole > 0);
            }
            if let Some(last_end) = memchr::memrchr(self.newline, &self.buffer) {
                self.whole = last_end + 1;
                return Ok(true);
            }
            self.read_block()?;
        }
    }

    /// Moves to the next line. Returns whether there is one.
    #[inline]
    pub fn next_line(&mut self) -> Result<bool> {
        if self.position == self.whole && !self.refill()? {
            return Ok(false);
        }
        self.mark = self.position;
        let rest = &self.buffer[self.position..self.whole];
        self.position += memchr::memchr(self.newline, rest).map_or(rest.len(), |end| end + 1);
        Ok(true)
    }

    /// The line that was moved to, without its ending.
    #[inline]
    pub fn line(&self) -> &[u8] {
        let mut line = self.word();
        // A crash can leave zeros at the end of a file, and DOS leaves Ctrl-Z.
        while let [rest @ .., b'\n' | b'\r' | 0 | 0x1a] = line {
            line = rest;
        }
        line
    }

    /// Moves to the next run of visible characters. Returns whether there is one.
    #[inline]
    pub fn next_word(&mut self) -> Result<bool> {
        loop {
            let rest = &self.buffer[self.position..self.whole];
            if let Some(start) = rest.iter().position(|&c| c > b' ') {
                let word = &rest[start..];
                self.mark = self.position + start;
                self.position =
                    self.mark + word.iter().position(|&c| c <= b' ').unwrap_or(word.len());
                return Ok(true);
            }
            self.position = self.whole;
            if !self.refill()? {
                return Ok(false);
            }
        }
    }

    /// The word that was moved to.
    #[inline]
    pub fn word(&self) -> &[u8] {
        &self.buffer[self.mark..self.position]
    }

    /// Whether the file stops in the current line, without ending it.
    #[inline]
    pub fn is_unfinished(&self) -> bool {
        self.ended && memchr::memchr(self.newline, &self.buffer[self.mark..]).is_none()
    }

    /// Whether nothing visible follows the current line or word.
    pub fn is_last(&self) -> bool {
        self.ended && self.buffer[self.position..].iter().all(|&c| c <= b' ')
    }

    pub fn line_number(&self) -> usize {
        self.lines_before + memchr::memchr_iter(self.newline, &self.buffer[..self.mark]).count() + 1
    }

    /// Names the current line as the place of a fault.
    pub fn blame(&self, fault: Fault) -> Fault {
        fault.at(format_args!("line {}", self.line_number()))
    }

    pub fn cut_short(&self) -> String {
        format!(
            "the file was cut short at line {}; what comes before was read",
            self.line_number()
        )
    }
}

/// Reads a name as UTF-8, or failing that in the commonest code page of Windows.
pub fn decode_name(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(name) => name.to_owned(),
        Err(_) => WINDOWS_1252
            .decode_without_bom_handling(bytes)
            .0
            .into_owned(),
    }
}
