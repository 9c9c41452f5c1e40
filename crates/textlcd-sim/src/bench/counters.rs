//! What a driver has spent.

use std::ops::Sub;

use crate::Time;

/// Totals since the bench was made. Subtract two to measure what lies between them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Virtual time.
    pub time: Time,
    /// Calls that can fail: pin writes and reads, and I2C or SPI transactions.
    pub operations: u64,
    /// Bytes on I2C or SPI, addresses included.
    pub bytes: u64,
    /// Pulses on E or E2, or bytes to the RW1063's serial ports.
    pub strobes: u64,
    /// Instructions executed.
    pub instructions: u64,
    /// Data bytes written to either RAM.
    pub data_writes: u64,
    /// Bytes read, status and data alike.
    pub reads: u64,
}

impl Sub for Counters {
    type Output = Self;

    fn sub(self, earlier: Self) -> Self {
        Self {
            time: self.time - earlier.time,
            operations: self.operations.saturating_sub(earlier.operations),
            bytes: self.bytes.saturating_sub(earlier.bytes),
            strobes: self.strobes.saturating_sub(earlier.strobes),
            instructions: self.instructions.saturating_sub(earlier.instructions),
            data_writes: self.data_writes.saturating_sub(earlier.data_writes),
            reads: self.reads.saturating_sub(earlier.reads),
        }
    }
}
