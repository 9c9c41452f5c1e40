//! The cheapest order in which to visit the changed cells.
//!
//! The address counter runs round a ring of DDRAM positions. To get from one changed cell to the
//! next it can be set, or walked there by rewriting the cells between. Going once round the ring
//! and taking the cheaper way over each gap is best, but for two things: the counter starts
//! somewhere, and may have to end at the cursor. Those decide where the ring is cut open.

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
    pub fn walk(&self, distance: usize) -> i32 {
        distance as i32 * self.cell
    }

    fn travel(&self, distance: usize, jump: i32) -> i32 {
        self.walk(distance).min(jump)
    }
}

/// A circle of places, numbered from 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ring(pub usize);

impl Ring {
    pub fn advance(self, from: usize, steps: usize) -> usize {
        (from + steps).checked_sub(self.0).unwrap_or(from + steps)
    }

    pub fn distance(self, from: usize, to: usize) -> usize {
        to.checked_sub(from).unwrap_or(to + self.0 - from)
    }
}

/// An order of all positions of a ring that begins at `base`: counted from its place `origin`,
/// those before `skip_from`, those from `skip_to` on, and then the ones skipped.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    ring: Ring,
    base: usize,
    origin: usize,
    skip_from: usize,
    skip_to: usize,
}

impl Route {
    pub const NOWHERE: Self = Self::round(Ring(0), 0);

    /// Once round.
    pub const fn round(ring: Ring, origin: usize) -> Self {
        Self {
            ring,
            base: 0,
            origin,
            skip_from: 0,
            skip_to: 0,
        }
    }

    /// The cheapest order for the positions that are `changed`. The cursor may be on another ring.
    pub fn cheapest(
        ring: Ring,
        base: usize,
        counter: Option<usize>,
        cursor: Option<usize>,
        prices: &Prices,
        mut changed: impl FnMut(usize) -> bool,
    ) -> Self {
        let origin = counter.map_or(0, |counter| counter - base);
        let arrive = |offset| match counter {
            Some(_) => prices.travel(offset, prices.first_jump),
            None => prices.first_jump,
        };
        let cursor = cursor.map(|cursor| cursor.wrapping_sub(base));
        let cursor = cursor.filter(|&place| place < ring.0);
        let cursor = cursor.map(|place| ring.distance(origin, place));
        let leave = |offset: usize| match cursor {
            Some(cursor) => {
                let distance = ring.distance(ring.advance(offset, 1), cursor);
                prices.travel(distance, prices.last_jump)
            }
            None => 0,
        };
        let cross = |distance| prices.travel(distance, prices.jump);

        // Each candidate is priced by how it differs from a closed tour over every gap.
        let mut offsets =
            (0..ring.0).filter(|&offset| changed(base + ring.advance(origin, offset)));
        let Some(first) = offsets.next() else {
            return Self::NOWHERE;
        };
        let mut last = first;
        // Cut one gap, start after it and end before it.
        let mut turned = Best::NONE;
        // Start at the counter and end at the cursor although other cells lie beyond it: stop at
        // the dearest gap so far, jump to those cells, and jump back.
        let mut detour = Best::NONE;
        let mut dearest = Best::NONE;
        for offset in offsets {
            // Neighbours are worth parting only at the cursor.
            if offset > last + 1 || Some(offset) == cursor {
                let gap = cross(offset - last - 1);
                let ending = leave(last) - gap;
                turned.offer(arrive(offset) + ending, 0, offset);
                detour.offer(ending + dearest.cost, dearest.from, offset);
                dearest.offer(2 * prices.jump - gap, offset, offset);
            }
            last = offset;
        }
        let beginning = arrive(first) - cross(ring.0 - 1 - last + first);
        let mut best = Best::NONE;
        best.offer(beginning + leave(last), 0, 0);
        best.offer(turned.cost, turned.from, turned.to);
        best.offer(beginning + detour.cost, detour.from, detour.to);
        Self {
            ring,
            base,
            origin,
            skip_from: best.from,
            skip_to: best.to,
        }
    }

    /// The position to visit at a step, counted from 0.
    pub fn position(&self, step: usize) -> Option<usize> {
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
        Some(self.base + ring.advance(self.origin, offset))
    }
}

/// The cheapest skip that has been offered.
struct Best {
    cost: i32,
    from: usize,
    to: usize,
}

impl Best {
    /// Dearer than any real one, with room to add to it.
    const NONE: Self = Self {
        cost: i32::MAX / 2,
        from: 0,
        to: 0,
    };

    fn offer(&mut self, cost: i32, from: usize, to: usize) {
        if cost < self.cost {
            *self = Self { cost, from, to };
        }
    }
}

#[cfg(test)]
mod tests;
