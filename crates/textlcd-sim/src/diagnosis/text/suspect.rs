//! A cause among the bytes, and the edits that undo it.

use std::collections::BTreeMap;

use textlcd_spec::Instruction;

use crate::{
    Word,
    diagnosis::{Cause, case::Byte},
};

pub struct Suspect {
    pub cause: Cause,
    pub undoing: Undoing,
}

/// Edits to the bytes of a playback, by their indices.
#[derive(Debug)]
pub struct Undoing {
    /// What is sent in the place of a byte.
    pub edits: BTreeMap<usize, Vec<Word>>,
    /// Whether the screen is then the one that was meant.
    pub is_exact: bool,
    /// See [`Meant`](crate::diagnosis::meant::Meant).
    pub stand_ins: BTreeMap<u8, char>,
}

impl Undoing {
    pub fn exact() -> Self {
        Self {
            edits: BTreeMap::new(),
            is_exact: true,
            stand_ins: BTreeMap::new(),
        }
    }

    /// One that only clears the way for the next suspect.
    pub fn rough() -> Self {
        Self {
            is_exact: false,
            ..Self::exact()
        }
    }

    pub fn of(self, cause: Cause) -> Suspect {
        Suspect {
            cause,
            undoing: self,
        }
    }

    pub fn remove(&mut self, index: usize) {
        self.edits.insert(index, Vec::new());
    }

    pub fn replace(&mut self, index: usize, instruction: Instruction) {
        self.edits.insert(index, vec![Word::of(instruction)]);
    }

    pub fn applied_to(&self, bytes: &[Byte]) -> Vec<Byte> {
        let mut edited = Vec::with_capacity(bytes.len());
        for (index, &byte) in bytes.iter().enumerate() {
            match self.edits.get(&index) {
                Some(words) => edited.extend(words.iter().map(|&word| Byte { word, ..byte })),
                None => edited.push(byte),
            }
        }
        edited
    }
}
