//! One controller chip: it pairs nibbles, is busy for a while after each byte, and answers reads.

mod extras;
mod registers;

pub(crate) use extras::Extras;
pub(crate) use registers::{Registers, SECOND_LINE, SPACE};
use textlcd_spec::{
    BusWidth, Controller, Execution, Instruction, Module, Status,
    st7032::{Drive, Setting},
};

use crate::{Address, EventKind, Settings, Start, Time, settings::Wires, time::Blur};

/// What a port hands over at a latching edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strobe {
    pub time: Time,
    pub rs: bool,
    pub read: bool,
    /// DB7 to DB0. Open pins are ones.
    pub data: u8,
}

impl Strobe {
    pub fn write(time: Time, rs: bool, data: u8) -> Self {
        let read = false;
        Self {
            time,
            rs,
            read,
            data,
        }
    }

    pub fn kind(self) -> EventKind {
        match (self.rs, self.read) {
            (false, false) => EventKind::Instruction,
            (true, false) => EventKind::WriteData,
            (false, true) => EventKind::ReadStatus,
            (true, true) => EventKind::ReadData,
        }
    }
}

/// What came of a strobe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Ignored,
    /// Half of a byte.
    Nibble,
    Byte(u8),
}

/// What keeps the chip busy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Work {
    Reset,
    Instruction(Instruction),
    Setting(Setting),
    WriteData,
    ReadData,
}

impl Work {
    pub fn execution(self) -> Execution {
        match self {
            Self::Instruction(instruction) => instruction.execution(),
            _ => Execution::Short,
        }
    }

    /// The datasheet's time for it.
    pub fn ns(self, controller: Controller, khz: u32) -> u32 {
        match self {
            Self::WriteData => controller.write_ns(khz),
            _ => controller.execution_ns(self.execution(), khz),
        }
    }
}

/// The latest work, finished or not.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    pub work: Work,
    pub since: Time,
    pub until: Time,
    /// Whether the host has read the busy flag and found it clear.
    pub polled: bool,
}

/// What decides the fate of the next strobe.
#[derive(Clone, Copy, Debug)]
pub(crate) struct State {
    pub interface: Start,
    pub job: Job,
    pub ready_at: Time,
    pub data_fresh: bool,
}

/// The datasheet's times at this chip's oscillator.
#[derive(Clone, Copy, Debug)]
struct Pace {
    short: Time,
    write: Time,
    long: Time,
    reset: Time,
    counter_delay: Time,
    after_busy: Time,
}

#[derive(Clone, Debug)]
pub(crate) struct Chip {
    pub registers: Registers,
    pub interface: Start,
    pub job: Job,
    pace: Pace,
    /// A serial port delivers whole bytes whatever DL says.
    serial: bool,
    /// The half byte in `interface` came before the stream began.
    half_unseen: bool,
    /// What a status read gives until the counter has moved.
    counter_before: Address,
}

impl Chip {
    pub fn new(module: Module, wires: Wires, settings: Settings) -> Self {
        let (controller, khz) = (module.controller(), settings.khz(module));
        let execution = |execution| Time::ns(controller.execution_ns(execution, khz));
        let pace = Pace {
            short: execution(Execution::Short),
            write: Time::ns(controller.write_ns(khz)),
            long: settings.clear_time.unwrap_or(execution(Execution::Long)),
            reset: Time::from_ms(controller.reset_ms().into()),
            counter_delay: Time::ns(controller.counter_delay_ns(khz)),
            after_busy: Time::ns(controller.after_busy_ns(khz)),
        };
        let supply = (!settings.any_supply).then_some(module.supply());
        let extras = (controller == Controller::St7032).then(|| Extras::reset(supply));
        let mut chip = Self::powered(pace, wires == Wires::Serial, extras, settings.power_on);
        if settings.mid_stream {
            chip.registers = Registers::mid_stream(module.geometry().lines(), extras);
            chip.half_unseen = matches!(settings.start, Some(Start::HalfByte(_)));
        }
        chip.interface = match (wires, settings.start) {
            (Wires::Four | Wires::Eight, Some(start)) => start,
            (Wires::Four, None) if settings.mid_stream => Start::FourBit,
            _ => Start::EightBit,
        };
        chip
    }

    fn powered(pace: Pace, serial: bool, extras: Option<Extras>, time: Option<Time>) -> Self {
        let since = time.unwrap_or(Time::MIN);
        Self {
            registers: Registers {
                extras,
                ..Registers::RESET
            },
            interface: Start::EightBit,
            job: Job {
                work: Work::Reset,
                since,
                until: since + pace.reset,
                polled: false,
            },
            pace,
            serial,
            half_unseen: false,
            counter_before: Address::Ddram(0),
        }
    }

    /// The same chip after it got power at `time`, or long ago.
    pub fn power_cycled(&self, time: Option<Time>) -> Self {
        let extras = self
            .registers
            .extras
            .map(|extras| Extras::reset(extras.supply));
        Self::powered(self.pace, self.serial, extras, time)
    }

    /// An ST7032's frame rate is set by its oscillator, so its times are assumed to follow.
    pub fn at_frame_rate(&self, time: Time) -> Time {
        let Some(extras) = self.registers.extras else {
            return time;
        };
        let [usual, chosen] =
            [Drive::RESET, extras.drive].map(|drive| i64::from(drive.frame_rate()));
        Time::from_ps(time.as_ps().saturating_mul(usual) / chosen)
    }

    /// The earliest latching edge that the chip accepts.
    pub fn ready_at(&self) -> Time {
        if self.job.polled {
            self.job.until + self.pace.after_busy
        } else {
            self.job.until
        }
    }

    pub fn state(&self) -> State {
        State {
            interface: self.interface,
            job: self.job,
            ready_at: self.ready_at(),
            data_fresh: self.registers.data_fresh,
        }
    }

    pub fn holds_half(&self) -> bool {
        matches!(self.interface, Start::HalfByte(_))
    }

    /// Takes the word of a real chip whose busy flag was seen clear: it may be faster than ours.
    pub fn seen_ready(&mut self, time: Time) {
        self.job.until = self.job.until.min(time - self.pace.after_busy);
    }

    /// The levels that a read at `time` puts on DB7 to DB0. In 4-bit mode DB3 to DB0 stay open.
    pub fn output(&self, time: Time, rs: bool) -> u8 {
        let byte = self.read(time, rs);
        match self.interface {
            Start::EightBit => byte,
            Start::FourBit => byte | 0x0F,
            Start::HalfByte(_) => byte << 4 | 0x0F,
        }
    }

    pub fn strobe(&mut self, strobe: Strobe, blur: Blur) -> Outcome {
        let Strobe { time, rs, read, .. } = strobe;
        if strobe.kind() == EventKind::ReadStatus {
            self.job.polled |= time >= self.job.until && !self.holds_half();
        } else if blur.proves_short(time - self.job.since, self.ready_at() - self.job.since) {
            return Outcome::Ignored;
        }
        let data = if read {
            self.output(time, rs)
        } else {
            strobe.data
        };
        let byte = match self.interface {
            Start::EightBit => data,
            Start::FourBit => {
                self.interface = Start::HalfByte(data >> 4);
                return Outcome::Nibble;
            }
            Start::HalfByte(high) => {
                self.interface = Start::FourBit;
                if std::mem::take(&mut self.half_unseen) {
                    return Outcome::Nibble;
                }
                (high << 4) + (data >> 4)
            }
        };
        self.execute(strobe, byte);
        Outcome::Byte(byte)
    }

    fn read(&self, time: Time, rs: bool) -> u8 {
        if time < self.job.since && self.job.work == Work::Reset {
            // With no power yet, nothing pulls the lines down.
            return 0xFF;
        }
        if rs {
            return self.registers.data;
        }
        let moves_late = matches!(self.job.work, Work::WriteData | Work::ReadData);
        let counter = if moves_late && time < self.job.until + self.pace.counter_delay {
            self.counter_before
        } else {
            self.registers.counter
        };
        let (busy, address) = (time < self.job.until, counter.counter());
        Status { busy, address }.encode()
    }

    /// RS and R/W count as they are at the strobe that completes the byte.
    fn execute(&mut self, strobe: Strobe, byte: u8) {
        let counter = self.registers.counter;
        let work = match (strobe.kind(), Instruction::decode(byte)) {
            (EventKind::WriteData, _) => {
                self.registers.write(byte);
                Work::WriteData
            }
            (EventKind::ReadData, _) => {
                self.registers.finish_read();
                Work::ReadData
            }
            (EventKind::Instruction, Some(instruction)) => {
                let setting = self.registers.setting(byte);
                self.registers.obey(byte);
                setting.map_or(Work::Instruction(instruction), Work::Setting)
            }
            _ => return,
        };
        if let Work::Instruction(Instruction::FunctionSet { width, .. }) = work {
            self.interface = match width {
                BusWidth::Four if !self.serial => Start::FourBit,
                _ => Start::EightBit,
            };
        }
        let duration = self.at_frame_rate(match work.execution() {
            Execution::Short if work == Work::WriteData => self.pace.write,
            Execution::Short => self.pace.short,
            Execution::Long => self.pace.long,
        });
        self.counter_before = counter;
        self.job = Job {
            work,
            since: strobe.time,
            until: strobe.time + duration,
            polled: false,
        };
    }
}
