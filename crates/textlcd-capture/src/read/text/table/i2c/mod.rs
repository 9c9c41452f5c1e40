//! The tables that Saleae's I2C analyser exports.

mod layout;

use std::collections::VecDeque;

use super::heading::Heading;
use super::radix;
use super::rows::Rows;
use super::timebase::Timebase;
use crate::read::clock::{MICROSECOND, Picos};
use crate::read::error::{Fault, Result, quote};
use crate::read::format::Format;
use crate::read::grid::Grid;
use crate::read::limits;
use crate::read::merge::Merge;
use crate::read::reader::{Contents, Pass, Reader};
use crate::read::sink::Sink;
use crate::read::source::Source;
use crate::read::text::i2c::{self, ADDRESS_TIME, Byte, Drawing, Log};
use crate::read::text::lines::decode_name;
use layout::Entry;
pub use layout::Layout;

/// The rows of a table that tell of a byte.
struct Entries<'a> {
    heading: &'a Heading,
    rows: Rows<'a>,
    layout: Layout,
    timebase: Timebase,
    cut_short: Option<String>,
}

impl<'a> Entries<'a> {
    fn new(source: &Source, heading: &'a Heading, layout: Layout) -> Result<Self> {
        let (rows, timebase) = (Rows::new(source, heading)?, Timebase::new(heading, &[])?);
        Ok(Self {
            heading,
            rows,
            layout,
            timebase,

            cut_short: None,
        })
    }

    /// Hands the next row's entry, if it has one, to `take`. Returns whether there was a row.
    fn next(&mut self, take: impl FnOnce(Picos, Entry<'_>) -> Result<()>) -> Result<bool> {
        if !self.rows.next_row()? {
            return Ok(false);
        }
        let row = self.rows.row();
        let taken = self
            .timebase
            .time_of(self.heading.stamp(row))
            .and_then(|time| {
                self.layout
                    .entry(row)?
                    .map_or(Ok(()), |entry| take(time, entry))
            });
        if let Err(fault) = taken {
            self.cut_short = Some(self.rows.excuse(fault, self.layout.width())?);
        }
        Ok(true)
    }
}

/// What only the whole table can tell.
#[derive(Default)]
struct Survey {
    /// Logic 2 puts all of a capture's analysers in one table.
    analysers: Vec<Vec<u8>>,
    is_ascii: bool,
    /// A bit for each address that was written to, and for each that was read from.
    addresses: [[u128; 2]; 2],
    first_packet: Option<Vec<u8>>,
    packets_differ: bool,
    last_time: Option<Picos>,
    shortest_gap: Option<Picos>,
    grid: Grid,
}

impl Survey {
    fn add(&mut self, time: Picos, entry: Entry<'_>) -> Result<()> {
        if !entry.address.is_empty() && !self.analysers.iter().any(|name| name == entry.analyser) {
            if self.analysers.len() == limits::I2C_BUSES {
                return Err(Fault::too_large(
                    "the number of analysers",
                    limits::I2C_BUSES,
                    "export only the display's",
                ));
            }
            self.analysers.push(entry.analyser.to_vec());
        }
        self.is_ascii |= radix::is_ascii(entry.address) || radix::is_ascii(entry.data);
        if let Some(address) = radix::byte(entry.address, self.is_ascii) {
            self.addresses[usize::from(entry.read)][usize::from(address >> 7)] |=
                1 << (address & 0x7f);
        }
        if !entry.packet.is_empty() {
            self.packets_differ |= self
                .first_packet
                .get_or_insert_with(|| entry.packet.to_vec())
                != entry.packet;
        }
        if self.last_time < Some(time) {
            if let Some(last) = self.last_time.replace(time) {
                self.shortest_gap = Some(self.shortest_gap.unwrap_or(Picos::MAX).min(time - last));
            }
            self.grid.add(time);
        }
        Ok(())
    }

    /// Logic 1 shows an address with its direction bit unless told otherwise, and does not say so.
    fn addresses_have_direction_bit(&self) -> bool {
        const ODD: u128 = u128::MAX / 3 * 2;
        // 0x20 to 0x27 and 0x38 to 0x3F, and those doubled.
        const DISPLAYS: u128 = 0xff << 0x20 | 0xff << 0x38;
        const DISPLAYS_DOUBLED: u128 = 0xffff << 0x40 | 0xffff << 0x70;
        let [[written, written_high], [read, read_high]] = self.addresses;
        if written_high | read_high != 0 {
            return true;
        }
        let is_ruled_out = written & ODD != 0 || (written | read) & DISPLAYS != 0;
        // A sensor at 0x48 is read at 0x48, where a backpack shown as 0x48 is read at 0x49.
        !is_ruled_out && read & !ODD == 0 && (read != 0 || written & DISPLAYS_DOUBLED != 0)
    }
}

struct Table {
    heading: Heading,
    layout: Layout,
    analysers: Vec<Vec<u8>>,
    is_ascii: bool,
    address_shift: u8,
    /// A longer wait than this between bytes means a new transfer.
    longest_gap: Picos,
}

pub fn open(source: &Source, heading: Heading, layout: Layout) -> Result<Contents> {
    let mut survey = Survey::default();
    let mut entries = Entries::new(source, &heading, layout)?;
    while entries.next(|time, entry| survey.add(time, entry))? {}
    if survey.analysers.is_empty() {
        return Err(entries.rows.lines.blame(Fault::broken(
            "the capture is empty: no row has an I2C address",
        )));
    }
    let scope = |name| {
        if survey.analysers.len() > 1 {
            decode_name(name)
        } else {
            String::new()
        }
    };
    let channels = survey
        .analysers
        .iter()
        .flat_map(|name| i2c::channels(&scope(name)))
        .collect();
    let table = Table {
        is_ascii: survey.is_ascii,
        address_shift: u8::from(
            layout.may_shift_addresses() && survey.addresses_have_direction_bit(),
        ),
        // Logic 2 fills in no packet numbers. A new transfer's address takes as long as a byte.
        longest_gap: survey
            .shortest_gap
            .filter(|_| !survey.packets_differ)
            .map_or(Picos::MAX, |gap| gap.saturating_add(gap / 2)),
        analysers: survey.analysers,
        heading,
        layout,
    };
    let resolution = Some(survey.grid.period().unwrap_or(MICROSECOND));
    Ok(Contents {
        format: Format::I2cTable,
        channels,
        resolution,
        reader: Box::new(table),
    })
}

impl Reader for Table {
    fn start(&self, source: &Source, sink: &mut Sink) -> Result<Box<dyn Pass + '_>> {
        let mut lanes = Vec::new();
        for (index, analyser) in self.analysers.iter().enumerate() {
            let entries = Entries::new(source, &self.heading, self.layout)?;
            let bus = Bus {
                table: self,
                analyser,
                transfer: None,
                last_time: None,
            };
            lanes.push(Drawing::new((entries, bus), 2 * index));
        }
        Ok(Box::new(Merge::new(lanes, sink)?))
    }
}

impl Log for (Entries<'_>, Bus<'_>) {
    fn read_bytes(&mut self, bytes: &mut VecDeque<Byte>, sink: &mut Sink) -> Result<bool> {
        let (entries, bus) = self;
        let more = entries.next(|time, entry| bus.add(time, entry, bytes))?;
        if let Some(warning) = entries.cut_short.take() {
            sink.warn(warning);
        }
        Ok(more)
    }
}

/// Finds where one analyser's transfers begin.
struct Bus<'a> {
    table: &'a Table,
    analyser: &'a [u8],
    /// The address, direction and packet number of the transfer that a byte could belong to.
    transfer: Option<(u8, bool, Vec<u8>)>,
    last_time: Option<Picos>,
}

impl Bus<'_> {
    fn add(&mut self, time: Picos, entry: Entry<'_>, bytes: &mut VecDeque<Byte>) -> Result<()> {
        if entry.analyser != self.analyser {
            return Ok(());
        }
        let byte = |cell: &[u8]| {
            let not_a_byte = || Fault::broken(format_args!("{} is not a byte", quote(cell)));
            (!cell.is_empty())
                .then(|| radix::byte(cell, self.table.is_ascii).ok_or_else(not_a_byte))
                .transpose()
        };
        let (address, data) = (byte(entry.address)?, byte(entry.data)?);
        let gap = time - self.last_time.replace(time).unwrap_or(time);
        if gap < 0 {
            return Err(Fault::time_goes_back(entry.stamp));
        }
        if let Some(address) = address {
            let address = (address >> self.table.address_shift) & 0x7f;
            let transfer = Some((address, entry.read, entry.packet.to_vec()));
            if data.is_none() {
                bytes.push_back(Byte::address(time, address, entry.read, entry.acked));
            } else if transfer != self.transfer || gap > self.table.longest_gap {
                // An address that was answered has no row of its own.
                bytes.push_back(Byte::address(
                    time - ADDRESS_TIME,
                    address,
                    entry.read,
                    entry.acked || entry.read,
                ));
            }
            self.transfer = transfer.filter(|_| entry.acked || !entry.read);
        }
        bytes.extend(data.map(|value| Byte::data(time, value, entry.acked)));
        Ok(())
    }
}
