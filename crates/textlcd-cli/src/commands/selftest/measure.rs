//! The tests that read the module back.

use std::time::Duration;

use embedded_hal::delay::DelayNs;
use serde::Serialize;
use textlcd::{Bus, Config, Error, Lcd};
use textlcd_spec::{BusWidth, Controller, Execution, Instruction, Lines};

const DDRAM_BYTES: u8 = 80;
const CGRAM_BYTES: u8 = 64;
/// Enough to get past the 24 DDRAM addresses in a row that do not exist, at half a byte a read.
const READS: usize = 80;
/// The longest Return Home that is timed: a clock of 51 kHz.
const LONGEST_HOME_US: u16 = 8000;
/// A host that is held up sees the module ready too soon, so each look is taken this often.
const LOOKS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Pass,
    Fail,
    Skipped,
}

#[derive(Debug, Serialize)]
pub struct Measurement {
    pub verdict: Verdict,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub khz: Option<u32>,
}

impl Verdict {
    pub fn because(self, message: impl Into<String>) -> Measurement {
        Measurement {
            verdict: self,
            message: message.into(),
            khz: None,
        }
    }
}

type Measured<B> = Result<Measurement, Error<<B as textlcd::Transport>::Error>>;

/// Waits that suit the slowest clock that is timed, so that a slow chip fails that test alone.
pub fn patient(config: Config) -> Config {
    config
        .with_execution_wait_us(LONGEST_HOME_US / 40)
        .with_clear_wait_us(LONGEST_HOME_US)
}

/// Looks for a data line that reads the same whatever was written.
///
/// Such a line garbles the instructions too, so nothing can be assumed of the address, the RAM
/// that it points into, or the nibble phase. None of them matters once the counter has gone all
/// the way round with one byte whose halves are equal.
pub fn data_lines<B: Bus, D: DelayNs>(lcd: &mut Lcd<B, D>, width: BusWidth) -> Measured<B> {
    let mut fill = |byte: u8| -> Result<[u8; READS], Error<B::Error>> {
        let mut bytes = [0; READS];
        lcd.execute(Instruction::SetDdramAddress(0))?;
        lcd.write_data(&[byte; 2 * DDRAM_BYTES as usize])?;
        lcd.execute(Instruction::SetDdramAddress(0))?;
        lcd.read_data(&mut bytes)?;
        Ok(bytes)
    };
    let (zeros, ones) = (fill(0x00)?, fill(0xFF)?);
    let lines = if width == BusWidth::Four { 4..8 } else { 0..8 };
    let level = |line: u8| {
        let mask: u8 = if width == BusWidth::Four {
            0x11 << (line - 4)
        } else {
            1 << line
        };
        let mut seen = zeros.iter().chain(&ones).map(|byte| byte & mask);
        let first = seen.next().filter(|&bits| bits == 0 || bits == mask)?;
        seen.all(|bits| bits == first)
            .then_some((line, if first == 0 { "low" } else { "high" }))
    };
    let mut stuck: Vec<_> = lines.clone().filter_map(level).collect();
    // A stuck DB4 or DB5 can turn a Function Set into one for 4 bits, which lets DB0 to DB3 float.
    let floating = [0, 1, 2, 3].map(|line| (line, "high"));
    if stuck.starts_with(&floating) && (5..8).contains(&stuck.len()) {
        stuck.drain(..floating.len());
    }
    Ok(match stuck[..] {
        [] => Verdict::Pass.because(format!("DB{} to DB7 each go high and low", lines.start)),
        _ if stuck.len() == lines.len() => {
            Verdict::Fail.because("no data line ever changes: check the supply, E, RS and R/W")
        }
        _ => {
            let names: Vec<_> = stuck
                .iter()
                .map(|(line, level)| format!("DB{line} is stuck {level}"))
                .collect();
            Verdict::Fail.because(format!(
                "{}: look for a broken wire or a solder bridge",
                names.join(", ")
            ))
        }
    })
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ram {
    Ddram,
    Cgram,
}

/// Gives every bit both values, and every byte a value of its own, which shows up address faults.
pub fn ram<B: Bus, D: DelayNs>(lcd: &mut Lcd<B, D>, ram: Ram) -> Measured<B> {
    let geometry = lcd.geometry();
    // Clones need not store the three bits of a glyph's row that have no dot.
    let (len, mask, start) = match ram {
        Ram::Ddram => (DDRAM_BYTES, 0xFF, Instruction::SetDdramAddress(0)),
        Ram::Cgram => (CGRAM_BYTES, 0x1F, Instruction::SetCgramAddress(0)),
    };
    let address = |index: u8| match (ram, geometry.lines(), index.checked_sub(DDRAM_BYTES / 2)) {
        (Ram::Ddram, Lines::Two, Some(offset)) => 0x40 + offset,
        _ => index,
    };
    let patterns: [fn(u8) -> u8; 3] = [|index| index, |index| !index, |index| index >> 3];
    for chip in 0..geometry.chips() {
        for pattern in patterns {
            let written: Vec<u8> = (0..len).map(|index| pattern(index) & mask).collect();
            let mut read = vec![0; written.len()];
            lcd.set_cursor(2 * chip, 0)?;
            lcd.execute(start)?;
            lcd.write_data(&written)?;
            lcd.execute(start)?;
            lcd.read_data(&mut read)?;

            let bytes = (0..).zip(written.into_iter().zip(read));
            let wrong: Vec<_> = bytes
                .filter(|&(_, (written, read))| read & mask != written)
                .collect();
            if let Some(&(index, (written, read))) = wrong.first() {
                let behind = if chip == 1 { " behind E2" } else { "" };
                return Ok(Verdict::Fail.because(format!(
                    "address 0x{:02X}{behind} gave 0x{:02X} for 0x{written:02X}, with {} of {len} bytes wrong",
                    address(index),
                    read & mask,
                    wrong.len(),
                )));
            }
        }
    }
    Ok(Verdict::Pass.because(format!(
        "{} bytes keep what is written",
        len * geometry.chips()
    )))
}

/// Times Return Home, which takes a known number of clocks. `now` is the host's clock.
pub fn oscillator<B: Bus, D: DelayNs>(
    lcd: &mut Lcd<B, D>,
    chip: Controller,
    now: &dyn Fn() -> Duration,
) -> Measured<B> {
    // A look at the busy flag may come late by as much as it takes, but never early.
    let mut look = Duration::MAX;
    for _ in 0..LOOKS {
        let start = now();
        lcd.read_address()?;
        look = look.min(now() - start);
    }
    let look_us = look.as_micros() as u32;

    let mut is_busy_after = |us: u16| -> Result<bool, Error<B::Error>> {
        (0..LOOKS).try_fold(false, |busy, _| Ok(busy || lcd.busy_after_home(us)?))
    };
    if !is_busy_after(0)? {
        return Ok(Verdict::Skipped.because(format!(
            "the bus is too slow to tell: a read takes {look_us} µs, and Return Home is over before the first"
        )));
    }
    if is_busy_after(LONGEST_HOME_US)? {
        return Ok(Verdict::Fail.because(format!(
            "the busy flag is still set {LONGEST_HOME_US} µs after Return Home"
        )));
    }
    let (mut busy_us, mut ready_us) = (0, LONGEST_HOME_US);
    while ready_us - busy_us > 1 {
        let middle = busy_us.midpoint(ready_us);
        if is_busy_after(middle)? {
            busy_us = middle;
        } else {
            ready_us = middle;
        }
    }

    let limits = chip.oscillator();
    let us_at_1_khz = chip.execution_ns(Execution::Long, 1) / 1000;
    let khz_for = |us: u32| (us_at_1_khz + us / 2) / us;
    let (khz, slowest) = (
        khz_for(ready_us.into()),
        khz_for(u32::from(ready_us) + look_us),
    );
    let mut message = format!(
        "{khz} kHz, where the {chip} has {} to {}",
        limits.min_khz, limits.max_khz
    );
    if slowest * 100 < khz * 97 {
        message += &format!(
            "; a read takes {look_us} µs on this bus, so it could be as slow as {slowest}"
        );
    }
    let is_slow = khz < limits.min_khz;
    if is_slow {
        message += "; it needs longer waits than the datasheet's, or another --module";
    }
    let verdict = if is_slow {
        Verdict::Fail
    } else {
        Verdict::Pass
    };
    Ok(Measurement {
        khz: Some(khz),
        ..verdict.because(message)
    })
}
