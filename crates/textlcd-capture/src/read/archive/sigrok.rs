//! sigrok's `.sr`: every sample in turn, a bit for each probe.

use textlcd_sim::Level;

use super::directory::{Archive, missing_part};
use super::ini::Ini;
use super::part::{Part, Unpacker};
use crate::read::channel::Channel;
use crate::read::clock::{Period, Picos};
use crate::read::error::{Fault, Result};
use crate::read::format::Format;
use crate::read::limits;
use crate::read::reader::{Contents, Pass, Reader};
use crate::read::sink::Sink;
use crate::read::source::{Source, read_up_to};

/// Samples are compared in strides of this many bytes, which compiles to a few vector instructions.
const STRIDE: usize = 64;

/// About how many bytes are unpacked at a time.
const BLOCK: usize = 256 << 10;

type Words = [u64; STRIDE / 8];

struct Session {
    period: Period,
    /// Bytes in a sample.
    unit: usize,
    /// The channel that each bit of a sample is, unless its probe was switched off.
    channel_of_bit: Vec<Option<usize>>,
    parts: Vec<Part>,
}

pub fn open(archive: &Archive<'_>) -> Result<Contents> {
    let metadata = archive.metadata("metadata")?;
    let ini = Ini(&metadata);
    let (mut session, channels) = describe(&ini).map_err(|fault| fault.at("metadata"))?;

    // Version 1 has one part, and version 2 numbers them.
    let name = ini.get("capturefile").unwrap_or("logic-1");
    session.parts = match archive.parts.get(name) {
        Some(part) => vec![part.clone()],
        None => archive.sequence(&format!("{name}-"), 1)?,
    };
    let size: u64 = session.parts.iter().map(|part| part.size).sum();
    let last = session
        .parts
        .last()
        .ok_or_else(|| missing_part(&format!("{name}-1")))?;
    if size == 0 {
        return Err(Fault::broken("the capture is empty: it has no samples").at(&last.name));
    }
    if !size.is_multiple_of(session.unit as u64) {
        let cause = format_args!("the data ends inside a sample of {} bytes", session.unit);
        return Err(Fault::broken(cause).at(&last.name));
    }
    session.period.time_of(size / session.unit as u64)?;
    Ok(Contents {
        format: Format::Sigrok,
        channels,
        resolution: Some(session.period.picos()),
        reader: Box::new(session),
    })
}

fn describe(ini: &Ini<'_>) -> Result<(Session, Vec<Channel>)> {
    let mut probes = ini.probes()?;
    let total = ini.number("total probes")?.unwrap_or(0);
    if probes.is_empty() && ini.get("capturefile").is_some() {
        probes = (0..total).map(|bit| (bit + 1, format!("D{bit}"))).collect();
    }
    if probes.is_empty() {
        return Err(Fault::no_logic_channels());
    }
    let unit = match ini.number("unitsize")? {
        None | Some(0) => return Err(Fault::broken("`unitsize` is missing or 0")),
        Some(unit) if unit > limits::ANALYSER_CHANNELS as u64 / 8 => {
            return Err(Fault::too_many_channels(limits::ANALYSER_CHANNELS));
        }
        Some(unit) => unit as usize,
    };
    let mut channels = Vec::new();
    let channel_of_bit = (1..=8 * unit as u64)
        .map(|number| {
            channels.push(Channel::named(probes.get(&number)?));
            Some(channels.len() - 1)
        })
        .collect();
    Ok((
        Session {
            period: ini.period()?,
            unit,
            channel_of_bit,
            parts: Vec::new(),
        },
        channels,
    ))
}

impl Reader for Session {
    fn start(&self, source: &Source, sink: &mut Sink) -> Result<Box<dyn Pass + '_>> {
        let mut mask = vec![0; self.unit];
        for (bit, channel) in self.channel_of_bit.iter().enumerate() {
            mask[bit / 8] |=
                u8::from(channel.is_some_and(|channel| sink.wants(channel))) << (bit % 8);
        }
        let mask = mask.repeat(STRIDE);
        let bits_of_sample = |sample| {
            // A probe that is switched off is never wanted.
            let channels = self
                .channel_of_bit
                .iter()
                .map(|channel| channel.unwrap_or(0) as u16);
            channels.map(move |channel| Bit { sample, channel })
        };
        Ok(Box::new(Scan {
            session: self,
            unpacker: Unpacker::new(source, &self.parts),
            buffer: vec![0; self.unit + BLOCK.next_multiple_of(mask.len())],
            mask,
            bits: (0..STRIDE as u16).flat_map(bits_of_sample).collect(),
            first_sample: 0,
            filled: 0,
            scanned: 0,
        }))
    }
}

/// What a bit of the [mask](Scan::mask) stands for. Looking it up is quicker than dividing.
#[derive(Clone, Copy)]
struct Bit {
    sample: u16,
    channel: u16,
}

/// Finds changes by comparing a block with itself one sample earlier.
struct Scan<'a> {
    session: &'a Session,
    unpacker: Unpacker<'a>,
    /// The sample before the block, and then the block.
    buffer: Vec<u8>,
    /// The wanted bits, repeated to fill a whole number of samples and of strides.
    mask: Vec<u8>,
    bits: Vec<Bit>,
    first_sample: u64,
    /// Bytes in the block.
    filled: usize,
    scanned: usize,
}

impl Scan<'_> {
    fn next_block(&mut self) -> Result<()> {
        let unit = self.session.unit;
        self.first_sample += (self.filled / unit) as u64;
        self.buffer.copy_within(self.filled..self.filled + unit, 0);
        let (before, block) = self.buffer.split_at_mut(unit);
        self.filled =
            read_up_to(&mut self.unpacker, block).map_err(|error| self.unpacker.blame(error))?;
        self.scanned = 0;
        if self.first_sample == 0 {
            // So that every channel seems to change to its opening level.
            before
                .iter_mut()
                .zip(block)
                .for_each(|(before, first)| *before = !*first);
        }
        // The last sample is repeated to fill the last stride.
        for at in self.filled..self.filled.next_multiple_of(STRIDE) {
            self.buffer[at + unit] = self.buffer[at];
        }
        Ok(())
    }

    /// Reports the bits that differ in the stride at `offset` in the block.
    #[inline]
    fn report(&self, offset: usize, differences: Words, levels: Words, sink: &mut Sink) {
        let mask_len = self.mask.len() as u32;
        let (masks_before, in_mask) = (offset as u32 / mask_len, offset as u32 % mask_len);
        let first_sample = self.first_sample + u64::from(masks_before) * STRIDE as u64;
        let (bits, _) = self.bits[8 * in_mask as usize..].as_chunks::<64>();
        for ((mut differences, levels), bits) in differences.into_iter().zip(levels).zip(bits) {
            while differences != 0 {
                let place = differences.trailing_zeros();
                differences &= differences - 1;
                let Bit { sample, channel } = bits[place as usize];
                // The time of the last sample was in range when the file was opened.
                let time = self.session.period.times(first_sample + u64::from(sample)) as Picos;
                sink.push_changed(time, channel.into(), Level::from(levels >> place & 1 == 1));
            }
        }
    }
}

impl Pass for Scan<'_> {
    fn read_some(&mut self, sink: &mut Sink) -> Result<bool> {
        if self.scanned >= self.filled {
            self.next_block()?;
        }
        let end = self.filled.next_multiple_of(STRIDE);
        let (earlier, _) = self.buffer[self.scanned..end].as_chunks::<STRIDE>();
        let (later, _) = self.buffer[self.session.unit + self.scanned..].as_chunks::<STRIDE>();
        let (masks, _) = self.mask.as_chunks::<STRIDE>();
        let masks = masks
            .iter()
            .cycle()
            .skip(self.scanned / STRIDE % masks.len());
        let mut offset = self.scanned;
        for ((earlier, later), mask) in earlier.iter().zip(later).zip(masks) {
            let (earlier, later, mask) = (words(earlier), words(later), words(mask));
            let differences: Words = std::array::from_fn(|i| (earlier[i] ^ later[i]) & mask[i]);
            let start = offset;
            offset += STRIDE;
            if differences.iter().fold(0, |any, word| any | word) != 0 {
                self.report(start, differences, later, sink);
                if sink.is_full() {
                    break;
                }
            }
        }
        self.scanned = offset;
        let samples = self.first_sample + (offset.min(self.filled) / self.session.unit) as u64;
        sink.ends_no_sooner_than(self.session.period.time_of(samples)?);
        Ok(self.filled > 0)
    }
}

#[inline]
fn words(stride: &[u8; STRIDE]) -> Words {
    let (words, _) = stride.as_chunks();
    std::array::from_fn(|i| u64::from_le_bytes(words[i]))
}
