//! Tables with a row for each sample or each change, and a column for each channel.

use textlcd_sim::{Level, Time};

use super::cells::{Cells, Row};
use super::columns::{self, Column, Survey};
use super::dropouts::Dropouts;
use super::heading::Heading;
use super::rows::Rows;
use super::sample::Line;
use super::shortcut::LastRow;
use super::timebase::Timebase;
use crate::read::clock::Picos;
use crate::read::error::{Fault, Result, quote};
use crate::read::format::Format;
use crate::read::reader::{Contents, Pass, Reader};
use crate::read::sink::Sink;
use crate::read::source::Source;

struct Table {
    heading: Heading,
    timebase: Timebase,
    columns: Vec<Column>,
    channel_count: usize,
    /// How many cells a row must have.
    width: usize,
}

pub fn open(heading: Heading, sample: &[Line]) -> Result<Contents> {
    let (mut survey, mut cells, mut stamps) = (Survey::default(), Cells::default(), Vec::new());
    let data: Vec<_> = sample
        .iter()
        .filter(|line| line.number > heading.last_line && heading.is_data(&line.text))
        .collect();
    for line in &data {
        let row = cells.split(&line.text, heading.separator);
        survey.add(row);
        // The last row may be cut short.
        if row.len() >= heading.titles.len() {
            stamps.push(heading.stamp(row).to_vec());
        }
    }
    let timebase = Timebase::new(&heading, &stamps)?;
    let (columns, channels) = survey
        .columns(&heading)
        .map_err(|fault| heading.blame(fault))?;
    let Some(last) = columns.last() else {
        return Err(heading.blame(if data.is_empty() {
            Fault::broken("the capture is empty: no row follows the titles")
        } else {
            Fault::unsupported(
                "no column holds logic levels; export the digital channels themselves, as 0 and 1",
            )
        }));
    };
    let width = last
        .index
        .max(heading.time_column.map_or(0, |(column, _)| column))
        + 1;
    let channel_count = channels.len();
    Ok(Contents {
        format: Format::Csv,
        channels,
        resolution: heading.remarks.period.map(|period| period.picos()),
        reader: Box::new(Table {
            heading,
            timebase,
            columns,
            channel_count,
            width,
        }),
    })
}

impl Reader for Table {
    fn start(&self, source: &Source, _: &mut Sink) -> Result<Box<dyn Pass + '_>> {
        let rows = Rows::new(source, &self.heading)?;
        Ok(Box::new(Scan {
            table: self,
            rows,
            timebase: self.timebase,
            levels: Vec::new(),
            last_row: LastRow::default(),
            dropouts: Dropouts::of(&self.heading, self.channel_count),
        }))
    }
}

impl Table {
    /// Lists the levels in a row. An empty cell leaves its channels as they were.
    #[inline]
    fn levels(&self, row: Row<'_>, levels: &mut Vec<(usize, Level)>) -> Result<()> {
        if row.len() < self.width {
            return Err(Fault::broken(format_args!(
                "the row has {} cells where {} are needed",
                row.len(),
                self.width
            )));
        }
        levels.clear();
        for column in &self.columns {
            let cell = row.cell(column.index);
            match column.bus {
                _ if cell.is_empty() => {}
                None => levels.push((
                    column.first_channel,
                    columns::level(cell).map_or_else(|| self.stray(column, cell), Ok)?,
                )),
                Some(bus) => {
                    let value = bus.value(cell);
                    for bit in 0..bus.width {
                        let level = value.map_or_else(
                            || self.stray(column, cell),
                            |value| Ok(Level::from(value >> bit & 1 == 1)),
                        )?;
                        levels.push((column.first_channel + bit as usize, level));
                    }
                }
            }
        }
        Ok(())
    }

    /// The level of a cell that is not of its column's kind.
    #[cold]
    fn stray(&self, column: &Column, cell: &[u8]) -> Result<Level> {
        // WaveForms puts its decoders among the channels, and shows X until they have a value.
        let is_decoded = self.heading.remarks.from_waveforms
            && cell.iter().any(|c| c.is_ascii_digit() || *c == b'?');
        columns::level(cell)
            .or(is_decoded.then_some(Level::Unknown))
            .ok_or_else(|| {
                let title = self
                    .heading
                    .titles
                    .get(column.index)
                    .map_or((column.index + 1).to_string(), quote);
                let expected = column.bus.map_or("a level such as 0 or 1".into(), |bus| {
                    format!("a number of {} bits", bus.width)
                });
                Fault::broken(format_args!(
                    "{} in column {title} is not {expected}",
                    quote(cell)
                ))
            })
    }
}

struct Scan<'a> {
    table: &'a Table,
    rows: Rows<'a>,
    timebase: Timebase,
    /// What the current row sets.
    levels: Vec<(usize, Level)>,
    last_row: LastRow,
    dropouts: Option<Dropouts>,
}

impl Scan<'_> {
    /// A row counts whole or not at all.
    #[inline]
    fn read_row(&mut self, sink: &mut Sink) -> Result<()> {
        let stamp = self
            .last_row
            .compare(self.rows.lines.line(), &mut self.levels);
        // With a decimal comma, a separator more would pass for part of the time.
        let stamp = stamp.filter(|stamp| !stamp.contains(&self.table.heading.separator));
        let time = match stamp.map(|stamp| self.timebase.time_of(stamp)) {
            Some(Ok(time)) if Some(time) >= sink.now() => time,
            _ => self.read_cells(sink)?,
        };
        sink.advance(time);
        for &(channel, level) in &self.levels {
            match &mut self.dropouts {
                Some(dropouts) => {
                    dropouts.set(Time::from_ps(time), channel, level, &self.rows.lines, sink)
                }
                None => sink.set(channel, level),
            }
        }
        Ok(())
    }

    fn read_cells(&mut self, sink: &Sink) -> Result<Picos> {
        let Table {
            heading,
            columns,
            width,
            ..
        } = self.table;
        let is_unfinished = self.rows.lines.is_unfinished();
        let row = self.rows.row();
        let time = self.timebase.time_of(heading.stamp(row))?;
        self.table.levels(row, &mut self.levels)?;
        if is_unfinished && row.len() == *width && row.cell(width - 1).is_empty() {
            return Err(Fault::broken("the last cell is missing"));
        }
        if Some(time) < sink.now() {
            return Err(Fault::time_goes_back(heading.stamp(row)));
        }
        match heading.time_column {
            None => self.last_row.remember(row, 0, columns),
            Some((0, _)) => self.last_row.remember(row, row.place(0).end, columns),
            Some(_) => {}
        }
        Ok(time)
    }
}

impl Pass for Scan<'_> {
    fn read_some(&mut self, sink: &mut Sink) -> Result<bool> {
        for _ in 0..4096 {
            if !self.rows.next_row()? {
                return Ok(false);
            }
            match self.read_row(sink) {
                Ok(()) if sink.is_full() => break,
                Ok(()) => {}
                Err(fault) => sink.warn(self.rows.excuse(fault, self.table.width)?),
            }
        }
        Ok(true)
    }
}
