//! Reads a whole capture into a form that is easy to compare.

use std::io::{Cursor, Write};

use proptest::test_runner::{Config, RngSeed};
use textlcd_capture::{Capture, Change, Format, ReadError, ReadErrorKind};
use textlcd_sim::Level;
use zip::write::SimpleFileOptions;

pub const NS: i64 = 1_000;
pub const US: i64 = 1_000_000;

#[derive(Debug, PartialEq)]
pub struct Read {
    pub format: Format,
    pub names: Vec<String>,
    /// For each channel, its levels as `0`, `1`, `x` or `z`, with their times in picoseconds.
    pub waves: Vec<Vec<(i64, char)>>,
    pub resolution: Option<i64>,
    pub end: i64,
    pub warnings: Vec<String>,
}

impl Read {
    /// Also holds the reader to its promises of order, and of real changes only.
    pub fn of(capture: &Capture) -> Result<Self, ReadError> {
        let mut waves = vec![Vec::new(); capture.channels().len()];
        let mut changes = capture.changes(0..waves.len())?;
        let mut now = i64::MIN;
        for change in &mut changes {
            let Change {
                time,
                channel,
                level,
                ..
            } = change?;
            let (time, level) = (time.as_ps(), symbol(level));
            assert!(time >= now, "time falls from {now} to {time}");
            assert!(
                waves[channel]
                    .last()
                    .is_none_or(|&(then, was)| then < time && was != level)
            );
            waves[channel].push((time, level));
            now = time;
        }
        Ok(Self {
            format: capture.format(),
            names: capture
                .channels()
                .iter()
                .map(|channel| channel.name().path())
                .collect(),
            waves,
            resolution: changes.resolution().map(|time| time.as_ps()),
            end: changes.end().as_ps(),
            warnings: changes.warnings().iter().map(ToString::to_string).collect(),
        })
    }

    /// One channel's levels with their times in nanoseconds, such as `0@0 1@250`.
    pub fn wave(&self, name: &str) -> String {
        let channel = self
            .names
            .iter()
            .position(|other| other == name)
            .expect(name);
        let steps = self.waves[channel]
            .iter()
            .map(|(time, level)| format!("{level}@{}", *time as f64 / 1e3));
        steps.collect::<Vec<_>>().join(" ")
    }

    /// Decodes I2C into each byte with its time and `+` or `-` for its answer. An address is
    /// written as `27w` or `27r`.
    pub fn i2c_bytes(&self, sda: usize, scl: usize) -> Vec<(i64, String)> {
        let level = |channel: usize, time| {
            self.waves[channel]
                .iter()
                .rev()
                .find(|step| step.0 <= time)
                .unwrap()
                .1
        };
        let starts = self.waves[sda]
            .iter()
            .filter(|step| step.1 == '0' && level(scl, step.0) == '1');
        let clocks = self.waves[scl].iter().skip(1).filter(|step| step.1 == '1');
        let mut edges: Vec<_> = starts
            .map(|step| (step.0, true))
            .chain(clocks.map(|step| (step.0, false)))
            .collect();
        edges.sort();
        let (mut bytes, mut bits, mut is_address) = (Vec::new(), Vec::new(), false);
        for (time, is_start) in edges {
            if is_start {
                (bits, is_address) = (Vec::new(), true);
                continue;
            }
            bits.push((time, level(sda, time)));
            if let [data @ .., (_, answer)] = &bits[..]
                && data.len() == 8
            {
                let value = data
                    .iter()
                    .fold(0, |value, bit| value << 1 | usize::from(bit.1 == '1'));
                let answer = if *answer == '0' { '+' } else { '-' };
                let text = match is_address {
                    true => format!("{:02x}{}{answer}", value >> 1, ['w', 'r'][value & 1]),
                    false => format!("{value:02x}{answer}"),
                };
                bytes.push((data[0].0, text));
                (bits, is_address) = (Vec::new(), false);
            }
        }
        bytes
    }

    /// The bytes on the bus whose SDA and SCL are these two channels, such as `27w+ 08+`.
    pub fn i2c(&self, sda: usize, scl: usize) -> String {
        self.i2c_bytes(sda, scl)
            .into_iter()
            .map(|byte| byte.1)
            .collect::<Vec<_>>()
            .join(" ")
    }
}

fn symbol(level: Level) -> char {
    match level {
        Level::Low => '0',
        Level::High => '1',
        Level::Floating => 'z',
        _ => 'x',
    }
}

pub fn open(file: impl AsRef<[u8]>) -> Result<Capture, ReadError> {
    Capture::from_reader("file", file.as_ref())
}

pub fn try_read(file: impl AsRef<[u8]>) -> Result<Read, ReadError> {
    Read::of(&open(file)?)
}

#[track_caller]
pub fn read(file: impl AsRef<[u8]>) -> Read {
    match try_read(file) {
        Ok(read) => read,
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
pub fn assert_refused(file: impl AsRef<[u8]>, kind: ReadErrorKind, message: &str) {
    let error = try_read(file).expect_err(message);
    assert!(
        error.to_string().starts_with("file: ") && error.to_string().contains(message),
        "{error}"
    );
    assert_eq!(error.kind(), kind, "{error}");
}

pub fn zip<N: AsRef<str>, B: AsRef<[u8]>>(parts: impl IntoIterator<Item = (N, B)>) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        writer
            .start_file(name.as_ref(), SimpleFileOptions::default())
            .unwrap();
        writer.write_all(bytes.as_ref()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

/// The changes of a channel that is sampled once a microsecond.
pub fn changes_of(samples: impl IntoIterator<Item = bool>) -> Vec<(i64, char)> {
    let mut wave: Vec<_> = (0..)
        .zip(samples)
        .map(|(index, high)| (index * US, if high { '1' } else { '0' }))
        .collect();
    wave.dedup_by_key(|step| step.1);
    wave
}

pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(44780),
        failure_persistence: None,
        ..Config::default()
    }
}
