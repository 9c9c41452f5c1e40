//! Why a reading was preferred.

use std::fmt;

/// What a [`Score`] is made of.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Part {
    /// How much the bytes look like a display's.
    Traffic,
    Names,
    /// Data pins on neighbouring lines.
    Order,
    /// A wiring that the names spell out, or a known board.
    Preset,
    /// Lines that move out of step with E, or are left unused.
    Doubts,
    /// Pulses and frames as the bus wants them.
    Shape,
}

const NAMES: [&str; 6] = [
    "traffic",
    "names",
    "order",
    "known wiring",
    "doubts",
    "shape",
];

/// How well the inferred wiring fits, in bits: each doubles the odds. It prints with its parts.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Score {
    parts: [f32; NAMES.len()],
    margin: Option<f32>,
}

impl Score {
    /// The sum of its parts.
    pub fn bits(&self) -> f32 {
        self.parts.iter().sum()
    }

    /// By how much it beats the best other wiring that was tried and would show something else.
    pub fn margin(&self) -> Option<f32> {
        self.margin
    }

    pub(crate) fn of(part: Part, bits: f32) -> Self {
        Self::default().plus(part, bits)
    }

    #[must_use]
    pub(crate) fn plus(mut self, part: Part, bits: f32) -> Self {
        self.parts[part as usize] += bits;
        self
    }

    /// Notes that something else fits worse by `margin`.
    #[must_use]
    pub(crate) fn ahead_by(self, margin: f32) -> Self {
        let margin = Some(self.margin.map_or(margin, |least| least.min(margin)));
        Self { margin, ..self }
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = NAMES
            .iter()
            .zip(self.parts)
            .filter(|(_, bits)| *bits != 0.0);
        let parts: Vec<_> = parts
            .map(|(name, bits)| format!("{name} {bits:+.1}"))
            .collect();
        write!(f, "{:.1} bits", self.bits())?;
        if !parts.is_empty() {
            write!(f, " ({})", parts.join(", "))?;
        }
        self.margin.map_or(Ok(()), |margin| {
            write!(f, ", {margin:.1} ahead of the next")
        })
    }
}
