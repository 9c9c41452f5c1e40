//! Finds the few distortions that, undone together, make the most sense of some strobes.

use std::{collections::HashMap, mem::discriminant};

use textlcd_spec::BusWidth;

use super::{
    bridged_lines, high_halves, inverted_line,
    signs::{Signs, Suspect},
    stuck_line, swapped_nibbles,
};
use crate::sense::{Distortion, Odds, Sample, Sense};

/// More faults than this at once are beyond telling apart.
const MOST_AT_ONCE: usize = 2;
/// A start-up is no longer than this, and begins with a Function Set among so many first strobes.
const START_UP: usize = 32;
const OPENING: usize = 4;
/// The bits by which one usual start-up may be more surprising than another.
const LEEWAY: f32 = 3.0;
/// Random bytes take a fifth more bits as a display's than as noise. Odd but true traffic takes no
/// more than these bits and this share.
const SENSELESS: f32 = 30.0;
const SENSELESS_SHARE: f32 = 0.08;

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
    /// The bits that the lines take as noise.
    size: f32,
}

impl Explanation {
    /// Whether the strobes make the most sense as they are.
    pub fn is_sound(&self) -> bool {
        self.distortions.is_empty()
    }

    /// Whether the bytes are as unlike a display's as random ones, even with it undone.
    pub fn is_senseless(&self) -> bool {
        self.evidence < -(SENSELESS + SENSELESS_SHARE * self.size)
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

    /// The same for whole bytes of which only D4 to D7 were recorded, if the start-up allows that.
    pub fn explain_high_halves(&mut self, samples: &[Sample]) -> Option<Explanation> {
        high_halves::stays_eight_bit(samples).then(|| self.search(samples, &[high_halves::SUSPECT]))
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
        let start_up = start_up(samples);
        let as_recorded = self.sense(&[], start_up).surprise;
        let mut best = (Vec::new(), self.sense(&[], samples));
        loop {
            let mut next = None;
            for set in suspects.iter().flat_map(|&suspect| with(&best.0, suspect)) {
                let mut sense = self.sense(&set, samples);
                sense.surprise += set.iter().map(|suspect| suspect.price).sum::<f32>();
                // Text can be as odd as it likes, but no fault turns a start-up into a better one.
                if sense.surprise < next.as_ref().unwrap_or(&best).1.surprise
                    && self.sense(&set, start_up).surprise <= as_recorded + LEEWAY
                {
                    next = Some((set, sense));
                }
            }
            let Some(next) = next else { break };
            best = next;
        }
        Explanation {
            distortions: best.0.iter().map(|suspect| suspect.distortion).collect(),
            evidence: best.1.of_noise - best.1.surprise,
            size: best.1.of_noise,
        }
    }

    fn sense(&mut self, set: &[Suspect], samples: &[Sample]) -> Sense {
        let distortions = set.iter().map(|suspect| suspect.distortion).collect();
        self.odds(distortions).sense(samples)
    }

    fn odds(&mut self, mut distortions: Vec<Distortion>) -> &Odds {
        distortions.sort_unstable();
        let width = self.width;
        (self.odds.entry(distortions))
            .or_insert_with_key(|distortions| Odds::new(width, distortions))
    }
}

/// The instructions from a Function Set at the very start up to the first text, if there is one.
fn start_up(samples: &[Sample]) -> &[Sample] {
    let mut opening = samples.iter().take(OPENING);
    let Some(first) = opening.position(|sample| sample.word.sets_function()) else {
        return &[];
    };
    let later = samples[first..].iter().take(START_UP);
    &samples[first..][..later.take_while(|sample| !sample.word.rs()).count()]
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
