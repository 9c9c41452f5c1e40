//! Saleae's `.sal`: each channel apart, in chunks that list how long each level lasted.
//!
//! Saleae does not publish the layout. This follows files of versions 1 and 2.

use std::io::{self, BufReader, Read};

use serde::Deserialize;

use super::directory::Archive;
use super::part::{Part, Unpacker};
use crate::read::channel::Channel;
use crate::read::clock::Period;
use crate::read::error::{Fault, Result};
use crate::read::format::Format;
use crate::read::limits;
use crate::read::merge::{Lane, Merge, Step};
use crate::read::reader::{Contents, Pass, Reader};
use crate::read::sink::Sink;
use crate::read::source::Source;

const DIGITAL: u32 = 100;

#[derive(Default, Deserialize)]
#[serde(default)]
struct Meta {
    data: Data,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Data {
    rows_settings: Vec<Row>,
}

#[derive(Deserialize)]
struct Row {
    name: Option<Box<str>>,
    channel: Option<Box<Input>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Input {
    r#type: Option<Box<str>>,
    #[serde(alias = "index")]
    device_channel: Option<u64>,
}

impl Meta {
    fn name_of(&self, number: u64) -> Option<&str> {
        let is_it = |input: &Input| {
            input.device_channel == Some(number) && input.r#type.as_deref() != Some("Analog")
        };
        let row = self
            .data
            .rows_settings
            .iter()
            .find(|row| row.channel.as_deref().is_some_and(is_it))?;
        row.name.as_deref()
    }
}

/// The part for each channel.
struct Recording(Vec<Part>);

pub fn open(archive: &Archive<'_>) -> Result<Contents> {
    let meta: Meta = serde_json::from_str(&archive.metadata("meta.json")?)
        .map_err(|error| Fault::broken(error).at("meta.json"))?;
    let parts = archive.numbered("digital-", ".bin");
    if parts.len() > limits::ANALYSER_CHANNELS {
        return Err(Fault::too_many_channels(limits::ANALYSER_CHANNELS));
    }
    let (mut channels, mut resolution) = (Vec::new(), None);
    for (&number, part) in &parts {
        channels.push(Channel::named(
            meta.name_of(number).unwrap_or(&format!("Channel {number}")),
        ));
        let header = Fields::new(archive.source, part)
            .header()
            .map_err(|fault| fault.at(&part.name))?;
        if header.chunks_left == 0 {
            return Err(Fault::broken("the capture is empty: it has no samples").at(&part.name));
        }
        resolution = resolution.max(Some(header.period.picos()));
    }
    let reader = Box::new(Recording(parts.into_values().cloned().collect()));
    Ok(Contents {
        format: Format::Saleae,
        channels,
        resolution,
        reader,
    })
}

impl Reader for Recording {
    fn start(&self, source: &Source, sink: &mut Sink) -> Result<Box<dyn Pass + '_>> {
        let mut lanes = Vec::new();
        for (channel, part) in self
            .0
            .iter()
            .enumerate()
            .filter(|(channel, _)| sink.wants(*channel))
        {
            let mut scout = Fields::new(&source.for_new_pass(), part);
            let header = scout.header().map_err(|fault| fault.at(&part.name))?;
            let runs = Fields::new(source, part);
            lanes.push(Runs {
                channel,
                part,
                header,
                scout,
                runs,
                chunk: Chunk::default(),
            });
        }
        Ok(Box::new(Merge::new(lanes, sink)?))
    }
}

struct Header {
    version: u32,
    period: Period,
    chunks_left: u64,
}

/// What is left of a chunk.
#[derive(Default)]
struct Chunk {
    sample: u64,
    end: u64,
    high: bool,
    runs_start: u64,
    runs_end: u64,
}

/// Reads the little-endian fields of one channel's part.
struct Fields<'a> {
    reader: BufReader<Unpacker<'a>>,
    position: u64,
}

impl<'a> Fields<'a> {
    fn new(source: &Source, part: &'a Part) -> Self {
        Self {
            reader: BufReader::new(Unpacker::new(source, std::slice::from_ref(part))),
            position: 0,
        }
    }

    fn bytes<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.reader.read_exact(&mut bytes)?;
        self.position += N as u64;
        Ok(bytes)
    }

    fn u32(&mut self) -> io::Result<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn u64(&mut self) -> io::Result<u64> {
        self.bytes().map(u64::from_le_bytes)
    }

    fn skip(&mut self, count: u64) -> io::Result<()> {
        if io::copy(&mut self.reader.by_ref().take(count), &mut io::sink())? < count {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        self.position += count;
        Ok(())
    }

    fn header(&mut self) -> Result<Header> {
        if self.bytes()? != *b"<SALEAE>" {
            return Err(Fault::broken("it does not begin with `<SALEAE>`"));
        }
        let (version, kind) = (self.u32()?, self.u32()?);
        if !(1..=2).contains(&version) || kind != DIGITAL {
            return Err(Fault::unsupported(format_args!(
                "Saleae's layout of version {version} and type {kind} is not known; in Logic 2, \
                 choose File > Export Data and export the digital channels as CSV"
            )));
        }
        self.skip(1)?;
        let period = Period::of_rate(f64::from_le_bytes(self.bytes()?))?;
        // The date, and two fields that each follow a flag if it is set.
        self.skip(16)?;
        for _ in 0..2 {
            if self.bytes()? != [0] {
                self.skip(8)?;
            }
        }
        Ok(Header {
            version,
            period,
            chunks_left: self.u64()?,
        })
    }

    /// Reads past a chunk, and notes where its runs are.
    fn chunk(&mut self, version: u32) -> Result<Chunk> {
        let (sample, end) = (self.u64()?, self.u64()?);
        let mut high = false;
        match version {
            1 => self.skip(24)?,
            _ => high = self.bytes()? != [0, 0],
        }
        let length = self.u64()?;
        let runs_start = self.position;
        self.skip(length)?;
        let runs_end = self.position;
        if version == 1 {
            // An index of 20-byte entries, of which the first ends with the opening level.
            let later_entries = self
                .u64()?
                .checked_sub(1)
                .ok_or_else(|| Fault::broken("a chunk has an empty index"))?;
            self.skip(16)?;
            high = self.u32()? != 0;
            self.skip(later_entries.saturating_mul(20))?;
        }
        Ok(Chunk {
            sample,
            end,
            high,
            runs_start,
            runs_end,
        })
    }

    /// A run is stored as its length less one, high bits first: six in the first byte, seven in
    /// each later one, below a bit that says whether more follow.
    fn run(&mut self) -> Result<u64> {
        let [first] = self.bytes()?;
        let (mut length, mut more) = (u64::from(first & 0x3f), first & 0x40 != 0);
        while more {
            if length >> 56 != 0 {
                return Err(Fault::broken("a level lasts longer than any capture"));
            }
            let [byte] = self.bytes()?;
            (length, more) = (length << 7 | u64::from(byte & 0x7f), byte & 0x80 != 0);
        }
        Ok(length + 1)
    }
}

struct Runs<'a> {
    channel: usize,
    part: &'a Part,
    header: Header,
    /// Reads a chunk ahead, since version 1 gives the opening level only after the runs.
    scout: Fields<'a>,
    runs: Fields<'a>,
    chunk: Chunk,
}

impl Runs<'_> {
    fn read_step(&mut self, sink: &mut Sink) -> Result<Option<Step>> {
        while self.chunk.sample >= self.chunk.end {
            if self.header.chunks_left == 0 {
                sink.ends_no_sooner_than(self.header.period.time_of(self.chunk.end)?);
                return Ok(None);
            }
            self.header.chunks_left -= 1;
            let chunk = self.scout.chunk(self.header.version)?;
            if chunk.sample < self.chunk.end || chunk.end < chunk.sample {
                return Err(Fault::broken(format_args!(
                    "the chunk at sample {} is out of order",
                    chunk.sample
                )));
            }
            self.runs.skip(chunk.runs_start - self.runs.position)?;
            self.chunk = chunk;
        }
        let chunk = &mut self.chunk;
        let step = Step {
            time: self.header.period.time_of(chunk.sample)?,
            channel: self.channel,
            high: chunk.high,
        };
        let length = if self.runs.position < chunk.runs_end {
            self.runs.run()?
        } else {
            0
        };
        if self.runs.position > chunk.runs_end {
            return Err(Fault::broken(format_args!(
                "the run at sample {} goes past its chunk",
                chunk.sample
            )));
        }
        // The last level lasts to the end of the chunk.
        chunk.sample = if self.runs.position < chunk.runs_end {
            chunk.sample.saturating_add(length)
        } else {
            chunk.end
        };
        chunk.high = !chunk.high;
        Ok(Some(step))
    }
}

impl Lane for Runs<'_> {
    fn next_step(&mut self, sink: &mut Sink) -> Result<Option<Step>> {
        self.read_step(sink)
            .map_err(|fault| fault.at(&self.part.name))
    }
}
