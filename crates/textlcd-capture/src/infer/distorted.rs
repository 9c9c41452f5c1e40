//! Finds the wires of a bus whose bytes a fault has distorted. With a line stuck or inverted, the
//! true order of the wires reads no better than any other, until the diagnosis has undone that.

use std::cell::RefCell;

use textlcd_sim::{Explainer, Explanation, Pin};
use textlcd_spec::BusWidth;

use super::{
    hints::Hints,
    search::{Scored, Search, best},
    shape,
    strobes::Strobes,
    traffic::{self, Column, Excerpt},
    weights::{distorted::*, verdict::AMPLE},
};
use crate::pins::Wires;

/// A start-up and a screenful.
const STROBES: usize = 128;

pub struct Examiner<'a> {
    strobes: &'a Strobes,
    hints: &'a Hints,
    excerpt: Excerpt,
    explainers: RefCell<[Explainer; 2]>,
}

impl<'a> Examiner<'a> {
    pub fn new(strobes: &'a Strobes, hints: &'a Hints) -> Self {
        Self {
            strobes,
            hints,
            excerpt: strobes.first(STROBES),
            explainers: RefCell::new([BusWidth::Four, BusWidth::Eight].map(Explainer::new)),
        }
    }

    pub fn explain(&self, wires: &Wires) -> Explanation {
        let (samples, mut explainers) = (self.excerpt.samples(wires), self.explainers.borrow_mut());
        let explanation = explainers[wires.width() as usize].explain(&samples);
        let is_all_there_is = wires.width() == BusWidth::Four && self.spare_lines(wires) == 0;
        let eight = &mut explainers[BusWidth::Eight as usize];
        (is_all_there_is
            .then(|| eight.explain_high_halves(&samples))
            .flatten())
        .filter(|of_halves| of_halves.evidence > explanation.evidence)
        .unwrap_or(explanation)
    }

    /// How many lines move as a bus's do, and are none of its data lines or RS.
    fn spare_lines(&self, wires: &Wires) -> usize {
        let is_spare = |column: &&Column| {
            wires.pin_on(column.line).is_none_or(|pin| pin == Pin::Rw)
                && column.is_calm
                && self.excerpt.varies(column.line)
        };
        self.strobes.columns.iter().filter(is_spare).count()
    }

    /// Whether the bytes on these wires are a display's with nothing to undo.
    pub fn is_sound(&self, wires: &Wires) -> bool {
        let explanation = self.explain(wires);
        explanation.is_sound() && explanation.evidence > 0.0
    }

    /// Whether they are a display's once something is undone. A lost line takes much of the
    /// evidence with it, so less will do beside names or the waits of a start-up.
    pub fn is_distorted(&self, wires: &Wires) -> bool {
        let explanation = self.explain(wires);
        let is_likely = self.hints.preset_like(wires).is_some() || shape::starts_up(self.strobes);
        !explanation.is_sound()
            && explanation.evidence
                >= if is_likely {
                    DISTORTED_AS_EXPECTED
                } else {
                    DISTORTED
                }
    }

    /// Whether a bus with no names and no start-up is a display's. `as_prose` is the evidence by the
    /// measure that knows English, which random bytes reach by their framing alone. Reading only
    /// some lines of a wider bus takes more.
    pub fn is_believable(&self, wires: &Wires, as_prose: f32) -> bool {
        let of_lines = self.prior(wires).max(MOST_FOR_ODD_LINES);
        let is_unanswered = wires[Pin::Rw].is_some() && wires[Pin::Rw] != self.strobes.likely_rw;
        let in_any_language = self.explain(wires).evidence + UNANSWERED * f32::from(is_unanswered);
        let of_spare_lines = MOST_FOR_ODD_LINES * f32::from(self.spare_lines(wires) > 0);
        as_prose + of_spare_lines >= AMPLE || in_any_language + of_lines >= BELIEVABLE
    }

    /// Whether one of these wires is stuck or bridged, and no other line could take its place.
    pub fn has_lost_a_line(&self, wires: &Wires) -> bool {
        let is_still = |pin: &Pin| !wires[*pin].is_some_and(|line| self.excerpt.varies(line));
        wires.latched_pins().filter(is_still).count() <= 1
            && self.spare_lines(wires) == 0
            && self.is_distorted(wires)
            && self.explain(wires).loses_bits()
    }

    /// The wires that a fault accounts for best, if that beats `found` as it stands.
    pub fn search(&self, found: &Wires) -> Option<Wires> {
        let evidence = |wires: &Wires| self.explain(wires).evidence + self.prior(wires);
        let search = Search::new(self.strobes, &self.excerpt, self.hints).judging_by(&evidence);
        let starts = search.preset().into_iter().chain([search.score(*found)]);
        let near = starts.map(|start| search.climb(start)).collect::<Vec<_>>();
        let top = best(near.into_iter().chain(search.roughly_everywhere()))?;
        let price = FAULT_OVER_OTHER_WIRES * f32::from(self.is_sound(found));
        let is_better = top.score.bits() >= search.score(*found).score.bits() + price;
        (is_better && self.is_distorted(&top.wires)).then(|| self.spelled(top))
    }

    /// A fault can excuse almost any choice of lines, so the lines themselves must be believable.
    fn prior(&self, wires: &Wires) -> f32 {
        let Self {
            strobes,
            hints,
            excerpt,
            ..
        } = self;
        let is_real = |column: &&Column| hints.unprobed != Some(column.line);
        let is_low = |column: &&Column| !column.levels.contains(&true);
        let grounded = strobes
            .columns
            .iter()
            .filter(is_real)
            .filter(is_low)
            .count();
        let of_line =
            |column: &Column| match (wires.pin_on(column.line), excerpt.varies(column.line)) {
                (None, true) if column.is_calm && strobes.doubts[column.line] == 0.0 => UNUSED_LINE,
                (None, _) => 0.0,
                (Some(pin), _) if hints.is_named_otherwise(pin, column.line) => OTHER_NAME,
                (Some(Pin::Rs), true)
                    if changes(column) * RS_CHANGES_ONE_IN > column.levels.len() =>
                {
                    RESTLESS_RS
                }
                (Some(_), true) => 0.0,
                (Some(_), false) if is_low(&column) => GROUNDED_RW * f32::from(grounded == 1),
                // It is the fault of a shared pin to move out of step with E.
                (Some(pin), false) => {
                    let doubt = strobes.doubts[column.line];
                    doubt + SHARED_LINE * doubt.min(1.0) + RS_HIGH * f32::from(pin == Pin::Rs)
                }
            };
        strobes.columns.iter().filter(is_real).map(of_line).sum()
    }

    /// The diagnosis knows no language, so it cannot tell apart the wires that only choose the
    /// letter. Where no bits were lost, the undone text can.
    fn spelled(&self, top: Scored) -> Wires {
        let explanation = self.explain(&top.wires);
        if explanation.loses_bits() {
            return top.wires;
        }
        let evidence = |wires: &Wires| {
            let explainer = &mut self.explainers.borrow_mut()[wires.width() as usize];
            let samples = explainer.undone(&self.excerpt.samples(wires), &explanation);
            self.excerpt.information(wires) - traffic::cost(&samples, wires.width())
        };
        let search = Search::new(self.strobes, &self.excerpt, self.hints).judging_by(&evidence);
        search.climb(search.score(top.wires)).wires
    }
}

fn changes(column: &Column) -> usize {
    column
        .levels
        .windows(2)
        .filter(|pair| pair[0] != pair[1])
        .count()
}
