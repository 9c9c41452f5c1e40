//! Tells columns of levels and of whole buses from the rest, such as voltages and notes.

use std::sync::Arc;

use textlcd_sim::Level;

use super::cells::Row;
use super::heading::Heading;
use crate::read::channel::{Channel, Name};
use crate::read::error::{Fault, Result};
use crate::read::limits;
use crate::read::number::{self, Decimal};
use crate::read::text::level::level_of;

pub struct Column {
    pub index: usize,
    pub first_channel: usize,
    /// `None` for a single level.
    pub bus: Option<Bus>,
}

/// A column whose numbers hold several channels.
#[derive(Clone, Copy)]
pub struct Bus {
    pub width: u32,
    /// That of numbers with no prefix.
    radix: u32,
}

impl Bus {
    pub fn value(self, cell: &[u8]) -> Option<u64> {
        let (digits, radix) = without_prefix(cell)
            .filter(|(_, radix)| self.radix != 16 || *radix == 16)
            .unwrap_or((cell, self.radix));
        number::integer(digits, radix)
            .filter(|value| value.checked_shr(self.width).unwrap_or(0) == 0)
    }
}

fn without_prefix(cell: &[u8]) -> Option<(&[u8], u32)> {
    match cell {
        [b'0', b'x' | b'X', digits @ ..] | [b'h', digits @ ..] => Some((digits, 16)),
        [b'0', b'b', digits @ ..] | [b'b', digits @ ..] => Some((digits, 2)),
        _ => None,
    }
}

#[inline]
pub fn level(cell: &[u8]) -> Option<Level> {
    let is = |word: &[u8]| cell.eq_ignore_ascii_case(word);
    match cell {
        [character] => level_of(*character),
        _ if is(b"true") || is(b"high") => Some(Level::High),
        _ if is(b"false") || is(b"low") => Some(Level::Low),
        _ => match Decimal::parse_all(cell)?.scaled(9)? {
            0 => Some(Level::Low),
            1_000_000_000 => Some(Level::High),
            _ => None,
        },
    }
}

/// How many of a column's first cells are of each kind.
#[derive(Clone, Copy, Default)]
struct Tally {
    levels: usize,
    prefixed: usize,
    integers: usize,
    others: usize,
    /// The most bits that a number has needed, or has had digits for.
    width: u32,
}

impl Tally {
    fn add(&mut self, cell: &[u8]) {
        if level(cell).is_some() {
            self.levels += 1;
        } else if let Some((digits, radix)) =
            without_prefix(cell).filter(|&(digits, radix)| number::integer(digits, radix).is_some())
        {
            self.prefixed += 1;
            self.width = self.width.max(digits.len().min(64) as u32 * radix.ilog2());
        } else if let Some(value) = number::integer(cell, 10) {
            self.integers += 1;
            self.width = self.width.max(value.ilog2() + 1);
        } else if !cell.is_empty() {
            self.others += 1;
        }
    }

    fn bus(self, title: &str) -> Option<Bus> {
        let title = title.to_ascii_lowercase().replace(' ', "");
        let titled = [("[hex]", 16), ("[dec]", 10), ("[bin]", 2)]
            .into_iter()
            .find(|(suffix, _)| title.ends_with(suffix));
        // Logic 1 has at most 16 channels, and leaves out leading zeros.
        let rounded_up = self.width.next_multiple_of(16).clamp(16, 64);
        match titled {
            Some((_, 10)) => Some(Bus {
                width: rounded_up,
                radix: 10,
            }),
            Some((_, radix)) => Some(Bus { width: 16, radix }),
            None if self.prefixed > self.others => Some(Bus {
                width: self.width.clamp(8, 64),
                radix: 16,
            }),
            None if self.integers > self.others + 1 && matches!(title.as_str(), "data" | "bus") => {
                Some(Bus {
                    width: rounded_up,
                    radix: 10,
                })
            }
            None => None,
        }
    }

    /// A few strays do not count against it, so that they are reported at their lines.
    fn holds_levels(self) -> bool {
        let strays = self.prefixed + self.integers + self.others;
        self.levels > 0 && strays <= 1 + self.levels / 10
    }
}

#[derive(Default)]
pub struct Survey(Vec<Tally>);

impl Survey {
    pub fn add(&mut self, row: Row<'_>) {
        self.0.resize(
            self.0.len().max(row.len().min(limits::CHANNELS + 2)),
            Tally::default(),
        );
        self.0
            .iter_mut()
            .zip(row.cells())
            .for_each(|(tally, cell)| tally.add(cell));
    }

    pub fn columns(&self, heading: &Heading) -> Result<(Vec<Column>, Vec<Channel>)> {
        let (mut columns, mut channels) = (Vec::new(), Vec::new());
        let is_time = |index| {
            heading
                .time_column
                .is_some_and(|(column, _)| column == index)
        };
        for (place, (index, tally)) in self
            .0
            .iter()
            .enumerate()
            .filter(|(index, _)| !is_time(*index))
            .enumerate()
        {
            // sigrok titles every channel `logic`, and lists the names in a remark.
            let title = match heading.titles.get(index) {
                Some(title) if !title.eq_ignore_ascii_case("logic") => title.clone(),
                None if !heading.titles.is_empty() => continue,
                _ => heading
                    .remarks
                    .channel_names
                    .get(place)
                    .cloned()
                    .unwrap_or(format!("Channel {place}")),
            };
            let column = Column {
                index,
                first_channel: channels.len(),
                bus: tally.bus(&title),
            };
            match column.bus {
                Some(bus) => {
                    let signal: Arc<str> =
                        title.split('[').next().unwrap_or_default().trim().into();
                    let name = |bit| Name::new(Arc::default(), signal.clone(), Some(bit as i32));
                    channels.extend((0..bus.width).map(name).map(Channel::new));
                }
                None if tally.holds_levels() => channels.push(Channel::named(&title)),
                None => continue,
            }
            columns.push(column);
            if channels.len() > limits::CHANNELS {
                return Err(Fault::too_many_channels(limits::CHANNELS));
            }
        }
        Ok((columns, channels))
    }
}
