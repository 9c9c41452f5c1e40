//! Finds a stretch of the traffic in which lines that have worked keep still, to its harm.

use std::ops::Range;

use textlcd_spec::BusWidth;

use super::signs::{Signs, pins_of};
use crate::{
    Pin, Word,
    sense::{Distortion, Odds, Sample},
};

/// A line may keep still for fewer bytes than this in any text.
const SHORTEST: usize = 12;
/// Only so many of its strobes are judged.
const LONGEST: usize = 512;
/// The bits that undoing it must save: it was picked from many for being still. Those in
/// instructions count twice, since text is far freer to be odd.
const PRICE: f32 = 22.0;
/// The part of that which must lie in the instructions, for the lines that text may leave still.
const PRICE_IN_INSTRUCTIONS: f32 = 5.0;
/// So many strobes are the same as earlier ones but for the still lines, which differ in so many.
const SAME_FRAME: usize = 24;
const DIFFERENCES: usize = 5;

pub struct Stretch {
    pub strobes: Range<usize>,
    /// The bits of a [`Word`] that keep still in it, and those of them that are high.
    pub lines: u16,
    pub high: u16,
    saving: f32,
}

impl Stretch {
    /// The one that does the most harm, if any does.
    pub fn stillest(samples: &[Sample], width: BusWidth) -> Option<Self> {
        // A line that is still all the time has been judged already.
        let moving = !Signs::of(samples, width).still;
        let candidates = Word::pins(width)
            .iter()
            .filter_map(|&pin| longest_still(pin, samples, width));
        best(candidates.filter_map(|strobes| Self::within(strobes, moving, samples, width)))
    }

    fn within(
        strobes: Range<usize>,
        moving: u16,
        samples: &[Sample],
        width: BusWidth,
    ) -> Option<Self> {
        let (before, judged) = (
            &samples[..strobes.start],
            &samples[strobes.start..strobes.end.min(strobes.start + LONGEST)],
        );
        let signs = Signs::of(judged, width);
        let still = signs.still & moving;
        let as_sent = Odds::new(width, &[]).sense(judged);
        let addresses = judged
            .windows(2)
            .filter(|pair| !pair[0].word.rs() && pair[1].word.rs())
            .count();
        let weigh = |lines: u16| {
            let distortion = Distortion::Stuck {
                lines,
                high: lines & signs.high,
            };
            let undone = Odds::new(width, &[distortion]).sense(judged);
            let in_instructions = as_sent.of_instructions - undone.of_instructions;
            let saving = as_sent.surprise - undone.surprise + in_instructions
                - (lines.count_ones() - 1) as f32;
            let may_be_still =
                lines.count_ones() > 1 || (width == BusWidth::Eight && lines & 0xF0 != 0);
            // One odd address is the program's doing.
            let is_odd = saving > PRICE
                && (addresses > 1 || Word(lines).rs())
                && (!may_be_still || in_instructions > PRICE_IN_INSTRUCTIONS);
            (is_odd || (addresses > 0 && is_damaged_repeat(judged, before, distortion))).then(
                || Self {
                    strobes: strobes.clone(),
                    lines,
                    high: lines & signs.high,
                    saving,
                },
            )
        };
        let choices = pins_of(still).map(Word::mask).chain([still & 0xFF, still]);
        best(choices.filter(|&lines| lines != 0).filter_map(weigh))
    }
}

fn best(stretches: impl Iterator<Item = Stretch>) -> Option<Stretch> {
    stretches.max_by(|a, b| a.saving.total_cmp(&b.saving))
}

/// The longest stretch after the first text in which a line keeps one level.
fn longest_still(pin: Pin, samples: &[Sample], width: BusWidth) -> Option<Range<usize>> {
    let first_text = samples.iter().position(|sample| sample.word.rs())?;
    let mut end = 0;
    let stretches = samples
        .chunk_by(|a, b| a.word.has(pin) == b.word.has(pin))
        .map(|still| {
            end += still.len();
            end - still.len()..end
        });
    // R/W is low for as long as the host writes.
    let matters = |stretch: &Range<usize>| {
        stretch.start > first_text && (pin != Pin::Rw || samples[stretch.start].word.is_read())
    };
    let strobes_a_byte = if width == BusWidth::Four { 2 } else { 1 };
    (stretches.filter(matters).max_by_key(Range::len))
        .filter(|longest| longest.len() >= SHORTEST * strobes_a_byte)
}

/// Whether the stretch repeats a frame that was sent before, as a distortion would leave it.
fn is_damaged_repeat(stretch: &[Sample], before: &[Sample], distortion: Distortion) -> bool {
    let before = &before[before.len().saturating_sub(LONGEST)..];
    let is_repeat = |frame: &[Sample], earlier: &[Sample]| {
        let pairs = || {
            frame
                .iter()
                .zip(earlier)
                .map(|(now, then)| (now.word, then.word))
        };
        pairs().all(|(now, then)| distortion.of_strobe(then) == now)
            && pairs().filter(|(now, then)| now != then).count() >= DIFFERENCES
            && is_varied(frame)
    };
    let mut frames = stretch.chunks_exact(SAME_FRAME).take(3);
    frames.any(|frame| {
        before
            .windows(SAME_FRAME)
            .any(|earlier| is_repeat(frame, earlier))
    })
}

/// Blanks and bars are what any text becomes when enough of its lines keep still.
fn is_varied(frame: &[Sample]) -> bool {
    let is_first = |(index, sample): &(usize, &Sample)| {
        frame[..*index]
            .iter()
            .all(|other| other.word != sample.word)
    };
    frame.iter().enumerate().filter(is_first).count() > DIFFERENCES
}
