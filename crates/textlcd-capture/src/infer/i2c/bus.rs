//! Tells SDA and SCL by their framing, and decodes them.

use itertools::Itertools;
use textlcd_sim::{ControlBytes, I2cDecoder, I2cEvent, PortExpander, Time, Word};
use textlcd_spec::Expander;

use crate::infer::{
    backpack::Outputs,
    line::{Line, are_alike, median},
    weights::shape::I2C_PHASES,
};

pub const USUAL_ADDRESS: u8 = 0x27;
/// The I2C specification has inputs ignore spikes of this length.
const SPIKE: Time = Time::from_ns(50);
/// Eight bits and an acknowledgement.
const CLOCKS_PER_BYTE: usize = 9;
/// With so many more broken frames than whole ones, two lines are no I2C bus.
const HOPELESS: usize = 16;

/// From a START to the next START or STOP.
#[derive(Clone, Debug)]
pub struct Transfer {
    pub address: u8,
    pub is_read: bool,
    pub is_answered: bool,
    pub bytes: Vec<(Time, u8)>,
    pub end: Time,
}

/// The longest pulse that is noise on a bus with this clock: one sample, unless the clock's own
/// pulses are nearly as short. A bus may serve other devices at ten times the speed.
pub fn glitch_limit(scl: &Line, resolution: Time) -> Time {
    let phases = [true, false].map(|level| median(scl.pulses(level)).unwrap_or_default());
    let phase = phases[0].min(phases[1]);
    // Time stamps are rounded, so a sample can come out a little longer than the resolution.
    let sample = resolution.max(SPIKE).as_ps().saturating_mul(5) / 4;
    let noise = if sample * 2 < phase { sample } else { 0 };
    Time::from_ps(noise.max(phase / 16))
}

/// How many transfers are whole bytes long, and how many are not.
#[derive(Clone, Copy, Debug)]
pub struct Frames {
    pub whole: usize,
    pub broken: usize,
}

impl Frames {
    pub fn are_i2c(self) -> bool {
        self.whole > 2 * self.broken
    }
}

/// Counts the clocks between SDA's edges while SCL is high, which are the STARTs and STOPs. Pulses
/// on SDA of `glitch` or less are left out.
pub fn frames(scl: &Line, sda: &Line, glitch: Time) -> Frames {
    let (mut whole, mut broken) = (0, 0);
    let mut start = None;
    let edges = sda.edges_without_glitches(glitch).enumerate();
    for (index, edge) in edges.skip_while(|&(_, edge)| edge < scl.known_from()) {
        let clock_edges = scl.edges_before(edge);
        if !scl.level_after(clock_edges) || scl.edges().get(clock_edges) == Some(&edge) {
            continue;
        }
        if let Some((start_index, start_edges)) = start {
            // One more clock leads up to the STOP or the repeated START.
            let clocks: usize = (clock_edges - start_edges) / 2;
            if clocks > 1 && clocks % CLOCKS_PER_BYTE == 1 && index - start_index > 1 {
                whole += 1;
            } else if clocks > 0 {
                broken += 1;
            }
        }
        if broken > whole + HOPELESS {
            break;
        }
        start = sda.level_after(index).then_some((index, clock_edges));
    }
    Frames { whole, broken }
}

/// Whether a line pulses at one pace, as a clock does and a data line that passes for one does not.
pub fn keeps_pace(scl: &Line) -> bool {
    [true, false]
        .into_iter()
        .all(|level| are_alike(&scl.pulses(level), I2C_PHASES))
}

pub fn transfers(scl: &Line, sda: &Line, glitch: Time) -> Vec<Transfer> {
    let mut transfers: Vec<Transfer> = Vec::new();
    let mut take = |time, event| match (event, transfers.last_mut()) {
        (I2cEvent::Address { address, read, ack }, _) => transfers.push(Transfer {
            address,
            is_read: read,
            is_answered: ack,
            bytes: Vec::new(),
            end: time,
        }),
        (I2cEvent::Byte { value, .. }, Some(last)) => {
            last.bytes.push((time, value));
            last.end = time;
        }
        (_, Some(last)) => last.end = time,
        (_, None) => {}
    };

    let from = scl.known_from().max(sda.known_from());
    let (mut on_scl, mut on_sda) = (scl.edges_before(from), sda.edges_before(from));
    let times = scl.edges()[on_scl..]
        .iter()
        .merge(&sda.edges()[on_sda..])
        .dedup();
    let mut decoder = I2cDecoder::new(glitch);
    decoder.feed(
        Time::MIN,
        scl.level_after(on_scl),
        sda.level_after(on_sda),
        &mut take,
    );
    for time in times {
        on_scl += usize::from(scl.edges().get(on_scl) == Some(time));
        on_sda += usize::from(sda.edges().get(on_sda) == Some(time));
        decoder.feed(
            *time,
            scl.level_after(on_scl),
            sda.level_after(on_sda),
            &mut take,
        );
    }
    decoder.advance(Time::MAX, &mut take);
    transfers
}

pub fn writes_to(address: u8, transfers: &[Transfer]) -> impl Iterator<Item = &Transfer> + Clone {
    transfers
        .iter()
        .filter(move |transfer| transfer.address == address && !transfer.is_read)
}

/// What the writes would do to an expander's outputs.
pub fn as_outputs<'a>(
    expander: Expander,
    writes: impl Iterator<Item = &'a Transfer>,
) -> Vec<Outputs> {
    let mut chip = PortExpander::mid_stream(expander);
    let mut all = Vec::new();
    for write in writes {
        chip.start();
        for &(time, byte) in &write.bytes {
            chip.write(byte);
            all.extend(chip.outputs().map(|bits| Outputs {
                time,
                transfer_end: write.end,
                bits,
            }));
        }
    }
    all
}

/// What the writes would mean to a controller with an I2C port of its own.
pub fn as_native<'a>(writes: impl Iterator<Item = &'a Transfer>) -> Vec<(Time, Word)> {
    let mut port = ControlBytes::default();
    let mut all = Vec::new();
    for write in writes {
        port.start();
        for &(time, byte) in &write.bytes {
            all.extend(
                port.write(byte)
                    .map(|(rs, byte)| (time, Word::new(rs, byte))),
            );
        }
    }
    all
}
