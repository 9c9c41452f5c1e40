//! A delay that moves the virtual clock.

use super::{task::yield_now, world::Shared};
use crate::Time;

/// A blocking and async `DelayNs` that takes no real time. From [`Bench::delay`](crate::Bench::delay).
#[derive(Clone, Debug)]
pub struct Delay {
    world: Shared,
    early: Time,
}

impl Delay {
    pub(super) fn new(world: Shared) -> Self {
        let early = Time::ZERO;
        Self { world, early }
    }

    /// Makes every delay return `ns` too soon. One that counts the ticks of a 1 MHz timer can be
    /// up to 1000 ns early.
    #[must_use]
    pub fn early(self, ns: u32) -> Self {
        let early = Time::ns(ns);
        Self { early, ..self }
    }

    fn deadline(&self, span: Time) -> Time {
        self.world.lock().now + span - self.early
    }

    fn wait_until(&self, deadline: Time) {
        let mut world = self.world.lock();
        world.now = world.now.max(deadline);
    }

    /// The delays of tasks that run side by side overlap.
    async fn sleep(&self, span: Time) {
        let deadline = self.deadline(span);
        yield_now().await;
        self.wait_until(deadline);
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.wait_until(self.deadline(Time::ns(ns)));
    }
}

impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        self.sleep(Time::ns(ns)).await;
    }
}
