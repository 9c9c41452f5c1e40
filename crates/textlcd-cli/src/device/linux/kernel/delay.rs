//! Waits that are about as long as was asked for.

use std::time::{Duration, Instant};
use std::{hint, thread};

use embedded_hal::delay::DelayNs;

/// A sleep overshoots by 50 µs of timer slack and a trip through the scheduler. That would double
/// the wait for a byte, and multiply the wait for an E pulse by a hundred.
const SHORTEST_SLEEP: Duration = Duration::from_millis(1);

/// Spins through short waits, and sleeps through long ones.
#[derive(Clone, Copy, Debug)]
pub struct Delay;

impl DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        let wait = Duration::from_nanos(ns.into());
        if wait >= SHORTEST_SLEEP {
            return thread::sleep(wait);
        }
        let start = Instant::now();
        while start.elapsed() < wait {
            hint::spin_loop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sleeps_so_far() -> u32 {
        let status = std::fs::read_to_string("/proc/thread-self/status").unwrap();
        let count = status
            .lines()
            .find_map(|line| line.strip_prefix("voluntary_ctxt_switches:"));
        count.unwrap().trim().parse().unwrap()
    }

    #[test]
    fn the_wait_for_a_byte_is_whole_and_is_no_sleep() {
        let (start, sleeps) = (Instant::now(), sleeps_so_far());
        (0..100).for_each(|_| Delay.delay_us(53));
        assert!(start.elapsed() >= Duration::from_micros(5300));
        // A page fault counts as a sleep too.
        assert!(sleeps_so_far() - sleeps < 50);
    }
}
