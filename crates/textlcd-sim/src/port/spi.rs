//! A controller's SPI port: most significant bit first, taken as SCLK rises.

use textlcd_spec::{Controller, Module, SpiTiming};

use crate::{
    Levels, Limit, Pin, Settings, Time,
    board::Board,
    controller::Strobe,
    pins::Pins,
    rules::{Breach, Judge, Report},
};

#[derive(Clone, Debug)]
pub(crate) struct SpiPort {
    timing: SpiTiming,
    /// `None` until the opening levels.
    levels: Option<Levels>,
    /// An AiP31068 has no RS pin, and takes that as the first of nine bits.
    has_rs_pin: bool,
    word: u16,
    bits: u8,
    /// The pins that were X or Z when this byte took them.
    undefined: Pins,
    /// The stream began with CSB low, so only a pause in the clock shows where a byte begins.
    unframed: bool,
    period: Option<Time>,
    rose: Option<Time>,
    fell: Option<Time>,
    sid_changed: Option<Time>,
    rs_changed: Option<Time>,
    // Each of these is taken by the edge that ends its limit.
    selected_from: Option<Time>,
    sid_held_from: Option<Time>,
    rs_held_from: Option<Time>,
}

impl SpiPort {
    pub fn new(module: Module, settings: Settings) -> Self {
        Self {
            timing: module.controller().spi_timing(module.supply()),
            levels: None,
            has_rs_pin: module.controller() != Controller::Aip31068,
            word: 0,
            bits: 0,
            undefined: Pins::NONE,
            unframed: settings.mid_stream,
            period: None,
            rose: None,
            fell: None,
            sid_changed: None,
            rs_changed: None,
            selected_from: None,
            sid_held_from: None,
            rs_held_from: None,
        }
    }

    /// Edges of one instant are taken in the order in which a host makes them: CSB low, SID,
    /// SCLK, RS, CSB high.
    pub fn apply(&mut self, time: Time, levels: Levels, board: &mut Board) {
        let new = levels.holding(Pin::Sclk.mask(), self.levels.unwrap_or_default());
        let old = self.levels.replace(new).unwrap_or(new);
        let changed = new.changed_from(old);
        let (was_selected, selected) = (!old.is_high(Pin::Csb), !new.is_high(Pin::Csb));
        let timing = self.timing;

        if selected && !was_selected {
            board.inspector.begin_transfer(true);
            self.drop_partial_byte();
            (self.selected_from, self.rose, self.fell) = (Some(time), None, None);
        }
        if changed.has(Pin::Sid) {
            let span = (self.sid_held_from.take(), time);
            let judge = &mut board.inspector.judge;
            measure(judge, Limit::SidHold, timing.data_hold_ns, span, Pin::Sid);
            self.sid_changed = Some(time);
        }
        if changed.has(Pin::Sclk) && (selected || was_selected) {
            let rises = new.is_high(Pin::Sclk);
            let (pulse, from) = match rises {
                true => (timing.clock_low_ns, self.fell),
                false => (timing.clock_pulse_ns, self.rose),
            };
            measure(
                &mut board.inspector.judge,
                Limit::SclkPulse,
                pulse,
                (from, time),
                Pin::Sclk,
            );
            if rises {
                self.take_bit(time, new.with(Pin::Rs, old.get(Pin::Rs)), board);
            } else {
                self.fell = Some(time);
            }
        }
        let judge = &mut board.inspector.judge;
        if changed.has(Pin::Rs) {
            let span = (self.rs_held_from.take(), time);
            measure(judge, Limit::RsHold, timing.rs_hold_ns, span, Pin::Rs);
            self.rs_changed = Some(time);
        }
        if was_selected && !selected {
            let (hold, span) = (timing.select_hold_ns, (self.rose, time));
            measure(judge, Limit::CsbHold, hold, span, Pin::Csb);
        }
    }

    /// Only the ST7032's datasheet says that CSB does this. For the others it is assumed.
    pub fn drop_partial_byte(&mut self) {
        (self.bits, self.undefined, self.unframed) = (0, Pins::NONE, false);
    }

    fn take_bit(&mut self, time: Time, levels: Levels, board: &mut Board) {
        let period = self.rose.map(|rose| time - rose);
        let paused = matches!((period, self.period), (Some(now), Some(last)) if now > last * 2);
        if self.unframed && paused {
            self.drop_partial_byte();
        }
        let (timing, judge) = (self.timing, &mut board.inspector.judge);
        let (required, span) = (timing.clock_period_ns, (self.rose, time));
        measure(judge, Limit::SclkPeriod, required, span, Pin::Sclk);
        let (required, span) = (timing.select_setup_ns, (self.selected_from.take(), time));
        measure(judge, Limit::CsbSetup, required, span, Pin::Csb);
        let (required, span) = (timing.data_setup_ns, (self.sid_changed, time));
        measure(judge, Limit::SidSetup, required, span, Pin::Sid);
        (self.period, self.rose, self.sid_held_from) = (period, Some(time), Some(time));

        self.word = (self.word << 1) + u16::from(levels.is_high(Pin::Sid));
        self.undefined = self.undefined | levels.undefined() & Pin::Sid.mask();
        self.bits += 1;
        if self.bits < if self.has_rs_pin { 8 } else { 9 } {
            return;
        }
        let (mut rs, mut undefined) = (self.word & 0x100 != 0, self.undefined);
        if self.has_rs_pin {
            let (required, span) = (timing.rs_setup_ns, (self.rs_changed, time));
            measure(judge, Limit::RsSetup, required, span, Pin::Rs);
            undefined = undefined | levels.undefined() & Pin::Rs.mask();
            (rs, self.rs_held_from) = (levels.is_high(Pin::Rs), Some(time));
        }
        if undefined.any() {
            judge.report(Report::at(time, Breach::UnknownLevel).on(undefined));
        }
        (self.bits, self.undefined) = (0, Pins::NONE);
        board.strobe(0, Strobe::write(time, rs, self.word as u8));
    }
}

/// Every limit of this port lies between SCLK and one pin.
fn measure(judge: &mut Judge, limit: Limit, ns: u16, span: (Option<Time>, Time), pin: Pin) {
    judge.measure(limit, ns, span.0, span.1, Pins::of(&[pin, Pin::Sclk]));
}
