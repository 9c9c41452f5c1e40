//! The three ways in which Saleae's software lays out a table of I2C bytes.

use memchr::memmem;

use crate::read::error::{Fault, Result, quote};
use crate::read::text::table::cells::Row;
use crate::read::text::table::heading::Heading;

/// A row with an address, a data byte, or a data byte and the address that it went to.
#[derive(Default)]
pub struct Entry<'a> {
    pub stamp: &'a [u8],
    pub analyser: &'a [u8],
    pub packet: &'a [u8],
    pub address: &'a [u8],
    pub data: &'a [u8],
    pub read: bool,
    pub acked: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// The analyser's own export: `Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK`.
    Bytes,
    /// Logic 2's data table: `name,type,start_time,duration,ack,address,read,data`.
    Frames { kind: usize },
    /// Logic 1's list of results: `Time [s], Analyzer Name, Decoded Protocol Result`.
    Results { result: usize },
}

/// Which column holds what.
#[derive(Clone, Copy)]
pub struct Layout {
    style: Style,
    time: Option<usize>,
    analyser: Option<usize>,
    packet: Option<usize>,
    address: Option<usize>,
    data: Option<usize>,
    read: Option<usize>,
    ack: Option<usize>,
}

impl Layout {
    /// `None` if the table is not an analyser's.
    pub fn of(heading: &Heading) -> Result<Option<Self>> {
        let column = |titles: &[&str]| titles.iter().find_map(|title| heading.column(title));
        let (packet, address) = (column(&["packetid"]), column(&["address"]));
        let kind = column(&["type"]).filter(|_| column(&["starttime", "duration"]).is_some());
        let style = match (column(&["decodedprotocolresult"]), kind, address) {
            (Some(result), ..) => Style::Results { result },
            (_, Some(kind), Some(_)) => Style::Frames { kind },
            (_, None, Some(_)) if column(&["readwrite"]).is_some() => match column(&["data"]) {
                Some(_) => Style::Bytes,
                None => return Err(heading.blame(Fault::broken("no column is titled `Data`"))),
            },
            _ if kind.or(packet).is_none() => return Ok(None),
            _ => {
                let advice = "this table is from an analyser other than I2C; export the channels themselves as CSV, or save the capture";
                return Err(heading.blame(Fault::unsupported(advice)));
            }
        };
        Ok(Some(Self {
            style,
            time: heading.time_column.map(|(column, _)| column),
            analyser: column(&["name", "analyzername"]).filter(|_| style != Style::Bytes),
            packet,
            address,
            data: column(&["data"]),
            read: column(&["readwrite", "read"]),
            ack: column(&["acknak", "acknack", "ack"]),
        }))
    }

    pub fn may_shift_addresses(self) -> bool {
        !matches!(self.style, Style::Frames { .. })
    }

    /// How many cells a whole row has.
    pub fn width(self) -> usize {
        let result = if let Style::Results { result } = self.style {
            Some(result)
        } else {
            None
        };
        [
            result,
            self.time,
            self.address,
            self.data,
            self.read,
            self.ack,
        ]
        .into_iter()
        .flatten()
        .max()
        .unwrap_or(0)
            + 1
    }

    /// `None` for a row about something else, such as a stop condition.
    pub fn entry(self, row: Row<'_>) -> Result<Option<Entry<'_>>> {
        let cell = |column: Option<usize>| column.map_or(&[][..], |column| row.cell(column));
        let mut entry = Entry {
            stamp: cell(self.time),
            analyser: cell(self.analyser),
            packet: cell(self.packet),
            ..Entry::default()
        };
        let (has_address, has_data) = match self.style {
            Style::Results { result } => return Ok(read_result(row.cell(result), entry)),
            Style::Bytes => (true, true),
            // Other analysers have frames of data too, but no acknowledgement.
            Style::Frames { kind } => match row.cell(kind).to_ascii_lowercase().as_slice() {
                b"address" => (true, false),
                b"data" if self.ack.is_none() || !cell(self.ack).is_empty() => (false, true),
                _ => return Ok(None),
            },
        };
        if has_address {
            entry.address = cell(self.address);
            entry.read = self.read.is_some() && flag(cell(self.read), "read", &["write"])?;
        }
        if has_data {
            entry.data = cell(self.data);
        }
        if entry.address.is_empty() && entry.data.is_empty() {
            return Err(Fault::broken("the row has neither an address nor data"));
        }
        entry.acked =
            self.ack.is_none() || flag(cell(self.ack), "ack", &["nak", "nack", "missing ack/nak"])?;
        Ok(Some(entry))
    }
}

fn flag(cell: &[u8], yes: &str, no: &[&str]) -> Result<bool> {
    let is = |word: &&str| cell.eq_ignore_ascii_case(word.as_bytes());
    if [yes, "true", "1"].iter().any(is) {
        Ok(true)
    } else if no.iter().chain(&["false", "0"]).any(is) {
        Ok(false)
    } else {
        Err(Fault::broken(format_args!(
            "{} is neither `{yes}` nor `{}`, nor true or false",
            quote(cell),
            no[0]
        )))
    }
}

/// Reads `Setup Write to [0x4E] + ACK` or `0x08 + ACK`.
fn read_result<'a>(result: &'a [u8], entry: Entry<'a>) -> Option<Entry<'a>> {
    let (what, answer) = result.split_at(memmem::rfind(result, b" + ")?);
    let entry = Entry {
        acked: answer == b" + ACK",
        ..entry
    };
    let address = |prefix: &[u8]| what.strip_prefix(prefix)?.strip_suffix(b"]");
    Some(
        match (address(b"Setup Write to ["), address(b"Setup Read to [")) {
            (Some(address), _) => Entry { address, ..entry },
            (_, Some(address)) => Entry {
                address,
                read: true,
                ..entry
            },
            _ => Entry {
                data: what,
                ..entry
            },
        },
    )
}
