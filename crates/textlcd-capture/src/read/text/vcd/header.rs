//! The declarations at the top of a VCD file.

use std::sync::Arc;

use super::signals::{Signal, Signals};
use crate::read::channel::{Channel, Name};
use crate::read::clock::{NANOSECOND, Period, SECOND};
use crate::read::error::{Fault, Result, quote};
use crate::read::limits;
use crate::read::number::{self, Decimal};
use crate::read::text::lines::{Lines, decode_name};

/// No declaration needs more words than this, and of a comment only the first few matter.
const KEPT_WORDS: usize = 16;

type Word = Vec<u8>;

#[derive(Default)]
pub struct Header {
    /// One step of time, in femtoseconds.
    pub timescale: Option<u64>,
    pub sample_period: Option<Period>,
    pub signals: Signals,
    pub channels: Vec<Channel>,
    scopes: Vec<Arc<str>>,
    name_count: usize,
    name_bytes: usize,
}

impl Header {
    pub const DEFAULT_TIMESCALE: u64 = 1000 * NANOSECOND as u64;
    pub const ONE_SECOND: u64 = 1000 * SECOND as u64;

    pub fn read(lines: &mut Lines) -> Result<Self> {
        let mut header = Self::default();
        while let Some((keyword, words)) = next_declaration(lines)? {
            header
                .declare(&keyword, &words)
                .map_err(|fault| lines.blame(fault))?;
        }
        if header.channels.is_empty() {
            return Err(lines.blame(Fault::broken(
                "no logic signal is declared; dump the display's pins",
            )));
        }
        Ok(header)
    }

    pub fn skip(lines: &mut Lines) -> Result<()> {
        while next_declaration(lines)?.is_some() {}
        Ok(())
    }

    fn declare(&mut self, keyword: &[u8], words: &[Word]) -> Result<()> {
        match (keyword, words) {
            (b"$timescale", _) => self.timescale = Some(timescale(&words.concat())?),
            (b"$scope", _) => {
                let name = decode_name(&words.get(1..).unwrap_or_default().join(&b' '));
                let path = self
                    .scopes
                    .last()
                    .map_or(name.clone(), |outer| format!("{outer}.{name}"));
                // An empty name takes memory too.
                self.count_names(0, path.len() + 32)?;
                self.scopes.push(path.into());
            }
            (b"$upscope", _) => drop(self.scopes.pop()),
            (b"$var", [kind, width, id, reference @ ..]) if !reference.is_empty() => {
                self.variable(kind, width, id, &decode_name(&reference.join(&b' ')))?;
            }
            (b"$var", _) => {
                return Err(Fault::broken(
                    "`$var` needs a type, a width, an identifier and a name",
                ));
            }
            // sigrok and DSView: "Acquisition with 6/8 channels at 200 kHz".
            (b"$comment", [first, _, _, _, at, rate @ ..])
                if first == b"Acquisition" && at == b"at" =>
            {
                self.sample_period = Period::parse_rate(&decode_name(&rate.concat())).ok();
            }
            _ => {}
        }
        Ok(())
    }

    fn variable(&mut self, kind: &[u8], width: &[u8], id: &[u8], reference: &str) -> Result<()> {
        let has_no_levels = matches!(
            kind,
            b"real"
                | b"realtime"
                | b"shortreal"
                | b"parameter"
                | b"real_parameter"
                | b"string"
                | b"event"
        );
        let width = match number::integer(width, 10) {
            _ if has_no_levels => 0,
            Some(width) if width <= limits::VECTOR_WIDTH as u64 => width as usize,
            Some(width) => {
                let limit = format_args!("{} bits", limits::VECTOR_WIDTH);
                let what = format_args!("the width of {}, {width},", quote(reference));
                return Err(Fault::too_large(
                    what,
                    limit,
                    "dump only the display's signals",
                ));
            }
            None => {
                return Err(Fault::broken(format_args!(
                    "{} is not a width",
                    quote(width)
                )));
            }
        };
        self.count_names(width.max(1), id.len() + reference.len())?;

        let signal = self.signals.declare(
            id,
            Signal {
                first_channel: self.channels.len(),
                width,
            },
        );
        let scope = self.scopes.last().cloned().unwrap_or_default();
        let (name, range) = split_range(reference, width);
        let name: Arc<str> = name.into();
        for place in 0..width.min(signal.width) {
            let bit = range.map(|(left, right)| {
                if left < right {
                    right - place as i32
                } else {
                    right + place as i32
                }
            });
            let name = Name::new(scope.clone(), name.clone(), bit);
            match self.channels.get_mut(signal.first_channel + place) {
                Some(channel) => channel.add_alias(name),
                None => self.channels.push(Channel::new(name)),
            }
        }
        Ok(())
    }

    fn count_names(&mut self, count: usize, bytes: usize) -> Result<()> {
        self.name_count += count;
        self.name_bytes += bytes;
        if self.name_count > limits::CHANNELS {
            return Err(Fault::too_many_channels(limits::CHANNELS));
        }
        if self.name_bytes > limits::NAME_BYTES {
            let limit = format_args!("{} MiB", limits::NAME_BYTES >> 20);
            return Err(Fault::too_large(
                "the length of all the names",
                limit,
                "dump only the display's signals",
            ));
        }
        Ok(())
    }
}

/// The keyword and the words of the next declaration, until `$enddefinitions`.
fn next_declaration(lines: &mut Lines) -> Result<Option<(Word, Vec<Word>)>> {
    let mut keyword = Vec::new();
    let mut words = Vec::new();
    while lines.next_word()? {
        match lines.word() {
            b"$enddefinitions" if keyword != b"$comment" => return Ok(None),
            b"$end" if !keyword.is_empty() => return Ok(Some((keyword, words))),
            b"$end" => {}
            word @ [b'$', ..] if keyword.is_empty() => keyword = word.to_vec(),
            [b'#', b'0'..=b'9', ..] if keyword.is_empty() => {
                return Err(lines.blame(Fault::broken("a time comes before `$enddefinitions`")));
            }
            word if !keyword.is_empty() && words.len() < KEPT_WORDS => words.push(word.to_vec()),
            // sigrok-cli can print a line of its own before the file.
            _ => {}
        }
    }
    Err(lines.blame(Fault::broken(
        "the file was cut short before `$enddefinitions`, so it holds no changes",
    )))
}

fn timescale(text: &[u8]) -> Result<u64> {
    Decimal::parse(text)
        .and_then(|(count, unit)| u64::try_from(count.scaled(number::time_unit(unit)? + 3)?).ok())
        .filter(|&femtoseconds| femtoseconds > 0)
        .ok_or_else(|| {
            Fault::broken(format_args!(
                "{} is not a timescale such as `1 ns`",
                quote(text)
            ))
        })
}

/// Splits `data [7:0]` or `data[3]` into a name, and the indices of its left and right bits.
fn split_range(reference: &str, width: usize) -> (&str, Option<(i32, i32)>) {
    // Verilog begins a name that has odd characters with a backslash.
    let reference = reference.strip_prefix('\\').unwrap_or(reference);
    let declared = reference
        .strip_suffix(']')
        .and_then(|rest| rest.rsplit_once('['))
        .and_then(|(name, range)| {
            let (left, right) = range.split_once(':').unwrap_or((range, range));
            let (left, right): (i32, i32) = (left.trim().parse().ok()?, right.trim().parse().ok()?);
            (left.abs_diff(right) as usize + 1 == width)
                .then_some((name.trim_end(), Some((left, right))))
        });
    declared.unwrap_or((reference, (width > 1).then(|| (width as i32 - 1, 0))))
}
