//! The cheapest order in which to visit the changed cells.
//!
//! The address counter runs round a ring of DDRAM positions. To get from one changed cell to the
//! next it can be set, or walked there by rewriting the cells between. Going once round the ring
//! and taking the cheaper way over each gap is best, but for two things: the counter starts
//! somewhere, and may have to end at the cursor. Those decide where the ring is cut open.

/// No bus is so slow to set an address that walking further than this would pay.
pub(super) const LONGEST_WALK: u8 = 6;

/// What moving the counter costs, over and above writing the changed cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    /// Walking over one cell.
    pub cell: i32,
    /// Setting the address between two cells, before the first, and after the last. They differ
    /// on a bus where a change of RS takes time.
    pub jump: i32,
    pub first_jump: i32,
    pub last_jump: i32,
}

impl Prices {
    /// The cost of walking `distance` cells, where that is no dearer than `jump`.
    pub fn walk(&self, distance: u8, jump: i32) -> Option<i32> {
        let cost = i32::from(distance) * self.cell;
        (distance <= LONGEST_WALK && cost <= jump).then_some(cost)
    }

    fn travel(&self, distance: u8, jump: i32) -> i32 {
        self.walk(distance, jump).unwrap_or(jump)
    }
}

/// A circle of positions, numbered from 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ring(pub u8);

impl Ring {
    pub fn advance(self, from: u8, steps: u8) -> u8 {
        let to_the_end = self.0 - from;
        if steps < to_the_end {
            from + steps
        } else {
            steps - to_the_end
        }
    }

    pub fn distance(self, from: u8, to: u8) -> u8 {
        if from <= to {
            to - from
        } else {
            self.0 - from + to
        }
    }
}

/// An order of all positions of a ring: counted from `origin`, those before `skip_from`, those
/// from `skip_to` on, and then the ones skipped.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    ring: Ring,
    origin: u8,
    skip_from: u8,
    skip_to: u8,
}

impl Route {
    /// Once round.
    pub fn round(ring: Ring, origin: u8) -> Self {
        Self {
            ring,
            origin,
            skip_from: 0,
            skip_to: 0,
        }
    }

    /// The cheapest order for the positions that are `changed`, if there are any.
    pub fn cheapest(
        ring: Ring,
        counter: Option<u8>,
        cursor: Option<u8>,
        prices: &Prices,
        changed: impl Fn(u8) -> bool,
    ) -> Option<Self> {
        let origin = counter.unwrap_or(0);
        let arrive = |offset| prices.travel(counter.map_or(u8::MAX, |_| offset), prices.first_jump);
        let leave = |offset: u8| match cursor {
            Some(cursor) => {
                let distance = ring.distance(ring.advance(origin, offset + 1), cursor);
                prices.travel(distance, prices.last_jump)
            }
            None => 0,
        };
        let cross = |distance| prices.travel(distance, prices.jump);

        // Each candidate is priced by how it differs from a closed tour over every gap.
        let mut offsets = (0..ring.0).filter(|&offset| changed(ring.advance(origin, offset)));
        let first = offsets.next()?;
        let mut last = first;
        // Cut one gap, start after it and end before it.
        let mut turned = Best::NONE;
        // Start at the counter and end at the cursor although other cells lie beyond it: stop at
        // the dearest gap so far, jump to those cells, and jump back.
        let mut detour = Best::NONE;
        let mut dearest = Best::NONE;
        for offset in offsets {
            let gap = cross(offset - last - 1);
            let ending = leave(last) - gap;
            turned.offer(arrive(offset) + ending, 0, offset);
            detour.offer(ending + dearest.cost, dearest.from, offset);
            dearest.offer(2 * prices.jump - gap, offset, offset);
            last = offset;
        }
        let beginning = arrive(first) - cross(ring.0 - 1 - last + first);
        let mut best = Best::NONE;
        best.offer(beginning + leave(last), 0, 0);
        best.offer(turned.cost, turned.from, turned.to);
        best.offer(beginning + detour.cost, detour.from, detour.to);
        Some(Self {
            ring,
            origin,
            skip_from: best.from,
            skip_to: best.to,
        })
    }

    /// The position to visit at a step, counted from 0.
    pub fn position(&self, step: u8) -> Option<u8> {
        let Self {
            ring, skip_from, ..
        } = *self;
        let after_the_skip = ring.0 - self.skip_to;
        let offset = match step {
            _ if step >= ring.0 => return None,
            _ if step < skip_from => step,
            _ if step - skip_from < after_the_skip => step - skip_from + self.skip_to,
            _ => step - after_the_skip,
        };
        Some(ring.advance(self.origin, offset))
    }
}

/// The cheapest skip that has been offered.
struct Best {
    cost: i32,
    from: u8,
    to: u8,
}

impl Best {
    /// Dearer than any real one, with room to add to it.
    const NONE: Self = Self {
        cost: i32::MAX / 2,
        from: 0,
        to: 0,
    };

    fn offer(&mut self, cost: i32, from: u8, to: u8) {
        if cost < self.cost {
            *self = Self { cost, from, to };
        }
    }
}

#[cfg(test)]
mod tests;
