//! What the glass shows while a flush is under way.

use std::time::Duration;

use proptest::prelude::*;
use textlcd::screen::Progress;
use textlcd_sim::Snapshot;
use textlcd_spec::Geometry;

use crate::rig::{Film, Rig, seeded};

const LETTERS: &str = "ąćęłńóśźżčďěňřšťž";

fn filmed(geometry: Geometry) -> (Rig, Film) {
    let (rig, film) = Rig::filmed(geometry);
    (rig.with_font(), film)
}

/// The cells that, in any still, show neither what they began with nor what they end with.
fn flickering(before: &Snapshot, stills: &[Snapshot], after: &Snapshot) -> Vec<(u8, u8)> {
    let geometry = before.module().geometry();
    let cells =
        (0..geometry.rows()).flat_map(|row| (0..geometry.cols()).map(move |col| (row, col)));
    let flickers = |&(row, col): &(u8, u8)| {
        let ends = [before.dots(row, col), after.dots(row, col)];
        stills
            .iter()
            .any(|still| !ends.contains(&still.dots(row, col)))
    };
    cells.filter(flickers).collect()
}

/// Frames that draw on a few letters, taken from a place in `LETTERS`.
fn frames(letters: usize) -> impl Strategy<Value = Vec<[String; 2]>> {
    let frame = (0..=17 - letters).prop_flat_map(move |first| {
        let some = LETTERS
            .chars()
            .skip(first)
            .take(letters)
            .chain("ab ".chars());
        let row =
            || proptest::collection::vec(proptest::sample::select(Vec::from_iter(some.clone())), 8);
        [
            row().prop_map(String::from_iter).boxed(),
            row().prop_map(String::from_iter).boxed(),
        ]
    });
    proptest::collection::vec(frame, 4)
}

proptest! {
    #![proptest_config(seeded(40))]

    /// Four old shapes and four new ones always fit side by side.
    #[test]
    fn a_cell_shows_only_its_old_or_its_new_content(frames in frames(4), budget in 120u64..2000) {
        let (mut rig, film) = filmed(Geometry::SIZE_8X2);
        for frame in frames {
            let before = rig.bench.snapshot();
            rig.draw(&frame);
            film.take();
            while rig.screen.flush_within(Duration::from_micros(budget)).unwrap() != Progress::Done {}
            prop_assert_eq!(flickering(&before, &film.take(), &rig.bench.snapshot()), []);
        }
    }

    /// With no slot to spare a cell may be redrawn row by row, or be blank for a moment.
    #[test]
    fn a_cell_never_shows_a_third_letter(frames in frames(8)) {
        let (mut rig, film) = filmed(Geometry::SIZE_8X2);
        for frame in frames {
            let before = rig.bench.snapshot();
            film.take();
            rig.show(&frame);
            prop_assert_eq!(rig.rows(), frame.map(|row| row.trim_end().to_owned()));
            let (stills, after) = (film.take(), rig.bench.snapshot());
            for (row, col) in flickering(&before, &stills, &after) {
                let (old, new) = (before.dots(row, col), after.dots(row, col));
                prop_assert_ne!(old, new);
                for dots in stills.iter().map(|still| still.dots(row, col)) {
                    let is_between = (0..8).all(|y| dots[y] == old[y] || dots[y] == new[y]);
                    prop_assert!(is_between || dots == [0; 8]);
                }
            }
        }
    }
}

#[test]
fn slots_on_the_glass_are_vacated_before_they_are_reused() {
    for (old, new) in [
        (["ąćęłńóśź", "plain"], ["plain", "čďěňřšťž"]),
        // One spare slot is enough to change seven letters where they stand.
        (["ąćęłńóś", ""], ["čďěňřšť", ""]),
        // Scrolling by one.
        (["ąćęłńóśź", ""], ["ćęłńóśźż", ""]),
    ] {
        let (mut rig, film) = filmed(Geometry::SIZE_8X2);
        rig.show(&old);
        let before = rig.bench.snapshot();
        film.take();
        rig.show(&new);
        assert_eq!(rig.rows(), new);
        assert_eq!(flickering(&before, &film.take(), &rig.bench.snapshot()), []);
    }
}

#[test]
fn cells_that_wait_for_each_others_slots_still_get_there() {
    let mut rig = Rig::sized(Geometry::SIZE_8X2).with_font();
    rig.show(&["ąćęłńó", "śśźź"]);
    rig.show(&["ąćęłńó", "čžčž"]);
    assert_eq!(rig.rows(), ["ąćęłńó", "čžčž"]);
}

#[test]
fn the_cursor_does_not_follow_the_writes_about() {
    let (mut rig, film) = filmed(Geometry::SIZE_16X2);
    rig.screen.set_underline(true);
    rig.screen.set_cursor(1, 4).unwrap();
    rig.screen.flush().unwrap();
    film.take();
    rig.screen.set_cursor(0, 9).unwrap();
    rig.show(&["żółw on the top", "and under it"]);
    rig.screen.resync().unwrap();
    let mut places: Vec<_> = film.take().iter().filter_map(Snapshot::underline).collect();
    places.push(rig.bench.snapshot().underline().unwrap());
    places.dedup();
    assert_eq!(places, [(0, 9)]);
}

#[test]
fn a_resync_of_a_healthy_display_changes_no_cell() {
    let (mut rig, film) = filmed(Geometry::SIZE_8X2);
    rig.show(&["żółw", "ab"]);
    let before = rig.bench.snapshot();
    film.take();
    rig.screen.resync().unwrap();
    for still in film.take() {
        assert!(still.display_on());
        assert_eq!(
            (still.ddram(0), still.cgram()),
            (before.ddram(0), before.cgram())
        );
    }
}

#[test]
fn no_cell_is_blanked_while_waiting_would_free_a_slot() {
    let (mut rig, film) = filmed(Geometry::SIZE_8X2);
    rig.show(&["ąćęłńóś"]);
    rig.show(&["śóńłęćą"]);
    let before = rig.bench.snapshot();
    film.take();
    rig.show(&["čďěňřšť"]);
    assert_eq!(flickering(&before, &film.take(), &rig.bench.snapshot()), []);
}

#[test]
fn a_display_that_is_off_stays_off_throughout_a_resync() {
    let (mut rig, film) = filmed(Geometry::SIZE_16X2);
    rig.screen.set_display(false);
    rig.show(&["hidden"]);
    film.take();
    rig.screen.request_resync();
    rig.screen.flush().unwrap();
    let stills = film.take();
    assert!(stills.len() > 32);
    assert!(!stills.iter().any(Snapshot::display_on));
}
