//! Finds a parallel bus among some lines: a capture's channels, or an expander's outputs.

use std::cmp::Reverse;

use itertools::Itertools;
use textlcd_sim::Pin;
use textlcd_spec::BusWidth;

use super::{
    distorted::Examiner,
    hints::Hints,
    line::Line,
    reading::Oddity,
    score::{Part, Score},
    search::{Scored, Search, best},
    second_strobe,
    shape::{self, looks_like_strobe},
    strobes::{FEWEST_FOLLOWERS, Strobes},
    traffic::{self, Excerpt},
    weights::{
        belief::{NAMED_PIN, SPARE_LINES},
        shape::{START_UP, STROBE, TRUE_STROBE},
        verdict::*,
    },
};
use crate::pins::Wires;

/// How many lines are tried as E in one look, likeliest first.
const MOST_STROBE_LINES: usize = 8;
/// Fewer strobes than this are too few for a line that nothing else points to.
const FEWEST_STROBES: usize = 4;
/// Enough different strobes to tell what is missing from them.
const FAIR_SAMPLE: usize = 24;
/// A fault takes evidence with it, and after so many strobes more of them will not bring it back.
const LASTING: usize = 512;

/// A way to read the lines as a parallel bus.
#[derive(Clone, Debug)]
pub struct Fit {
    pub wires: Wires,
    /// The evidence with the hints added: what readings are ranked by.
    pub score: Score,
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
    let may_strobe = |&e: &usize| {
        hints.fixed.allows(Pin::E, e)
            && lines[e].edge_count() >= 2
            && (is_expected(e) || hints.is_expander || shape::may_latch(e, lines))
    };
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
            is_expected(strobes.e)
                || (strobes.followers() >= FEWEST_FOLLOWERS
                    && strobes.times.len() >= FEWEST_STROBES)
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
            .min_by(|a, b| b.score.bits().total_cmp(&a.score.bits()));
        if best.as_ref().is_some_and(|best| best.is_settled) {
            break;
        }
    }
    let fit = best?;
    let (wires, rival) = second_strobe::add(fit.wires, lines, hints);
    let rival = if wires[Pin::E2].is_some() {
        rival
    } else {
        fit.rival
    };
    Some(Fit {
        wires,
        rival,
        ..fit
    })
}

/// One line as E, and all that it takes to judge the wires that it may latch.
struct Trial<'a> {
    strobes: &'a Strobes,
    lines: &'a [Line],
    hints: &'a Hints,
    excerpt: &'a Excerpt,
    search: Search<'a>,
    examiner: Examiner<'a>,
}

fn fit(strobes: &Strobes, lines: &[Line], hints: &Hints) -> Option<Fit> {
    let excerpt = strobes.excerpt();
    let trial = Trial {
        strobes,
        lines,
        hints,
        excerpt: &excerpt,
        search: Search::new(strobes, &excerpt, hints),
        examiner: Examiner::new(strobes, hints),
    };
    Some(trial.judge(trial.likeliest()?))
}

impl Trial<'_> {
    fn likeliest(&self) -> Option<Wires> {
        let Self {
            search,
            examiner,
            hints,
            ..
        } = self;
        if hints.fixed.has_whole_bus() {
            // At most R/W is left to find.
            return Some(
                search
                    .climb(
                        search.score(
                            hints
                                .fixed
                                .wires
                                .with(Pin::E2, None)
                                .with(Pin::Backlight, None),
                        ),
                    )
                    .wires,
            );
        }
        let preset = search.preset();
        let near = preset.map(|preset| search.climb(preset));
        let as_named = near.filter(|near| hints.preset_like(&near.wires).is_some());
        if let Some(sound) = as_named.filter(|named| self.is_sound(&named.wires)) {
            return Some(sound.wires);
        }
        // A known board stands unless its own traffic speaks against it.
        let has_same_data =
            |board: &Wires, near: &Wires| Pin::DATA.iter().all(|&pin| board[pin] == near[pin]);
        if let Some((board, near)) = preset.zip(near).filter(|_| hints.is_expander)
            && has_same_data(&board.wires, &near.wires)
            && examiner.is_sound(&board.wires)
        {
            return Some(board.wires);
        }
        if let Some(preset) = preset.filter(|preset| examiner.has_lost_a_line(&preset.wires)) {
            return Some(preset.wires);
        }
        let found =
            best(near.into_iter().chain(search.everywhere())).map(|found| self.retried(found));
        let expected = as_named.or(preset).map(|expected| expected.wires);
        let Some(found) = found else {
            return self
                .without_rs()
                .filter(|wires| self.shape(wires) >= STROBE)
                .and_then(|wires| examiner.search(&wires))
                .or(expected);
        };
        let overrules = |named: &Wires| {
            // Text in any language is as good a reason to keep the names as English is to doubt them.
            let evidence = |wires: &Wires| examiner.explain(wires).evidence;
            let of_names = evidence(named);
            hints.preset_like(&found).is_some()
                || evidence(&found)
                    >= AGAINST_NAMES.clamp(of_names - TIE, of_names + AHEAD_OF_NAMES)
        };
        let sound = Some(found)
            .filter(|found| self.is_sound(found) && expected.as_ref().is_none_or(overrules));
        let is_doubtful = || self.excerpt.evidence(&found) < AMPLE && !examiner.is_sound(&found);
        let is_suspect = sound.is_none() || !self.is_lively(&found) || is_doubtful();
        let may_be_faulty = expected.is_some() || self.shape(&found) >= STROBE;
        let undone = (may_be_faulty && is_suspect).then(|| examiner.search(&found));
        // Traffic that makes no sense in any order is no reason to doubt the names. Without
        // names, its initialisation is the part most likely to be intact.
        let is_no_worse =
            |other: &Wires| !expected.is_some_and(|named| self.starts_better(&named, other));
        (undone.flatten().filter(is_no_worse))
            .or(sound.filter(is_no_worse))
            .or(expected)
            .or_else(|| self.by_start_up(&found))
            .or(Some(found))
    }

    /// Whether one reading has a display's start-up, and another spoils it. No later text outweighs that.
    fn starts_better(&self, one: &Wires, other: &Wires) -> bool {
        let head = self.excerpt.head().unwrap_or(self.excerpt);
        head.starts_up(one) && head.evidence(one) > head.evidence(other).max(0.0) + BETTER_START_UP
    }

    /// Any wires to start from, where there are too few lines for a bus.
    fn without_rs(&self) -> Option<Wires> {
        let lines = self.strobes.columns.iter().map(|column| column.line);
        let pins = Pin::DATA[4..].iter().copied().chain([Pin::Rs]);
        let wires: Wires = pins.zip(lines).chain([(Pin::E, self.strobes.e)]).collect();
        (wires[Pin::Rs].is_some() && self.hints.fixed.agrees_with(&wires)).then_some(wires)
    }

    /// Climbs over eight wires often end on a false summit, so a low one calls for more of them.
    fn retried(&self, found: Scored) -> Wires {
        let is_doubtful = found.wires.width() == BusWidth::Eight
            && (0.0..AMPLE).contains(&self.excerpt.evidence(&found.wires));
        let other = is_doubtful
            .then(|| self.search.over_eight_again())
            .flatten();
        best([found].into_iter().chain(other))
            .unwrap_or(found)
            .wires
    }

    fn by_start_up(&self, found: &Wires) -> Option<Wires> {
        let starts_up = self.shape(found) >= STROBE && shape::starts_up(self.strobes);
        let head = self.excerpt.head().filter(|_| starts_up)?;
        Some(
            Search::new(self.strobes, head, self.hints)
                .everywhere()?
                .wires,
        )
    }

    fn shape(&self, wires: &Wires) -> f32 {
        let (is_expander, is_repetitive) = (self.hints.is_expander, self.excerpt.is_repetitive());
        shape::evidence(wires, self.strobes, self.lines, is_expander, is_repetitive)
    }

    /// Whether its traffic is too much like a display's to be luck.
    fn is_sound(&self, wires: &Wires) -> bool {
        let needed = ENOUGH + SOUND_PER_STROBE * self.excerpt.len() as f32;
        self.excerpt.evidence(wires) + self.shape(wires).clamp(0.0, SOUND_BY_SHAPE) >= needed
    }

    /// Whether all of its lines move. One that has not moved yet may be any grounded probe.
    fn is_lively(&self, wires: &Wires) -> bool {
        (wires.latched_pins()).all(|pin| wires[pin].is_some_and(|line| self.excerpt.varies(line)))
    }

    fn judge(&self, found: Wires) -> Fit {
        let Self {
            strobes,
            lines,
            hints,
            excerpt,
            search,
            ..
        } = self;
        let mut wires = found;
        let preset = hints.preset_like(&wires);
        // An R/W that is high when it should be low is a fault to report, not a line to leave out.
        if let Some(rw) = preset.and_then(|preset| preset[Pin::Rw])
            && wires[Pin::Rw].is_none()
            && hints.fixed.allows(Pin::Rw, rw)
        {
            wires[Pin::Rw] = Some(rw);
        }
        let is_borne_out =
            |&(pin, line): &(Pin, usize)| hints.is_named(pin, line) && lines[line].edge_count() > 0;
        let named = wires.iter().filter(is_borne_out).count();
        let shape = self.shape(&wires);
        let is_shaped = shape >= STROBE;
        let is_distorted = (is_shaped || preset.is_some()) && self.examiner.is_distorted(&found);
        let (mut score, mut of_traffic) = (
            search.score(found).score,
            excerpt.evidence_of_display(&found),
        );
        if is_distorted {
            of_traffic = of_traffic.max(self.examiner.explain(&found).evidence);
            score = search.prior(&found).plus(Part::Traffic, of_traffic);
        }
        let mut evidence = of_traffic + NAMED_PIN * named as f32;
        // A fault can turn every byte to garbage, and leave only the shape to go by.
        let is_plain = traffic::is_plain(&excerpt.samples(&wires), wires.width());
        if is_shaped && shape::starts_up(strobes) {
            evidence = evidence.max(0.0) + START_UP;
        } else if preset.is_none()
            && named == 0
            && !is_plain
            && !self.examiner.is_believable(&found, of_traffic)
        {
            evidence = evidence.min(0.0);
        }
        evidence += shape - luck(&wires, strobes, hints, is_shaped);
        let is_strobe = is_shaped || (preset.is_some() && of_traffic > 0.0);

        let runner_up = search.runner_up(found).filter(|_| !is_distorted);
        let margin = runner_up.map(|other| score.bits() - other.score.bits());
        let score = margin.map_or(score, |margin| score.ahead_by(margin));
        let is_given = hints.fixed.has_whole_bus();
        let is_lasting_fault = is_distorted && is_strobe && strobes.times.len() >= LASTING;
        Fit {
            wires,
            score: score.plus(Part::Shape, if is_strobe { TRUE_STROBE } else { 0.0 }),
            evidence,
            is_settled: match preset {
                _ if is_given || is_lasting_fault => true,
                Some(_) => evidence >= CONVINCING || (is_strobe && evidence >= AMPLE),
                None if is_distorted => evidence >= AMPLE,
                None => evidence >= CONVINCING && is_strobe && self.is_lively(&wires),
            },
            is_expected: preset.is_some()
                || wires
                    .latched_pins()
                    .all(|pin| hints.fixed.wires[pin].is_some()),
            is_plain: is_shaped && is_plain,
            rival: runner_up
                .filter(|_| margin < Some(TIE))
                .map(|other| other.wires),
            oddity: oddity(&wires, excerpt),
        }
    }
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
    let choice = pins
        * (strobes.variety as f32 / (pins + SPARE_LINES))
            .log2()
            .max(0.0);
    let order = if is_shaped { 0.0 } else { pins };
    (choice + order - hints.orderliness(wires)).max(0.0)
}
