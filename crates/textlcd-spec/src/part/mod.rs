//! Raystar, Winstar and Midas part numbers, the ratings in four of their datasheets, and the names
//! of the [`modules`](crate::modules) of other makers.
//!
//! ```
//! use textlcd_spec::{Geometry, Port, part::PartNumber};
//!
//! let part: PartNumber = "mc42005a6w-sptlyi-v2".parse()?;
//! assert_eq!(part.module().geometry(), Geometry::SIZE_20X4);
//! assert_eq!(part.module().port(), Port::I2c);
//!
//! let glass = part.fields().find(|field| field.name == "glass").unwrap();
//! assert_eq!((glass.code, glass.meaning), ("S", Some("STN")));
//! # Ok::<(), textlcd_spec::part::ParsePartNumberError>(())
//! ```

mod datasheet;
mod midas;
mod named;
mod reader;
mod size;
mod star;
mod traits;

use core::{fmt, str::FromStr};

pub use datasheet::{Backlight, Datasheet, LedFeed, Level, Limits, Optics, Pin};
pub use size::size_in_name;

use crate::{Module, Port};
use reader::{Fields, Reader, Text};
use traits::Traits;

/// A part number, read field by field.
///
/// Parsing ignores letter case and spaces, and Winstar's `#` is optional. A code that the maker's
/// scheme lacks is a [`Field`] without a meaning, not an error.
#[derive(Clone, Debug)]
pub struct PartNumber {
    text: Text,
    fields: Fields,
    traits: Traits,
    module: Module,
}

/// One code of a [`PartNumber`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Field<'a> {
    /// What this place in the number describes, such as `backlight`.
    pub name: &'static str,
    /// Its letters or digits. Empty where a blank has a meaning.
    pub code: &'a str,
    /// What the code stands for, or `None` if it is unknown.
    pub meaning: Option<&'static str>,
}

impl PartNumber {
    /// The module that the number stands for: one of [`Module::KNOWN`], or else what its fields
    /// and the [`assumptions`](Self::assumptions) make of it.
    pub fn module(&self) -> Module {
        self.module
    }

    /// Its codes from left to right.
    pub fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        self.fields.of(self.text.as_str())
    }

    /// What [`module`](Self::module) takes for granted because the number does not say, one
    /// sentence each. Nothing for the modules that have a [`Datasheet`].
    pub fn assumptions(&self) -> impl Iterator<Item = &'static str> {
        let is_known = Module::KNOWN.contains(&self.module);
        self.traits.assumptions().filter(move |_| !is_known)
    }

    /// The ways in which the part is known to differ from [`module`](Self::module), one sentence
    /// each.
    pub fn warnings(&self) -> impl Iterator<Item = &'static str> {
        self.traits.warnings()
    }

    /// Whether the part can be wired to a port: that of its [`module`](Self::module), or a second.
    pub fn has_port(&self, port: Port) -> bool {
        port == self.module.port() || self.traits.second_port == Some(port)
    }

    /// Whether the part is made for one supply, so that its module's is no assumption.
    pub fn has_one_supply(&self) -> bool {
        self.traits.supply.is_some() || Module::KNOWN.contains(&self.module)
    }

    /// Whether a code in the number stands for a negative-voltage generator.
    pub fn has_negative_voltage_code(&self) -> bool {
        self.traits.negative_voltage
    }
}

impl FromStr for PartNumber {
    type Err = ParsePartNumberError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let named = named::find(text);
        let text = if named.is_some() { "" } else { text };
        let text = Text::new(text).ok_or(ParsePartNumberError::UnknownFamily)?;
        if let Some((module, traits)) = named {
            let fields = Fields::default();
            return Ok(Self {
                text,
                fields,
                traits,
                module,
            });
        }
        let mut reader = Reader::new(text.as_str());
        let traits = match text.as_str().as_bytes() {
            [b'W', ..] => star::winstar(&mut reader),
            [b'R', ..] => star::raystar(&mut reader),
            _ => midas::midas(&mut reader),
        }?;
        let fields = reader.finish();
        let is_this = |module: &&Module| {
            module
                .part_number()
                .is_some_and(|number| text.spells(number))
        };
        let module = Module::KNOWN
            .iter()
            .find(is_this)
            .copied()
            .unwrap_or_else(|| traits.module());
        Ok(Self {
            text,
            fields,
            traits,
            module,
        })
    }
}

/// The number as its maker writes it.
impl fmt::Display for PartNumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.module.part_number().unwrap_or(self.text.as_str()))
    }
}

/// Why a text is not the [`PartNumber`] of a module that can be driven.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ParsePartNumberError {
    /// It does not follow Raystar's, Winstar's or Midas's scheme, and is no name that is known.
    UnknownFamily,
    /// It is the number of a graphic module.
    Graphic,
    /// These controllers cannot drive glass of the size that it gives.
    NoSuchGlass {
        /// The characters in a row.
        cols: u8,
        /// The rows of characters.
        rows: u8,
    },
}

impl fmt::Display for ParsePartNumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownFamily => f.write_str(
                "unknown part number; Raystar's begin like RC1602, Winstar's like WH1602 and \
                 Midas's like MC21605. AQM1602, Grove RGB and a few more are known by name. For another make give the size, such as 16x2",
            ),
            Self::Graphic => {
                f.write_str("that is a graphic module, and only character modules can be driven")
            }
            Self::NoSuchGlass { cols, rows } => write!(
                f,
                "the number gives a size of {cols}x{rows}, but {}",
                crate::ParseGeometryError::NoSuchGlass
            ),
        }
    }
}

impl core::error::Error for ParsePartNumberError {}
