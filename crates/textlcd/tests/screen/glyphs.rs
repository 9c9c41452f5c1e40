//! The eight slots.

use textlcd::screen::{DrawError, Glyph, identify};
use textlcd_spec::{FontSize, Geometry, Lines, Module, Rom};

use crate::rig::{Rig, Via, slow_bench};

const BELL: Glyph = [4, 14, 14, 14, 31, 0, 4, 0];

fn rig() -> Rig {
    Rig::sized(Geometry::SIZE_16X2).with_font()
}

#[test]
fn equal_shapes_share_a_slot() {
    let mut rig = rig();
    // Cyrillic and Greek Г and П, and the font's ▀ with stray high bits.
    rig.show(&["ГΓПΠГ▀"]);
    rig.screen
        .at(0, 6)
        .write_glyph([0xFF, 31, 31, 31, 0, 0xE0, 0, 0])
        .unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.bench.snapshot().codes()[0][..7], [0, 0, 1, 1, 0, 2, 2]);
}

#[test]
fn past_eight_a_letter_shows_its_base_and_anything_else_a_mark() {
    let mut rig = rig();
    rig.show(&["ąćęłńóśź", "żŠ€ąЖ↑"]);
    assert_eq!(rig.rows(), ["ąćęłńóśź", "zS?ą??"]);
}

#[test]
fn a_base_letter_may_itself_be_a_glyph() {
    let mut rig = rig();
    rig.show(&["ибгджзлп", "й"]);
    assert_eq!(rig.rows()[1], "и");
}

#[test]
fn a_visible_glyph_is_not_evicted_by_text_before_it() {
    let mut rig = rig();
    rig.show(&["", "ąćęłńóśź"]);
    rig.show(&["čšž", "ąćęłńóśź"]);
    assert_eq!(rig.rows(), ["csz", "ąćęłńóśź"]);
}

#[test]
fn a_stand_in_gets_its_glyph_once_a_slot_is_free() {
    let mut rig = rig();
    rig.show(&["ąćęłńóśź", "ż"]);
    rig.screen.at(0, 0).write_str("a").unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows(), ["aćęłńóśź", "ż"]);
}

#[test]
fn eight_new_letters_show_whichever_row_is_drawn_first() {
    let mut rig = rig();
    rig.show(&["plain", "ąćęłńóśź"]);
    rig.show(&["čďěňřšťž", "plain"]);
    assert_eq!(rig.rows(), ["čďěňřšťž", "plain"]);
}

#[test]
fn a_glyph_between_letters_disturbs_nothing() {
    let mut rig = rig();
    rig.show(&["ż"]);
    let before = *rig.bench.snapshot().cgram();
    rig.screen.at(1, 3).write_str("ab").unwrap();
    rig.screen.pin_at(5, BELL).unwrap();
    rig.screen.at(1, 5).write_str("c").unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows(), ["ż", "   abc"]);
    let mut wanted = before;
    wanted[40..48].copy_from_slice(&BELL);
    assert_eq!(rig.bench.snapshot().cgram(), &wanted);
}

#[test]
fn a_pinned_glyph_keeps_its_slot_unseen() {
    let mut rig = rig();
    let bell = rig.screen.pin(BELL).unwrap();
    assert_eq!(rig.screen.pin(BELL), Ok(bell));
    rig.show(&["ąćęłńóśź"]);
    assert_eq!(rig.rows()[0], "ąćęłńóśz");

    write!(rig.screen.row(1), "{bell}").unwrap();
    assert_eq!(rig.traffic().len(), 2);
    assert_eq!(rig.bench.snapshot().dots(1, 0), BELL);

    // Unpinned, it stays for as long as it is seen.
    rig.screen.unpin(bell);
    assert_eq!(rig.traffic(), []);
    rig.show(&["ąćęłńóśź", &bell.to_string()]);
    assert_eq!(rig.rows(), ["ąćęłńóśź", "?"]);
}

#[test]
fn a_users_glyph_never_takes_a_slot_that_is_in_use() {
    let mut rig = rig();
    rig.show(&["ąćęłńóśź"]);
    assert_eq!(rig.screen.pin(BELL), Err(DrawError::NoFreeSlot));
    assert_eq!(
        rig.screen.at(1, 0).write_glyph(BELL),
        Err(DrawError::NoFreeSlot)
    );
    assert_eq!(
        rig.screen.pin_at(8, BELL),
        Err(DrawError::NoSuchSlot { slot: 8 })
    );
    assert_eq!(rig.traffic(), []);

    rig.screen.row(0).write_glyph(BELL).unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.bench.snapshot().dots(0, 0), BELL);
}

#[test]
fn a_letter_moves_out_of_a_slot_that_is_pinned() {
    let mut rig = rig();
    rig.show(&["ż"]);
    rig.screen.pin_at(0, BELL).unwrap();
    rig.screen.at(0, 1).write_code(8).unwrap();
    rig.screen.flush().unwrap();
    assert!(rig.rows()[0].starts_with('ż'));
    assert_eq!(rig.bench.snapshot().dots(0, 1), BELL);
}

#[test]
fn pinning_a_slot_again_animates_its_cells() {
    let mut rig = rig();
    let bell = rig.screen.pin_at(2, BELL).unwrap();
    rig.show(&[format!("{bell} {bell}")]);
    let swung = [4, 14, 14, 14, 31, 0, 2, 0];
    rig.screen.pin_at(2, swung).unwrap();
    // Only the row that differs, and no cell.
    assert_eq!(rig.traffic().len(), 2);
    assert_eq!(rig.bench.snapshot().dots(0, 2), swung);
}

#[test]
fn a_row_between_two_that_change_is_sent_again_and_a_longer_gap_is_not() {
    let mut rig = rig();
    rig.screen.pin_at(1, [0; 8]).unwrap();
    rig.screen.flush().unwrap();
    rig.screen.pin_at(1, [1, 0, 2, 0, 0, 3, 0, 0]).unwrap();
    let bytes: Vec<u8> = rig.traffic().iter().map(|&(_, byte)| byte).collect();
    assert_eq!(bytes, [0x48, 1, 0, 2, 0x4D, 3]);
}

#[test]
fn a_blank_glyph_is_loaded_like_any_other() {
    let mut rig = rig();
    rig.screen.row(0).write_glyph([0; 8]).unwrap();
    assert_eq!(rig.traffic().len(), 1 + 8 + 2);
}

#[test]
fn a_shape_is_identified_as_the_character_that_was_drawn() {
    for text in ["П", "Π"] {
        let mut rig = rig();
        rig.show(&[text]);
        assert_eq!(
            rig.screen.identify(rig.screen.glyphs()[0]),
            text.chars().next()
        );
        assert_eq!(rig.screen.identify(BELL), None);
        assert_eq!(identify(rig.screen.glyphs()[0], Rom::A00), Some('П'));
    }
}

#[test]
fn the_tall_font_has_four_slots() {
    let module = Module::generic(Geometry::SIZE_8X1);
    let config = Via::Parallel4.told().with_tall_font(true);
    let from_the_start = Rig::with(Via::Parallel4, slow_bench(module), config).with_font();
    let mut switched = Rig::new(module).with_font();
    switched.show(&["ąćęłń"]);
    let short = switched.bench.snapshot();
    switched.screen.set_function(Lines::One, FontSize::Tall);

    for mut rig in [from_the_start, switched] {
        rig.show(&["ąćęłń"]);
        let tall = rig.bench.snapshot();
        assert_eq!(rig.screen.stand_ins().count(), 1);
        for col in (0..5).filter(|&col| tall.codes()[0][usize::from(col)] < 8) {
            assert_eq!(tall.dots(0, col)[..8], *short.dots(0, col));
            assert!(tall.dots(0, col)[8..].iter().all(|&row| row == 0));
        }
    }
}

#[test]
fn the_number_of_a_slot_shows_it_only_while_it_is_pinned() {
    let mut rig = rig();
    rig.screen.pin_at(2, BELL).unwrap();
    rig.show(&["\x02\x03ż\0"]);
    assert_eq!(rig.bench.snapshot().codes()[0][..4], [2, b'?', 0, b'?']);
}
