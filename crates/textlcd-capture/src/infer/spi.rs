//! Finds an RW1063's serial port, or a 74HC595 in front of a display.

use itertools::{Itertools, iproduct};
use textlcd_sim::{Connection, Pin, Time, Word};
use textlcd_spec::Expander;

use super::{
    backpack::{Backpack, Outputs},
    line::{Line, are_alike, gaps},
    reading::Reading,
    score::{Part, Score},
    traffic::Excerpt,
    view::View,
    weights::{
        shape::{BYTE_FRAMED, CLOCK_PHASES, NO_INSTRUCTION},
        verdict::{CONVINCING, ENOUGH, TIE},
    },
};
use crate::pins::{Device, Wires};

const BITS: usize = 8;
/// How many of the latest clocks are read.
const WINDOW: usize = 512 * BITS;
/// So many of a line's edges show how it keeps to the clock. Every line is held to every clock.
const GLANCE: usize = 128;
/// How many lines are tried for each pin.
const MOST_LINES: usize = 4;

/// The times of each byte's eight clocks.
pub type Frames = Vec<[Time; BITS]>;

/// The best reading with the clock on `sclk`. The 74HC595 takes a search, and only if `is_thorough`.
pub fn look(sclk: usize, view: &View, is_thorough: bool) -> Option<Reading> {
    let (clock, hints) = (&view.lines()[sclk], view.hints);
    let is_bursty = || {
        (are_alike(&clock.pulses(true), CLOCK_PHASES)
            || are_alike(&clock.pulses(false), CLOCK_PHASES))
            && clock.steady_period().is_none()
    };
    if clock.edge_count() < 2 * BITS
        || !hints.fixed.allows(Pin::Sclk, sclk)
        || !(is_bursty() || (is_thorough && hints.is_named(Pin::Sclk, sclk)))
    {
        return None;
    }
    let port = Port {
        sclk,
        clocks: clock.edges_to(true),
        view,
    };
    let may_be = |device| view.request.device.is_none_or(|given| given == device);
    let native = may_be(Device::Spi).then(|| port.native()).flatten();
    if native.as_ref().is_some_and(|reading| reading.is_settled) || !is_thorough {
        return native;
    }
    let shifted = may_be(Device::Backpack(Expander::Hc595))
        .then(|| port.shift_register())
        .flatten();
    Reading::best(native.into_iter().chain(shifted))
}

struct Port<'a> {
    sclk: usize,
    clocks: Vec<Time>,
    view: &'a View<'a>,
}

impl Port<'_> {
    /// The lines for a pin: those named for it, then those that pass `test`.
    fn candidates(&self, pin: Pin, test: impl Fn(&Line) -> bool) -> Vec<usize> {
        let (lines, hints) = (self.view.lines(), self.view.hints);
        (0..lines.len())
            .filter(|&line| line != self.sclk && hints.fixed.allows(pin, line))
            .sorted_by(|&a, &b| hints.belief(pin, b).total_cmp(&hints.belief(pin, a)))
            .filter(|&line| hints.is_named(pin, line) || test(&lines[line]))
            .take(MOST_LINES)
            .collect()
    }

    /// How many clocks came between each of a line's latest edges and the one before, where any did.
    fn clocks_between(&self, edges: &[Time]) -> Vec<usize> {
        let clocks_before = |&edge: &Time| self.clocks.partition_point(|&clock| clock < edge);
        let inside = edges.partition_point(|edge| clocks_before(edge) < self.clocks.len());
        let counts = edges[..inside].iter().rev().take(WINDOW).map(clocks_before);
        (counts.take_while(|&count| count > 0))
            .tuple_windows()
            .map(|(to, from)| to - from)
            .filter(|&clocks| clocks > 0)
            .take(GLANCE)
            .collect()
    }

    /// Whether a line's edges come whole bytes apart, as those of RS, a select and a latch do.
    fn keeps_to_bytes(&self, line: &Line) -> bool {
        let runs = self.clocks_between(line.edges());
        runs.iter().filter(|&clocks| clocks % BITS == 0).count() * 4 >= runs.len() * 3
    }

    /// Data changes within bytes, but no faster than the clock.
    fn data_lines(&self) -> Vec<usize> {
        let (first, last) = (self.clocks[0], self.clocks[self.clocks.len() - 1]);
        self.candidates(Pin::Sid, |line| {
            let edges = line.edges_before(last) - line.edges_before(first);
            (self.clocks.len() / 16..=2 * self.clocks.len()).contains(&edges)
                && !self.keeps_to_bytes(line)
        })
    }

    fn native(&self) -> Option<Reading> {
        let (lines, hints) = (self.view.lines(), self.view.hints);
        let moves = |line: &Line| line.edge_count() > 0;
        let mut registers =
            self.candidates(Pin::Rs, |line| moves(line) && self.keeps_to_bytes(line));
        registers.extend(self.candidates(Pin::Rs, |line| !moves(line)));
        registers.first()?;
        let selects = self.candidates(Pin::Csb, |line| moves(line) && self.keeps_to_bytes(line));
        let selects = selects.into_iter().map(Some).chain([None]);

        let mut readings = Vec::new();
        for (csb, sid, rs) in iproduct!(selects, self.data_lines(), registers.into_iter().unique())
        {
            let wires = Wires::default()
                .with(Pin::Sclk, self.sclk)
                .with(Pin::Csb, csb)
                .with(Pin::Sid, sid)
                .with(Pin::Rs, rs);
            if !wires.iter().map(|wire| wire.1).all_unique() || !hints.fixed.agrees_with(&wires) {
                continue;
            }
            let Some(Framing {
                bytes, evidence, ..
            }) = framing(&wires, lines, WINDOW)
            else {
                continue;
            };
            let named = wires
                .iter()
                .filter(|&(pin, line)| hints.is_named(pin, line))
                .count();
            let unusual = if bytes.iter().all(|byte| byte.1.rs()) {
                NO_INSTRUCTION
            } else {
                0.0
            };
            let names = wires
                .iter()
                .map(|(pin, line)| hints.belief(pin, line))
                .sum();
            let score = evidence.plus(Part::Shape, unusual).plus(Part::Names, names);
            let is_given =
                hints.fixed.wires[Pin::Sid].is_some() || self.view.request.device.is_some();
            // Any SPI display has a clock, data and a D/C pin, but few call the data SID.
            if is_given
                || score.bits() >= ENOUGH
                || (named >= 3
                    && hints.is_named(Pin::Rs, rs)
                    && self.view.channels[sid]
                        .name()
                        .signal()
                        .to_ascii_lowercase()
                        .contains("sid"))
            {
                readings.push((
                    Reading::new(
                        Connection::Spi,
                        wires,
                        score,
                        evidence.bits() >= CONVINCING || self.view.request.gives_every_channel(),
                    ),
                    bytes,
                ));
            }
        }
        readings.sort_by(|a, b| b.0.score.bits().total_cmp(&a.0.score.bits()));
        let ((best, bytes), others) = readings.split_first()?;
        let runner_up = others
            .iter()
            .find(|(_, others)| others != bytes)
            .map(|other| &other.0);
        let rival = runner_up.filter(|other| other.score.bits() > best.score.bits() - TIE);
        Some(Reading {
            rival: rival.map(|rival| rival.hookup),
            ..Reading::best([best].into_iter().chain(runner_up).cloned())?
        })
    }

    fn shift_register(&self) -> Option<Reading> {
        let (lines, request) = (self.view.lines(), self.view.request);
        let latches = self.candidates(Pin::Csb, |line| {
            let runs = self.clocks_between(&line.edges_to(true));
            runs.iter().filter(|&&clocks| clocks == BITS).count() * 2 > runs.len().max(4)
        });
        let read = |(latch, sid): (usize, usize)| {
            let bus = Wires::default()
                .with(Pin::Sclk, self.sclk)
                .with(Pin::Csb, latch)
                .with(Pin::Sid, sid);
            (latch != sid && self.view.hints.fixed.agrees_with(&bus)).then_some(())?;
            let backpack = Backpack {
                expander: Expander::Hc595,
                address: 0,
                bus,
            };
            backpack.read(
                &shifted_outputs(&bus, lines),
                request,
                request.device.is_some(),
            )
        };
        Reading::best(iproduct!(latches, self.data_lines()).filter_map(read))
    }
}

/// One way to divide the clocks into bytes.
pub struct Framing {
    /// The time of each byte's last clock, and what it carried.
    pub bytes: Vec<(Time, Word)>,
    /// The last clock before the first byte, which is a cut byte's if the capture began in one.
    pub cut_byte_end: Option<Time>,
    evidence: Score,
}

/// The likeliest division of the last `most` clocks. A select line shows where bytes begin. Before
/// its first edge, or without one, the pauses and the traffic must.
pub fn framing(wires: &Wires, lines: &[Line], most: usize) -> Option<Framing> {
    let (sid, rs) = (&lines[wires[Pin::Sid]?], &lines[wires[Pin::Rs]?]);
    let grounded = Line::default();
    let select = wires[Pin::Csb].map_or(&grounded, |csb| &lines[csb]);
    let mut clocks = lines[wires[Pin::Sclk]?].edges_to(true);
    clocks.retain(|&clock| !select.level_after(select.edges_before(clock)));
    let is_from_start = clocks.len() <= most;
    let clocks = &clocks[clocks.len().saturating_sub(most)..];

    let mut bursts = clocks.chunk_by(|&a, &b| select.edges_before(a) == select.edges_before(b));
    let first = bursts.next()?;
    let later: Frames = bursts
        .flat_map(|burst| burst.as_chunks().0)
        .copied()
        .collect();
    let phases = match (
        is_from_start && select.edges_before(first[0]) > 0,
        later.is_empty(),
    ) {
        (true, _) => 0..1,
        (_, false) => first.len() % BITS..first.len() % BITS + 1,
        _ => 0..BITS.min(first.len()),
    };
    let framed = |phase: usize| {
        let frames = [first[phase..].as_chunks().0, &later].concat();
        let byte = |clocks: &[Time; BITS]| {
            let byte = sid
                .levels_before(clocks)
                .into_iter()
                .fold(0, |byte, bit| byte << 1 | u8::from(bit));
            let last = clocks[BITS - 1];
            (last, Word::new(rs.level_after(rs.edges_before(last)), byte))
        };
        let bytes = frames.iter().map(byte).collect_vec();
        let evidence = Score::of(Part::Traffic, Excerpt::evidence_of_bytes(&bytes));
        let shape = f32::from(pauses_between(&frames)) + f32::from(!later.is_empty());
        Framing {
            bytes,
            cut_byte_end: phase.checked_sub(1).map(|last| first[last]),
            evidence: evidence.plus(Part::Shape, BYTE_FRAMED * shape),
        }
    };
    let framings = phases
        .map(framed)
        .filter(|framing| !framing.bytes.is_empty());
    framings.min_by(|a, b| b.evidence.bits().total_cmp(&a.evidence.bits()))
}

/// How often the clocks between two edges of a select line, or of RS, are no whole number of bytes.
pub fn broken_frames(sclk: &Line, frames: &Line) -> usize {
    let clocks = sclk.edges_to(true);
    let counts = frames
        .edges()
        .iter()
        .map(|&edge| clocks.partition_point(|&clock| clock < edge));
    counts
        .tuple_windows()
        .filter(|(from, to)| (to - from) % BITS != 0)
        .count()
}

/// Whether the clock mostly waits longer between bytes than within them.
fn pauses_between(frames: &Frames) -> bool {
    let pauses = frames.windows(2).filter(|pair| {
        let between = (pair[1][0] - pair[0][BITS - 1]).as_ps();
        gaps(&pair[0]).all(|within| within < between)
    });
    pauses.count() * 2 > frames.len()
}

/// A 74HC595 shows the last eight bits shifted in whenever its latch rises.
pub fn shifted_outputs(bus: &Wires, lines: &[Line]) -> Vec<Outputs> {
    let [Some(sclk), Some(sid), Some(latch)] = [Pin::Sclk, Pin::Sid, Pin::Csb].map(|pin| bus[pin])
    else {
        return Vec::new();
    };
    let clocks = lines[sclk].edges_to(true);
    let levels = lines[sid].levels_before(&clocks);
    let outputs = |time| {
        let byte = levels[..clocks.partition_point(|&clock| clock < time)].last_chunk::<BITS>()?;
        let bits = byte.iter().fold(0, |bits, &bit| bits << 1 | u16::from(bit));
        Some(Outputs {
            time,
            transfer_end: time,
            bits,
        })
    };
    lines[latch]
        .edges_to(true)
        .into_iter()
        .filter_map(outputs)
        .collect()
}
