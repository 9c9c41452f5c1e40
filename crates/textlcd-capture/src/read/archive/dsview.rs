//! DSView's `.dsl`: each channel apart, in blocks of one bit a sample, low bit first.

use std::collections::BTreeSet;

use super::directory::{Archive, missing_part};
use super::ini::Ini;
use super::part::{Part, Unpacker};
use crate::read::channel::Channel;
use crate::read::clock::Period;
use crate::read::error::{Fault, Result};
use crate::read::format::Format;
use crate::read::merge::{Lane, Merge, Step};
use crate::read::number;
use crate::read::reader::{Contents, Pass, Reader};
use crate::read::sink::Sink;
use crate::read::source::{Source, read_up_to};

const BLOCK: usize = 64 << 10;

struct Recording {
    period: Period,
    samples: u64,
    /// The blocks of each channel.
    blocks: Vec<Vec<Part>>,
}

pub fn open(archive: &Archive<'_>) -> Result<Contents> {
    let header = archive.metadata("header")?;
    let ini = Ini(&header);
    let in_header = |fault: Fault| fault.at("header");
    if ini.number("device mode").map_err(in_header)? > Some(0) {
        return Err(Fault::no_logic_channels());
    }
    if archive.parts.contains_key("data") {
        return Err(Fault::unsupported(
            "this capture is from an early DSView; export it as CSV or VCD",
        ));
    }
    let probes = ini.probes().map_err(in_header)?;
    let period = ini.period().map_err(in_header)?;

    // With some probes switched off, the header may number the rest afresh while the folders do not.
    let folder_of =
        |name: &String| number::integer(name.strip_prefix("L-")?.split_once('/')?.0.as_bytes(), 10);
    let mut folders: BTreeSet<u64> = archive.parts.keys().filter_map(folder_of).collect();
    if folders.len() != probes.len() {
        folders = probes.keys().copied().collect();
    }
    let blocks = folders
        .iter()
        .map(|folder| archive.sequence(&format!("L-{folder}/"), 0))
        .collect::<Result<Vec<_>>>()?;

    let held = |blocks: &Vec<Part>| 8 * blocks.iter().map(|part| part.size).sum::<u64>();
    let most_held = blocks.iter().map(held).max().unwrap_or(0);
    let block_count = ini.number("total blocks").map_err(in_header)?;
    let has_every_block = blocks
        .iter()
        .any(|blocks| Some(blocks.len() as u64) == block_count);
    let samples = match ini.number("total samples").map_err(in_header)? {
        // In a range saved between cursors, it still counts the samples of the whole capture.
        Some(stated) if has_every_block => stated.min(most_held),
        stated => stated.unwrap_or(most_held),
    };
    if samples == 0 {
        return Err(in_header(Fault::broken(
            "the capture is empty: it has no samples",
        )));
    }
    // DSView rounds the number of samples to its 64-bit words.
    if let Some((folder, blocks)) = folders
        .iter()
        .zip(&blocks)
        .find(|(_, b)| b.is_empty() || held(b) + 64 <= samples)
    {
        return Err(missing_part(&format!("L-{folder}/{}", blocks.len())));
    }
    period.time_of(samples)?;
    Ok(Contents {
        format: Format::DsView,
        channels: probes.values().map(|name| Channel::named(name)).collect(),
        resolution: Some(period.picos()),
        reader: Box::new(Recording {
            period,
            samples,
            blocks,
        }),
    })
}

impl Reader for Recording {
    fn start(&self, source: &Source, sink: &mut Sink) -> Result<Box<dyn Pass + '_>> {
        let lanes = (0..self.blocks.len())
            .filter(|&channel| sink.wants(channel))
            .map(|channel| Bits {
                recording: self,
                channel,
                unpacker: Unpacker::new(source, &self.blocks[channel]),
                block: vec![0; BLOCK],
                first_sample: 0,
                filled: 0,
                next: 0,
                high: None,
            })
            .collect();
        Ok(Box::new(Merge::new(lanes, sink)?))
    }
}

struct Bits<'a> {
    recording: &'a Recording,
    channel: usize,
    unpacker: Unpacker<'a>,
    block: Vec<u8>,
    first_sample: u64,
    /// Samples in the block.
    filled: usize,
    /// The first sample of the block that has not been looked at.
    next: usize,
    high: Option<bool>,
}

impl Bits<'_> {
    /// The next sample of the block that is not at the level `high`.
    fn find_change(&self, high: bool) -> Option<usize> {
        let steady = if high { u64::MAX } else { 0 };
        let mut unseen = u64::MAX << (self.next % 64);
        let (words, _) = self.block.as_chunks();
        for (index, word) in words
            .iter()
            .enumerate()
            .take(self.filled.div_ceil(64))
            .skip(self.next / 64)
        {
            let differences = (u64::from_le_bytes(*word) ^ steady) & unseen;
            if differences != 0 {
                return Some(64 * index + differences.trailing_zeros() as usize)
                    .filter(|&at| at < self.filled);
            }
            unseen = u64::MAX;
        }
        None
    }
}

impl Lane for Bits<'_> {
    fn next_step(&mut self, sink: &mut Sink) -> Result<Option<Step>> {
        if self.next == self.filled {
            self.first_sample += self.filled as u64;
            let bytes = read_up_to(&mut self.unpacker, &mut self.block)
                .map_err(|error| self.unpacker.blame(error))?;
            self.filled =
                (self.recording.samples - self.first_sample).min(8 * bytes as u64) as usize;
            self.next = 0;
            if self.filled == 0 {
                sink.ends_no_sooner_than(self.recording.period.time_of(self.first_sample)?);
                return Ok(None);
            }
        }
        // A block without a change gives a step too, so that no channel runs far ahead.
        let at = self
            .high
            .map_or(0, |high| self.find_change(high).unwrap_or(self.filled - 1));
        let high = self.block[at / 8] >> (at % 8) & 1 == 1;
        (self.next, self.high) = (at + 1, Some(high));
        let time = self
            .recording
            .period
            .time_of(self.first_sample + at as u64)?;
        Ok(Some(Step {
            time,
            channel: self.channel,
            high,
        }))
    }
}
