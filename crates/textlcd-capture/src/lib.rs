//! Reads logic captures of character LCDs and replays them on the emulator.

mod read;

pub use read::{
    Capture, Change, Changes, Channel, Format, Name, ReadError, ReadErrorKind, Warning,
};
