//! A line's flags, as version 2 of linux/gpio.h has them.

use textlcd_intercept::Errno;

pub const USED: u64 = 1 << 0;
pub const ACTIVE_LOW: u64 = 1 << 1;
pub const INPUT: u64 = 1 << 2;
pub const OUTPUT: u64 = 1 << 3;
pub const EDGES: u64 = 0b11 << 4;
pub const OPEN_DRAIN: u64 = 1 << 6;
pub const OPEN_SOURCE: u64 = 1 << 7;
pub const PULL_UP: u64 = 1 << 8;
pub const PULL_DOWN: u64 = 1 << 9;
pub const NO_BIAS: u64 = 1 << 10;
const REAL_TIME: u64 = 1 << 11;
const HARDWARE_TIME: u64 = 1 << 12;

pub const DIRECTION: u64 = INPUT | OUTPUT;
const DRIVE: u64 = OPEN_DRAIN | OPEN_SOURCE;
const BIAS: u64 = PULL_UP | PULL_DOWN | NO_BIAS;
const ALL: u64 = ACTIVE_LOW | DIRECTION | EDGES | DRIVE | BIAS | REAL_TIME | HARDWARE_TIME;

/// Refuses flags that are unknown, that contradict each other, or that lack their direction.
pub fn checked(flags: u64) -> Result<u64, Errno> {
    let has = |some: u64| flags & some != 0;
    let is_contradictory = [DIRECTION, DRIVE, BIAS]
        .iter()
        .any(|one_of| (flags & one_of).count_ones() > 1);
    let is_aimless = [(EDGES, INPUT), (DRIVE, OUTPUT), (BIAS, DIRECTION)]
        .iter()
        .any(|&(some, needed)| has(some) && !has(needed));
    match flags {
        _ if has(!ALL) || is_contradictory || is_aimless => Err(Errno::INVAL),
        _ if has(HARDWARE_TIME) => Err(Errno::OPNOTSUPP),
        _ => Ok(flags),
    }
}
