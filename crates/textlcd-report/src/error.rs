//! Why a report that reads the capture as it goes cannot be made.

use std::io;

use textlcd_capture::ReadError;

/// Why a list or a page cannot be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The rest of the capture is broken.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The output does not take it.
    #[error(transparent)]
    Write(#[from] io::Error),
}
