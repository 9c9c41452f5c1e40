//! The planner against an exhaustive search, on rings small enough to search.

extern crate std;

use std::{cmp::Reverse, collections::BinaryHeap, vec, vec::Vec};

use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use super::{Prices, Ring, Route};

#[derive(Clone, Debug)]
struct Case {
    len: usize,
    /// The ring's first position. The fields below count from it.
    base: usize,
    /// A bit for each position.
    changed: u16,
    counter: Option<usize>,
    cursor: Option<usize>,
    prices: Prices,
}

impl Case {
    fn is_changed(&self, position: usize) -> bool {
        self.changed >> position & 1 == 1
    }

    /// The cost of the planner's route, with each move made the cheaper way.
    fn planned(&self) -> i32 {
        let (ring, prices) = (Ring(self.len), &self.prices);
        let changed = |position| self.is_changed(position);
        let base = self.base;
        let (counter, cursor) = (
            self.counter.map(|at| base + at),
            self.cursor.map(|at| base + at),
        );
        // Without a cursor of its own, a second ring has one on the first.
        let cursor = cursor.or(base.checked_sub(1));
        let route = Route::cheapest(ring, base, counter, cursor, prices, |at| changed(at - base));
        let order: Vec<usize> = (0..=self.len)
            .map_while(|step| Some(route.position(step)? - base))
            .collect();
        let mut sorted = order.clone();
        sorted.sort_unstable();
        assert!(sorted.into_iter().eq(0..self.len), "{order:?}");

        let (mut counter, mut jump, mut cost) = (self.counter, prices.first_jump, 0);
        let travel = |from: Option<usize>, to, jump| {
            from.map_or(jump, |from| prices.travel(ring.distance(from, to), jump))
        };
        for position in order.into_iter().filter(|&position| changed(position)) {
            cost += travel(counter, position, jump) + prices.cell;
            counter = Some((position + 1) % self.len);
            jump = prices.jump;
        }
        cost + self
            .cursor
            .map_or(0, |cursor| travel(counter, cursor, prices.last_jump))
    }

    /// Dijkstra's search over every sequence of "set the address" and "write a cell".
    fn searched(&self) -> i32 {
        let Prices { cell, .. } = self.prices;
        let mut seen = vec![false; 16 << self.len];
        let mut queue = BinaryHeap::new();
        let write = |cost: i32, left: u16, at: usize| {
            Reverse((cost + cell, left & !(1 << at), (at + 1) % self.len))
        };
        queue.extend(self.counter.map(|at| write(0, self.changed, at)));
        queue.extend((0..self.len).map(|at| write(self.prices.first_jump, self.changed, at)));
        let mut best = i32::MAX;
        while let Some(Reverse((cost, left, counter))) = queue.pop() {
            if std::mem::replace(&mut seen[usize::from(left) << 4 | counter], true) {
                continue;
            }
            if left == 0 {
                let is_home = self.cursor.is_none_or(|cursor| cursor == counter);
                best = best.min(cost + if is_home { 0 } else { self.prices.last_jump });
            }
            queue.push(write(cost, left, counter));
            let targets = (0..self.len).filter(|_| left != 0);
            queue.extend(targets.map(|at| write(cost + self.prices.jump, left, at)));
        }
        best
    }
}

/// Any bus: an instruction and each change of RS have a price of their own.
fn prices() -> impl Strategy<Value = Prices> {
    (4..=8, 4..=12, 0..=6, 0..=6, any::<bool>()).prop_map(
        |(cell, instruction, to_data, to_instruction, after_data)| {
            let jump = to_instruction + instruction + to_data;
            Prices {
                cell,
                jump,
                first_jump: if after_data { jump } else { instruction },
                last_jump: instruction,
            }
        },
    )
}

fn cases() -> impl Strategy<Value = Case> {
    (2usize..=10).prop_flat_map(|len| {
        let place = || proptest::option::weighted(0.8, 0..len);
        (1u16..1 << len, any::<u16>(), place(), place(), prices()).prop_map(
            move |(changed, thinning, counter, cursor, prices)| Case {
                len,
                base: len * usize::from(thinning >> 15),
                changed: Some(changed & thinning)
                    .filter(|&bits| bits != 0)
                    .unwrap_or(changed),
                counter,
                cursor,
                prices,
            },
        )
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(44780),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn no_sequence_is_cheaper_than_the_plan(case in cases()) {
        prop_assert_eq!(case.planned(), case.searched());
    }
}

const EVEN: Prices = Prices {
    cell: 1,
    jump: 1,
    first_jump: 1,
    last_jump: 1,
};

#[test]
fn nothing_changed_has_no_route() {
    assert!(
        Route::cheapest(Ring(80), 0, Some(3), Some(9), &EVEN, |_| false)
            .position(0)
            .is_none()
    );
}

#[test]
fn of_equal_routes_the_one_in_reading_order_wins() {
    let changed = |position| [10, 20, 30].contains(&position);
    let route = Route::cheapest(Ring(80), 0, None, None, &EVEN, changed);
    assert!((0..=80).map_while(|step| route.position(step)).eq(0..80));
}

#[test]
fn a_cursor_at_the_start_of_the_next_ring_does_not_count() {
    let changed = |position| [10, 79].contains(&position);
    let route = Route::cheapest(Ring(80), 0, Some(50), Some(80), &EVEN, changed);
    assert_eq!(route.position(0), Some(50));
}
