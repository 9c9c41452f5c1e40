//! What a ROM's codes mean in Unicode.

use super::{CODES, FIRST_CODE};

pub(super) struct Chart {
    /// For each code from 0x10 up. Empty where nothing is drawn, or nothing that Unicode has.
    pub meanings: [&'static str; CODES],
    /// Further characters that a code's dots can stand for.
    pub look_alikes: &'static [(u8, &'static str)],
}

/// More characters than any chart names.
pub(super) const MAX_PAIRS: usize = 512;

/// Code points with their ROM codes, in rising order of code point.
pub(super) struct Pairs {
    pub items: [(u32, u8); MAX_PAIRS],
    pub len: usize,
}

impl Chart {
    /// Every single character that the chart names. One that is named twice, as A00's letters
    /// with descenders are, keeps its lower code.
    pub const fn pairs(&self) -> Pairs {
        let mut pairs = Pairs {
            items: [(0, 0); MAX_PAIRS],
            len: 0,
        };
        let mut i = 0;
        while i < CODES {
            if let Some((point, [])) = first_code_point(self.meanings[i].as_bytes()) {
                pairs.insert(point, FIRST_CODE + i as u8);
            }
            i += 1;
        }
        let mut i = 0;
        while i < self.look_alikes.len() {
            let (code, characters) = self.look_alikes[i];
            let mut utf8 = characters.as_bytes();
            while let Some((point, rest)) = first_code_point(utf8) {
                pairs.insert(point, code);
                utf8 = rest;
            }
            i += 1;
        }
        pairs
    }
}

impl Pairs {
    const fn insert(&mut self, point: u32, code: u8) {
        let mut at = self.len;
        while at > 0 && self.items[at - 1].0 > point {
            at -= 1;
        }
        if at > 0 && self.items[at - 1].0 == point {
            return;
        }
        let mut i = self.len;
        while i > at {
            self.items[i] = self.items[i - 1];
            i -= 1;
        }
        self.items[at] = (point, code);
        self.len += 1;
    }
}

/// `str::chars` cannot be used in a constant.
const fn first_code_point(utf8: &[u8]) -> Option<(u32, &[u8])> {
    let Some((&lead, mut rest)) = utf8.split_first() else {
        return None;
    };
    let mut point = (lead & 0x7F >> lead.leading_ones()) as u32;
    while let [next @ 0x80..=0xBF, tail @ ..] = rest {
        point = point << 6 | (*next & 0x3F) as u32;
        rest = tail;
    }
    Some((point, rest))
}
