//! A logic analyser records two outputs that fight as a plain 0 or 1, where a simulator has an X.
//! This puts the X back where the traffic proves the fight.
//!
//! A module drives the data lines only while E is high. So bytes that are laid out before E rises,
//! stay put through a read, and are not what the module holds, are the host's.

use textlcd_sim::{Connection, Event, EventKind, Level, Levels, Pin};

/// A released bus can rest at levels that pass for one such byte.
const PROOF: u8 = 2;

#[derive(Debug)]
pub struct Contention {
    data_pins: &'static [Pin],
    is_mid_stream: bool,
    was_reading: bool,
    /// The data lines at the last change, and at the end of the last read strobes.
    data: u8,
    read: u8,
    /// Since the last byte: whether the data lines moved between reads, and during one.
    was_laid_out: bool,
    was_answered: bool,
    hosts_bytes: u8,
}

impl Contention {
    /// `None` for a bus whose data lines are not in the capture.
    pub fn on(connection: Connection, is_mid_stream: bool) -> Option<Self> {
        let data_pins = match connection {
            Connection::Parallel4 => &Pin::DATA[4..],
            Connection::Parallel8 => &Pin::DATA[..],
            _ => return None,
        };
        Some(Self {
            data_pins,
            is_mid_stream,
            was_reading: false,
            data: 0,
            read: 0,
            was_laid_out: false,
            was_answered: false,
            hosts_bytes: 0,
        })
    }

    /// Takes the captured levels, and gives them with an X on the data lines if both sides drive them.
    pub fn mark(&mut self, levels: Levels) -> Option<Levels> {
        let is_high = |pin| levels.get(pin) == Level::High;
        let is_reading = is_high(Pin::Rw) && (is_high(Pin::E) || is_high(Pin::E2));
        let pins = self.data_pins.iter().rev();
        let data = pins.fold(0, |data, &pin| data << 1 | u8::from(is_high(pin)));
        let has_moved = data != self.data;
        self.was_answered |= has_moved && (is_reading || self.was_reading);
        self.was_laid_out |= has_moved && !is_reading;
        if self.was_reading && !is_reading {
            self.read = (u16::from(self.read) << self.data_pins.len()) as u8 | self.data;
        }
        (self.data, self.was_reading) = (data, is_reading);

        let is_fought = is_reading && is_high(Pin::Rs) && !self.was_answered;
        let unknown = |levels: Levels, &pin| levels.with(pin, Level::Unknown);
        (is_fought && self.hosts_bytes >= PROOF)
            .then(|| self.data_pins.iter().fold(levels, unknown))
    }

    /// Takes what the controller made of the levels so far.
    pub fn record(&mut self, event: &Event) {
        if event.kind == EventKind::Ignored {
            return;
        }
        // Mid-stream, a host that has set an address may be reading text from before the capture.
        let may_be_older = self.is_mid_stream && event.target.is_some();
        let is_foreign = event.kind == EventKind::ReadData && event.byte != self.read;
        self.hosts_bytes = if is_foreign && !may_be_older && !self.was_answered {
            self.hosts_bytes.saturating_add(self.was_laid_out.into())
        } else {
            0
        };
        (self.was_laid_out, self.was_answered) = (false, false);
    }
}
