//! The pace of a bus that sends each change of the pins by itself.

use arrayvec::ArrayVec;
use textlcd_spec::{BusWidth, Module};

use super::{Costs, Kind, Op, Ops, PinMap, Profile, Rest, Wait, Waits, pin_timing};
use crate::Config;

#[derive(Debug)]
pub(super) struct Pacer {
    pub pins: PinMap,
    rest: Rest,
    /// Between two writes of an op, where the bus is so fast that E needs it.
    edge: Wait,
    waits: Waits,
}

/// The write in hand, and the others of its op.
#[derive(Debug, Default)]
pub struct Transfer {
    pub(super) bits: u16,
    /// Whether it is the first of a start-up or a resync.
    pub(super) is_reset: bool,
    op: Op,
    /// The last comes first. There are at most a lead and two strobes.
    unsent: ArrayVec<u16, 5>,
}

impl Pacer {
    pub const fn new(pins: PinMap) -> Self {
        Self {
            pins,
            rest: Rest::UNKNOWN,
            edge: Wait::NONE,
            waits: Waits::UNSET,
        }
    }

    /// Works out the waits for a write that takes from `least_ns` to `most_ns`.
    #[inline]
    pub fn configure(
        &mut self,
        module: &Module,
        config: &Config,
        least_ns: u32,
        most_ns: u32,
    ) -> Profile {
        let limits = pin_timing(module);
        let edge_ns = (limits.enable_cycle_ns / 2)
            .max(limits.enable_pulse_ns)
            .max(config.enable_pulse_ns);
        self.edge = Wait::at_least(u32::from(edge_ns).saturating_sub(least_ns), config);
        self.waits = Waits::new(module, config, 2 * least_ns);

        let write_ns = most_ns + self.edge.ns();
        let (width, has_e2) = (self.pins.width, self.pins.e2 != 0);
        let writes = if width == BusWidth::Four { 4 } else { 2 };
        let byte_ns = writes * write_ns + u32::from(self.waits.execute) * 1000;
        let costs = Costs::new(byte_ns, write_ns, &self.waits);
        Profile::new(width, has_e2, costs)
    }

    pub fn prepare(&mut self, next: &mut Transfer, ops: &mut impl Ops) -> Option<Wait> {
        let is_first = next.unsent.is_empty();
        if is_first {
            next.op = ops.next()?;
            let lead = self.rest.follow(next.op).into();
            self.pins.encode(next.op, self.rest, lead, |bits| {
                let pushed = next.unsent.try_push(bits);
                debug_assert!(pushed.is_ok());
            });
            next.unsent.reverse();
        }
        next.bits = next.unsent.pop()?;
        next.is_reset = is_first && next.op.kind == Kind::Reset;
        let (is_last, after) = (next.unsent.is_empty(), self.waits.after(next.op));
        Some(if is_last { after } else { self.edge })
    }
}
