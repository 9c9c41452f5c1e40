//! Finds a parallel bus among some lines: a capture's channels, or an expander's outputs.

use itertools::Itertools;
use textlcd_sim::{Pin, Time};

use super::{
    hints::Hints,
    line::{Line, are_alike, median},
    reading::{CONVINCING, ENOUGH},
    search::{Scored, Search, best},
    strobes::Strobes,
    traffic::{Column, Excerpt, Word},
    wires::Wires,
};

/// How many lines are tried as E in one look, likeliest first.
const MOST_STROBE_LINES: usize = 8;
/// The evidence in a line that looks like a strobe, whatever it latches.
const STROBE_SHAPE: f32 = 10.0;
/// The same frame over and over says little, but noise does not repeat itself.
const REFRESH: f32 = 18.0;
/// The evidence in each pin that the user named, or whose name the traffic bears out.
const NAMED_PIN: f32 = 5.0;

/// Text gives some two bits of evidence a strobe. Much less than that may be luck.
const SOUND_PER_STROBE: f32 = 0.2;

/// A way to read the lines as a parallel bus.
#[derive(Clone, Debug)]
pub struct Fit {
    pub wires: Wires,
    /// The evidence with the hints added: what readings are ranked by.
    pub score: f32,
    pub evidence: f32,
    /// Whether a preset or the user gave all of it.
    pub is_expected: bool,
    /// Whether every line moves, so that more traffic would not tell any from a grounded probe.
    pub is_lively: bool,
    pub rival: Option<Wires>,
}

/// The best reading with E on one of `candidates`.
pub fn find(lines: &[Line], candidates: &[usize], hints: &Hints) -> Option<Fit> {
    let is_expected = |e| {
        hints.is_named(Pin::E, e) || hints.presets.iter().any(|preset| preset[Pin::E] == Some(e))
    };
    let may_strobe = |&e: &usize| hints.fixed.allows(Pin::E, e) && lines[e].edge_count() >= 2;
    let candidates = (candidates.iter().copied().filter(may_strobe))
        .sorted_by_cached_key(|&e| (!is_expected(e), !looks_like_strobe(&lines[e])))
        .unique_by(|&e| (lines[e].level_after(0), lines[e].edges()))
        .map(|e| Strobes::of(e, lines, hints))
        .filter(|strobes| {
            is_expected(strobes.e) || (strobes.followers() >= 3 && strobes.times.len() >= 4)
        })
        .take(MOST_STROBE_LINES);

    let mut best: Option<Fit> = None;
    let fits = candidates.filter_map(|strobes| fit(&strobes, lines, hints));
    for fit in fits.filter(|fit| fit.is_expected || fit.evidence >= ENOUGH) {
        if best.as_ref().is_none_or(|best| fit.score > best.score) {
            let is_final = fit.evidence >= CONVINCING;
            best = Some(fit);
            if is_final {
                break;
            }
        }
    }
    best.map(|fit| with_second_strobe(fit, lines, hints))
}

fn fit(strobes: &Strobes, lines: &[Line], hints: &Hints) -> Option<Fit> {
    let excerpt = strobes.excerpt();
    let search = Search::new(strobes, &excerpt, hints);
    let shape = match (
        looks_like_strobe(&lines[strobes.e]),
        excerpt.is_repetitive(),
    ) {
        (false, _) => 0.0,
        (true, false) => STROBE_SHAPE,
        (true, true) => STROBE_SHAPE + REFRESH,
    };
    let is_sound = |found: &Scored| {
        excerpt.evidence(&found.wires) + shape >= ENOUGH + SOUND_PER_STROBE * excerpt.len() as f32
    };
    let preset = search.preset();
    let found = match preset.map(|preset| search.climb(preset)) {
        Some(near) if hints.preset_like(&near.wires).is_some() && is_sound(&near) => near,
        near => {
            let found = best(near.into_iter().chain(search.everywhere()))?;
            // Traffic that makes no sense in any order is no reason to doubt the names.
            preset.filter(|_| !is_sound(&found)).unwrap_or(found)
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
    let named = wires
        .iter()
        .filter(|&(pin, line)| hints.is_named(pin, line))
        .count();
    Some(Fit {
        wires,
        score: found.score + shape,
        evidence: excerpt.evidence(&found.wires) + shape + NAMED_PIN * named as f32,
        is_expected: preset.is_some() || wires.latched_pins().all(is_given),
        is_lively: wires
            .latched_pins()
            .all(|pin| wires[pin].is_some_and(|line| excerpt.varies(line))),
        rival: search.rival(found),
    })
}

/// A strobe's pulses are alike and no longer than the gaps, and unlike a clock's they pause.
fn looks_like_strobe(line: &Line) -> bool {
    let (pulses, gaps) = (line.pulses(true), line.pulses(false));
    let (Some(pulse), Some(gap)) = (median(pulses.clone()), median(gaps)) else {
        return false;
    };
    let is_narrow = pulse < gap / 4;
    are_alike(&pulses, 90) && pulse / 2 <= gap && (is_narrow || line.steady_period().is_none())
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
