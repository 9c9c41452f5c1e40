//! Finds a parallel bus among some lines: a capture's channels, or an expander's outputs.

use std::cmp::Reverse;

use itertools::Itertools;
use textlcd_sim::{Pin, Time};

use super::{
    hints::Hints,
    line::Line,
    reading::{CONVINCING, ENOUGH, Oddity},
    search::{Scored, Search, best},
    shape::{self, looks_like_strobe},
    strobes::Strobes,
    traffic::{self, Column, Excerpt, Word},
    wires::Wires,
};

/// How many lines are tried as E in one look, likeliest first.
const MOST_STROBE_LINES: usize = 8;
/// A line that merely happens to sample the bus can find more text on it than E does.
const TRUE_STROBE: f32 = 40.0;
/// The evidence in each pin that the user named, or whose name the traffic bears out.
const NAMED_PIN: f32 = 5.0;

/// Text gives some two bits of evidence a strobe. Much less than that may be luck.
const SOUND_PER_STROBE: f32 = 0.2;

/// Enough different strobes to tell what is missing from them.
const FAIR_SAMPLE: usize = 24;

/// A way to read the lines as a parallel bus.
#[derive(Clone, Debug)]
pub struct Fit {
    pub wires: Wires,
    /// The evidence with the hints added: what readings are ranked by.
    pub score: f32,
    pub evidence: f32,
    /// Whether a preset or the user gave all of it.
    pub is_expected: bool,
    /// Whether its strobes are clean, and every byte is one that a display would be sent.
    pub is_plain: bool,
    /// Whether more traffic is unlikely to change it. A line that has not moved yet may be any
    /// grounded probe.
    pub is_settled: bool,
    pub rival: Option<Wires>,
    pub oddity: Option<Oddity>,
}

impl Fit {
    /// Whether a line is a sound reading's data or RS, and too slow to be the E of a better one.
    fn explains(&self, line: usize, lines: &[Line]) -> bool {
        let is_slower = |e: usize| lines[line].edge_count() < lines[e].edge_count();
        self.evidence >= ENOUGH
            && self.wires.pin_on(line).is_some()
            && self.wires[Pin::E].is_some_and(is_slower)
    }
}

/// The best reading with E on one of `candidates`.
pub fn find(lines: &[Line], candidates: &[usize], hints: &Hints) -> Option<Fit> {
    let is_expected = |e| {
        hints.is_named(Pin::E, e) || hints.presets.iter().any(|preset| preset[Pin::E] == Some(e))
    };
    let may_strobe = |&e: &usize| hints.fixed.allows(Pin::E, e) && lines[e].edge_count() >= 2;
    let candidates = (candidates.iter().copied().filter(may_strobe))
        .sorted_by_cached_key(|&e| {
            (
                !is_expected(e),
                !looks_like_strobe(&lines[e]),
                Reverse(lines[e].edge_count()),
            )
        })
        .unique_by(|&e| (lines[e].level_after(0), lines[e].edges()))
        .map(|e| Strobes::of(e, lines, hints))
        .filter(|strobes| {
            is_expected(strobes.e) || (strobes.followers() >= 3 && strobes.times.len() >= 4)
        })
        .take(MOST_STROBE_LINES);

    let mut best: Option<Fit> = None;
    for strobes in candidates {
        if best
            .as_ref()
            .is_some_and(|best| best.explains(strobes.e, lines))
        {
            continue;
        }
        let fit =
            fit(&strobes, lines, hints).filter(|fit| fit.is_expected || fit.evidence >= ENOUGH);
        best = best
            .into_iter()
            .chain(fit)
            .min_by(|a, b| b.score.total_cmp(&a.score));
        if best.as_ref().is_some_and(|best| best.is_settled) {
            break;
        }
    }
    best.map(|fit| with_second_strobe(fit, lines, hints))
}

fn fit(strobes: &Strobes, lines: &[Line], hints: &Hints) -> Option<Fit> {
    let excerpt = strobes.excerpt();
    let search = Search::new(strobes, &excerpt, hints);
    let shape = |wires: &Wires| {
        shape::evidence(
            wires,
            strobes,
            lines,
            hints.is_expander,
            excerpt.is_repetitive(),
        )
    };
    let is_sound = |found: &Scored| {
        let needed = ENOUGH + SOUND_PER_STROBE * excerpt.len() as f32;
        excerpt.evidence(&found.wires) + shape(&found.wires).clamp(0.0, ENOUGH / 2.0) >= needed
    };
    let preset = search.preset();
    let near = preset.map(|preset| search.climb(preset));
    let as_named = near.filter(|near| hints.preset_like(&near.wires).is_some());
    let found = match as_named.filter(is_sound) {
        Some(sound) => sound,
        None => {
            let found = best(near.into_iter().chain(search.everywhere()))?;
            // Traffic that makes no sense in any order is no reason to doubt the names. Without
            // names, its initialisation is the part most likely to be intact.
            let by_start_up = || {
                let head = excerpt.head().filter(|_| {
                    shape(&found.wires) >= shape::STROBE && shape::starts_up(strobes)
                })?;
                Some(search.score(Search::new(strobes, head, hints).everywhere()?.wires))
            };
            if is_sound(&found) {
                found
            } else {
                as_named.or(preset).or_else(by_start_up).unwrap_or(found)
            }
        }
    };

    let mut wires = found.wires;
    let preset = hints.preset_like(&wires);
    // An R/W that is high when it should be low is a fault to report, not a line to leave out.
    if let Some(rw) = preset.and_then(|preset| preset[Pin::Rw])
        && wires[Pin::Rw].is_none()
        && hints.fixed.allows(Pin::Rw, rw)
    {
        wires[Pin::Rw] = Some(rw);
    }
    let is_given = |pin| hints.fixed.wires[pin].is_some();
    let is_borne_out =
        |&(pin, line): &(Pin, usize)| hints.is_named(pin, line) && lines[line].edge_count() > 0;
    let named = wires.iter().filter(is_borne_out).count();
    let shape = shape(&wires);
    let of_traffic = excerpt.evidence_of_display(&found.wires);
    let is_shaped = shape >= shape::STROBE;
    let mut evidence = of_traffic + NAMED_PIN * named as f32;
    // A fault can turn every byte to garbage, and leave only the shape to go by.
    if is_shaped && shape::starts_up(strobes) {
        evidence = evidence.max(0.0) + shape::START_UP;
    }
    evidence += shape - luck(&wires, strobes, hints, is_shaped);
    let is_strobe = is_shaped || (preset.is_some() && of_traffic > 0.0);
    let is_lively = wires
        .latched_pins()
        .all(|pin| wires[pin].is_some_and(|line| excerpt.varies(line)));
    Some(Fit {
        wires,
        score: found.score + if is_strobe { TRUE_STROBE } else { 0.0 },
        evidence,
        is_settled: match preset {
            Some(_) => evidence >= CONVINCING || (is_strobe && evidence >= 2.0 * ENOUGH),
            None => evidence >= CONVINCING && is_strobe && is_lively,
        },
        is_expected: preset.is_some() || wires.latched_pins().all(is_given),
        is_plain: is_shaped && traffic::is_plain(&excerpt.strobes(&wires), wires.width()),
        rival: search.rival(found),
        oddity: oddity(&wires, &excerpt),
    })
}

fn oddity(wires: &Wires, excerpt: &Excerpt) -> Option<Oddity> {
    // On eight wires, the high nibble may be the same in every character.
    let is_stuck = |pin: &Pin| wires[*pin].is_some_and(|line| !excerpt.varies(line));
    let stuck = wires
        .latched_pins()
        .take(4)
        .find(is_stuck)
        .map(Oddity::Stuck);
    let is_garbled = || excerpt.evidence(wires) < -SOUND_PER_STROBE * excerpt.len() as f32;
    stuck
        .or_else(|| is_garbled().then_some(Oddity::Garbled))
        .filter(|_| excerpt.len() >= FAIR_SAMPLE)
}

/// The evidence that comes by chance: from having many more lines than pins to choose from, and
/// from trying every order of lines that are not plainly a bus.
fn luck(wires: &Wires, strobes: &Strobes, hints: &Hints, is_shaped: bool) -> f32 {
    let pins = wires.latched_pins().count() as f32;
    let choice = pins * (strobes.variety as f32 / (pins + 3.0)).log2().max(0.0);
    let order = if is_shaped { 0.0 } else { pins };
    (choice + order - hints.orderliness(wires)).max(0.0)
}

/// A 40x4 has a second E, which latches other traffic from the same lines.
fn with_second_strobe(mut fit: Fit, lines: &[Line], hints: &Hints) -> Fit {
    let Some(e) = fit.wires[Pin::E].filter(|_| !hints.fixed.settles(Pin::E2)) else {
        fit.wires[Pin::E2] = hints.fixed.wires[Pin::E2];
        return fit;
    };
    let text_of = |strobe: usize| -> Vec<(Time, Word)> {
        let (times, excerpt) = latched(&lines[strobe], &fit.wires, lines);
        let words = excerpt
            .strobes(&fit.wires)
            .into_iter()
            .map(|strobe| strobe.word);
        times
            .into_iter()
            .zip(words)
            .filter(|(_, word)| word.rs())
            .collect()
    };
    let first_text = text_of(e);
    let is_second = |&line: &usize| {
        // A backpack gives E2 the bit that would be R/W.
        let wires = fit
            .wires
            .with(Pin::Rw, fit.wires[Pin::Rw].filter(|&rw| rw != line));
        if wires.pin_on(line).is_some() || !hints.fixed.allows(Pin::E2, line) {
            return false;
        }
        let is_copy = || {
            text_of(line)
                .iter()
                .map(|byte| byte.1)
                .eq(first_text.iter().map(|byte| byte.1))
        };
        hints.is_named(Pin::E2, line)
            || (lines[line].edge_count() >= 8
                && lines[line].steady_period().is_none()
                && shape::pulse_alike(&lines[e], &lines[line])
                && !is_copy()
                && Strobes::of(line, lines, hints).excerpt().evidence(&wires) >= ENOUGH / 2.0)
    };
    let Some(e2) = (0..lines.len()).find(is_second) else {
        return fit;
    };
    let upper_first = fit
        .wires
        .with(Pin::Rw, fit.wires[Pin::Rw].filter(|&rw| rw != e2))
        .with(Pin::E2, e2);
    let lower_first = upper_first.swapped(Pin::E, e2);
    let belief = |wires: &Wires| {
        let preset = hints.preset_like(wires).is_some();
        let named = wires
            .iter()
            .filter(|&(pin, line)| hints.is_named(pin, line));
        named.count() + usize::from(preset)
    };
    // With no names to go by, programs write the top rows first.
    let begins = |text: &[(Time, Word)]| text.first().map_or(Time::MAX, |byte| byte.0);
    let (kept, swapped) = (belief(&upper_first), belief(&lower_first));
    let swap = swapped > kept || (swapped == kept && begins(&text_of(e2)) < begins(&first_text));
    let (wires, other) = if swap {
        (lower_first, upper_first)
    } else {
        (upper_first, lower_first)
    };
    let rival = (swapped == kept).then_some(other);
    Fit {
        wires,
        rival,
        ..fit
    }
}

/// The times of every strobe on `e`, and what `wires` held at each.
pub fn latched(e: &Line, wires: &Wires, lines: &[Line]) -> (Vec<Time>, Excerpt) {
    let times = e.edges_to(false);
    let column = |(_, line): (Pin, usize)| Column {
        line,
        levels: lines[line].levels_before(&times),
        is_calm: true,
    };
    let excerpt = Excerpt::whole(&times, &wires.iter().map(column).collect_vec());
    (times, excerpt)
}
