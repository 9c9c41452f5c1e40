//! The chance of each byte at the module, and what follows from it: how the host meant its strobes
//! to be paired, and how surprising they are.

use textlcd_spec::BusWidth;

use super::{
    chances::{self, Alphabet, BYTES, ROWS_IN_CGRAM},
    distortion::Distortion,
    noise::Noise,
    novelty::Novelty,
    sample::Sample,
    unit::{NIBBLE_BITS, Unit},
};
use crate::Word;

/// The bits against a pause between the halves of a byte.
const PAUSE_WITHIN_BYTE: f32 = 4.0;
/// The bits in a byte that is the same as the last, or the next code of a chart.
const REPEAT: f32 = 2.0;
/// The bits for a lone nibble that is the same as the last: noise on E latches the levels again.
const ECHO: f32 = -3.0;
/// The chance of what a distortion cannot give at all.
const IMPOSSIBLE: f32 = 1e-12;

/// How much sense some strobes make.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sense {
    /// In bits. Less is better.
    pub surprise: f32,
    /// The part of it that lies in the instructions.
    pub of_instructions: f32,
    /// The same for lines that meant nothing, and were high as often as these.
    pub of_noise: f32,
}

#[derive(Clone, Copy, Debug)]
struct Chance {
    by_alphabet: [f32; 4],
    /// The same in bits, for each alphabet of text.
    bits: [f32; 3],
    /// If it is an instruction, the share of rows of dots in the data after it.
    opens_cgram: f32,
}

impl Chance {
    /// `of_cgram_address` is the part of it that is one.
    fn new(by_alphabet: [f32; 4], of_cgram_address: f32) -> Self {
        Self {
            by_alphabet,
            bits: Alphabet::TEXT.map(|alphabet| bits_of(by_alphabet[alphabet as usize])),
            opens_cgram: ROWS_IN_CGRAM * of_cgram_address / by_alphabet[0].max(IMPOSSIBLE),
        }
    }

    /// `in_cgram` is the share of rows of dots in the data here.
    #[inline]
    fn bits(&self, alphabet: Alphabet, in_cgram: f32) -> f32 {
        if in_cgram == 0.0 {
            return self.bits[alphabet as usize];
        }
        let as_row = in_cgram * self.by_alphabet[Alphabet::GlyphRows as usize];
        bits_of(as_row + (1.0 - in_cgram) * self.by_alphabet[alphabet as usize])
    }
}

fn bits_of(chance: f32) -> f32 {
    -chance.max(IMPOSSIBLE).log2()
}

/// The best division of the strobes up to some point.
#[derive(Clone, Copy, Default)]
struct Division {
    bits: f64,
    last_key: usize,
    last_code: Option<u8>,
    in_cgram: f32,
}

/// The chance of all that can reach a module through some distortions.
#[derive(Debug)]
pub(crate) struct Odds {
    width: BusWidth,
    distortions: Vec<Distortion>,
    /// The lone nibbles, and then the whole bytes.
    chances: Vec<Chance>,
}

impl Odds {
    pub fn new(width: BusWidth, distortions: &[Distortion]) -> Self {
        let byte_bits = match width {
            BusWidth::Four => 2 * NIBBLE_BITS,
            BusWidth::Eight => Word::PINS.len(),
        };
        let mut odds = Self {
            width,
            distortions: distortions.to_vec(),
            chances: Vec::new(),
        };
        odds.distortions.sort_unstable();
        let mut sums = vec![None; (1 << NIBBLE_BITS) + (1 << byte_bits)];
        for (word, is_whole, by_alphabet) in sent() {
            let (sums, of_cgram_address) =
                sums[odds.key_of_sent(word, is_whole)].get_or_insert(([0.0; 4], 0.0));
            (sums.iter_mut().zip(by_alphabet)).for_each(|(sum, part)| *sum += part);
            if is_whole && matches!(word.0, 0x40..=0x7F) {
                *of_cgram_address += by_alphabet[0];
            }
        }
        let impossible = Chance::new([0.0; 4], 0.0);
        let chance =
            |sums: Option<_>| sums.map_or(impossible, |(all, part)| Chance::new(all, part));
        odds.chances = sums.into_iter().map(chance).collect();
        odds
    }

    /// The likeliest division of strobes into bytes.
    pub fn units(&self, samples: &[Sample]) -> Vec<Unit> {
        self.read(samples).0
    }

    pub fn sense(&self, samples: &[Sample]) -> Sense {
        self.read(samples).1
    }

    /// Nibbles that are paired the wrong way often pass for kana, so that alphabet is tried only
    /// where Latin leaves nibbles over.
    fn read(&self, samples: &[Sample]) -> (Vec<Unit>, Sense) {
        let read = |alphabet| {
            let units = self.divide(samples, alphabet);
            let sense = self.weigh(samples, &units);
            (units, sense)
        };
        let latin = read(Alphabet::Latin);
        if self.width == BusWidth::Eight
            || latin
                .0
                .iter()
                .all(|unit| unit.is_whole || samples[unit.first].word.sets_function())
        {
            return latin;
        }
        std::cmp::min_by(latin, read(Alphabet::UpperHalf), |a, b| {
            a.1.surprise.total_cmp(&b.1.surprise)
        })
    }

    /// Finds the cheapest way to pair the nibbles (Viterbi), so that an unknown phase or a slip
    /// costs a little and spoils nothing after it.
    fn divide(&self, samples: &[Sample], alphabet: Alphabet) -> Vec<Unit> {
        if self.width == BusWidth::Eight {
            let whole = |(first, sample): (usize, &Sample)| Unit::new(first, &[sample.word], true);
            return samples.iter().enumerate().map(whole).collect();
        }
        let extended = |division: Division, unit: Unit, extra: f32| {
            let chance = &self.chances[unit.key];
            let code = unit.code(samples, self.width);
            let is_next =
                code.is_some() && code == division.last_code.map(|last| last.wrapping_add(1));
            let bits = match unit.is_whole && (unit.key == division.last_key || is_next) {
                true => REPEAT,
                false => chance.bits(alphabet, division.in_cgram),
            };
            let is_instruction = samples[unit.first].word.0 <= 0xFF;
            let division = Division {
                bits: division.bits + f64::from((bits + extra).max(bits.min(REPEAT))),
                last_key: unit.key,
                last_code: code,
                in_cgram: if is_instruction {
                    chance.opens_cgram
                } else {
                    division.in_cgram
                },
            };
            (division, unit)
        };
        // For each strobe, the last unit of the best division that ends with it.
        let mut endings = Vec::with_capacity(samples.len());
        let (mut two_back, mut one_back) = Default::default();
        for (index, sample) in samples.iter().enumerate() {
            let high = index.checked_sub(1).map(|high| samples[high].word);
            let is_echo = high == Some(sample.word) && !sample.word.sets_function();
            let alone = extended(
                one_back,
                Unit::new(index, &[sample.word], false),
                ECHO * f32::from(is_echo),
            );
            let pair = high.map(|high| {
                let pause = PAUSE_WITHIN_BYTE * f32::from(sample.after_pause);
                extended(
                    two_back,
                    Unit::new(index - 1, &[high, sample.word], true),
                    pause,
                )
            });
            let (division, unit) = pair
                .filter(|pair| pair.0.bits <= alone.0.bits)
                .unwrap_or(alone);
            (two_back, one_back) = (one_back, division);
            endings.push(unit);
        }
        let before = |unit: &Unit| Some(endings[unit.first.checked_sub(1)?]);
        let mut units: Vec<_> = std::iter::successors(endings.last().copied(), before).collect();
        units.reverse();
        units
    }

    fn weigh(&self, samples: &[Sample], units: &[Unit]) -> Sense {
        let (mut novelty, mut noise) = (Novelty::new(self.chances.len()), Noise::default());
        let (mut surprises, mut of_instructions, mut in_cgram) = ([0.0; 3], 0.0, 0.0);
        for &unit in units {
            let chance = &self.chances[unit.key];
            let is_instruction = samples[unit.first].word.0 <= 0xFF;
            if is_instruction {
                in_cgram = chance.opens_cgram;
            }
            if novelty.is_news(unit, unit.byte(samples, self.width)) {
                let bits = Alphabet::TEXT.map(|alphabet| chance.bits(alphabet, in_cgram));
                (surprises.iter_mut().zip(bits)).for_each(|(sum, bits)| *sum += bits);
                of_instructions += if is_instruction { bits[0] } else { 0.0 };
                noise.add(&samples[unit.first..][..self.strobes_in(unit)]);
            }
        }
        Sense {
            surprise: surprises.into_iter().fold(f32::MAX, f32::min),
            of_instructions,
            of_noise: noise.bits(self.width),
        }
    }

    /// The likeliest strobes for the host to have sent.
    pub fn undone(&self, samples: &[Sample]) -> Vec<Word> {
        let mut likeliest = vec![(0.0, Word::default()); self.chances.len()];
        for (word, is_whole, by_alphabet) in sent() {
            let chance = by_alphabet[Alphabet::Latin as usize];
            let best = &mut likeliest[self.key_of_sent(word, is_whole)];
            if chance > best.0 {
                *best = (chance, word);
            }
        }
        let strobes = |unit: Unit| {
            let (word, count) = (likeliest[unit.key].1, self.strobes_in(unit));
            let words = if count == 2 {
                word.nibbles()
            } else {
                [word; 2]
            };
            words.into_iter().take(count)
        };
        self.units(samples).into_iter().flat_map(strobes).collect()
    }

    fn strobes_in(&self, unit: Unit) -> usize {
        1 + usize::from(unit.is_whole && self.width == BusWidth::Four)
    }

    /// What becomes of a byte or a lone nibble on its way.
    fn key_of_sent(&self, word: Word, is_whole: bool) -> usize {
        let all = || self.distortions.iter();
        let arrive = |word| all().fold(word, |word, distortion| distortion.of_strobe(word));
        let byte = all().fold(word, |word, distortion| distortion.of_byte(word));
        match (self.width, is_whole) {
            (_, false) => Unit::new(0, &[arrive(word)], false).key,
            (BusWidth::Four, true) => Unit::new(0, &byte.nibbles().map(arrive), true).key,
            (BusWidth::Eight, true) => Unit::new(0, &[arrive(byte)], true).key,
        }
    }
}

/// All that a host can send, whether it is a whole byte, and its chance in each alphabet.
fn sent() -> impl Iterator<Item = (Word, bool, [f32; 4])> {
    let bytes = BYTES.iter().map(|&(word, chances)| (word, true, chances));
    bytes.chain(chances::nibbles().map(|(word, chance)| (word, false, [chance; 4])))
}
