//! Whether the traffic was meant for larger glass.

use textlcd_sim::{Event, EventKind, Snapshot};
use textlcd_spec::{Geometry, Instruction, Location};

/// The sizes that can be suggested, the commonest first.
const SIZES: [Geometry; 6] = [
    Geometry::SIZE_16X2,
    Geometry::SIZE_20X4,
    Geometry::SIZE_16X4,
    Geometry::SIZE_20X2,
    Geometry::SIZE_24X2,
    Geometry::SIZE_40X2,
];

/// What the host has used of the controller.
#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub has_text: bool,
    pub has_strobes: bool,
    has_shifted: bool,
    /// A bit for each DDRAM address that was gone to.
    visited: u128,
}

impl Usage {
    pub fn record(&mut self, event: &Event) {
        self.has_strobes = true;
        self.has_text |= event.kind == EventKind::WriteData;
        match event.instruction() {
            Some(Instruction::SetDdramAddress(address)) => self.visited |= 1 << address,
            Some(Instruction::ShiftDisplay(_) | Instruction::EntryMode { shift: true, .. }) => {
                self.has_shifted = true
            }
            _ => {}
        }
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
        let lower_rows_used = |size: &Geometry| {
            let starts = (2..size.rows()).filter_map(|row| size.locate(row, 0));
            starts
                .filter(|start| self.visited >> start.address & 1 == 1)
                .count()
        };
        let size = SIZES
            .into_iter()
            .filter(fits)
            .min_by_key(|size| (std::cmp::Reverse(lower_rows_used(size)), size.cells()))?;
        let codes = (first..=last)
            .filter(|&address| !shows(geometry, address))
            .map(|address| ddram[usize::from(address)]);
        Some((codes.collect(), size))
    }
}
