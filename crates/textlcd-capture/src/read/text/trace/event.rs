//! One line of the kernel's trace, as ftrace, trace-cmd or perf prints it.

use crate::read::error::{Fault, Result, quote};
use crate::read::number;

/// The most that i2c-dev takes in one message.
pub const LONGEST_MESSAGE: usize = 8192;

/// A backpack takes four or six bytes for a character, so to lose a multiple of this many is to
/// lose whole characters.
const WHOLE_CHARACTERS: u64 = 12;

/// What trace-cmd prints in place of an SMBus event's data, even where there is none.
const UNPRINTED: &[u8] = b"[ARG TYPE NOT FIELD";

const TEN_BIT_ADDRESS: u64 = 0x10;

/// The kernel has two ways to a bus, and often carries out an SMBus call by an I2C one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    I2c,
    Smbus,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Message {
    /// `None` for a ten-bit address, which no display has.
    pub address: Option<u8>,
    pub read: bool,
    pub data: Vec<u8>,
}

pub enum Action {
    /// Messages are handed to the adapter, as a new call or as more of the last.
    Send {
        messages: Vec<Message>,
        begins_call: bool,
    },
    /// The data that a message read: the one with this index, or else the last.
    Reply { index: Option<usize>, data: Vec<u8> },
    /// The call returns, with this many messages carried out.
    Return { delivered: usize },
}

pub struct Event {
    /// Picoseconds of uptime.
    pub stamp: i128,
    pub cpu: Option<u16>,
    pub bus: u64,
    pub layer: Layer,
    pub action: Action,
    /// The kernel prints no more than 64 bytes of a message.
    pub lacks_bytes: bool,
    /// trace-cmd has left out its data.
    pub is_unprinted: bool,
    /// Whether events were lost just before it.
    pub follows_loss: bool,
}

impl Event {
    /// `None` for a line about something else.
    pub fn parse(line: &[u8]) -> Result<Option<Self>> {
        let Some((before, layer, name, fields)) = find_event(line) else {
            return Ok(None);
        };
        let fields = Fields(fields);
        let stamp = words(before).rev().find_map(|word| {
            // The latency layout marks a long wait after the stamp, as in `1234us+:`.
            let word = word.strip_suffix(b":")?;
            number::time(word, 12).or_else(|| number::time(word.split_last()?.1, 12))
        });
        let stamp = stamp.ok_or_else(|| {
            Fault::broken("the event has no time stamp; set the option context-info")
        })?;
        let mut lacks_bytes = false;
        let mut is_unprinted = false;
        let mut data = || -> Result<Vec<u8>> {
            if layer == Layer::Smbus && memchr::memmem::find(fields.0, UNPRINTED).is_some() {
                is_unprinted = fields.number("l=", 10)? > 0;
                return Ok(Vec::new());
            }
            let (mut data, length) = (fields.data()?, fields.number("l=", 10)?);
            let lost = length.saturating_sub(data.len() as u64);
            lacks_bytes = lost > 0;
            let spare = (WHOLE_CHARACTERS - lost % WHOLE_CHARACTERS) % WHOLE_CHARACTERS;
            data.truncate(data.len().saturating_sub(spare as usize));
            Ok(data)
        };
        let action = match (layer, name) {
            (Layer::I2c, "result") if fields.text("ret=")?.starts_with(b"-") => {
                Action::Return { delivered: 0 }
            }
            (Layer::I2c, "result") => Action::Return {
                delivered: fields.number("ret=", 10)? as usize,
            },
            (Layer::I2c, "reply") => Action::Reply {
                index: Some(fields.number("#", 10)? as usize),
                data: data()?,
            },
            (Layer::I2c, _) => {
                let read = name == "read";
                let message = Message {
                    address: fields.address()?,
                    read,
                    data: if read { Vec::new() } else { data()? },
                };
                Action::Send {
                    messages: vec![message],
                    begins_call: fields.number("#", 10)? == 0,
                }
            }
            (Layer::Smbus, "result") => Action::Return {
                delivered: if fields.text("res=")?.starts_with(b"-") {
                    0
                } else {
                    usize::MAX
                },
            },
            (Layer::Smbus, "reply") => Action::Reply {
                index: None,
                data: fields.without_count(data()?),
            },
            (Layer::Smbus, _) => {
                let written = if name == "write" { Some(data()?) } else { None };
                Action::Send {
                    messages: fields.smbus_messages(written)?,
                    begins_call: true,
                }
            }
        };
        Ok(Some(Self {
            stamp,
            cpu: words(before).rev().find_map(cpu_number),
            bus: fields.number("i2c-", 10)?,
            layer,
            action,
            lacks_bytes,
            is_unprinted,
            follows_loss: false,
        }))
    }
}

fn words(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty())
}

/// Such as `[002]`.
fn cpu_number(word: &[u8]) -> Option<u16> {
    let digits = word.strip_prefix(b"[")?.strip_suffix(b"]")?;
    number::integer(digits, 10)?.try_into().ok()
}

/// Splits a line at a name such as `i2c_write:` into what comes before, the name, and its fields.
pub fn find_event(line: &[u8]) -> Option<(&[u8], Layer, &'static str, &[u8])> {
    memchr::memchr_iter(b'_', line).find_map(|at| {
        let (before, layer) = match &line[..at] {
            [before @ .., b'i', b'2', b'c'] => (before, Layer::I2c),
            [before @ .., b's', b'm', b'b', b'u', b's'] => (before, Layer::Smbus),
            _ => return None,
        };
        ["write", "read", "reply", "result"]
            .into_iter()
            .find_map(|name| {
                let fields = line[at + 1..]
                    .strip_prefix(name.as_bytes())?
                    .strip_prefix(b":")?
                    .trim_ascii();
                (fields.is_empty() || fields.starts_with(b"i2c-"))
                    .then_some((before, layer, name, fields))
            })
    })
}

/// Such as `i2c-1 #0 a=027 f=0000 l=2 [3c-38]`.
struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn text(&self, prefix: &str) -> Result<&[u8]> {
        words(self.0)
            .find_map(|word| word.strip_prefix(prefix.as_bytes()))
            .ok_or_else(|| Fault::broken(format_args!("the event has no `{prefix}`")))
    }

    fn number(&self, prefix: &str, radix: u32) -> Result<u64> {
        let text = self.text(prefix)?;
        number::integer(text, radix).ok_or_else(|| {
            Fault::broken(format_args!(
                "{} after `{prefix}` is not a number",
                quote(text)
            ))
        })
    }

    fn has(&self, word: &[u8]) -> bool {
        words(self.0).any(|other| other == word)
    }

    fn address(&self) -> Result<Option<u8>> {
        let address = self.number("a=", 16)?;
        Ok(
            (address < 0x80 && self.number("f=", 16)? & TEN_BIT_ADDRESS == 0)
                .then_some(address as u8),
        )
    }

    fn data(&self) -> Result<Vec<u8>> {
        let start =
            memchr::memchr(b'[', self.0).ok_or_else(|| Fault::broken("the event has no data"))?;
        let list = &self.0[start..];
        let byte = |digits: &[u8]| u8::try_from(number::integer(digits, 16)?).ok();
        list[1..]
            .strip_suffix(b"]")
            .and_then(|list| {
                list.split(|c| b"- :".contains(c))
                    .filter(|digits| !digits.is_empty())
                    .map(byte)
                    .collect()
            })
            .filter(|data: &Vec<u8>| data.len() <= LONGEST_MESSAGE)
            .ok_or_else(|| {
                Fault::broken(format_args!("{} is not the data of a message", quote(list)))
            })
    }

    /// The trace begins a block with its length, which this protocol keeps off the wire.
    fn without_count(&self, mut data: Vec<u8>) -> Vec<u8> {
        if self.has(b"I2C_BLOCK_DATA") && !data.is_empty() {
            data.remove(0);
        }
        data
    }

    /// What an SMBus write of this data, or else a read, puts on the wire.
    fn smbus_messages(&self, written: Option<Vec<u8>>) -> Result<Vec<Message>> {
        let address = self.address()?;
        let command = vec![self.number("c=", 16)? as u8];
        let write = |data| Message {
            address,
            read: false,
            data,
        };
        let read = Message {
            address,
            read: true,
            data: Vec::new(),
        };
        Ok(match written {
            Some(_) if self.has(b"QUICK") => vec![write(Vec::new())],
            Some(data) => vec![write([command, self.without_count(data)].concat())],
            None if self.has(b"QUICK") || self.has(b"BYTE") => vec![read],
            None => vec![write(command), read],
        })
    }
}
