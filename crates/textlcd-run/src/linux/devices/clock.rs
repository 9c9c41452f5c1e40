//! Keeps the emulator's clock in step with the real one. The program is not slowed to the bus's pace.

use std::time::{Duration, Instant};

use textlcd_sim::{Bench, Time};

pub struct Clock {
    bench: Bench,
    /// The two clocks when they were last brought together.
    met_at: (Instant, Time),
    last_call: Instant,
}

impl Clock {
    pub fn new(bench: &Bench) -> Self {
        Self {
            bench: bench.clone(),
            met_at: (Instant::now(), bench.now()),
            last_call: Instant::now(),
        }
    }

    /// Lets as much time pass as really has, unless the bus has taken more than that.
    pub fn catch_up(&mut self) {
        let (now, (real, emulated)) = (Instant::now(), self.met_at);
        let passed = Time::from_ns((now - real).as_nanos() as i64);
        self.bench.wait(emulated + passed - self.bench.now());
        self.met_at = (now, self.bench.now());
    }

    pub fn end_call(&mut self) {
        self.catch_up();
        self.last_call = self.met_at.0;
    }

    pub fn rest(&self) -> Duration {
        self.last_call.elapsed()
    }
}
