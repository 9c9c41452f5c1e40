//! How surprising a run of transfers would be, coming from a program that drives a display.

use std::sync::LazyLock;

use textlcd_sim::{Word, popularity};
use textlcd_spec::Instruction;

use super::text;
use crate::infer::weights::traffic::*;

// What a stretch of traffic may be: prose, any printable codes, the rows of glyphs, another script,
// garbage, or UTF-8. Each has its own running cost and the cheapest counts, so random letters are
// not made to look English by swapping wires.
const STYLES: usize = OPENING_STYLE.len();
const PROSE: usize = 0;
const GLYPH_ROWS: usize = 2;

/// What data lines read as when nothing answers, as an expander's outputs do during a read.
const RELEASED: u8 = 0xFF;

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
    may_be_in_cgram: bool,
    /// `None` where R/W never rises, so that writing is no choice.
    last_access: Option<Access>,
    status: Option<u8>,
    /// The last function set of a usual kind.
    function: Option<u8>,
}

impl Model {
    pub fn new(has_reads: bool) -> Self {
        Self {
            costs: OPENING_STYLE,
            after: After::Setting,
            last_code: b' ',
            last_instruction: 0,
            address: 0,
            may_be_in_cgram: true,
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
            (true, true) if word.byte() == RELEASED => Self {
                after: After::Data,
                ..self.access(Access::ReadData).plus(STATUS_UNANSWERED)
            },
            (true, true) => self.access(Access::ReadData).data(word.byte()),
        }
    }

    /// The same after a nibble with no partner, which is normal only in an initialisation.
    #[must_use]
    pub fn nibble(self, word: Word) -> Self {
        if !word.sets_function() {
            return self.plus(STRAY_NIBBLE);
        }
        let bits = match (self.after, word.byte() >> 4) {
            (After::FunctionSet, _) => NEXT_WAKE_UP_NIBBLE,
            (After::Setting, 3) => FIRST_WAKE_UP_NIBBLE,
            _ => ODD_WAKE_UP_NIBBLE,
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
            (Write, ReadStatus) if polls => POLL_AFTER_WRITE,
            (Write, Write) if polls => WRITE_WITHOUT_POLL,
            (Write, Write) => WRITE_AFTER_WRITE,
            (ReadStatus, Write | ReadStatus) | (ReadData, ReadData) => ACCESS_GOES_ON,
            (ReadData, ReadStatus) if polls => POLL_AFTER_READ,
            (ReadData, Write) => WRITE_AFTER_READ,
            (_, ReadData) if self.after == After::Address => READ_AFTER_ADDRESS,
            (ReadStatus, ReadData) => READ_AFTER_POLL,
            (_, ReadStatus) => FIRST_POLL,
            (Write, ReadData) => READ_AFTER_WRITE,
        };
        Self {
            last_access: Some(access),
            ..self.plus(bits)
        }
    }

    fn data(mut self, code: u8) -> Self {
        let kind = match self.after {
            After::Data | After::Address => DATA_GOES_ON,
            After::Setting => DATA_AFTER_SETTING,
            After::FunctionSet => DATA_AFTER_FUNCTION_SET,
        };
        let prose = text::surprise(self.last_code, code);
        let printable = PRINTABLE[usize::from(!matches!(code, 0x20..=0x7E))];
        // On the glass, only the first eight codes show glyphs.
        let glyph = GLYPH_ROW[usize::from(code >= if self.may_be_in_cgram { 0x20 } else { 0x08 })];
        let national = text::national_surprise(code);
        let utf8 = text::utf8_surprise(self.last_code, code).unwrap_or(IMPOSSIBLE);
        self.add([prose, printable, glyph, national, GARBAGE_CODE, utf8].map(|bits| bits + kind));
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
            usual = usual.min(SEQUEL + PER_SEQUEL * sequels.len() as f32);
        } else if !sequels.is_empty() {
            usual += NO_SEQUEL;
        }
        // Function set 39 opens the ST7032's table of bias, booster and contrast settings.
        if self.function == Some(0x39) && matches!(byte, 0x14..=0x1F | 0x50..=0x7F) {
            usual = usual.min(EXTRA_SETTING);
        }
        self.add([usual, usual, usual, usual, GARBAGE_INSTRUCTION, usual]);
        (self.last_code, self.last_instruction) = (b' ', byte);
        self.after = after(byte);
        if matches!(byte, 0x28 | 0x38 | 0x39) {
            self.function = Some(byte);
        }

        match Instruction::decode(byte) {
            Some(Instruction::SetCgramAddress(address)) => {
                (self.address, self.may_be_in_cgram) = (address, true);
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
        (self.address, self.may_be_in_cgram) = (address, false);
        self.costs[PROSE] = self.costs[PROSE].min(self.costs[GLYPH_ROWS]);
    }

    fn status_read(mut self, status: u8) -> Self {
        let behind = self.address.wrapping_sub(status) & 0x7F;
        let bits = match self.status {
            _ if behind == 0 => STATUS_AS_EXPECTED,
            Some(last) if last == status => STATUS_AS_EXPECTED,
            _ if behind == 1 => STATUS_ONE_BEHIND,
            // Nothing answers in many simulations.
            _ if matches!(status, 0x00 | RELEASED) => STATUS_UNANSWERED,
            _ => STATUS_ODD,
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
    popularity(byte) > USUAL_POPULARITY
}

/// The cost of each instruction, for each value of [`After`].
static INSTRUCTIONS: LazyLock<[[f32; 256]; 4]> = LazyLock::new(|| {
    INSTRUCTION_CONTEXTS.map(|(chance, weights): (f32, [f32; 3])| {
        let weight = |byte: u8| popularity(byte) * weights[after(byte) as usize - 1];
        let total: f32 = (0..=u8::MAX).map(weight).sum();
        std::array::from_fn(|byte| -(chance * weight(byte as u8) / total).log2())
    })
});
