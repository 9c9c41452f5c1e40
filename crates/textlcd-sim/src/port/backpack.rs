//! An expander wired to the parallel port.

use textlcd_spec::{Module, Polarity, Wiring};

use super::{ParallelPort, PortExpander};
use crate::{Levels, Pin, Time, board::Board, pins::Pins};

#[derive(Clone, Debug)]
pub(crate) struct Backpack {
    pub wiring: Wiring,
    pub expander: PortExpander,
    pub written_at: Option<Time>,
    /// The expander's bit for each pin, as a mask: zero where there is no wire.
    wires: [(Pin, u16); 8],
    port: ParallelPort,
}

impl Backpack {
    pub fn new(module: Module, wiring: Wiring, in_use: bool) -> Self {
        let [d4, d5, d6, d7] = wiring.data().map(Some);
        let bits = [
            (Pin::D4, d4),
            (Pin::D5, d5),
            (Pin::D6, d6),
            (Pin::D7, d7),
            (Pin::Rs, Some(wiring.rs())),
            (Pin::Rw, wiring.rw()),
            (Pin::E, Some(wiring.e())),
            (Pin::E2, wiring.e2()),
        ];
        let mask = |bit: Option<u8>| bit.and_then(|bit| 1_u16.checked_shl(bit.into()));
        let mut backpack = Self {
            wiring,
            expander: PortExpander::mid_stream(wiring.expander()),
            written_at: None,
            wires: bits.map(|(pin, bit)| (pin, mask(bit).unwrap_or(0))),
            port: ParallelPort::behind_expander(module, None),
        };
        if !in_use {
            backpack.power_cycle(module);
        }
        backpack
    }

    pub fn power_cycle(&mut self, module: Module) {
        self.expander = PortExpander::new(self.wiring.expander());
        self.port = ParallelPort::behind_expander(module, Some(self.levels()));
    }

    pub fn write(&mut self, time: Time, byte: u8, board: &mut Board) {
        self.expander.write(byte);
        if self.pins(self.expander.known()).has(Pin::E) {
            self.written_at = Some(time);
            let driven = self.pins(self.expander.driven());
            let levels = self.levels();
            self.port.drive(time, levels, driven, board);
            (board.recording).light_set(time, levels.is_high(Pin::Backlight));
        }
    }

    /// What the expander puts on the module's pins.
    pub fn levels(&self) -> Levels {
        let (word, mut levels) = (self.word(), Levels::IDLE);
        for (pin, mask) in self.wires {
            levels.set(pin, word & mask != 0);
        }
        let switches = self.wiring.backlight_mask() & self.expander.known();
        let lit = match self.wiring.backlight_polarity() {
            Polarity::ActiveHigh => word & switches,
            Polarity::ActiveLow => !word & !self.expander.released() & switches,
        };
        levels.with(Pin::Backlight, switches == 0 || lit != 0)
    }

    /// The next byte that the host reads from the expander.
    pub fn output(&self, time: Time, board: &Board) -> u8 {
        // The transistor that switches the backlight pulls a weak pin to its idle level.
        let switches = self.wiring.backlight_mask() & self.expander.released();
        let mut word = match self.wiring.backlight_polarity() {
            Polarity::ActiveHigh => self.word() & !switches,
            Polarity::ActiveLow => self.word() | switches,
        };
        let open = board.damage.stuck_lines.apply(0xFF);
        let data = self.port.output(time, board).map_or(open, |(_, data)| data);
        for (pin, mask) in &self.wires[..4] {
            if data >> *pin as u8 & 1 == 0 {
                word &= !mask;
            }
        }
        self.expander.read(word)
    }

    pub fn was_read(&mut self, time: Time, byte: u8, board: &mut Board) {
        let low = self.expander.was_read(byte);
        if self.pins(low).has(Pin::D7) {
            self.port.flag_seen_clear(time, board);
        }
    }

    /// The expander's pins. The controller has pull-ups on all of its own but E.
    fn word(&self) -> u16 {
        let pulled_up = self.wires[..6].iter().fold(0, |all, (_, mask)| all | mask);
        self.expander.outputs().unwrap_or(0) | self.expander.released() & pulled_up
    }

    /// The module's pins that are wired to these bits.
    fn pins(&self, bits: u16) -> Pins {
        let mut pins = Pins::NONE;
        for (pin, mask) in self.wires {
            pins.set(pin, bits & mask != 0);
        }
        pins
    }
}

/// A 74HC595: it shifts as SCLK rises, selected or not, and latches as CSB rises.
#[derive(Clone, Debug)]
pub(crate) struct ShiftRegister {
    pub backpack: Backpack,
    levels: Option<Levels>,
    byte: u8,
    /// How many more bits must be shifted in before `byte` is known.
    unseen_bits: u8,
}

impl ShiftRegister {
    pub fn new(backpack: Backpack) -> Self {
        Self {
            backpack,
            levels: None,
            byte: 0,
            unseen_bits: 8,
        }
    }

    pub fn apply(&mut self, time: Time, levels: Levels, board: &mut Board) {
        let clocks = Pins::of(&[Pin::Sclk, Pin::Csb]);
        let new = levels.holding(clocks, self.levels.unwrap_or_default());
        let old = self.levels.replace(new).unwrap_or(new);
        let rises = |pin| new.is_high(pin) && !old.is_high(pin);
        if rises(Pin::Sclk) {
            self.byte = (self.byte << 1) + u8::from(new.is_high(Pin::Sid));
            self.unseen_bits = self.unseen_bits.saturating_sub(1);
        }
        if rises(Pin::Csb) && self.unseen_bits == 0 {
            self.backpack.write(time, self.byte, board);
        }
    }
}
