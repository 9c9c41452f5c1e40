//! The 6800-style parallel port, four or eight data lines wide, with one E for each controller.

use textlcd_spec::{Module, PinTiming};

use crate::{
    Level, Levels, Limit, Pin, Time, Word,
    board::Board,
    controller::Strobe,
    pins::Pins,
    recording::Rise,
    rules::{Breach, Report},
    settings::Wires,
};

#[derive(Clone, Debug)]
pub(crate) struct ParallelPort {
    timing: PinTiming,
    data_pins: Pins,
    /// An expander's pins change together in each write, which excuses a set-up or hold of zero.
    behind_expander: bool,
    /// `None` until the opening levels.
    levels: Option<Levels>,
    address_changed: Option<Change>,
    data_changed: Option<Change>,
    pulses: [Pulse; 2],
    contending: bool,
}

#[derive(Clone, Copy, Debug)]
struct Change {
    time: Time,
    pins: Pins,
}

/// The latest pulse on one E.
#[derive(Clone, Copy, Debug, Default)]
struct Pulse {
    /// `None` if E has been high since the opening levels.
    rose: Option<Time>,
    rose_before: Option<Time>,
    /// The last change of RS or R/W up to the rise, and whether it came in the same instant.
    address_set: Option<(Change, bool)>,
    /// The last change of RS or R/W while E was high.
    address_disturbed: Option<Change>,
    /// The fall, until RS or R/W next changes.
    address_held_from: Option<Time>,
    /// The fall of a write, until the data next changes.
    data_held_from: Option<Time>,
}

impl ParallelPort {
    pub fn new(module: Module, wires: Wires) -> Self {
        Self {
            timing: module.controller().pin_timing(module.supply()),
            data_pins: wires.data(),
            behind_expander: false,
            levels: None,
            address_changed: None,
            data_changed: None,
            pulses: Default::default(),
            contending: false,
        }
    }

    /// The port behind a backpack, whose opening levels are known from power-on.
    pub fn behind_expander(module: Module, levels: Option<Levels>) -> Self {
        Self {
            behind_expander: true,
            levels,
            ..Self::new(module, Wires::Four)
        }
    }

    /// Takes the levels on the wires, whoever put them there.
    pub fn observe(&mut self, time: Time, levels: Levels, board: &mut Board) {
        let flag_was_clear = self
            .levels
            .is_some_and(|old| old.get(Pin::D7) == Level::Low);
        if flag_was_clear && !levels.is_high(Pin::enable(self.reading(board).unwrap_or(0))) {
            self.flag_seen_clear(time, board);
        }
        // Only a simulator can show that both sides drive a line, and it does so with an X.
        self.drive(time, levels, levels.unknown(), board);
    }

    /// Takes the host's levels. `driven` are the pins on which it would fight another output.
    pub fn drive(&mut self, time: Time, levels: Levels, driven: Pins, board: &mut Board) {
        let new = levels.holding(Pins::ENABLES, self.levels.unwrap_or_default());
        let old = self.levels.replace(new).unwrap_or(new);
        let changed = new.changed_from(old);
        let change = |pins: Pins| {
            let pins = changed & pins;
            pins.any().then_some(Change { time, pins })
        };
        let (address, data) = (change(Pins::ADDRESS), change(self.data_pins));

        for chip in 0..board.chips.len() {
            let enable = Pin::enable(chip);
            let (was_high, is_high) = (old.is_high(enable), new.is_high(enable));
            let falls = was_high && !is_high;
            if falls {
                self.latch(chip, time, old, board);
            }
            self.end_holds(chip, address, data, falls, board);
            let pulse = &mut self.pulses[chip];
            if was_high && is_high {
                pulse.address_disturbed = address.or(pulse.address_disturbed);
            } else if is_high {
                let word = Word(old.ones(self.data_pins | Pins::ADDRESS).bits());
                board.recording.last_rise = Rise { time, word };
                pulse.rose_before = pulse.rose.replace(time);
                let last = address.or(self.address_changed);
                pulse.address_set = last.map(|change| (change, address.is_some()));
                pulse.address_disturbed = None;
            }
        }
        let lines = changed & (self.data_pins | Pins::ADDRESS);
        board.recording.lines_changed(time, Word(lines.bits()));
        self.address_changed = address.or(self.address_changed);
        self.data_changed = data.or(self.data_changed);
        self.check_contention(time, driven, board);
    }

    /// The data lines that the module drives now, and their levels.
    pub fn output(&self, time: Time, board: &Board) -> Option<(Pins, u8)> {
        let (chip, levels) = (self.reading(board)?, self.levels?);
        let byte = board.output(chip, time, levels.is_high(Pin::Rs));
        Some((self.pins_in_use(chip, board), byte))
    }

    /// What a host reads from the data lines now. Before t_DDR has passed they are still open.
    pub fn sample(&self, time: Time, board: &mut Board) -> Option<(Pins, u8)> {
        let chip = self.reading(board)?;
        let (limit, required) = (Limit::ReadDelay, self.timing.read_delay_ns);
        let (rose, pins) = (self.pulses[chip].rose, Pin::enable(chip).mask());
        let early = board
            .inspector
            .judge
            .measure(limit, required, rose, time, pins);
        self.output(time, board).filter(|_| !early)
    }

    /// DB7 was seen low. If it was carrying the busy flag, the chip on the wires was ready.
    pub fn flag_seen_clear(&self, time: Time, board: &mut Board) {
        let status = self.levels.is_some_and(|levels| !levels.is_high(Pin::Rs));
        if let Some(chip) = self.reading(board).filter(|_| status) {
            let chip = &mut board.chips[chip];
            if !chip.holds_half() {
                chip.seen_ready(time);
            }
        }
    }

    /// The chip that is driving the data lines.
    fn reading(&self, board: &Board) -> Option<usize> {
        let levels = self
            .levels
            .filter(|levels| levels.get(Pin::Rw) == Level::High)?;
        (0..board.chips.len()).find(|&chip| levels.is_high(Pin::enable(chip)))
    }

    fn pins_in_use(&self, chip: usize, board: &Board) -> Pins {
        if board.is_eight_bit(chip) {
            self.data_pins
        } else {
            Pins::HIGH_NIBBLE
        }
    }

    fn latch(&mut self, chip: usize, time: Time, levels: Levels, board: &mut Board) {
        let strobe = Strobe {
            time,
            rs: levels.is_high(Pin::Rs),
            read: levels.is_high(Pin::Rw),
            data: levels.data() | board.wires.open_pins(),
        };
        let mut latched = Pins::ADDRESS;
        if !strobe.read {
            latched = latched | self.pins_in_use(chip, board);
        }
        let pulse = &mut self.pulses[chip];
        board.inspector.begin_transfer(pulse.rose.is_some());
        board.strobe(chip, strobe);
        if board.inspector.host_just_started() {
            // These reach back to the edges of its powering up.
            (pulse.rose_before, pulse.address_disturbed) = (None, None);
        }
        pulse.address_held_from = Some(time);
        pulse.data_held_from = Some(time).filter(|_| !strobe.read);

        let undefined = levels.undefined() & latched;
        if undefined.any() {
            let report = Report::at(time, Breach::UnknownLevel).on(undefined);
            board.inspector.judge.report(report);
        }
        self.time_pulse(chip, strobe, board);
    }

    fn time_pulse(&self, chip: usize, strobe: Strobe, board: &mut Board) {
        let (timing, pulse, fell) = (self.timing, self.pulses[chip], strobe.time);
        let (judge, enable) = (&mut board.inspector.judge, Pin::enable(chip).mask());
        if let Some(data) = self.data_changed.filter(|_| !strobe.read) {
            let (required, pins) = (timing.data_setup_ns, data.pins | enable);
            judge.measure(Limit::DataSetup, required, Some(data.time), fell, pins);
        }
        let Some(rose) = pulse.rose else { return };
        let width = if strobe.read {
            timing.read_enable_pulse_ns
        } else {
            timing.enable_pulse_ns
        };
        let (cycle, before) = (timing.enable_cycle_ns, pulse.rose_before);
        judge.measure(Limit::EnablePulse, width, Some(rose), fell, enable);
        judge.measure(Limit::EnableCycle, cycle, before, rose, enable);

        let setup = timing.address_setup_ns;
        match (pulse.address_disturbed, pulse.address_set) {
            // A change while E is high is laid to the nearer edge, and measures less than zero.
            (Some(Change { time, pins }), _) if fell - time < time - rose => {
                let hold = timing.address_hold_ns;
                judge.measure(Limit::AddressHold, hold, Some(fell), time, pins | enable);
            }
            (None, Some((Change { pins, .. }, true))) if self.behind_expander => {
                judge.same_write(Limit::AddressSetup, setup, rose, pins | enable);
            }
            (Some(Change { time, pins }), _) | (None, Some((Change { time, pins }, _))) => {
                judge.measure(Limit::AddressSetup, setup, Some(time), rose, pins | enable);
            }
            (None, None) => {}
        }
    }

    fn end_holds(
        &mut self,
        chip: usize,
        address: Option<Change>,
        data: Option<Change>,
        with_the_fall: bool,
        board: &mut Board,
    ) {
        let same_write = with_the_fall && self.behind_expander;
        let mut end = |limit, required, from: &mut Option<Time>, change: Option<Change>| {
            let Some(Change { time, pins }) = change else {
                return;
            };
            let (from, pins) = (from.take(), pins | Pin::enable(chip).mask());
            if same_write && from.is_some() {
                board
                    .inspector
                    .judge
                    .same_write(limit, required, time, pins);
            } else {
                board
                    .inspector
                    .judge
                    .measure(limit, required, from, time, pins);
            }
        };
        let (timing, pulse) = (self.timing, &mut self.pulses[chip]);
        let (hold, from) = (timing.address_hold_ns, &mut pulse.address_held_from);
        end(Limit::AddressHold, hold, from, address);
        let (hold, from) = (timing.data_hold_ns, &mut pulse.data_held_from);
        end(Limit::DataHold, hold, from, data);
    }

    fn check_contention(&mut self, time: Time, driven: Pins, board: &mut Board) {
        let reading = self.reading(board);
        let fought = reading.map_or(Pins::NONE, |chip| driven & self.pins_in_use(chip, board));
        if fought.any() && !self.contending {
            let report = Report::at(time, Breach::Contention);
            board
                .inspector
                .judge
                .report(report.on(fought | Pin::Rw.mask()));
        }
        self.contending = fought.any();
    }
}
