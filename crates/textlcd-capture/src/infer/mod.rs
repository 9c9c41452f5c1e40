//! Works out the bus, and which channel is which pin.
//!
//! [`survey`] keeps the recent edges of each channel, and offers a channel that has had enough of
//! them to [`parallel`], [`i2c`] and [`spi`] as their clock. Each proposes readings from the names
//! ([`hints`]) and from the shape of the signals, and scores them by how much the bytes look like a
//! display's ([`traffic`]). An expander's outputs are searched like a parallel bus ([`backpack`]).

pub mod backpack;
mod hints;
mod i2c;
mod line;
pub mod names;
mod opening;
mod parallel;
mod reading;
mod search;
mod seen;
mod shape;
mod spi;
mod strobes;
mod survey;
mod traffic;
mod wires;

pub use hints::Fixed;
use itertools::Itertools;
pub use opening::Opening;
pub use reading::{Hookup, Oddity, Reading};
use textlcd_sim::{Pin, Time};

use self::{
    hints::Hints,
    line::{Line, is_high},
    names::Meaning,
    survey::Survey,
};
use crate::{
    Error,
    pins::{Request, channel_label},
    read::{Channel, Name, ReadError},
    tape::Tape,
};

/// How many channels of a large simulation are watched.
const MOST_LINES: usize = 512;
/// How many changes are read ahead at first, and at most, to see how the traffic begins.
const OPENING: std::ops::RangeInclusive<usize> = 1 << 14..=1 << 19;

/// What a look has to go on.
#[derive(Clone, Copy)]
struct View<'a> {
    lines: &'a [Line],
    channels: &'a [&'a Channel],
    hints: &'a Hints,
    request: &'a Request,
    /// `None` where the waveform was drawn from a list of bytes, and has no noise.
    resolution: Option<Time>,
}

/// The likeliest reading, with its wires numbered as the capture's channels are.
#[derive(Debug)]
pub struct Verdict {
    pub reading: Reading,
    /// Pins that are on channels named for each other, and the hookup that the names describe.
    pub crossed: Option<(Vec<Pin>, Hookup)>,
    pub other_displays: Vec<u8>,
}

/// The channels worth watching: all of them, or else those whose names say most.
pub fn watched(channels: &[Channel], request: &Request) -> Vec<usize> {
    let telling = |name: &Name| {
        let meaning = Meaning::of(name.signal(), name.bit());
        let in_lcd = name.scope().to_ascii_lowercase().contains("lcd");
        (
            meaning.mentions_lcd,
            in_lcd,
            meaning.pin.is_some() || meaning.is_data,
        )
    };
    let interest = |&channel: &usize| {
        let is_given = request.channels.wires.pin_on(channel).is_some();
        std::cmp::Reverse((
            is_given,
            channels[channel].names().iter().map(telling).max(),
        ))
    };
    (0..channels.len())
        .sorted_by_cached_key(interest)
        .take(MOST_LINES)
        .sorted()
        .collect()
}

/// Reads until the display is found beyond doubt, or to the end.
pub fn survey(tape: &mut Tape, watched: &[usize], request: &Request) -> Result<Verdict, Error> {
    let capture = tape.capture();
    let channels = watched
        .iter()
        .map(|&channel| &capture.channels()[channel])
        .collect_vec();
    let mut line_of = vec![None; capture.channels().len()];
    watched
        .iter()
        .enumerate()
        .for_each(|(line, &channel)| line_of[channel] = Some(line));
    let wires = request
        .channels
        .wires
        .renumbered(|channel| line_of[channel]);
    let hints = Hints::of_channels(
        &channels,
        Fixed {
            wires,
            ..request.channels.clone()
        },
    );
    let context = View {
        lines: &[],
        channels: &channels,
        hints: &hints,
        request,
        resolution: None,
    };
    let noise = |tape: &Tape| {
        capture
            .format()
            .has_pins()
            .then(|| tape.resolution().unwrap_or_default())
    };

    let mut lines = vec![Line::default(); watched.len()];
    let kept = survey::edges_kept(lines.len());
    let mut survey = Survey::default();
    let mut resolution = None;
    while let Some(change) = tape.next_change()? {
        let Some(index) = line_of[change.channel] else {
            continue;
        };
        lines[index].set(change.time, is_high(change.level));
        if lines[index].edges().len() == kept {
            if lines[index].edge_count().is_power_of_two() {
                resolution = noise(tape);
            }
            survey.look(
                index,
                &View {
                    lines: &lines,
                    resolution,
                    ..context
                },
            );
            if survey.is_settled() {
                break;
            }
            lines[index].keep_last(kept / 2);
        }
    }
    let view = View {
        lines: &lines,
        resolution: noise(tape),
        ..context
    };
    if !survey.is_settled() {
        survey.look_last(&view);
    }

    let Some((reading, other_displays)) = survey.verdict(&view) else {
        let label = |line: usize| channel_label(capture.channels(), watched[line]);
        let mut seen = seen::describe(&view, &survey.buses, label);
        if let unwatched @ 1.. = capture.channels().len() - watched.len() {
            seen.push(format!(
                "{unwatched} more channels, which are read only if --pins names them"
            ));
        }
        seen.extend(tape.warnings().iter().map(ToString::to_string));
        return Err(Error::NoTraffic {
            file: capture.name().to_owned(),
            seen,
        });
    };
    let renumber = |hookup: Hookup| Hookup {
        wires: hookup.wires.renumbered(|line| Some(watched[line])),
        ..hookup
    };
    let crossed = hints.crossed(&reading.hookup.wires);
    Ok(Verdict {
        crossed: crossed.map(|(pins, wires)| {
            (
                pins,
                renumber(Hookup {
                    wires,
                    ..reading.hookup
                }),
            )
        }),
        reading: Reading {
            hookup: renumber(reading.hookup),
            rival: reading.rival.map(renumber),
            ..reading
        },
        other_displays,
    })
}

/// Reads ahead until it is plain how the traffic begins, and leaves the tape where it was.
pub fn opening(tape: &mut Tape, reading: &Reading) -> Result<Opening, ReadError> {
    let wires = reading.hookup.wires;
    let by_pin = wires.iter().map(|(pin, _)| (pin, pin as usize)).collect();
    let reading = Reading {
        hookup: Hookup {
            wires: by_pin,
            ..reading.hookup
        },
        ..reading.clone()
    };
    let mut count = *OPENING.start();
    loop {
        let changes = tape.peek(count)?;
        let mut lines = vec![Line::default(); wires::PIN_COUNT];
        for change in changes {
            if let Some(pin) = wires.pin_on(change.channel) {
                lines[pin as usize].set(change.time, is_high(change.level));
            }
        }
        let start = changes.first().map_or(Time::ZERO, |change| change.time);
        let opening = Opening::of(&reading, &lines, start);
        if opening.is_sure || changes.len() < count || count >= *OPENING.end() {
            return Ok(opening);
        }
        count *= 2;
    }
}
