//! What the controller made of the host's strobes.

use std::fmt;

use textlcd_spec::{Instruction, Status, st7032::Setting};

use crate::Time;

/// A place in one of the controller's two RAMs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Address {
    /// A character cell.
    Ddram(u8),
    /// A row of a custom glyph.
    Cgram(u8),
}

impl Address {
    /// What the address counter holds when it points here.
    pub(crate) fn counter(self) -> u8 {
        match self {
            Self::Ddram(address) => address & 0x7F,
            Self::Cgram(address) => address & 0x3F,
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ddram(address) => write!(f, "DDRAM 0x{address:02X}"),
            Self::Cgram(address) => write!(f, "CGRAM 0x{address:02X}"),
        }
    }
}

/// A whole byte that the controller took or gave, or a strobe that it ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// The edge that latched it: of two nibbles, the second.
    pub time: Time,
    /// 0, or 1 for the controller behind E2.
    pub chip: u8,
    /// What happened.
    pub kind: EventKind,
    /// The byte: for a read, the model's answer; for an ignored strobe, DB7 to DB0.
    pub byte: u8,
    /// Where data was written or read, if that is known.
    pub target: Option<Address>,
}

/// The kinds of [`Event`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EventKind {
    /// A write with RS low.
    Instruction,
    /// A write with RS high.
    WriteData,
    /// A read of the busy flag and the address counter.
    ReadStatus,
    /// A read with RS high.
    ReadData,
    /// A strobe that came while the controller was busy.
    Ignored,
    /// An instruction of an ST7032's second table.
    Setting,
    /// A write to an ST7032's icon RAM.
    WriteIcon,
}

impl Event {
    /// The instruction that was executed, if this was one.
    pub fn instruction(&self) -> Option<Instruction> {
        Instruction::decode(self.byte).filter(|_| self.kind == EventKind::Instruction)
    }

    /// The same for an instruction of an ST7032's second table.
    pub fn setting(&self) -> Option<Setting> {
        Setting::decode(self.byte).filter(|_| self.kind == EventKind::Setting)
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let byte = self.byte;
        match (self.kind, self.target) {
            (EventKind::Instruction, _) => match self.instruction() {
                Some(instruction) => write!(f, "{instruction}"),
                None => f.write_str("no instruction (0x00)"),
            },
            (EventKind::WriteData, Some(target)) => write!(f, "write 0x{byte:02X} to {target}"),
            (EventKind::WriteData, None) => write!(f, "write 0x{byte:02X}"),
            (EventKind::ReadData, Some(target)) => write!(f, "read 0x{byte:02X} from {target}"),
            (EventKind::ReadData, None) => write!(f, "read 0x{byte:02X}"),
            (EventKind::ReadStatus, _) => {
                let Status { busy, address } = Status::decode(byte);
                let state = if busy { "busy" } else { "ready" };
                write!(f, "read status: {state}, address 0x{address:02X}")
            }
            (EventKind::Setting, _) => self.setting().map_or(Ok(()), |it| write!(f, "{it}")),
            (EventKind::WriteIcon, _) => write!(f, "write 0x{byte:02X} to icon RAM"),
            (EventKind::Ignored, _) => f.write_str("strobe ignored: busy"),
        }
    }
}
