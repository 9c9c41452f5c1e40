//! A GPIO line, as the user names it.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Line {
    /// `GPIO25`, on whichever chip has it.
    Named(String),
    /// `25` on the device's own chip, or `gpiochip1:25`.
    Numbered(Option<PathBuf>, u32),
}

impl Line {
    pub fn parse(text: &str) -> Result<Self> {
        ensure!(
            !text.is_empty(),
            "give a line's name or number, as `gpioinfo` lists them"
        );
        let (chip, number) = match text.rsplit_once(':') {
            Some((chip, number)) => (Some(Path::new("/dev").join(chip)), number),
            None => (None, text),
        };
        Ok(match number.parse() {
            Ok(number) => Self::Numbered(chip, number),
            Err(_) => Self::Named(text.to_owned()),
        })
    }
}
