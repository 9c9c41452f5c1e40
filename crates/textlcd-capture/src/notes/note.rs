//! Notes, as users see them.

use std::fmt;

/// A remark on a capture.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What it is about.
    pub topic: Topic,
    /// The remark, and what to do about it.
    pub message: String,
}

/// What a [`Note`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Topic {
    /// The traffic makes sense only if some channels are not what their names say.
    CrossedWires,
    /// The bytes look damaged: a data line is stuck, or they are nothing like text.
    Garbled,
    /// Another reading fits as well.
    Ambiguous,
    /// There is a second display on the I2C bus.
    OtherDisplay,
    /// The capture begins after the initialisation.
    MidStream,
    /// The times look like those of a simulation with a scaled clock.
    ScaledClock,
    /// Text lies off the glass.
    OffGlass,
    /// No character was written.
    NoText,
    /// The module or backpack may not be the one that the host was written for.
    Hardware,
    /// The backlight is off, or may be.
    Backlight,
    /// The traffic is sound, so a blank display has an electrical cause.
    Contrast,
}

impl Topic {
    /// Its name in lower case, such as `crossed-wires`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::CrossedWires => "crossed-wires",
            Self::Garbled => "garbled",
            Self::Ambiguous => "ambiguous",
            Self::OtherDisplay => "other-display",
            Self::MidStream => "mid-stream",
            Self::ScaledClock => "scaled-clock",
            Self::OffGlass => "off-glass",
            Self::NoText => "no-text",
            Self::Hardware => "hardware",
            Self::Backlight => "backlight",
            Self::Contrast => "contrast",
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
