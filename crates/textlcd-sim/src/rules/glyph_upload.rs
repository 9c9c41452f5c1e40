//! `text-in-cgram`. A glyph's rows use five bits, and text uses more.

use textlcd_spec::Instruction;

use super::{Breach, Report};
use crate::{Address, Event, EventKind, Time};

/// An upload may leave out the cursor's row.
const GLYPH_ROWS: u64 = 7;
const SLOT_BYTES: u64 = 8;
const CGRAM_BYTES: u64 = 64;

/// The bytes written to CGRAM since the last address.
#[derive(Clone, Debug, Default)]
pub(super) struct GlyphWatch {
    bytes: u64,
    /// How many bytes came before the first printable one, and that one with its time.
    first_printable: Option<(u64, u8, Time)>,
    printable: u64,
}

impl GlyphWatch {
    pub fn inspect(&mut self, event: Event) -> Option<Report> {
        use Instruction::{ClearDisplay, ReturnHome, SetCgramAddress, SetDdramAddress};
        if let (EventKind::WriteData, Some(Address::Cgram(_))) = (event.kind, event.target) {
            if matches!(event.byte, b' '..=b'~') {
                let first = (self.bytes, event.byte, event.time);
                self.first_printable.get_or_insert(first);
                self.printable += 1;
            }
            self.bytes += 1;
        }
        match event.instruction()? {
            ClearDisplay | ReturnHome | SetCgramAddress(_) | SetDdramAddress(_) => {
                std::mem::take(self).conclude()
            }
            _ => None,
        }
    }

    pub fn conclude(&self) -> Option<Report> {
        let (rows, code, time) = self.first_printable?;
        let tail = self.bytes - rows;
        // The unshown bits of CGRAM are free to use, and a memory test fills all of it.
        let fills_slots =
            self.bytes == CGRAM_BYTES || (tail == 1 && self.bytes.is_multiple_of(SLOT_BYTES));
        let is_text = rows >= GLYPH_ROWS && self.printable * 2 > tail && !fills_slots;
        is_text.then(|| Report::at(time, Breach::TextInCgram { code }))
    }
}
