//! Flushes that keep to a time budget.

use std::time::Duration;

use textlcd::{Error, screen::Progress};
use textlcd_sim::Time;
use textlcd_spec::{Geometry, Module};

use crate::rig::{Rig, Via};

const FRAME: [&str; 4] = [
    "Zażółć gęślą jaźń ok",
    "x x x x x x x x x xx",
    "xx  xx   xx    xx  x",
    "The last row is full",
];

fn rig(via: Via) -> Rig {
    Rig::on(via, Module::generic(Geometry::SIZE_20X4)).with_font()
}

/// One call, which has to keep its budget.
fn step(rig: &mut Rig, micros: u32) -> Progress {
    let start = rig.bench.now();
    let progress = rig
        .screen
        .flush_within(Duration::from_micros(micros.into()));
    let took = rig.bench.now() - start;
    assert!(
        took <= Time::from_us(micros.into()),
        "{took} of {micros} µs"
    );
    progress.unwrap()
}

/// Flushes to the end, and returns the number of calls.
fn spread(rig: &mut Rig, micros: u32) -> usize {
    (1..2000)
        .find(|_| step(rig, micros) == Progress::Done)
        .unwrap()
}

#[test]
fn a_20x4_on_a_backpack_is_repainted_5_ms_at_a_time() {
    let mut rig = rig(Via::Pcf8574);
    let rows = ["A", "B", "C", "D"].map(|letter| letter.repeat(20));
    rig.draw(&rows);
    // The whole of it takes 30 ms.
    assert_eq!(spread(&mut rig, 5000), 7);
    assert_eq!(rig.rows(), rows);
    rig.bench.assert_no_findings();
}

#[test]
fn glyphs_the_cursor_and_a_resync_all_keep_the_budget() {
    for via in Via::ALL {
        let mut whole = rig(via);
        let mut rig = rig(via);
        for rig in [&mut whole, &mut rig] {
            rig.screen.set_underline(true);
            rig.screen.set_cursor(1, 3).unwrap();
            rig.draw(&FRAME);
        }
        whole.screen.flush().unwrap();
        spread(&mut rig, 5000);
        assert_eq!(rig.glass(), whole.glass(), "{via:?}");

        rig.screen.request_resync();
        // An MCP23017 is set up again in the same step as the longest wait.
        let budget = if via == Via::Mcp23017 { 6000 } else { 5000 };
        assert!(spread(&mut rig, budget) > 1);
        assert_eq!(rig.glass(), whole.glass(), "{via:?}");
        rig.bench.assert_no_findings();
    }
}

#[test]
fn a_custom_board_keeps_the_budget_through_a_resync() {
    let mut rig = rig(Via::Custom);
    rig.draw(&FRAME);
    rig.screen.request_resync();
    // The longest wait, and the five writes of a byte.
    spread(&mut rig, 6100);
    assert_eq!(rig.rows()[1..], FRAME[1..]);
    rig.bench.assert_no_findings();
}

#[test]
fn a_budget_that_is_too_small_names_one_that_makes_progress() {
    for via in Via::with_custom() {
        for cursor in [false, true] {
            let mut rig = rig(via);
            rig.screen.set_underline(cursor);
            rig.screen.set_backlight(false);
            rig.draw(&FRAME);
            let done = (0..2000).any(|_| {
                let before = rig.bench.counters();
                match rig.screen.flush_within(Duration::ZERO) {
                    Err(Error::BudgetTooSmall { needed_us }) => {
                        assert_eq!(rig.bench.counters().time, before.time);
                        step(&mut rig, needed_us) == Progress::Done
                    }
                    other => other.unwrap() == Progress::Done,
                }
            });
            assert!(done, "{via:?}");
            assert_eq!(rig.rows()[1..], FRAME[1..], "{via:?}");
        }
    }
}

#[test]
fn the_cursor_is_in_its_place_between_calls() {
    let mut rig = rig(Via::Pcf8574);
    rig.screen.set_blink(true);
    rig.screen.set_cursor(3, 3).unwrap();
    rig.draw(&FRAME);
    while step(&mut rig, 2500) == Progress::Pending {
        assert_eq!(rig.bench.snapshot().blink(), Some((3, 3)));
    }
}

#[test]
fn rows_that_always_change_do_not_starve_the_others() {
    for geometry in [Geometry::SIZE_20X4, Geometry::SIZE_40X4] {
        let mut rig = Rig::sized(geometry);
        rig.screen.set_blink(true);
        for frame in 0..40 {
            let busy = (frame % 10).to_string().repeat(20);
            rig.draw(&[&busy, &busy, &busy, "at last"]);
            assert_eq!(step(&mut rig, 600), Progress::Pending);
        }
        assert_eq!(rig.rows()[3], "at last");
    }
}

#[test]
fn a_glyph_that_changes_on_the_glass_does_so_within_one_call() {
    let mut rig = rig(Via::Pcf8574);
    rig.show(&["ąćęłńóśź"]);
    rig.draw(&["čďěňřšťž"]);
    while step(&mut rig, 5000) == Progress::Pending {
        assert!(
            rig.rows()[0]
                .chars()
                .all(|shown| "ąćęłńóśźčďěňřšťž".contains(shown))
        );
    }
}

#[test]
fn any_long_budget_is_a_whole_flush() {
    for budget in [
        Duration::from_secs(1),
        Duration::from_secs(4295),
        Duration::MAX,
    ] {
        let mut rig = rig(Via::Pcf8574);
        rig.draw(&FRAME);
        assert_eq!(rig.screen.flush_within(budget).unwrap(), Progress::Done);
    }
}

#[test]
fn a_glyph_too_long_for_one_call_takes_no_more_calls_than_it_must() {
    let mut rig = rig(Via::Pcf8574);
    rig.screen.pin([1; 8]).unwrap();
    // Its nine bytes take 3.5 ms.
    assert_eq!(spread(&mut rig, 2500), 2);
}
