//! The screen with the causes undone.

use std::collections::BTreeMap;

use crate::Snapshot;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Meant {
    pub screen: Snapshot,
    /// Characters that the ROM lacks, by the codes that hold their places.
    pub stand_ins: BTreeMap<u8, char>,
}

impl Meant {
    pub fn rows(&self, name: impl Fn(&[u8; 8]) -> Option<char>) -> Vec<String> {
        let rows = self.screen.rows_with(name);
        if self.stand_ins.is_empty() {
            return rows;
        }
        let cell = |(shown, code)| self.stand_ins.get(&code).copied().unwrap_or(shown);
        let row = |(row, codes): (&String, Vec<u8>)| row.chars().zip(codes).map(cell).collect();
        rows.iter().zip(self.screen.codes()).map(row).collect()
    }
}
