//! The Linux kernel's `i2c` and `smbus` trace events.
//!
//! The kernel stamps the start and the end of a call. Its bytes are spread evenly between the two.

mod event;
mod losses;

use std::collections::{BTreeMap, VecDeque};

use textlcd_sim::Time;

use super::i2c::{self, Byte, Drawing, Log};
use super::lines::Lines;
use crate::read::clock::{self, MICROSECOND, Picos};
use crate::read::error::{Fault, Result};
use crate::read::gap::Gaps;
use crate::read::merge::Merge;
use crate::read::sink::Sink;
use crate::read::source::Source;
use crate::read::{Contents, Format, Pass, Reader, limits};
use event::{Action, Event, LONGEST_MESSAGE, Layer, Message, find_event};
use losses::Losses;

/// A byte at 100 kHz, the usual clock, for calls whose end is not in the trace.
const USUAL_BYTE: Picos = 90 * MICROSECOND;

/// A byte at 1 MHz. A call that returns sooner did not wait for the wire.
const QUICKEST_BYTE: Picos = 9 * MICROSECOND;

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
        buses
            .entry(event.bus)
            .or_default()
            .apply(time, event, &mut bytes);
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
        resolution: Some(
            buses
                .values()
                .map(|bus| bus.quickest_byte.unwrap_or(USUAL_BYTE))
                .fold(0, Picos::max),
        ),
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
                Ok(Some(event)) => {
                    let since_first = event.stamp - *self.first_stamp.get_or_insert(event.stamp);
                    let time = clock::in_range(since_first).map_err(|fault| lines.blame(fault))?;
                    self.losses.event(Time::from_ps(time), &event, lines);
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
            self.bus.abandon_call(None, bytes);
            return Ok(false);
        };
        if event.bus == self.number {
            self.bus.apply(time, event, bytes);
        }
        Ok(true)
    }
}

/// A call that has not returned yet.
struct Call {
    start: Picos,
    layer: Layer,
    messages: Vec<Message>,
}

impl Call {
    fn byte_count(&self) -> Picos {
        self.messages
            .iter()
            .map(|message| 1 + message.data.len() as Picos)
            .sum()
    }

    /// Nothing is sent after the first message that fails.
    fn spread(self, byte_time: Picos, delivered: usize, bytes: &mut VecDeque<Byte>) {
        let mut times = (0..).map(|index| self.start + index * byte_time);
        for (index, message) in self
            .messages
            .into_iter()
            .enumerate()
            .take(delivered.saturating_add(1))
        {
            let (Some(address), Some(time)) = (message.address, times.next()) else {
                continue;
            };
            let acked = index < delivered;
            bytes.push_back(Byte::address(time, address, message.read, acked));
            for (place, (&value, time)) in message.data.iter().zip(&mut times).enumerate() {
                let ends_read = message.read && place + 1 == message.data.len();
                bytes.push_back(Byte::data(time, value, acked && !ends_read));
            }
        }
    }
}

#[derive(Default)]
struct Bus {
    call: Option<Call>,
    quickest_byte: Option<Picos>,
}

impl Bus {
    fn apply(&mut self, time: Picos, event: Event, bytes: &mut VecDeque<Byte>) {
        let layer = event.layer;
        match (event.action, &mut self.call) {
            (
                Action::Send {
                    messages,
                    begins_call: false,
                },
                Some(call),
            ) if call.layer == layer && call.byte_count() < LONGEST_MESSAGE as Picos => {
                call.messages.extend(messages);
            }
            (Action::Send { messages, .. }, call) => {
                // An SMBus call that the kernel carries out by I2C is traced twice.
                call.take_if(|call| {
                    (call.layer, layer) == (Layer::Smbus, Layer::I2c)
                        && call.messages[0].address == messages[0].address
                });
                self.abandon_call(Some(time), bytes);
                self.call = Some(Call {
                    start: time,
                    layer,
                    messages,
                });
            }
            (Action::Reply { index, data }, Some(call))
                if call.layer == layer && call.byte_count() < LONGEST_MESSAGE as Picos =>
            {
                let index = index.unwrap_or(call.messages.len() - 1);
                if let Some(message) = call.messages.get_mut(index).filter(|message| message.read) {
                    message.data = data;
                }
            }
            (Action::Return { delivered }, call) => {
                if let Some(call) = call.take_if(|call| call.layer == layer) {
                    let mut byte_time = (time - call.start) / call.byte_count();
                    if delivered > 0 && byte_time < QUICKEST_BYTE {
                        byte_time = USUAL_BYTE;
                    } else if delivered > 0 {
                        self.quickest_byte =
                            Some(self.quickest_byte.unwrap_or(byte_time).min(byte_time));
                    }
                    call.spread(byte_time, delivered, bytes);
                }
            }
            (Action::Reply { .. }, _) => {}
        }
    }

    /// Takes a call whose return was not traced to have worked, and to be over before the next.
    fn abandon_call(&mut self, next_start: Option<Picos>, bytes: &mut VecDeque<Byte>) {
        if let Some(call) = self.call.take() {
            let room =
                next_start.map_or(USUAL_BYTE, |next| (next - call.start) / call.byte_count());
            call.spread(room.min(USUAL_BYTE), usize::MAX, bytes);
        }
    }
}
