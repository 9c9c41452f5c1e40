//! Watches the strobes to one controller: their pace, their width and what they ask for.

use textlcd_spec::{BusWidth, Controller, Execution, Instruction, Lines, Module};

use super::{
    Breach, End, Judge, Report, Step, breach::Shortfall, glyph_upload::GlyphWatch,
    lucky_start::LuckWatch, nibbles::NibbleWatch, st7032::St7032Watch, start_up::StartUpWatch,
    utf8::Utf8Watch,
};
use crate::{
    Address, Event, EventKind, Limit, Pin, Settings, Start, Time,
    controller::{Chip, Work},
    pins::Pins,
    settings::Wires,
};

#[derive(Clone, Debug)]
pub(super) struct StrobeWatch {
    controller: Controller,
    lines_needed: Lines,
    wires: Wires,
    /// The pin whose edge latches a byte.
    clock: Pins,
    power_on: Option<Time>,
    power_on_wait_ns: i64,
    /// How many instruction strobes in a row had 3 on DB7 to DB4. Three of them are the heart of
    /// Hitachi's recovery sequence, which is legal whatever state it finds.
    threes: u8,
    /// What stands only if those strobes turn out not to be that sequence.
    on_probation: Vec<Report>,
    /// Since when the controller's width has looked wrong, or since DL chose four of eight wires.
    width_suspect_since: Option<Time>,
    /// DB3 to DB0 at the last write, which stay put on a bus that really is four bits wide.
    low_nibble: Option<u8>,
    low_nibble_moves: bool,
    lines_set_at: Option<Time>,
    /// When the display was switched off, or text was first written while it was.
    hidden_since: Option<Time>,
    nibbles: NibbleWatch,
    start_up: StartUpWatch,
    luck: LuckWatch,
    glyphs: GlyphWatch,
    utf8: Utf8Watch,
    st7032: St7032Watch,
}

impl StrobeWatch {
    pub fn new(module: Module, chip: u8, wires: Wires, settings: Settings) -> Self {
        let controller = module.controller();
        Self {
            controller,
            lines_needed: module.geometry().lines(),
            wires,
            clock: match wires {
                Wires::Serial => Pins::NONE,
                _ => Pin::enable(chip.into()).mask(),
            },
            power_on: settings.power_on,
            power_on_wait_ns: i64::from(controller.power_on_wait_ms(module.supply())) * 1_000_000,
            threes: 0,
            on_probation: Vec::new(),
            width_suspect_since: None,
            low_nibble: None,
            low_nibble_moves: false,
            lines_set_at: None,
            hidden_since: None,
            nibbles: NibbleWatch::default(),
            start_up: StartUpWatch::new(wires != Wires::Serial && !settings.mid_stream),
            luck: LuckWatch::default(),
            glyphs: GlyphWatch::default(),
            utf8: Utf8Watch::new(module.rom()),
            st7032: St7032Watch::default(),
        }
    }

    pub fn forget(&mut self) {
        self.on_probation.clear();
        (self.nibbles, self.glyphs) = Default::default();
        self.utf8.forget();
    }

    /// Comes before [`inspect`](Self::inspect) for each step.
    pub fn count_threes(&mut self, step: &Step<'_>, judge: &mut Judge) -> u8 {
        if step.instruction_nibble() == Some(0x3) {
            self.threes = self.threes.saturating_add(1);
        } else {
            self.threes = 0;
            for report in self.on_probation.drain(..) {
                judge.report(report);
            }
        }
        self.threes
    }

    pub fn width_matches(&self, chip: &Chip) -> bool {
        match self.wires {
            Wires::Four => chip.interface != Start::EightBit,
            Wires::Eight => !self.low_nibble_moves,
            Wires::Serial => true,
        }
    }

    /// `first` marks the host's first strobe, which only its own powering up can have hurried.
    pub fn inspect(&mut self, step: &Step<'_>, first: bool, judge: &mut Judge) {
        if !step.strobe.read {
            let (required, time) = (self.power_on_wait_ns, step.strobe.time);
            judge.measure(Limit::PowerOn, required, self.power_on, time, self.clock);
        }
        if self.wires == Wires::Four {
            self.luck.inspect(step, judge);
        }
        if !first && let Some(report) = self.check_pace(step, judge) {
            // A host that has just been reset cannot know what the chip is busy with.
            self.raise(report, self.threes == 1, judge);
        }
        let width = self.check_width(step);
        let slip = self.nibbles.inspect(step, judge.blur());
        let usage = step
            .event
            .and_then(|event| self.check_usage(step, event, judge));
        // Bytes that the controller has put together wrongly say nothing about the host's.
        let slip = slip.filter(|_| !self.low_nibble_moves);
        let usage = usage.filter(|_| self.width_matches(step.chip));
        for report in [width, slip, usage].into_iter().flatten() {
            self.raise(report, self.threes > 0, judge);
        }
        if self.threes >= 3 {
            self.on_probation.clear();
        }
        let wake_up = Time::from_us(self.controller.wake_up_us().into());
        self.start_up.inspect(step, self.threes, wake_up, judge);
    }

    /// Reports what stands if the traffic ends here.
    pub fn conclude(&self, end: End, chip: &Chip, hides_text: bool, judge: &mut Judge) {
        self.luck.conclude(chip.interface, chip, judge);
        let registers = &chip.registers;
        let one_line = registers.lines == Lines::One
            && self.lines_needed == Lines::Two
            && !registers.is_double_height();
        let in_use = registers.display || hides_text;
        let settled = self.width_matches(chip) && self.threes == 0;
        let state = |holds: bool, since: Option<Time>, breach| {
            (holds && settled).then(|| Report::at(since.unwrap_or(end.time), breach))
        };
        let reports = [
            self.nibbles.conclude(end).filter(|_| settled),
            self.start_up.conclude(),
            self.glyphs.conclude(),
            self.utf8.conclude(),
            self.st7032
                .conclude(registers)
                .filter(|_| settled || self.wires == Wires::Serial),
            state(one_line && in_use, self.lines_set_at, Breach::OneLineMode),
            state(hides_text, self.hidden_since, Breach::DisplayOff),
        ];
        for &report in reports.iter().flatten().chain(&self.on_probation) {
            judge.report(self.placed(report));
        }
    }

    fn raise(&mut self, report: Report, on_probation: bool, judge: &mut Judge) {
        if on_probation {
            self.on_probation.push(self.placed(report));
        } else {
            judge.report(self.placed(report));
        }
    }

    fn placed(&self, report: Report) -> Report {
        report.on(report.pins | self.clock)
    }

    fn check_pace(&self, step: &Step<'_>, judge: &mut Judge) -> Option<Report> {
        let (job, time) = (step.prior.job, step.strobe.time);
        let second_half = matches!(step.prior.interface, Start::HalfByte(_)) && !step.ignored();
        let exempt = step.strobe.kind() == EventKind::ReadStatus || job.work == Work::Reset;
        if exempt || second_half || (job.polled && !step.ignored()) {
            return None;
        }
        let report = |breach, from| Some(Report::at(time, breach).reaching(from));
        if job.polled {
            let (measured, required) = (time - job.until, step.prior.ready_at - job.until);
            return report(
                Breach::AfterBusy(Shortfall { measured, required }),
                job.until,
            );
        }
        let limit = match job.work.execution() {
            Execution::Short => Limit::Execution,
            Execution::Long => Limit::ClearTime,
        };
        if let Some(shortfall) = judge.weigh(limit, job.until - job.since, job.since, time) {
            let breach = if self.is_needless(step) {
                Breach::BusyHarmless
            } else {
                Breach::Busy
            };
            return report(breach(job.work, shortfall), job.since);
        }
        let slowest = self.controller.oscillator().min_khz;
        let required = step
            .chip
            .at_frame_rate(Time::ns(job.work.ns(self.controller, slowest)));
        let measured = time - job.since;
        let marginal = Breach::BusyMarginal(job.work, Shortfall { measured, required });
        report(marginal, job.since).filter(|_| judge.blur().proves_short(measured, required))
    }

    /// Whether an instruction would change nothing, as the 0x06 straight after Clear in Newhaven's
    /// own sample. A serial port of these chips drops it whole, and nothing comes of that.
    fn is_needless(&self, step: &Step<'_>) -> bool {
        let is_relative = matches!(self.controller, Controller::St7032 | Controller::Aip31068);
        is_relative && self.wires == Wires::Serial && !step.strobe.rs && {
            let mut obeyed = step.chip.registers.clone();
            obeyed.obey(step.strobe.data);
            obeyed == step.chip.registers
        }
    }

    fn check_width(&mut self, step: &Step<'_>) -> Option<Report> {
        let (strobe, eight_bit) = (step.strobe, step.chip.interface == Start::EightBit);
        let wrong = match (self.wires, eight_bit) {
            (Wires::Serial, _) => {
                self.width_suspect_since = None;
                let instruction = step.event.and_then(|event| event.instruction());
                !self.controller.ignores_serial_width()
                    && matches!(
                        instruction,
                        Some(Instruction::FunctionSet {
                            width: BusWidth::Four,
                            ..
                        })
                    )
            }
            (Wires::Four, false) | (Wires::Eight, true) => {
                (self.width_suspect_since, self.low_nibble) = (None, None);
                self.low_nibble_moves = false;
                false
            }
            // Every start-up on four wires passes through 8-bit mode, but sends no data in it.
            (Wires::Four, true) => {
                if !step.looks_like_function_set() {
                    self.width_suspect_since.get_or_insert(strobe.time);
                }
                strobe.kind() == EventKind::WriteData
            }
            (Wires::Eight, false) if strobe.read => false,
            (Wires::Eight, false) => {
                self.width_suspect_since.get_or_insert(strobe.time);
                let low = strobe.data & 0x0F;
                let moved = self.low_nibble.replace(low).is_some_and(|last| last != low);
                self.low_nibble_moves |= moved;
                moved
            }
        };
        let since = self.width_suspect_since.unwrap_or(strobe.time);
        wrong.then(|| Report::at(since, Breach::BusWidth(self.wires)))
    }

    fn check_usage(&mut self, step: &Step<'_>, event: Event, judge: &mut Judge) -> Option<Report> {
        let (registers, time) = (&step.chip.registers, event.time);
        if self.width_matches(step.chip) {
            self.utf8.inspect(event);
            let of_st7032 = self.st7032.inspect(event, registers, judge.blur());
            for report in self.glyphs.inspect(event).into_iter().chain(of_st7032) {
                judge.report(self.placed(report));
            }
        }
        let instruction = event.instruction();
        let hides = matches!(instruction, Some(Instruction::DisplayControl { .. }))
            || matches!(event.target, Some(Address::Ddram(_)));
        if registers.display {
            self.hidden_since = None;
        } else if hides {
            self.hidden_since.get_or_insert(time);
        }
        self.lines_set_at.get_or_insert(time);
        let breach = match (event.kind, instruction) {
            (EventKind::ReadData, _) if !step.prior.data_fresh => Breach::StaleRead,
            (_, Some(Instruction::SetDdramAddress(address))) if !registers.has_cell(address) => {
                let lines = registers.lines;
                Breach::BadAddress { address, lines }
            }
            (_, Some(Instruction::FunctionSet { .. })) => {
                self.lines_set_at = Some(time);
                return None;
            }
            _ => return None,
        };
        Some(Report::at(time, breach))
    }
}
