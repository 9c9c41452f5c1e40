//! The planner against an exhaustive search, on rings small enough to search.

extern crate std;

use std::{cmp::Reverse, collections::BinaryHeap, vec, vec::Vec};

use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};

use super::{Prices, Ring, Run, arrange};

#[derive(Clone, Debug)]
struct Case {
    len: u8,
    /// The ring's first position. The fields below count from it.
    base: u8,
    /// A bit for each position.
    changed: u16,
    counter: Option<u8>,
    cursor: Option<u8>,
    prices: Prices,
}

fn order(
    changed: &[u8],
    ring: Ring,
    counter: Option<u8>,
    cursor: Option<u8>,
    prices: &Prices,
) -> Vec<u8> {
    let cuts = Vec::from_iter(counter.into_iter().chain(cursor));
    let mut runs = Vec::<Run>::new();
    for &first in changed {
        if runs.last().is_none_or(|run| run.last < first) {
            let mut after = first + 1..;
            runs.push(Run::starting(first, &cuts, || {
                after.next().is_some_and(|at| changed.contains(&at))
            }));
        }
    }
    arrange(&mut runs, ring, counter, cursor, prices);
    runs.iter().flat_map(|run| run.first..=run.last).collect()
}

impl Case {
    /// The cost of the planner's order, with each move made the cheaper way.
    fn planned(&self) -> i32 {
        let (first, len, prices) = (self.base, self.len, &self.prices);
        let ring = Ring { first, len };
        let changed = (0..len).filter(|at| self.changed >> at & 1 == 1);
        let changed: Vec<u8> = changed.map(|at| first + at).collect();
        let mut counter = self.counter.map(|at| first + at);
        let cursor = self.cursor.map(|at| first + at);
        // Without a cursor of its own, a second ring has one on the first.
        let anywhere = cursor.or(first.checked_sub(1));
        let order = order(&changed, ring, counter, anywhere, prices);
        let mut sorted = order.clone();
        sorted.sort_unstable();
        assert_eq!(sorted, changed);

        let (mut jump, mut cost) = (prices.first_jump, 0);
        let travel = |from: Option<u8>, to, jump| {
            from.map_or(jump, |from| prices.travel(ring.distance(from, to), jump))
        };
        for position in order {
            cost += travel(counter, position, jump) + prices.cell;
            counter = Some(first + (position + 1) % len);
            jump = prices.jump;
        }
        cost + cursor.map_or(0, |cursor| travel(counter, cursor, prices.last_jump))
    }

    /// Dijkstra's search over every sequence of "set the address" and "write a cell".
    fn searched(&self) -> i32 {
        let Prices { cell, .. } = self.prices;
        let mut seen = vec![false; 16 << self.len];
        let mut queue = BinaryHeap::new();
        let write = |cost: i32, left: u16, at: u8| {
            Reverse((cost + cell, left & !(1 << at), (at + 1) % self.len))
        };
        queue.extend(self.counter.map(|at| write(0, self.changed, at)));
        queue.extend((0..self.len).map(|at| write(self.prices.first_jump, self.changed, at)));
        let mut best = i32::MAX;
        while let Some(Reverse((cost, left, counter))) = queue.pop() {
            if std::mem::replace(
                &mut seen[usize::from(left) << 4 | usize::from(counter)],
                true,
            ) {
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
    (2u8..=10).prop_flat_map(|len| {
        let place = || proptest::option::weighted(0.8, 0..len);
        (1u16..1 << len, any::<u16>(), place(), place(), prices()).prop_map(
            move |(changed, thinning, counter, cursor, prices)| Case {
                len,
                base: len * (thinning >> 15) as u8,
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

const FIRST_CHIP: Ring = Ring { first: 0, len: 80 };

#[test]
fn of_equal_orders_reading_order_wins() {
    let changes = order(&[10, 20, 30], FIRST_CHIP, None, None, &EVEN);
    assert_eq!(changes, [10, 20, 30]);
}

#[test]
fn a_cursor_at_the_start_of_the_next_ring_does_not_count() {
    let changes = order(&[10, 79], FIRST_CHIP, Some(50), Some(80), &EVEN);
    assert_eq!(changes, [79, 10]);
}
