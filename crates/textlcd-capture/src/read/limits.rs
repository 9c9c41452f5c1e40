//! What keeps memory bounded whatever the file. Each is far above any real capture.

/// Names in a VCD or CSV file, counting every bit of a vector and every alias.
pub const CHANNELS: usize = 200_000;

/// Channels in an analyser's own file. Each may need a decompressor of its own.
pub const ANALYSER_CHANNELS: usize = 256;

/// Buses in a Linux trace.
pub const I2C_BUSES: usize = 32;

/// Gaps that are kept apart. Later ones are run together.
pub const GAPS: usize = 4096;

/// Bits in one vector.
pub const VECTOR_WIDTH: usize = 65_536;

/// Bytes in one line of text.
pub const LINE_LENGTH: usize = 1 << 20;

/// Bytes in all the names, scopes and identifiers of a VCD file.
pub const NAME_BYTES: usize = 16 << 20;

/// Bytes in the part of an archive that describes the capture.
pub const METADATA_BYTES: u64 = 4 << 20;

/// Bytes in an archive's list of its parts: room for over 100,000.
pub const DIRECTORY_BYTES: u64 = 8 << 20;

/// Bytes in all the parts of an archive once unpacked, and in a pipe.
pub const UNPACKED_BYTES: u64 = 64 << 30;

/// Days from time zero. Twice as many still fit in 64 bits of picoseconds.
pub const DAYS: i64 = 50;
