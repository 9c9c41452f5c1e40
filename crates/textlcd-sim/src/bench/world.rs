//! What the displays on a bench share: the clock, the I2C bus, and the faults that are to come.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::station::Station;
use crate::{BusError, Counters, Fault, Level, Pin, Time, When};

#[derive(Clone, Default)]
pub(super) struct Shared(Arc<Mutex<World>>);

impl Shared {
    /// A test that fails in one place must still be able to look at the bench in another.
    pub fn lock(&self) -> MutexGuard<'_, World> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::fmt::Debug for Shared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}

#[derive(Default)]
pub(super) struct World {
    pub now: Time,
    pub pin_time: Time,
    pub stations: Vec<Station>,
    /// Whether a transaction has the I2C bus.
    pub i2c_taken: bool,
    operations: u64,
    bytes: u64,
    /// Each with its station, and its moment as a total rather than counted from now.
    planned: Vec<(usize, When, Fault)>,
    errors_due: u32,
    nacks_due: u32,
}

impl World {
    pub fn counters(&self, station: usize) -> Counters {
        Counters {
            time: self.now,
            operations: self.operations,
            bytes: self.bytes,
            ..self.stations[station].counters()
        }
    }

    pub fn inject(&mut self, station: usize, fault: Fault) {
        match fault {
            Fault::BusError => self.errors_due += 1,
            Fault::NoAck => self.nacks_due += 1,
            _ => self.stations[station].suffer(self.now, fault),
        }
    }

    pub fn plan(&mut self, station: usize, when: When, fault: Fault) {
        let done = self.counters(station);
        let when = match when {
            When::Strobe(n) => When::Strobe(done.strobes.saturating_add(n)),
            When::Operation(n) => When::Operation(done.operations.saturating_add(n)),
            When::Byte(n) => When::Byte(done.bytes.saturating_add(n)),
        };
        self.planned.push((station, when, fault));
        self.fire(None);
    }

    pub fn pending_faults(&self, station: usize) -> usize {
        let planned = self.planned.iter().filter(|plan| plan.0 == station).count();
        let pulses = self.stations[station].emulator.board.damage.pulses_to_lose;
        planned + (self.errors_due + self.nacks_due + pulses) as usize
    }

    pub fn clear_faults(&mut self, station: usize) {
        self.planned.retain(|plan| plan.0 != station);
        (self.errors_due, self.nacks_due) = (0, 0);
        self.stations[station].clear_faults(self.now);
    }

    pub fn begin_operation(&mut self) -> Result<(), BusError> {
        self.fire(Some(When::Operation(self.operations)));
        self.operations += 1;
        self.take_error()
    }

    pub fn begin_byte(&mut self) -> Result<(), BusError> {
        self.fire(Some(When::Byte(self.bytes)));
        self.bytes += 1;
        self.take_error()
    }

    pub fn take_nack(&mut self) -> bool {
        take_one(&mut self.nacks_due)
    }

    /// Changes pins of one display, and then lets time pass.
    pub fn put(&mut self, station: usize, changes: &[(Pin, Level)], then: Time) {
        self.stations[station].put(self.now, changes);
        self.fire(None);
        self.now += then;
    }

    /// Changes a wire of the I2C bus, and then lets time pass.
    pub fn put_i2c(&mut self, pin: Pin, high: bool, then: Time) {
        for station in &mut self.stations {
            station.put(self.now, &[(pin, high.into())]);
        }
        self.fire(None);
        self.now += then;
    }

    fn take_error(&mut self) -> Result<(), BusError> {
        match take_one(&mut self.errors_due) {
            true => Err(BusError::Injected),
            false => Ok(()),
        }
    }

    /// Injects the faults that are planned for `moment`, or for a strobe that is next.
    fn fire(&mut self, moment: Option<When>) {
        let is_due = |world: &Self, &(station, when, _): &(usize, When, Fault)| match when {
            When::Strobe(n) => world.stations[station].counters().strobes >= n,
            _ => Some(when) == moment,
        };
        while let Some(index) = self.planned.iter().position(|plan| is_due(self, plan)) {
            let (station, _, fault) = self.planned.remove(index);
            self.inject(station, fault);
        }
    }
}

fn take_one(count: &mut u32) -> bool {
    count.checked_sub(1).map(|left| *count = left).is_some()
}

/// A part of a clock's period, in whole nanoseconds and never too short.
pub(super) fn part_of_period(hz: u32, parts: u64) -> Time {
    let ns = 1_000_000_000_u64.div_ceil(u64::from(hz.max(1)) * parts);
    Time::from_ns(ns as i64)
}
