//! Puts a breach into words: what was measured, the limit with its datasheet, and the cure.

use textlcd_spec::{Controller, Execution, Lines, Module, Port};

use super::breach::{Breach, Report, Shortfall, Slip};
use crate::{
    Finding, Limit, Pin, Rule, Settings, Time, controller::Work, pins::Pins, settings::Wires,
};

pub(crate) const HITACHI_SEQUENCE: &str = "nibble 3, 4.1 ms, nibble 3, 100 µs, nibble 3, nibble 2";

pub(super) struct Wording {
    module: Module,
    wires: Wires,
    khz: u32,
    clear_time: Option<Time>,
}

impl Wording {
    pub fn new(module: Module, wires: Wires, settings: Settings) -> Self {
        Self {
            module,
            wires,
            khz: settings.khz(module),
            clear_time: settings.clear_time,
        }
    }

    pub fn finding(&self, report: Report) -> Finding {
        let (problem, cure) = self.explain(report.breach, report.pins);
        Finding {
            rule: report.breach.rule(),
            severity: report.breach.severity(),
            count: report.count,
            first_at: report.at,
            problem,
            cure,
            span: report.at.min(report.other_end)..report.at.max(report.other_end),
            required: report.breach.required(),
            pins: report.pins.iter().collect(),
        }
    }

    fn explain(&self, breach: Breach, pins: Pins) -> (String, String) {
        let (chip, geometry) = (self.module.controller(), self.module.geometry());
        let (signals, serial_chip) = (names(pins), self.serial_chip());
        match breach {
            Breach::TooShort(limit, shortfall) => self.too_short(limit, shortfall, &signals),
            Breach::SameWrite(limit, required) => (
                format!(
                    "The expander changed {signals} in the same write as E, so the {limit} is 0 ns; {} asks for {required}.",
                    self.datasheet(limit)
                ),
                match limit {
                    Limit::AddressSetup => "This mostly works. To be safe, set RS and R/W in a write of their own before raising E.",
                    _ => "This mostly works. To be safe, lower E in a write that changes nothing else.",
                }.into(),
            ),
            Breach::Busy(work, shortfall) => self.busy(work, shortfall),
            Breach::AfterBusy(shortfall) => {
                let (measured, required) = figures(shortfall);
                (
                    format!("A write came {measured} after the busy flag cleared, and was ignored; the {chip} datasheet asks for half a clock, {required} at {} kHz.", self.khz),
                    "Wait that long after reading the flag as clear.".into(),
                )
            }
            Breach::BusyMarginal(work, shortfall) => {
                let (measured, required) = figures(shortfall);
                let (after, slowest) = (name(work), chip.oscillator().min_khz);
                (
                    format!("A strobe came {measured} after {after}. That is enough at {} kHz, but the {chip} datasheet allows an oscillator of {slowest} kHz, which needs {required}.", self.khz),
                    self.wait_cure(work, shortfall),
                )
            }
            Breach::BusyHarmless(work, shortfall) => {
                let (problem, cure) = self.busy(work, shortfall);
                (problem + " No harm came of it, since it would have changed nothing.", cure)
            }
            Breach::Unsettled(shortfall) => {
                let (measured, required) = figures(shortfall);
                (
                    format!("The display was switched on {measured} after the follower; the {chip} datasheet gives the voltage {required} to settle."),
                    format!("This mostly works, though the first text may fade in. To be safe, wait {required} there."),
                )
            }
            Breach::Slip(slip) => (
                format!("{} The {chip} datasheet wants exactly two strobes for each byte, reads included.", evidence(slip)),
                format!("Look for a stray or missing E pulse, a reset of the host or a wait that is too short. To get back in step, send {HITACHI_SEQUENCE}."),
            ),
            Breach::BusWidth(wires) => {
                let (problem, cure) = match wires {
                    Wires::Four => (
                        "Data was sent on four wires while the controller was in 8-bit mode (DL=1), so it took each nibble for a byte.",
                        format!("Start with {HITACHI_SEQUENCE}, and keep DL=0 in Function Set: 0x28, not 0x38."),
                    ),
                    Wires::Eight => (
                        "Whole bytes were sent on eight wires while the controller was in 4-bit mode (DL=0), so it ignored DB3 to DB0.",
                        "Keep DL=1 in Function Set: 0x38, not 0x28.".into(),
                    ),
                    Wires::Serial => (
                        "Function Set had DL=0; the RW1063 datasheet requires DL=1 on SPI and I2C.",
                        "Send 0x38, not 0x28.".into(),
                    ),
                };
                (problem.into(), cure)
            }
            Breach::Contention => (
                format!("The host drove {} during a read, when the {chip} drives them.", names(pins & Pins::BYTE)),
                "Make the data pins inputs before raising R/W and E (on a PCF8574, write ones to them), or tie R/W low.".into(),
            ),
            Breach::UnknownLevel => (
                format!("The controller latched X or Z on {signals}; the {chip} datasheet wants a firm 0 or 1."),
                "Give every register a reset value, and drive the pins before the first strobe.".into(),
            ),
            Breach::NoAck { address } => (
                format!("Nothing acknowledged a write to I2C address 0x{address:02X}."),
                "Check the address (a PCF8574 is usually at 0x27, a PCF8574A at 0x3F, an RW1063 at 0x3C, an ST7032 or AiP31068 at 0x3E), the supply, the pull-ups, and that SDA and SCL are not swapped.".into(),
            ),
            Breach::BackpackTraffic { control_byte } => (
                format!("0x{control_byte:02X} came where the {serial_chip} datasheet wants a control byte (0x00, 0x40, 0x80 or 0xC0): this looks like traffic for a backpack."),
                format!("The module has an I2C port of its own. Use a driver for the {serial_chip}, not one for a PCF8574."),
            ),
            Breach::NativeTraffic => (
                "The writes begin with control bytes (0x00, 0x40, 0x80 or 0xC0), as for a module with an I2C port of its own, but a PCF8574 puts every byte straight on its pins.".into(),
                "Use a driver for a PCF8574 backpack.".into(),
            ),
            Breach::WeakInit { failing_states } => (
                format!("This start-up works after power-on, but fails from {failing_states} of the 17 other states in which a reset of the host can leave the controller."),
                format!("Begin with the HD44780U datasheet's sequence: {HITACHI_SEQUENCE}."),
            ),
            Breach::LuckyStart => (
                "A strobe of the start-up comes while the controller is busy, and only losing it gets the nibbles in step. A longer wait there, or a faster chip, breaks the display.".into(),
                format!("Begin with the HD44780U datasheet's sequence, each nibble with one strobe: {HITACHI_SEQUENCE}."),
            ),
            Breach::HastyWakeUp(shortfall) => {
                let (measured, required) = figures(shortfall);
                let source = if chip == Controller::St7032 { chip } else { Controller::Hd44780U };
                (
                    format!("The second nibble 3 of the start-up comes {measured} after the first; the {source} datasheet asks for {required}, since the first may complete a slow instruction."),
                    format!("Keep the waits of its sequence: {HITACHI_SEQUENCE}."),
                )
            }
            Breach::BadAddress { address, lines } => {
                let (mode, range) = match lines {
                    Lines::One => ("one-line", "0x00 to 0x4F"),
                    Lines::Two => ("two-line", "0x00 to 0x27 and 0x40 to 0x67"),
                };
                let starts = (0..geometry.rows()).filter_map(|row| geometry.locate(row, 0));
                let starts: Vec<_> = starts.map(|at| format!("0x{:02X}", at.address)).collect();
                (
                    format!("DDRAM address 0x{address:02X} does not exist; in {mode} mode the {chip} datasheet has {range}."),
                    format!("The rows of a {geometry} start at {}.", starts.join(", ")),
                )
            }
            Breach::TextInCgram { code } => (
                format!("Text beginning with {:?} went to CGRAM, where a glyph upload had left the address counter. It is not shown, and it overwrites glyphs.", char::from(code)),
                "Set a DDRAM address (move the cursor) after defining a glyph.".into(),
            ),
            Breach::Utf8(character) => self.utf8(character),
            Breach::DisplayOff => (
                "There is text on the display, but it is left switched off (D=0).".into(),
                "Send Display Control with D=1: 0x0C.".into(),
            ),
            Breach::OneLineMode => (
                format!("The controller is in one-line mode (N=0), but {geometry} glass needs two lines: half of it stays blank, and the rest is too dark."),
                "Send Function Set with N=1: 0x28 on four wires, otherwise 0x38.".into(),
            ),
            Breach::TwoLinesDoubleHeight => (
                format!("Function Set has both N=1 and DH=1, which the {chip} datasheet forbids."),
                "Send 0x38 for two lines, or 0x34 for one line of double height.".into(),
            ),
            Breach::Overvoltage { millivolts } => (
                format!("The settings put {:.1} V across the glass; the {chip} datasheet allows 7 V.", f64::from(millivolts) / 1e3),
                "Lower the contrast or the follower's gain. On a supply of 5 V, leave the booster off.".into(),
            ),
            Breach::StaleRead => (
                format!("Data was read with no address set since the last write or the reset; the {chip} datasheet says that this first read is invalid."),
                "Set the DDRAM or CGRAM address just before reading.".into(),
            ),
        }
    }

    fn too_short(&self, limit: Limit, shortfall: Shortfall, signals: &str) -> (String, String) {
        let (measured, required) = figures(shortfall);
        let amiss = Time::ZERO - shortfall.measured;
        let wrong_order = shortfall.measured < Time::ZERO;
        let seen = match limit {
            Limit::PowerOn if wrong_order => format!("A write came {amiss} before power-on"),
            Limit::PowerOn => format!("A write came {measured} after power-on"),
            Limit::EnablePulse => format!("E was high for {measured}"),
            Limit::EnableCycle => format!("E rose again after {measured}"),
            Limit::AddressSetup if wrong_order => format!("{signals} changed {amiss} after E rose"),
            Limit::AddressSetup => format!("{signals} changed {measured} before E rose"),
            Limit::AddressHold if wrong_order => format!("{signals} changed {amiss} before E fell"),
            Limit::DataSetup => format!("{signals} changed {measured} before E fell"),
            Limit::AddressHold | Limit::DataHold => {
                format!("{signals} changed {measured} after E fell")
            }
            Limit::ReadDelay => format!("A data pin was read {measured} after E rose"),
            _ => format!("The {limit} was {measured}"),
        };
        let cure = match limit {
            Limit::PowerOn => "Wait before the first instruction: 50 ms suits every module.",
            Limit::EnablePulse => "Keep E high for longer: 500 ns suits every module.",
            Limit::EnableCycle => "Wait between pulses: a cycle of 1.2 µs suits every module.",
            Limit::AddressSetup => "Set RS and R/W first, wait, and then raise E.",
            Limit::AddressHold => "Lower E first, wait, and then change RS and R/W.",
            Limit::DataSetup => "Set the data pins before raising E.",
            Limit::DataHold => "Lower E first, wait, and then change the data pins.",
            Limit::ReadDelay => "Wait after raising E before reading the data pins.",
            Limit::SclkPeriod | Limit::SclkPulse => "Slow the SPI clock: 1 MHz suits any supply.",
            Limit::SidSetup | Limit::SidHold => "Use SPI mode 3, which changes SID as SCLK falls.",
            Limit::RsSetup | Limit::RsHold => {
                "Set RS before a byte, and keep it until that is out."
            }
            Limit::CsbSetup => "Wait between lowering CSB and starting the clock.",
            Limit::CsbHold => "Let the last byte finish, and wait, before raising CSB.",
            Limit::SclPeriod => "Slow the I2C clock to 400 kHz or less.",
            Limit::SdaSetup => "Change SDA soon after SCL falls, or slow the I2C clock.",
            Limit::Execution | Limit::ClearTime => "Wait longer.",
        };
        let datasheet = self.datasheet(limit);
        let problem = format!("{seen}; {datasheet} asks for at least {required} ({limit}).");
        (problem, cure.into())
    }

    fn busy(&self, work: Work, shortfall: Shortfall) -> (String, String) {
        let ((measured, required), after) = (figures(shortfall), name(work));
        let source = if self.own_time(work).is_some() {
            "on this module".into()
        } else {
            let chip = self.module.controller();
            format!("at {} kHz by the {chip} datasheet", self.khz)
        };
        let problem = format!(
            "A strobe came {measured} after {after}, which takes {required} {source}, and was ignored."
        );
        (problem, self.wait_cure(work, shortfall))
    }

    fn wait_cure(&self, work: Work, shortfall: Shortfall) -> String {
        let chip = self.module.controller();
        let slowest = chip.oscillator().min_khz.min(self.khz);
        let ns = work.ns(chip, slowest);
        let step = match work.execution() {
            Execution::Short => 1_000,
            Execution::Long => 100_000,
        };
        let wait = Time::ns(ns.next_multiple_of(step)).max(shortfall.required);
        let otherwise = match (self.wires, work.execution()) {
            (Wires::Serial, Execution::Long) => "since this port has no busy flag",
            (Wires::Serial, Execution::Short) => "or slow the clock until a byte takes that long",
            _ => "or poll the busy flag where R/W is wired",
        };
        format!("Wait {wait:.4} after it, {otherwise}.")
    }

    /// How long a slow clone takes, where that is not the datasheet's time.
    fn own_time(&self, work: Work) -> Option<Time> {
        self.clear_time
            .filter(|_| work.execution() == Execution::Long)
    }

    fn utf8(&self, character: char) -> (String, String) {
        let (rom, text) = (self.module.rom(), character.to_string());
        let bytes: Vec<_> = text.bytes().map(|byte| format!("{byte:02X}")).collect();
        let problem = format!(
            "The codes {} are UTF-8 for {character:?}, but the controller shows each byte as a character of its own.",
            bytes.join(" ")
        );
        let cure = match rom.encode(character) {
            Some(code) => format!("Send the code that ROM {rom} has for it: 0x{code:02X}."),
            None => format!("ROM {rom} lacks that character: define a custom glyph for it."),
        };
        (problem, cure)
    }

    /// The controller whose serial ports a module that has none is given.
    fn serial_chip(&self) -> Controller {
        self.module.with_port(Port::I2c).controller()
    }

    /// The modules' own datasheets give the parallel port's limits, and no others.
    fn datasheet(&self, limit: Limit) -> String {
        let (chip, supply) = (self.module.controller(), self.module.supply());
        match (limit.rule(), self.module.part_number()) {
            (Rule::SerialTiming, _) => format!("the {} datasheet at {supply}", self.serial_chip()),
            (Rule::PowerOn, _) | (_, None) => format!("the {chip} datasheet at {supply}"),
            (_, Some(part)) => format!("the {part} datasheet ({chip} at {supply})"),
        }
    }
}

/// Both times, with as many digits as it takes to tell them apart.
fn figures(Shortfall { measured, required }: Shortfall) -> (String, String) {
    let to = |digits: usize| {
        (
            format!("{measured:.digits$}"),
            format!("{required:.digits$}"),
        )
    };
    (3..13).map(to).find(|(a, b)| a != b).unwrap_or(to(13))
}

/// The pins other than the strobe.
fn names(pins: Pins) -> String {
    let signals = pins.iter().filter(|&pin| !Pins::ENABLES.has(pin));
    list(signals.map(Pin::name))
}

/// Such as `a, b and c`.
pub fn list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let mut items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

fn name(work: Work) -> String {
    match work {
        Work::Reset => "the reset".into(),
        Work::Instruction(instruction) => format!("\"{instruction}\""),
        Work::Setting(setting) => format!("\"{setting}\""),
        Work::WriteData => "a data write".into(),
        Work::ReadData => "a data read".into(),
    }
}

fn evidence(slip: Slip) -> &'static str {
    match slip {
        Slip::MixedByte => {
            "RS or R/W changed between two nibbles that the controller took as one byte."
        }
        Slip::OffBeat => {
            "The controller paired two nibbles that were far apart, and was then busy for the one that belonged with the second."
        }
        Slip::HalfIgnored => {
            "The controller was busy for one nibble of a byte, and took the other as the start of the next."
        }
        Slip::LeftOver => "The host stopped while the controller still held half a byte.",
        Slip::PausesMoved => {
            "From here on the host pauses within the controller's bytes, not between them, and half a byte is left over."
        }
        Slip::ShiftedText => {
            "The last codes read as text only when their nibbles are paired the other way, and half a byte is left over."
        }
    }
}
