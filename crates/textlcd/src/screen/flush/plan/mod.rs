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
    pub fn walk(&self, distance: u8) -> i32 {
        i32::from(distance) * self.cell
    }

    fn travel(&self, distance: u8, jump: i32) -> i32 {
        self.walk(distance).min(jump)
    }
}

/// Changed cells that follow one another: the positions from `first` to `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub first: u8,
    pub last: u8,
}

impl Run {
    /// The run from a changed cell on, for as long as `changes` says so of the cells after it. It
    /// ends before the next of the `cuts`.
    pub fn starting(first: u8, cuts: &[u8], mut changes: impl FnMut() -> bool) -> Self {
        let later = cuts.iter().copied().filter(|&cut| cut > first);
        let (end, mut last) = (later.fold(u8::MAX, u8::min), first);
        while last + 1 < end && changes() {
            last += 1;
        }
        Self { first, last }
    }

    pub fn single(first: u8) -> Self {
        Self { first, last: first }
    }
}

/// A circle of positions.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ring {
    pub first: u8,
    pub len: u8,
}

impl Ring {
    pub fn after(self, position: u8) -> u8 {
        let next = position + 1;
        if self.has(next) { next } else { self.first }
    }

    pub fn distance(self, from: u8, to: u8) -> u8 {
        to.checked_sub(from).unwrap_or_else(|| to + self.len - from)
    }

    fn has(self, position: u8) -> bool {
        position.wrapping_sub(self.first) < self.len
    }
}

/// Puts the rising runs of a ring into the cheapest order. They have to be cut at the counter and
/// at the cursor, which may be on another ring.
pub(super) fn arrange(
    runs: &mut [Run],
    ring: Ring,
    counter: Option<u8>,
    cursor: Option<u8>,
    prices: &Prices,
) {
    start_at(runs, counter.unwrap_or(0));
    let [first, .., last] = *runs else { return };
    let cursor = cursor.filter(|&cursor| ring.has(cursor));
    let travel = |from, to, jump| prices.travel(ring.distance(from, to), jump);
    let first_jump = prices.first_jump;
    let arrive = |run: Run| counter.map_or(first_jump, |at| travel(at, run.first, first_jump));
    let after = |run: Run| ring.after(run.last);
    let leave = |run| cursor.map_or(0, |cursor| travel(after(run), cursor, prices.last_jump));
    let cross = |from, to: Run| travel(after(from), to.first, prices.jump);

    // Each candidate is priced by how it differs from a closed tour over every gap.
    // Cut one gap, start after it and end before it.
    let mut turned = Deferral::NONE;
    // Start at the counter and end at the cursor although other cells lie beyond it: stop at the
    // dearest gap so far, jump to those cells, and jump back.
    let (mut detour, mut dearest) = (Deferral::NONE, Deferral::NONE);
    for (cut, &[earlier, later]) in (1..).zip(runs.array_windows()) {
        let gap = cross(earlier, later);
        let ending = leave(earlier) - gap;
        turned.offer(arrive(later) + ending, 0, cut);
        detour.offer(ending + dearest.cost, dearest.from, cut);
        dearest.offer(2 * prices.jump - gap, cut, cut);
    }
    let beginning = arrive(first) - cross(last, first);
    let mut best = Deferral::NONE;
    best.offer(beginning + leave(last), 0, 0);
    best.offer(turned.cost, turned.from, turned.to);
    best.offer(beginning + detour.cost, detour.from, detour.to);
    let from_there = runs.get_mut(best.from..).unwrap_or_default();
    move_to_the_end(from_there, best.to - best.from);
}

/// Turns rising runs so that they go once round from `position`.
pub(super) fn start_at(runs: &mut [Run], position: u8) {
    let before = runs.iter().take_while(|run| run.first < position);
    move_to_the_end(runs, before.count());
}

/// `rotate_left`, which would link a panic and take a large buffer on the stack.
fn move_to_the_end(runs: &mut [Run], count: usize) {
    if let Some((moved @ [_, ..], rest @ [_, ..])) = runs.split_at_mut_checked(count) {
        moved.reverse();
        rest.reverse();
        runs.reverse();
    }
}

/// A stretch of the list of runs that is left for last.
struct Deferral {
    cost: i32,
    from: usize,
    to: usize,
}

impl Deferral {
    /// Dearer than any real one, with room to add to it.
    const NONE: Self = Self {
        cost: i32::MAX / 2,
        from: 0,
        to: 0,
    };

    /// Keeps the cheapest.
    fn offer(&mut self, cost: i32, from: usize, to: usize) {
        if cost < self.cost {
            *self = Self { cost, from, to };
        }
    }
}

#[cfg(test)]
mod tests;
