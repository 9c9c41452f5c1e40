//! Whether the traffic was meant for larger glass.

use itertools::iproduct;
use textlcd_sim::{Event, EventKind, Snapshot};
use textlcd_spec::{Geometry, Instruction, Location};

/// The sizes that can be suggested, for a host that does not go to the start of a lower row.
const SIZES: [Geometry; 6] = [
    Geometry::SIZE_16X2,
    Geometry::SIZE_20X2,
    Geometry::SIZE_20X4,
    Geometry::SIZE_16X4,
    Geometry::SIZE_24X2,
    Geometry::SIZE_40X2,
];

/// What the host has used of the controller.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    has_instructions: bool,
    may_have_text: bool,
    has_shifted: bool,
    /// A bit for each DDRAM address that was gone to.
    visited: u128,
}

impl Usage {
    pub fn record(&mut self, event: &Event) {
        self.has_instructions |= matches!(
            event.kind,
            EventKind::Instruction | EventKind::Setting | EventKind::ReadStatus
        );
        self.may_have_text |= matches!(event.kind, EventKind::WriteData | EventKind::Ignored);
        match event.instruction() {
            Some(Instruction::SetDdramAddress(address)) => self.visited |= 1 << address,
            Some(Instruction::ShiftDisplay(_) | Instruction::EntryMode { shift: true, .. }) => {
                self.has_shifted = true
            }
            _ => {}
        }
    }

    /// Whether the host reached the controller, and never wrote a character.
    pub fn lacks_text(&self) -> bool {
        self.has_instructions && !self.may_have_text
    }

    /// The codes that are in DDRAM but on no cell, and the size that would show them. A host that
    /// scrolls keeps text there on purpose.
    pub fn off_glass(&self, screen: &Snapshot) -> Option<(Vec<u8>, Geometry)> {
        let geometry = screen.module().geometry();
        let ddram = screen.ddram(0);
        let shows =
            |size: Geometry, address| size.position(Location { chip: 0, address }).is_some();
        let written = || (0..0x80).filter(|&address| ddram[usize::from(address)] != b' ');
        let hidden = || {
            written()
                .filter(|&address| !shows(geometry, address) && shows(Geometry::SIZE_40X2, address))
        };
        let (first, last) = (
            hidden().next().filter(|_| !self.has_shifted)?,
            hidden().next_back()?,
        );

        let fits = |size: &Geometry| hidden().all(|address| shows(*size, address));
        let went_to = |cell: Location| self.visited >> cell.address & 1 == 1;
        let likelihood = |size: &Geometry| {
            let lower_rows = || 2..size.rows();
            let starts = lower_rows()
                .filter_map(|row| size.locate(row, 0))
                .filter(|&cell| went_to(cell));
            let mut cells = iproduct!(lower_rows(), 0..size.cols())
                .filter_map(|(row, col)| size.locate(row, col));
            (starts.count(), size.rows() <= 2 || cells.any(went_to))
        };
        let size = SIZES
            .into_iter()
            .rev()
            .filter(fits)
            .max_by_key(likelihood)?;
        let codes = (first..=last)
            .filter(|&address| !shows(geometry, address))
            .map(|address| ddram[usize::from(address)]);
        Some((codes.collect(), size))
    }
}
