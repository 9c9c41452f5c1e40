//! The `key = value` lines in which sigrok and DSView describe a capture.

use std::collections::BTreeMap;

use crate::read::clock::Period;
use crate::read::error::{Fault, Result, quote};
use crate::read::{limits, number};

pub struct Ini<'a>(pub &'a str);

impl<'a> Ini<'a> {
    /// Sections need no telling apart, but a second device would repeat the keys of the first.
    fn entries(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0
            .lines()
            .take_while(|line| line.trim() != "[device 2]")
            .filter_map(|line| line.split_once('='))
            .map(|(key, value)| (key.trim(), value.trim()))
    }

    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.entries()
            .find(|entry| entry.0.eq_ignore_ascii_case(key))
            .map(|entry| entry.1)
    }

    pub fn number(&self, key: &str) -> Result<Option<u64>> {
        let parse = |value: &str| {
            number::integer(value.as_bytes(), 10).ok_or_else(|| {
                Fault::broken(format_args!("`{key}` is {}, not a number", quote(value)))
            })
        };
        self.get(key).map(parse).transpose()
    }

    pub fn period(&self) -> Result<Period> {
        let rate = self.get("samplerate");
        Period::parse_rate(
            rate.ok_or_else(|| Fault::broken("there is no `samplerate`, so nothing can be timed"))?,
        )
    }

    /// The names of the probes that were switched on, by their numbers.
    pub fn probes(&self) -> Result<BTreeMap<u64, String>> {
        let too_many = || Fault::too_many_channels(limits::ANALYSER_CHANNELS);
        if self.number("total probes")? > Some(limits::ANALYSER_CHANNELS as u64) {
            return Err(too_many());
        }
        let mut probes = BTreeMap::new();
        for (key, name) in self.entries() {
            if let Some(number) = key
                .strip_prefix("probe")
                .and_then(|n| number::integer(n.as_bytes(), 10))
            {
                // GLib escapes a leading space and a backslash.
                let pieces: Vec<_> = name
                    .split(r"\\")
                    .map(|piece| piece.replace(r"\s", " "))
                    .collect();
                probes.insert(number, pieces.join(r"\"));
            }
            if probes.len() > limits::ANALYSER_CHANNELS {
                return Err(too_many());
            }
        }
        Ok(probes)
    }
}
