//! The `key=value` part of a device's description, and the forms of its values.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};

/// Settings that have not been taken yet.
#[derive(Debug)]
pub struct Settings<'a> {
    given: Vec<(String, &'a str)>,
    known: Vec<&'static str>,
}

impl<'a> Settings<'a> {
    pub fn new(items: impl Iterator<Item = &'a str>) -> Result<Self> {
        let mut given: Vec<(String, &str)> = Vec::new();
        for item in items.map(str::trim).filter(|item| !item.is_empty()) {
            let (key, value) = item
                .split_once('=')
                .with_context(|| format!("`{item}` is not of the form key=value"))?;
            let key = key.trim().to_ascii_lowercase();
            ensure!(
                given.iter().all(|other| other.0 != key),
                "`{key}` is given twice"
            );
            given.push((key, value.trim()));
        }
        Ok(Self {
            given,
            known: Vec::new(),
        })
    }

    /// Parses the value of `key`, if there is one, and notes `key` as one that this kind has.
    pub fn take<T>(
        &mut self,
        key: &'static str,
        parse: impl FnOnce(&str) -> Result<T>,
    ) -> Result<Option<T>> {
        self.known.push(key);
        let Some(index) = self.given.iter().position(|given| given.0 == key) else {
            return Ok(None);
        };
        let (_, value) = self.given.remove(index);
        parse(value)
            .map(Some)
            .with_context(|| format!("{key}={value}"))
    }

    /// Refuses any setting that was not taken.
    pub fn finish(self) -> Result<()> {
        match self.given.first() {
            Some((key, _)) if self.known.is_empty() => {
                bail!("unknown key `{key}`; this bus has none")
            }
            Some((key, _)) => bail!(
                "unknown key `{key}`; the keys are {}",
                self.known.join(", ")
            ),
            None => Ok(()),
        }
    }
}

/// A 7-bit I2C address, in hexadecimal after `0x` or in decimal, that `is_possible`.
pub fn address(text: &str, is_possible: impl Fn(u8) -> bool) -> Result<u8> {
    let text = text.to_ascii_lowercase();
    let digits = text.trim_start_matches("0x");
    let as_hex = u8::from_str_radix(digits, 16).ok();
    let number = if digits == text {
        text.parse().ok()
    } else {
        as_hex
    };
    let possible = |address: Option<u8>| address.filter(|&address| is_possible(address));
    if let Some(address) = possible(number) {
        return Ok(address);
    }
    // i2cdetect prints addresses with no 0x, and some datasheets include the R/W bit.
    if let Some(meant) = possible(as_hex).or(possible(as_hex.map(|address| address >> 1))) {
        bail!("this chip cannot have that address; did you mean {meant:#04x}?");
    }
    let all: Vec<_> = (0..0x80).filter(|&address| is_possible(address)).collect();
    let ranges = all.chunk_by(|low, high| low + 1 == *high);
    let ranges: Vec<_> = ranges
        .map(|range| format!("{:#04x} to {:#04x}", range[0], range[range.len() - 1]))
        .collect();
    bail!("give an address from {}", ranges.join(" or "))
}

/// A frequency such as `100000`, `400k` or `1.5MHz`.
pub fn clock_hz(text: &str, range: RangeInclusive<u32>) -> Result<u32> {
    let text = text.to_ascii_lowercase();
    let number = text
        .trim_end_matches("hz")
        .replace('k', "e3")
        .replace('m', "e6");
    let hz = number
        .replace(' ', "")
        .parse::<f64>()
        .map(|hz| hz.round() as u32);
    hz.ok().filter(|hz| range.contains(hz)).with_context(|| {
        format!(
            "give a clock from {} to {} Hz, such as 100k",
            range.start(),
            range.end()
        )
    })
}
