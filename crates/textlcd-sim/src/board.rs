//! Everything behind the port: the controllers, their damage, and those who watch them.

use std::collections::VecDeque;

use textlcd_spec::Module;

use crate::{
    Address, Counters, Event, EventKind, Finding, Pin, Settings, Snapshot, Start, Time, Word,
    controller::{Chip, Outcome, Strobe},
    recording::Recording,
    rules::{End, Inspector, Step},
    settings::Wires,
    time::Blur,
};

/// The log keeps the latest events and no more.
const LOG_CAPACITY: usize = 65_536;
/// No controller holds more text than this.
const UNPLACED_CAPACITY: usize = 80;

#[derive(Clone, Debug)]
pub(crate) struct Board {
    pub module: Module,
    pub chips: Vec<Chip>,
    pub inspector: Inspector,
    pub damage: Damage,
    pub log: Option<VecDeque<Event>>,
    pub recording: Recording,
    pub counters: Counters,
    pub unplaced_text: Vec<u8>,
    /// On I2C, the longest that the bus has been idle since the last strobe.
    pub longest_rest: Time,
    pub wires: Wires,
    pub settings: Settings,
    blink_phase: Time,
    powered_at: Time,
    last_strobed: usize,
}

/// Faults that a bench has put in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Damage {
    pub pulses_to_lose: u32,
    pub stuck_busy_flag: bool,
    pub stuck_lines: StuckBits,
    pub stuck_ram: Vec<(Address, StuckBits)>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StuckBits {
    low: u8,
    high: u8,
}

impl StuckBits {
    #[must_use]
    pub fn with(mut self, bit: u8, high: bool) -> Self {
        let side = if high { &mut self.high } else { &mut self.low };
        *side |= 1_u8.checked_shl(bit.into()).unwrap_or(0);
        self
    }

    pub fn apply(self, byte: u8) -> u8 {
        byte & !self.low | self.high
    }
}

impl Board {
    pub fn new(module: Module, wires: Wires, settings: Settings) -> Self {
        let chip = Chip::new(module, wires, settings);
        let blink_us = module.controller().blink_phase_us(settings.khz(module));
        let chips = vec![chip; module.geometry().chips().into()];
        Self {
            module,
            recording: Recording::new(chips.clone(), settings.mid_stream),
            chips,
            inspector: Inspector::new(module, wires, settings),
            damage: Damage::default(),
            log: None,
            counters: Counters::default(),
            unplaced_text: Vec::new(),
            longest_rest: Time::ZERO,
            wires,
            settings,
            blink_phase: Time::from_us(blink_us.max(1).into()),
            powered_at: settings.power_on.unwrap_or_default(),
            last_strobed: 0,
        }
    }

    /// Another module that has had the same writes on its serial port.
    pub fn replayed_on(&self, module: Module) -> Self {
        let mut board = Self::new(module, self.wires, self.settings);
        (board.inspector.i2c, board.log) = (self.inspector.i2c.clone(), self.log.clone());
        for pulse in &self.recording.pulses {
            board.inspector.begin_transfer(true);
            board.strobe(
                0,
                Strobe::write(pulse.time, pulse.word.rs(), pulse.word.byte()),
            );
        }
        board
    }

    /// A latching edge from the host.
    pub fn strobe(&mut self, index: usize, mut strobe: Strobe) {
        self.counters.strobes += 1;
        self.last_strobed = index;
        if let Some(left) = self.damage.pulses_to_lose.checked_sub(1) {
            self.damage.pulses_to_lose = left;
            return;
        }
        strobe.data = self.damage.stuck_lines.apply(strobe.data);
        let prior = self.chips[index].state();
        let event = self.deliver(index, strobe, self.inspector.judge.blur());
        let step = Step {
            strobe,
            prior,
            chip: &self.chips[index],
            event,
            rest: std::mem::take(&mut self.longest_rest),
        };
        self.inspector.inspect(index, &step);
    }

    /// A pulse that the host did not send, at the first moment from `time` when it has an effect.
    pub fn stray_pulse(&mut self, time: Time, rs: bool, data: u8) {
        let time = time.max(self.chips[self.last_strobed].ready_at());
        let strobe = Strobe::write(time, rs, data | self.wires.open_pins());
        self.deliver(self.last_strobed, strobe, Blur(Time::ZERO));
    }

    pub fn power_cycle(&mut self, time: Time) {
        for chip in &mut self.chips {
            *chip = chip.power_cycled(Some(time));
        }
        self.powered_at = time;
        self.settings = self.settings.with_power_on(time);
        self.inspector.power_cycle(time);
        self.recording = Recording::new(self.chips.clone(), false);
    }

    /// Forgets the findings so far, and the traffic that a diagnosis would blame for them.
    pub fn forget(&mut self) {
        self.inspector.forget();
        self.recording = Recording::new(self.chips.clone(), true);
    }

    /// The findings if the traffic were to end at `time`, when its bus has been idle for `rest`.
    pub fn findings(&self, time: Time, rest: Time) -> Vec<Finding> {
        let snapshot = self.snapshot(time, true);
        self.inspector
            .findings(End { time, rest }, &self.chips, &snapshot)
    }

    /// What a chip puts on DB7 to DB0 during a read.
    pub fn output(&self, index: usize, time: Time, rs: bool) -> u8 {
        let chip = &self.chips[index];
        let stuck_flag = self.damage.stuck_busy_flag && !rs && !chip.holds_half();
        let levels = chip.output(time, rs) | u8::from(stuck_flag) << 7;
        self.damage.stuck_lines.apply(levels)
    }

    /// Whether a chip uses DB3 to DB0.
    pub fn is_eight_bit(&self, index: usize) -> bool {
        self.chips[index].interface == Start::EightBit
    }

    pub fn snapshot(&self, time: Time, backlight: bool) -> Snapshot {
        let phases = (time - self.powered_at).as_ps();
        let blink_lit = phases.div_euclid(self.blink_phase.as_ps()) % 2 == 0;
        let chips = self.chips.iter().map(|chip| chip.registers.clone());
        Snapshot::new(self.module, chips.collect(), backlight, blink_lit)
    }

    fn deliver(&mut self, index: usize, strobe: Strobe, blur: Blur) -> Option<Event> {
        let chip = &mut self.chips[index];
        let word = Word::new(strobe.rs, strobe.data & !self.wires.open_pins());
        let word = word.with(Pin::Rw, strobe.read);
        let was_polled = chip.job.polled && strobe.time >= chip.ready_at();
        self.recording.strobe(strobe.time, word, index, was_polled);
        let counter = Some(chip.registers.counter).filter(|_| chip.registers.counter_known);
        let (kind, byte) = match chip.strobe(strobe, blur) {
            Outcome::Nibble => return None,
            Outcome::Ignored => (EventKind::Ignored, strobe.data),
            Outcome::Byte(byte) => match strobe.kind() {
                EventKind::Instruction if chip.registers.setting(byte).is_some() => {
                    (EventKind::Setting, byte)
                }
                EventKind::WriteData if chip.registers.is_at_icons() => {
                    (EventKind::WriteIcon, byte)
                }
                kind => (kind, byte),
            },
        };
        for &(address, bits) in &self.damage.stuck_ram {
            let byte = bits.apply(chip.registers.load(address));
            chip.registers.store(address, byte);
        }
        match kind {
            EventKind::Instruction | EventKind::Setting => self.counters.instructions += 1,
            EventKind::WriteData | EventKind::WriteIcon => self.counters.data_writes += 1,
            EventKind::ReadStatus | EventKind::ReadData => self.counters.reads += 1,
            EventKind::Ignored => {}
        }
        let unplaced = kind == EventKind::WriteData && counter.is_none();
        if unplaced && self.unplaced_text.len() < UNPLACED_CAPACITY {
            self.unplaced_text.push(byte);
        }
        let event = Event {
            time: strobe.time,
            chip: index as u8,
            kind,
            byte,
            target: counter.filter(|_| matches!(kind, EventKind::WriteData | EventKind::ReadData)),
        };
        if let Some(log) = &mut self.log {
            if log.len() == LOG_CAPACITY {
                log.pop_front();
            }
            log.push_back(event);
        }
        Some(event)
    }
}
