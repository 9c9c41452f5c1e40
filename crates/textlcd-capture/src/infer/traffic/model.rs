//! How surprising a run of transfers would be, coming from a program that drives a display.
//!
//! Costs are in bits: minus the logarithm of a chance. The chances are our own estimates.

use std::sync::LazyLock;

use textlcd_spec::Instruction;

use super::{Word, text};

// What a stretch of traffic may be: prose, any printable codes, the rows of glyphs, another script,
// garbage, text sent as instructions by a host whose RS never rises, or UTF-8. Each has its own
// running cost and the cheapest counts, so random letters are not made to look English by swapping
// wires.
const STYLES: usize = 7;
const PROSE: usize = 0;
const GLYPH_ROWS: usize = 2;

const CHANGE_OF_STYLE: f32 = 7.0;
const IMPOSSIBLE: f32 = 24.0;

/// What was written last, which says much about what comes next.
#[derive(Clone, Copy, PartialEq)]
enum After {
    Data,
    Address,
    Setting,
    FunctionSet,
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Write,
    ReadData,
    ReadStatus,
}

/// The cost of the traffic so far, and the little that is remembered of it.
#[derive(Clone, Copy)]
pub struct Model {
    costs: [f32; STYLES],
    after: After,
    last_code: u8,
    /// Meaningful unless data came after it.
    last_instruction: u8,
    address: u8,
    /// `None` where R/W never rises, so that writing is no choice.
    last_access: Option<Access>,
    status: Option<u8>,
    /// The last function set of a usual kind.
    function: Option<u8>,
}

impl Model {
    pub fn new(has_reads: bool) -> Self {
        Self {
            costs: [0.0, 3.0, 5.0, 3.0, CHANGE_OF_STYLE, IMPOSSIBLE, 5.0],
            after: After::Setting,
            last_code: b' ',
            last_instruction: 0,
            address: 0,
            last_access: has_reads.then_some(Access::Write),
            status: None,
            function: None,
        }
    }

    pub fn cost(&self) -> f32 {
        self.costs.into_iter().fold(
            f32::MAX,
            |least, cost| if cost < least { cost } else { least },
        )
    }

    #[must_use]
    pub fn plus(self, bits: f32) -> Self {
        let costs = self.costs.map(|cost| cost + bits);
        Self { costs, ..self }
    }

    /// The same after a whole byte.
    #[must_use]
    pub fn byte(self, word: Word) -> Self {
        match (word.rs(), word.is_read()) {
            (false, false) => self.access(Access::Write).instruction(word.byte()),
            (true, false) => self.access(Access::Write).data(word.byte()),
            (false, true) => self.access(Access::ReadStatus).status_read(word.byte()),
            (true, true) => self.access(Access::ReadData).data(word.byte()),
        }
    }

    /// The same after a nibble with no partner, which is normal only in an initialisation.
    #[must_use]
    pub fn nibble(self, word: Word) -> Self {
        if !word.sets_function() {
            return self.plus(14.0);
        }
        let bits = match (self.after, word.byte() >> 4) {
            (After::FunctionSet, _) => 1.2,
            (After::Setting, 3) => 2.5,
            _ => 8.0,
        };
        Self {
            after: After::FunctionSet,
            last_instruction: word.byte(),
            function: Some(word.byte()),
            ..self.plus(bits)
        }
    }

    /// A host that polls does so before every write, and one that reads data sets the address first.
    fn access(self, access: Access) -> Self {
        use Access::*;
        let Some(last) = self.last_access else {
            return self;
        };
        let polls = self.status.is_some();
        let bits = match (last, access) {
            (Write, ReadStatus) if polls => 0.4,
            (Write, Write) if polls => 2.2,
            (Write, Write) => 0.1,
            (ReadStatus, Write | ReadStatus) | (ReadData, ReadData) => 0.8,
            (ReadData, ReadStatus) if polls => 1.0,
            (ReadData, Write) => 2.0,
            (_, ReadData) if self.after == After::Address => 2.5,
            (ReadStatus, ReadData) => 4.0,
            (_, ReadStatus) => 5.0,
            (Write, ReadData) => 10.0,
        };
        Self {
            last_access: Some(access),
            ..self.plus(bits)
        }
    }

    fn data(mut self, code: u8) -> Self {
        let kind = match self.after {
            After::Data | After::Address => 0.2,
            After::Setting => 1.7,
            After::FunctionSet => 4.5,
        };
        let prose = text::surprise(self.last_code, code);
        let printable = if matches!(code, 0x20..=0x7E) {
            6.6
        } else {
            12.0
        };
        let glyph = if code < 0x20 { 4.8 } else { 13.0 };
        let national = text::national_surprise(code);
        let utf8 = text::utf8_surprise(self.last_code, code).unwrap_or(IMPOSSIBLE);
        self.add(
            [prose, printable, glyph, national, 8.2, IMPOSSIBLE, utf8].map(|bits| bits + kind),
        );
        self.last_code = code;
        self.address = self.address.wrapping_add(1);
        self.after = After::Data;
        self
    }

    fn instruction(mut self, byte: u8) -> Self {
        let mut usual = INSTRUCTIONS[self.after as usize][usize::from(byte)];
        let sequels = if self.after == After::Data {
            &[]
        } else {
            sequels(self.last_instruction)
        };
        if sequels.contains(&byte) {
            usual = usual.min(1.0 + sequels.len() as f32 / 4.0);
        } else if !sequels.is_empty() {
            usual += 1.5;
        }
        // Function set 39 opens the ST7032's table of bias, booster and contrast settings.
        if self.function == Some(0x39) && matches!(byte, 0x14..=0x1F | 0x50..=0x7F) {
            usual = usual.min(4.5);
        }
        let as_text = if self.function.is_some() {
            (0.3 + text::surprise(self.last_instruction, byte)).min(usual + 2.0)
        } else {
            IMPOSSIBLE
        };
        self.add([usual, usual, usual, usual, 10.2, as_text, usual]);
        (self.last_code, self.last_instruction) = (b' ', byte);
        self.after = after(byte);
        if matches!(byte, 0x28 | 0x38 | 0x39) {
            self.function = Some(byte);
        }

        match Instruction::decode(byte) {
            Some(Instruction::SetCgramAddress(address)) => {
                self.address = address;
                self.costs[GLYPH_ROWS] = self.costs[GLYPH_ROWS].min(self.costs[PROSE]);
            }
            Some(Instruction::SetDdramAddress(address)) => self.go_to(address),
            Some(Instruction::ClearDisplay | Instruction::ReturnHome) => self.go_to(0),
            _ => {}
        }
        self
    }

    /// Glyph rows end at a DDRAM address, and text may follow at no extra cost.
    fn go_to(&mut self, address: u8) {
        self.address = address;
        self.costs[PROSE] = self.costs[PROSE].min(self.costs[GLYPH_ROWS]);
    }

    fn status_read(mut self, status: u8) -> Self {
        let behind = self.address.wrapping_sub(status) & 0x7F;
        let bits = match self.status {
            _ if behind == 0 => 1.5,
            Some(last) if last == status => 1.5,
            _ if behind == 1 => 3.0,
            // Nothing answers in many simulations.
            _ if matches!(status, 0x00 | 0xFF) => 4.5,
            _ => 10.0,
        };
        if behind > 1 {
            self.address = status & 0x7F;
        }
        self.status = Some(status);
        self.plus(bits)
    }

    fn add(&mut self, bits: [f32; STYLES]) {
        let by_changing = self.cost() + CHANGE_OF_STYLE;
        for (cost, bits) in self.costs.iter_mut().zip(bits) {
            *cost = bits
                + if *cost < by_changing {
                    *cost
                } else {
                    by_changing
                };
        }
    }
}

fn after(byte: u8) -> After {
    match byte {
        0x40.. => After::Address,
        0x20..=0x3F => After::FunctionSet,
        _ => After::Setting,
    }
}

/// What follows an instruction in the usual initialisations.
fn sequels(byte: u8) -> &'static [u8] {
    match byte {
        0x30 => &[0x30, 0x38],
        0x20 | 0x32 => &[0x28],
        0x28 => &[0x28, 0x08, 0x0C, 0x0E, 0x0F],
        0x38 => &[0x38, 0x39, 0x08, 0x0C, 0x0E, 0x0F],
        0x08 => &[0x01],
        0x0C | 0x0E | 0x0F => &[0x01, 0x06],
        0x01 => &[0x06, 0x0C, 0x80],
        0x06 => &[0x01, 0x0C, 0x80],
        _ => &[],
    }
}

/// Whether ordinary programs send an instruction.
pub fn is_usual(byte: u8) -> bool {
    popularity(byte) > 0.1
}

/// How often programs send an instruction, in no particular unit.
fn popularity(byte: u8) -> f32 {
    match byte {
        0x80 | 0xC0 => 12.0,
        0x01 | 0x06 | 0x0C => 8.0,
        0x28 | 0x38 => 5.0,
        0x02 | 0x08 | 0x30 | 0x40 | 0x94 | 0xD4 => 2.5,
        0x0E | 0x0F | 0x18 | 0x1C | 0x20 | 0x90 | 0xD0 => 1.2,
        0x03 | 0x04 | 0x07 | 0x0D | 0x10 | 0x14 | 0x32 | 0x33 | 0x39 | 0x3C => 0.4,
        0x48..=0x78 if byte.is_multiple_of(8) => 0.4,
        0x81..=0x8F | 0xC1..=0xCF => 0.5,
        0x05 | 0x24 | 0x2C | 0x34 | 0x91..=0xA7 | 0xD1..=0xE7 => 0.12,
        _ => 0.012,
    }
}

/// The cost of each instruction, for each value of [`After`].
static INSTRUCTIONS: LazyLock<[[f32; 256]; 4]> = LazyLock::new(|| {
    // The chance of any instruction, and weights for an address, a setting and a function set.
    let contexts = [
        (0.13, [4.0, 1.0, 0.3]),
        (0.13, [0.6, 2.0, 0.5]),
        (0.70, [1.0, 2.0, 1.0]),
        (0.95, [0.3, 3.0, 3.0]),
    ];
    contexts.map(|(chance, weights): (f32, [f32; 3])| {
        let weight = |byte: u8| popularity(byte) * weights[after(byte) as usize - 1];
        let total: f32 = (0..=u8::MAX).map(weight).sum();
        std::array::from_fn(|byte| -(chance * weight(byte as u8) / total).log2())
    })
});
