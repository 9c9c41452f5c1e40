//! Looks for a display's traffic on the pins. That needs no display to be wired to them.

use std::fmt::Write;

use textlcd_sim::{Pin, Time};

use super::{CONCLUSIVE_TEXT, Sighting};
use crate::{Hookup, Pins, UnoPin};

const MOST_CHANGES: usize = 200_000;
/// The time between two looks, which grows with the changes that each has to go through.
const SHORTEST_INTERVAL: Time = Time::from_ms(50);
const INTERVAL_PER_CHANGE: Time = Time::from_us(20);

#[derive(Debug, Default)]
pub struct PinSearch {
    /// Every change since the sketch started, until the search is over.
    pub changes: Vec<(Time, Pins)>,
    /// The best reading so far, and how much text bears it out.
    found: Option<(Hookup, usize)>,
    /// When the last look was, and how many changes it saw.
    looked: (Time, usize),
    is_over: bool,
    pub has_seen_software_i2c: bool,
}

impl PinSearch {
    pub fn add(&mut self, time: Time, pins: Pins) {
        if !self.is_over {
            self.changes.push((time, pins));
        }
    }

    /// What it has learnt, for a run from the start.
    pub fn restarted(&self) -> Self {
        Self {
            changes: Vec::new(),
            found: self.found.clone(),
            looked: Default::default(),
            ..*self
        }
    }

    /// Returns a hookup if it is better than the last.
    pub fn look(&mut self, now: Time) -> Option<Hookup> {
        let count = self.changes.len();
        let interval = SHORTEST_INTERVAL.max(INTERVAL_PER_CHANGE * count as i64);
        if self.is_over
            || count == self.looked.1
            || now - self.looked.0 < interval && count < MOST_CHANGES
        {
            return None;
        }
        self.looked = (now, count);
        self.is_over = count >= MOST_CHANGES;
        let sighting = Sighting::within(self.vcd(now))?;
        self.is_over |= sighting.text == CONCLUSIVE_TEXT;
        if sighting
            .channels
            .iter()
            .any(|channel| channel.0 == Pin::Sda)
        {
            self.has_seen_software_i2c = true;
            return None;
        }
        let wire = |&(pin, channel)| Some((pin, UnoPin::all().nth(channel)?));
        let hookup = Hookup::new(
            sighting.connection,
            sighting.channels.iter().filter_map(wire).collect(),
        );
        if self
            .found
            .as_ref()
            .is_some_and(|found| found.1 >= sighting.text)
        {
            return None;
        }
        let last = self.found.replace((hookup.clone(), sighting.text));
        last.is_none_or(|last| last.0 != hookup).then_some(hookup)
    }

    /// What the sketch means to put out, even on a pin that it has not made an output. A pin that it
    /// has turned round is low, as a display that is never busy would make it.
    fn vcd(&self, now: Time) -> String {
        let identifiers = || UnoPin::all().zip('A'..);
        let mut vcd = String::from("$timescale 1ns $end\n");
        // The names must suggest nothing, and to the inference A0 means RS.
        for (channel, (_, identifier)) in identifiers().enumerate() {
            let _ = writeln!(vcd, "$var wire 1 {identifier} ch{channel} $end");
        }
        vcd += "$enddefinitions $end\n";
        let (mut last, mut were_outputs) = (None, 0);
        for &(time, pins) in [(Time::ZERO, Pins::default())].iter().chain(&self.changes) {
            were_outputs |= pins.outputs;
            let levels = pins.levels & (pins.outputs | !were_outputs);
            let changed = last.replace(levels).map_or(u32::MAX, |last| last ^ levels);
            let _ = writeln!(vcd, "#{}", time.as_ns());
            for (pin, identifier) in identifiers().filter(|(pin, _)| pin.is_in(changed)) {
                let _ = writeln!(vcd, "{}{identifier}", u8::from(pin.is_in(levels)));
            }
        }
        vcd + &format!("#{}\n", now.as_ns())
    }
}
