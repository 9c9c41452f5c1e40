//! What came of asking at an I2C address.

pub const CHECK_THE_CABLE: &str =
    "Check the display's power, and that SDA and SCL are not swapped.";
pub const CHECK_FOR_A_STUCK_BUS: &str = "The adapter timed out, as a CP2112 does wherever nothing answers. Otherwise the bus is stuck, \
     with SDA or SCL held low: check the display's power and the pull-up resistors.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    Answers,
    Silent,
    /// Either silent, or on a bus that is stuck.
    TimedOut,
    /// A kernel driver owns the address, so it was not asked.
    Claimed,
    /// The adapter can only ask by reading, which could lock up a native module, or by writing.
    NotAsked,
}

/// What to check when nothing has answered at any of these addresses.
pub fn advice_on_silence(asked: &[(u8, Presence)]) -> &'static str {
    if asked
        .iter()
        .any(|&(_, presence)| presence == Presence::TimedOut)
    {
        CHECK_FOR_A_STUCK_BUS
    } else {
        CHECK_THE_CABLE
    }
}
