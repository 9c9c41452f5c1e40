//! Finds the few distortions that, undone together, make the most sense of some strobes.

use std::{collections::HashMap, mem::discriminant};

use textlcd_spec::BusWidth;

use super::{
    bridged_lines, inverted_line,
    signs::{Signs, Suspect},
    stuck_line, swapped_nibbles,
};
use crate::sense::{Distortion, Odds, Sample, Sense};

/// More faults than this at once are beyond telling apart.
const MOST_AT_ONCE: usize = 2;

/// Judges strobes for sense, whatever fault on the lines has distorted them.
#[derive(Debug)]
pub struct Explainer {
    width: BusWidth,
    odds: HashMap<Vec<Distortion>, Odds>,
}

/// The best account of some strobes.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(super) distortions: Vec<Distortion>,
    /// The bits by which a display behind those distortions accounts for the lines better than
    /// noise does.
    pub evidence: f32,
}

impl Explanation {
    /// Whether the strobes make the most sense as they are.
    pub fn is_sound(&self) -> bool {
        self.distortions.is_empty()
    }

    /// Whether the host's bytes can only be guessed.
    pub fn loses_bits(&self) -> bool {
        (self.distortions.iter()).any(|distortion| distortion.loses_bits())
    }
}

/// Every suspect that leaves the wires in their order.
pub(super) fn usual_suspects(signs: &Signs) -> Vec<Suspect> {
    (stuck_line::suspects(signs).into_iter())
        .chain(bridged_lines::suspects(signs))
        .chain([inverted_line::SUSPECT])
        .chain(swapped_nibbles::suspects(signs))
        .collect()
}

/// A serial port has no data lines to go wrong, but it has RS.
pub(super) fn serial_suspects(signs: &Signs) -> Vec<Suspect> {
    let mut suspects = usual_suspects(signs);
    suspects.retain(|suspect| suspect.distortion.is_of_rs_alone());
    suspects
}

impl Explainer {
    /// For a bus of this width.
    pub fn new(width: BusWidth) -> Self {
        Self {
            width,
            odds: HashMap::new(),
        }
    }

    /// The best account that leaves the wires in their order.
    pub fn explain(&mut self, samples: &[Sample]) -> Explanation {
        self.search(samples, &usual_suspects(&Signs::of(samples, self.width)))
    }

    /// The same for the bytes of a serial port.
    pub fn explain_serial(&mut self, samples: &[Sample]) -> Explanation {
        self.search(samples, &serial_suspects(&Signs::of(samples, self.width)))
    }

    /// The strobes that the host most likely sent.
    pub fn undone(&mut self, samples: &[Sample], explanation: &Explanation) -> Vec<Sample> {
        if explanation.is_sound() {
            return samples.to_vec();
        }
        let words = self.odds(explanation.distortions.clone()).undone(samples);
        let undone = |(&sample, word)| Sample { word, ..sample };
        samples.iter().zip(words).map(undone).collect()
    }

    /// Adds or exchanges one suspect at a time, for as long as that pays its price.
    pub(super) fn search(&mut self, samples: &[Sample], suspects: &[Suspect]) -> Explanation {
        let mut weigh = |set: Vec<Suspect>| {
            let distortions = set.iter().map(|suspect| suspect.distortion).collect();
            let mut sense = self.odds(distortions).sense(samples);
            sense.surprise += set.iter().map(|suspect| suspect.price).sum::<f32>();
            (set, sense)
        };
        let mut best: (Vec<Suspect>, Sense) = weigh(Vec::new());
        loop {
            let neighbours = suspects.iter().flat_map(|&suspect| with(&best.0, suspect));
            let next =
                (neighbours.map(&mut weigh)).min_by(|a, b| a.1.surprise.total_cmp(&b.1.surprise));
            match next {
                Some(next) if next.1.surprise < best.1.surprise => best = next,
                _ => break,
            }
        }
        Explanation {
            distortions: best.0.iter().map(|suspect| suspect.distortion).collect(),
            evidence: best.1.of_noise - best.1.surprise,
        }
    }

    fn odds(&mut self, mut distortions: Vec<Distortion>) -> &Odds {
        distortions.sort_unstable();
        let width = self.width;
        (self.odds.entry(distortions))
            .or_insert_with_key(|distortions| Odds::new(width, distortions))
    }
}

/// The sets that have `new` beside all but at most one of `set`, and no two of a kind.
fn with(set: &[Suspect], new: Suspect) -> Vec<Vec<Suspect>> {
    if set.iter().any(|old| old.distortion == new.distortion) {
        return (set.len() > 1).then(|| vec![new]).into_iter().collect();
    }
    let is_other_kind =
        |old: &&Suspect| discriminant(&old.distortion) != discriminant(&new.distortion);
    let others: Vec<_> = set.iter().filter(is_other_kind).copied().collect();
    if others.len() < MOST_AT_ONCE {
        vec![[&others[..], &[new]].concat()]
    } else {
        others.iter().map(|&kept| vec![kept, new]).collect()
    }
}
