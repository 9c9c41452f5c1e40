//! Reads a compiled sketch from Intel HEX.

use std::path::Path;

use encoding_rs::UTF_8;
use ihex::Record;

/// A full flash takes 90 KB as Intel HEX, and twice that in UTF-16.
pub const LARGEST_FILE: usize = 4 << 20;

const FLASH_BYTES: usize = 32 << 10;
const ERASED: u8 = 0xFF;
/// What the Arduino IDE also makes or takes, which is easily mistaken for the `.hex`.
const OTHER_EXTENSIONS: [&str; 6] = ["ino", "pde", "cpp", "elf", "eep", "uf2"];

const EXPORT: &str =
    "In the Arduino IDE, choose the board Uno or Nano and then Sketch > Export Compiled Binary.";

/// Why a file cannot be run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FirmwareError {
    /// It is over [`LARGEST_FILE`].
    #[error("it is over {} MB, and an Uno's .hex is at most 90 KB", LARGEST_FILE >> 20)]
    TooLarge,
    /// It is source code, or something else.
    #[error("this is not a compiled sketch in a .hex file\n{EXPORT}")]
    NotHex,
    /// A line is damaged.
    #[error("line {line} is damaged: {cause}\nExport the sketch again.")]
    Broken {
        /// Its number, from 1.
        line: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// Its last record is missing.
    #[error("it is cut short\nExport the sketch again.")]
    CutShort,
    /// It has nothing where a program begins.
    #[error("it holds no sketch, though perhaps a bootloader or EEPROM data\n{EXPORT}")]
    Empty,
    /// It was compiled for the board that is named.
    #[error(
        "it is compiled for {0}, and only an Uno's or a Nano's ATmega328P can be run\n{EXPORT}"
    )]
    OtherChip(&'static str),
}

/// Whether a file is meant for a chip, rather than being a capture. `head` is how it begins.
pub fn is_for_a_chip(name: &str, head: &[u8]) -> bool {
    let extension = Path::new(name).extension().unwrap_or_default();
    let is = |other: &&str| extension.eq_ignore_ascii_case(other);
    UTF_8.decode(head).0.trim_start().starts_with(':')
        || is(&"hex")
        || OTHER_EXTENSIONS.iter().any(is)
}

/// The 32 KB of an ATmega328P's flash, once a `.hex` file has been uploaded.
///
/// # Errors
///
/// If the file is something else, is damaged, or is for another chip.
pub fn flash(file: &[u8]) -> Result<Vec<u8>, FirmwareError> {
    if file.len() > LARGEST_FILE {
        return Err(FirmwareError::TooLarge);
    }
    // A byte order mark overrides the encoding.
    let text = UTF_8.decode(file).0.replace("\r\n", "\n");
    if !text.trim_start().starts_with(':') {
        return Err(FirmwareError::NotHex);
    }
    let (mut flash, mut base) = (vec![ERASED; FLASH_BYTES], 0);
    let lines = (1..).zip(text.split(['\n', '\r']).map(str::trim));
    for (line, record) in lines.filter(|(_, record)| !record.is_empty()) {
        let broken = |cause: ihex::ReaderError| FirmwareError::Broken {
            line,
            cause: cause.to_string(),
        };
        match Record::from_record_string(record).map_err(broken)? {
            Record::Data { offset, value } => {
                let place = flash
                    .get_mut(usize::saturating_add(base, offset.into())..)
                    .and_then(|rest| rest.get_mut(..value.len()));
                place
                    .ok_or(FirmwareError::OtherChip(
                        "a chip with more than 32 KB of flash",
                    ))?
                    .copy_from_slice(&value);
            }
            Record::ExtendedSegmentAddress(segment) => base = usize::from(segment) << 4,
            Record::ExtendedLinearAddress(page) => base = usize::from(page) << 16,
            Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
            Record::EndOfFile => return check_chip(&flash).map(|()| flash),
        }
    }
    Err(FirmwareError::CutShort)
}

/// The start-up code puts the stack at the end of RAM, and so tells which chip it is for.
fn check_chip(flash: &[u8]) -> Result<(), FirmwareError> {
    const JMP: u16 = 0x940C;
    const RJMP: u16 = 0xC000;
    const LDI_R29: u16 = 0xE0D0;
    const OUT_SPH_R29: u16 = 0xBFDE;
    const OUT_SPL_R28: u16 = 0xBFCD;

    let words: Vec<_> = flash
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(u16::from_le_bytes)
        .collect();
    let start = match words[0] {
        0xFFFF => return Err(FirmwareError::Empty),
        JMP => words[1],
        word if word & 0xF000 == RJMP => (word & 0x0FFF) + 1,
        _ => return Err(FirmwareError::OtherChip("a chip that is no AVR")),
    };
    let start_up = || words.iter().skip(start.into()).take(8);
    let sets_stack = start_up().any(|&word| word == OUT_SPH_R29 || word == OUT_SPL_R28);
    let last_page = start_up()
        .find(|&word| word & 0xF0F0 == LDI_R29)
        .map(|word| word >> 4 & 0xF0 | word & 0x0F);
    let other = match last_page.filter(|_| sets_stack) {
        // The ATmega168 of early Nanos differs only in having less memory.
        None | Some(0x08) => return Ok(()),
        Some(0x04) if words[0] == JMP => return Ok(()),
        Some(0x21) => "an Arduino Mega",
        Some(0x0A) => "an Arduino Leonardo or Micro",
        Some(0x3F) => "a Nano Every or an Uno WiFi",
        Some(_) => "another AVR",
    };
    Err(FirmwareError::OtherChip(other))
}
