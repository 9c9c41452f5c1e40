//! Tells the diagnosis what only the capture knows.

use textlcd_sim::{Connection, Observation, Pin, Word};

use crate::Inference;

pub fn of(inference: &Inference) -> Observation {
    let verdict = &inference.verdict;
    let is_direct = matches!(
        inference.connection(),
        Connection::Parallel4 | Connection::Parallel8
    );
    let is_unprobed = |&pin: &Pin| is_direct && verdict.reading.hookup.wires[pin].is_none();
    Observation {
        unprobed: Word::PINS.into_iter().filter(is_unprobed).collect(),
        order_is_inferred: !verdict.reading.is_expected,
        may_end_early: true,
        crossed: verdict.crossed.clone(),
        lost_clock: verdict.lost_clock,
        ..Observation::default()
    }
}
