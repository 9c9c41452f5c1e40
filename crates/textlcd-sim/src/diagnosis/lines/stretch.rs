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
const PRICE: f32 = 18.0;
/// The part of that which must lie in the instructions, for the lines that text may leave still.
const PRICE_IN_INSTRUCTIONS: f32 = 5.0;
/// So many strobes are the same as earlier ones but for the still lines, which differ in so many.
const SAME_FRAME: usize = 24;
const DIFFERENCES: usize = 3;
/// The different strobes among them.
const VARIETY: usize = 6;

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
        let plain = Odds::new(width, &[]);
        let whole = whole_bytes(&strobes, samples, &plain);
        let judged = &samples[whole.clone()];
        let signs = Signs::of(judged, width);
        let still = signs.still & moving;
        let as_sent = plain.sense(judged);
        let addresses = judged
            .windows(2)
            .filter(|pair| !pair[0].word.rs() && pair[1].word.rs())
            .count();
        let weigh = |lines: u16| {
            let distortion = Distortion::Stuck {
                lines,
                high: lines & signs.high,
            };
            // Only the likeliest bytes count: any traffic has more ways to come about with a fault.
            let words = Odds::new(width, &[distortion]).undone(judged);
            let undone = |(&sample, word)| Sample { word, ..sample };
            let undone = plain.sense(&judged.iter().zip(words).map(undone).collect::<Vec<_>>());
            let in_instructions = as_sent.of_instructions - undone.of_instructions;
            let saving = as_sent.surprise - undone.surprise + in_instructions
                - (lines.count_ones() - 1) as f32;
            let may_be_still =
                lines.count_ones() > 1 || (width == BusWidth::Eight && lines & 0xF0 != 0);
            // One odd address is the program's doing.
            let is_odd = saving > PRICE
                && (addresses > 1 || Word(lines).rs())
                && (!may_be_still || in_instructions > PRICE_IN_INSTRUCTIONS);
            (is_odd || (addresses > 0 && is_damaged_repeat(&whole, samples, distortion))).then(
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

/// The first strobes of a stretch, less the halves of bytes at its ends.
fn whole_bytes(stretch: &Range<usize>, samples: &[Sample], plain: &Odds) -> Range<usize> {
    let end = stretch.end.min(stretch.start + LONGEST);
    let around = stretch.start.saturating_sub(SAME_FRAME)..samples.len().min(end + SAME_FRAME);
    let units = plain.units(&samples[around.clone()]);
    let cuts = units
        .iter()
        .map(|unit| around.start + unit.first)
        .chain([around.end]);
    let mut cuts = cuts.filter(|cut| (stretch.start..=end).contains(cut));
    let first = cuts.next().unwrap_or(stretch.start);
    first..cuts.next_back().unwrap_or(first)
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
    // Polls of the busy flag keep most lines still for as long as an instruction takes.
    let length = |stretch: &Range<usize>| {
        let counts = |sample: &&Sample| pin == Pin::Rw || !sample.word.is_read();
        samples[stretch.clone()].iter().filter(counts).count()
    };
    (stretches.filter(matters).max_by_key(length))
        .filter(|longest| length(longest) >= SHORTEST * strobes_a_byte)
}

/// Whether the stretch repeats a frame that was sent before, as a distortion would leave it.
fn is_damaged_repeat(stretch: &Range<usize>, samples: &[Sample], distortion: Distortion) -> bool {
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
            && !is_chart(frame)
    };
    let frames = samples[stretch.clone()].windows(SAME_FRAME);
    frames
        .zip(stretch.start..)
        .take(SAME_FRAME)
        .any(|(frame, start)| {
            let mut earlier = samples[start.saturating_sub(LONGEST)..start].windows(SAME_FRAME);
            earlier.any(|earlier| is_repeat(frame, earlier))
        })
}

/// Blanks and bars are what any text becomes when enough of its lines keep still.
fn is_varied(frame: &[Sample]) -> bool {
    let is_first = |(index, sample): &(usize, &Sample)| {
        frame[..*index]
            .iter()
            .all(|other| other.word != sample.word)
    };
    frame.iter().enumerate().filter(is_first).count() >= VARIETY
}

/// One page of a chart of the codes is another with a high bit changed. So is one row's addresses,
/// sent with a character after each.
fn is_chart(frame: &[Sample]) -> bool {
    [1, 2].into_iter().any(|stride| {
        let steps_up = |run: &&[Sample]| run[stride].word.0 == run[0].word.0 + 1;
        frame.windows(stride + 1).filter(steps_up).count() * 2 * stride > frame.len()
    })
}
