//! Looks for a display's traffic on the pins. That needs no display to be wired to them.

use std::fmt::Write;

use textlcd_sim::{Pin, Time};

use super::{CONCLUSIVE_TEXT, Sighting, read_line::ReadLine};
use crate::{Hookup, Pins, UnoPin};

const MOST_CHANGES: usize = 200_000;
/// The time between two looks, which grows with the changes that each has to go through.
const SHORTEST_INTERVAL: Time = Time::from_ms(50);
const INTERVAL_PER_CHANGE: Time = Time::from_us(20);

#[derive(Debug, Default)]
pub struct PinSearch {
    /// Every change since the sketch started, until the search is over.
    pub changes: Vec<(Time, Pins)>,
    found: Option<Hookup>,
    read_line: ReadLine,
    /// When the last look was, and the most changes that any has seen, in this run or an earlier one.
    looked: (Time, usize),
    is_over: bool,
    pub has_seen_software_i2c: bool,
}

impl PinSearch {
    pub fn add(&mut self, time: Time, pins: Pins) {
        let (latest, last) = self.changes.last().copied().unwrap_or_default();
        // The serial port's bits would soon use up the search, and say nothing of a display.
        if !self.is_over
            && (Pins {
                serial_levels: last.serial_levels,
                ..pins
            }) != last
        {
            self.changes.push((time.max(latest), pins));
        }
        if let Some(hookup) = &self.found {
            self.read_line.watch(hookup, pins);
        }
    }

    /// What it has learnt, for a run from the start.
    pub fn restarted(&self) -> Self {
        Self {
            found: self.found.clone(),
            looked: (Time::ZERO, self.looked.1),
            is_over: self.is_over,
            ..Self::default()
        }
    }

    /// Returns a hookup if it differs from the last.
    pub fn look(&mut self, now: Time) -> Option<Hookup> {
        let Hookup {
            connection,
            mut wires,
            ..
        } = match self.is_due(now).then(|| self.infer(now)).flatten() {
            Some(hookup) => {
                self.read_line = ReadLine::default();
                self.changes
                    .iter()
                    .for_each(|change| self.read_line.watch(&hookup, change.1));
                hookup
            }
            None => self.read_line.found.and(self.found.as_ref())?.clone(),
        };
        let read_line = self
            .read_line
            .found
            .take()
            .or_else(|| self.found.as_ref()?.wire(Pin::Rw));
        let is_free = |on: &UnoPin| wires.iter().all(|wire| wire.0 != Pin::Rw && wire.1 != *on);
        wires.extend(read_line.filter(is_free).map(|on| (Pin::Rw, on)));
        let last = self.found.replace(Hookup::new(connection, wires));
        self.found.clone().filter(|_| self.found != last)
    }

    fn is_due(&self, now: Time) -> bool {
        let ((looked_at, seen), count) = (self.looked, self.changes.len());
        let interval = SHORTEST_INTERVAL.max(INTERVAL_PER_CHANGE * count as i64);
        !self.is_over && count > seen && (now - looked_at >= interval || count >= MOST_CHANGES)
    }

    fn infer(&mut self, now: Time) -> Option<Hookup> {
        self.looked = (now, self.changes.len());
        self.is_over = self.changes.len() >= MOST_CHANGES;
        let ever = |field: fn(&Pins) -> u32| {
            self.changes
                .iter()
                .fold(0, |set, change| set | field(&change.1))
        };
        let (raised, outputs) = (ever(|pins| pins.levels), ever(|pins| pins.outputs));
        // A sketch may forget to make a pin an output. But an input's pull-up must not pass for RS.
        let forgotten = Some(raised & !outputs).filter(|&pins| pins != 0);
        let readings = forgotten.into_iter().chain([0]).filter_map(|also| {
            let sighting = Sighting::within(self.vcd(now, also))?;
            let wire = |&(pin, channel)| Some((pin, UnoPin::all().nth(channel)?));
            let wires = sighting.channels.iter().filter_map(wire);
            let (moving, idle): (Vec<_>, Vec<_>) =
                wires.partition(|wire| wire.1.is_in(raised & (outputs | also)));
            Some((sighting, moving, idle))
        });
        let (sighting, mut wires, mut idle) =
            readings.max_by_key(|(sighting, moving, _)| (!sighting.is_garbled, moving.len()))?;
        // An idle data line is placed by its neighbours, but any idle pin would do for RS.
        idle.retain(|wire| Pin::DATA.contains(&wire.0));
        self.is_over |= sighting.text == CONCLUSIVE_TEXT && idle.is_empty();
        self.has_seen_software_i2c = wires.iter().any(|wire| wire.0 == Pin::Sda);
        wires.extend(idle);
        (!self.has_seen_software_i2c).then(|| Hookup::new(sighting.connection, wires))
    }

    /// What the sketch writes to its outputs, and `also` to some inputs. While it has turned four outputs
    /// round it is reading, which is left out.
    fn vcd(&self, now: Time, also: u32) -> String {
        let identifiers = || UnoPin::all().zip('A'..);
        let mut vcd = String::from("$timescale 1ns $end\n");
        // The names must suggest nothing, and to the inference A0 means RS.
        for (channel, (_, identifier)) in identifiers().enumerate() {
            let _ = writeln!(vcd, "$var wire 1 {identifier} ch{channel} $end");
        }
        vcd += "$enddefinitions $end\n";
        let (mut last, mut most_outputs) = (None, 0_u32);
        for &(
            time,
            Pins {
                levels, outputs, ..
            },
        ) in [(Time::ZERO, Pins::default())].iter().chain(&self.changes)
        {
            if outputs.count_ones() >= most_outputs.count_ones() {
                most_outputs = outputs;
            } else if (most_outputs & !outputs).count_ones() >= 4 {
                continue;
            }
            let levels = levels & (outputs | also);
            let changed = last.replace(levels).map_or(u32::MAX, |last| last ^ levels);
            let _ = writeln!(vcd, "#{}", time.as_ns());
            for (pin, identifier) in identifiers().filter(|(pin, _)| pin.is_in(changed)) {
                let _ = writeln!(vcd, "{}{identifier}", u8::from(pin.is_in(levels)));
            }
        }
        vcd + &format!("#{}\n", now.as_ns())
    }
}
