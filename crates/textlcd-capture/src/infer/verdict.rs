//! Reads a capture until its display is found, and says what was found in the capture's own terms.

use itertools::Itertools;
use textlcd_sim::{Connection, Pin, Time};

use super::{
    coarse,
    hints::Hints,
    line::{Line, is_high},
    reading::Reading,
    score::Score,
    seen,
    survey::{self, Survey},
    view::View,
};
use crate::{
    error::Error,
    pins::{Fixed, Hookup, Request, Wires, channel_label, names::Meaning},
    read::{Channel, Name, ReadError},
    tape::Tape,
};

/// How many channels of a large simulation are watched.
const MOST_LINES: usize = 511;

/// The likeliest reading, with its wires numbered as the capture's channels are.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub reading: Reading,
    /// Each pin that is on a channel named for another, with that other.
    pub crossed: Vec<(Pin, Pin)>,
    /// The serial clock, if the samples are too far apart to follow it.
    pub lost_clock: Option<Pin>,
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
    let is_given = |channel| request.channels.wires.pin_on(channel).is_some();
    let interest = |&channel: &usize| {
        let names = channels[channel].names().iter();
        std::cmp::Reverse((is_given(channel), names.map(telling).max()))
    };
    (0..channels.len())
        .filter(|&channel| is_given(channel) || !request.gives_every_channel())
        .sorted_by_cached_key(interest)
        .take(MOST_LINES)
        .sorted()
        .collect()
}

impl Verdict {
    /// Where nothing has to be inferred.
    pub fn known(connection: Connection, wires: Wires) -> Self {
        Self {
            reading: Reading {
                is_expected: true,
                ..Reading::new(connection, wires, Score::default(), true)
            },
            crossed: Vec::new(),
            lost_clock: None,
            other_displays: Vec::new(),
        }
    }

    /// Reads until the display is found beyond doubt, or to the end.
    pub fn reach(tape: &mut Tape, watched: &[usize], request: &Request) -> Result<Self, Error> {
        let capture = tape.capture();
        let channels = watched
            .iter()
            .map(|&channel| &capture.channels()[channel])
            .collect_vec();
        let wires =
            (request.channels.wires).renumbered(|channel| watched.binary_search(&channel).ok());
        let hints = Hints::of_channels(
            &channels,
            Fixed {
                wires,
                ..request.channels.clone()
            },
        );
        let context = View {
            all_lines: &[],
            channels: &channels,
            hints: &hints,
            request,
            resolution: None,
        };
        let (mut survey, lines) = watch(tape, watched, context)?;
        let view = View {
            all_lines: &lines,
            resolution: noise(tape),
            ..context
        };
        if !survey.is_settled() {
            survey.look_last(&view);
        }

        let found = survey
            .verdict(&view)
            .or_else(|| Some((coarse::named_bus(&view)?, Vec::new())));
        let lacks_data = |(reading, _): &(Reading, _)| {
            let unprobed = hints
                .unprobed
                .and_then(|line| reading.hookup.wires.pin_on(line));
            unprobed.is_some_and(|pin| pin != Pin::Rs)
        };
        let Some((reading, other_displays)) = found.clone().filter(|found| !lacks_data(found))
        else {
            let label = |line: usize| channel_label(capture.channels(), watched[line]);
            let partial = found.map(|(reading, _)| reading.hookup.wires);
            let mut seen = seen::describe(&view, &survey.buses, partial, label);
            if let unwatched @ 1.. = capture.channels().len() - watched.len()
                && !request.gives_every_channel()
            {
                seen.push(format!(
                    "{unwatched} more channels, which are read only if --pins names them"
                ));
            }
            seen.extend(tape.warnings().iter().map(ToString::to_string));
            let file = capture.name().to_owned();
            return Err(Error::NoTraffic { file, seen });
        };
        let renumber = |hookup: Hookup| Hookup {
            wires: hookup.wires.renumbered(|line| watched.get(line).copied()),
            ..hookup
        };
        Ok(Self {
            crossed: hints.crossed(&reading.hookup.wires, |line| lines[line].edge_count() > 1),
            lost_clock: coarse::lost_clock(&reading.hookup.wires, &view),
            reading: Reading {
                hookup: renumber(reading.hookup),
                rival: reading.rival.map(renumber),
                ..reading
            },
            other_displays,
        })
    }
}

/// Feeds the survey until it is settled or the tape ends, and returns the lines as they are then.
fn watch(
    tape: &mut Tape,
    watched: &[usize],
    context: View,
) -> Result<(Survey, Vec<Line>), ReadError> {
    let mut line_of = vec![None; tape.capture().channels().len()];
    (watched.iter().enumerate()).for_each(|(line, &channel)| line_of[channel] = Some(line));
    let mut lines = vec![Line::default(); watched.len() + 1];
    let kept = survey::edges_kept(lines.len());
    let (mut survey, mut resolution) = (Survey::default(), None);
    let mut batch = Vec::new();
    while !survey.is_settled() {
        tape.next_batch()?.clone_into(&mut batch);
        if batch.is_empty() {
            break;
        }
        for change in &batch {
            let Some(index) = line_of[change.channel] else {
                continue;
            };
            lines[index].set(change.time, is_high(change.level));
            if lines[index].edges().len() < kept {
                continue;
            }
            if lines[index].edge_count().is_power_of_two() {
                resolution = noise(tape);
            }
            let all_lines = &lines;
            survey.look(
                index,
                &View {
                    all_lines,
                    resolution,
                    ..context
                },
            );
            if survey.is_settled() {
                break;
            }
            lines[index] = lines[index].last(kept / 2);
        }
    }
    Ok((survey, lines))
}

fn noise(tape: &Tape) -> Option<Time> {
    let has_pins = tape.capture().format().has_pins();
    has_pins.then(|| tape.resolution().unwrap_or_default())
}
