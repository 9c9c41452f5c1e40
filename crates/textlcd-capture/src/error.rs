//! Why a capture cannot be checked.

use crate::{PinsError, ReadError};

/// Why a capture cannot be checked. A fault in its traffic is no error, but a finding.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The [`Pins`](crate::Pins) do not suit the capture.
    #[error(transparent)]
    Pins(#[from] PinsError),
    /// Nothing in the capture is a character LCD's traffic.
    #[error("{file}: no LCD traffic found{}\n{ADVICE}", seen.iter().map(|clause| format!("\nseen: {clause}")).collect::<String>())]
    #[non_exhaustive]
    NoTraffic {
        /// The capture's name.
        file: String,
        /// What it holds instead.
        seen: Vec<String>,
    },
}

const ADVICE: &str = "try: capture RS, E and D4 to D7, or SDA and SCL, or SCLK, SID and RS, \
                      while the program starts the display; or name the channels with --pins";
