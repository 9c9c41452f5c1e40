//! The Linux kernel's `i2c` and `smbus` trace events.

mod bus;
mod event;
mod losses;

use std::collections::{BTreeMap, VecDeque};

use textlcd_sim::Time;

use super::i2c::{self, Byte, Drawing, Log};
use super::lines::Lines;
use crate::read::clock::{self, Picos};
use crate::read::error::{Fault, Result};
use crate::read::format::Format;
use crate::read::gap::Gaps;
use crate::read::limits;
use crate::read::merge::Merge;
use crate::read::reader::{Contents, Pass, Reader};
use crate::read::sink::Sink;
use crate::read::source::Source;
use bus::Bus;
use event::{Event, find_event};
use losses::Losses;

pub fn recognises(start: &[u8]) -> bool {
    start.starts_with(b"# tracer:") || start.starts_with(b"cpus=") || find_event(start).is_some()
}

struct Trace {
    buses: Vec<u64>,
    first_stamp: i128,
    warnings: Vec<String>,
    gaps: Gaps,
}

/// Reads the whole trace, since any line can bring a new bus.
pub fn open(source: &Source) -> Result<Contents> {
    let mut events = Events::new(Lines::new(source)?, None);
    let mut buses = BTreeMap::<u64, Bus>::new();
    let mut bytes = VecDeque::new();
    while let Some((time, event)) = events.next()? {
        let bus = buses.entry(event.bus).or_default();
        bus.apply(time, event, &mut bytes)
            .map_err(|fault| events.lines.blame(fault))?;
        bytes.clear();
        if buses.len() > limits::I2C_BUSES {
            let fault = Fault::too_large(
                "the number of buses",
                limits::I2C_BUSES,
                "filter the events by adapter_nr",
            );
            return Err(events.lines.blame(fault));
        }
    }
    let Some(first_stamp) = events.first_stamp else {
        return Err(Fault::broken(
            "the trace has no I2C event; write 1 to events/i2c/enable in tracefs, and record again",
        ));
    };
    let (gaps, warnings) = events.losses.finish();
    Ok(Contents {
        format: Format::I2cTrace,
        channels: buses
            .keys()
            .flat_map(|bus| i2c::channels(&format!("i2c-{bus}")))
            .collect(),
        resolution: Some(buses.values().map(Bus::resolution).fold(0, Picos::max)),
        reader: Box::new(Trace {
            buses: buses.into_keys().collect(),
            first_stamp,
            warnings,
            gaps,
        }),
    })
}

impl Reader for Trace {
    fn start(&self, source: &Source, sink: &mut Sink) -> Result<Box<dyn Pass + '_>> {
        self.warnings
            .iter()
            .for_each(|warning| sink.warn(warning.clone()));
        sink.gaps = self.gaps.clone();
        let mut lanes = Vec::new();
        for (index, &number) in self.buses.iter().enumerate() {
            if sink.wants(2 * index) || sink.wants(2 * index + 1) {
                let lines = Lines::new(&if lanes.is_empty() {
                    source.clone()
                } else {
                    source.for_new_pass()
                })?;
                let events = Events::new(lines, Some(self.first_stamp));
                lanes.push(Drawing::new(
                    BusLog {
                        events,
                        number,
                        bus: Bus::default(),
                    },
                    2 * index,
                ));
            }
        }
        Ok(Box::new(Merge::new(lanes, sink)?))
    }
}

struct Events {
    lines: Lines,
    first_stamp: Option<i128>,
    losses: Losses,
}

impl Events {
    fn new(lines: Lines, first_stamp: Option<i128>) -> Self {
        Self {
            lines,
            first_stamp,
            losses: Losses::default(),
        }
    }

    fn next(&mut self) -> Result<Option<(Picos, Event)>> {
        while self.lines.next_line()? {
            let lines = &self.lines;
            match Event::parse(lines.line()) {
                Ok(Some(mut event)) => {
                    let since_first = event.stamp - *self.first_stamp.get_or_insert(event.stamp);
                    let time = clock::in_range(since_first).map_err(|fault| lines.blame(fault))?;
                    self.losses.event(Time::from_ps(time), &mut event, lines);
                    return Ok(Some((time, event)));
                }
                Ok(None) if self.losses.remark(lines) => {}
                Ok(None) if !lines.is_unfinished() || lines.line().trim_ascii().is_empty() => {}
                Err(fault) if !lines.is_last() => return Err(lines.blame(fault)),
                _ => self.losses.cut_short(lines),
            }
        }
        Ok(None)
    }
}

struct BusLog {
    events: Events,
    number: u64,
    bus: Bus,
}

impl Log for BusLog {
    fn read_bytes(&mut self, bytes: &mut VecDeque<Byte>, _: &mut Sink) -> Result<bool> {
        let Some((time, event)) = self.events.next()? else {
            self.bus.finish(bytes)?;
            return Ok(false);
        };
        if event.bus == self.number {
            self.bus.apply(time, event, bytes)?;
        }
        Ok(true)
    }
}
