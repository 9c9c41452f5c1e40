//! Areas, alignment, wrapping and every size of glass.

use textlcd::{
    Error,
    screen::{Align, DrawError},
};
use textlcd_spec::{Geometry, Module};

use crate::rig::{Rig, Via};

fn laid_out(align: Align, text: &str) -> (Vec<String>, bool) {
    let mut rig = Rig::sized(Geometry::SIZE_16X4);
    let mut area = rig.screen.area(.., ..10).align(align);
    area.write_str(text).unwrap();
    let is_cut = area.is_cut();
    rig.screen.flush().unwrap();
    (rig.rows(), is_cut)
}

#[test]
fn every_cell_of_every_glass_shows_its_own_character() {
    let sizes = "8x1 8x2 12x2 16x1 16x1-linear 16x2 16x4 20x2 20x4 24x2 40x2 40x4";
    for geometry in sizes
        .split(' ')
        .map(|size| size.parse::<Geometry>().unwrap())
    {
        for via in Via::all_for(geometry) {
            let mut rig = Rig::on(via, Module::generic(geometry));
            for frame in 0..2 {
                let letter = |row, col| char::from(b'A' + (7 * row + col + frame) % 26);
                let row = |row| (0..geometry.cols()).map(|col| letter(row, col)).collect();
                let rows: Vec<String> = (0..geometry.rows()).map(row).collect();
                rig.show(&rows);
                assert_eq!(rig.rows(), rows, "{geometry} on {via:?}");
            }
            rig.bench.assert_no_findings();
        }
    }
}

#[test]
fn the_rows_of_four_row_glass_line_up() {
    for (geometry, starts) in [
        (Geometry::SIZE_16X4, [0x00, 0x40, 0x10, 0x50]),
        (Geometry::SIZE_20X4, [0x00, 0x40, 0x14, 0x54]),
    ] {
        let mut rig = Rig::sized(geometry);
        rig.show(&["a", "b", "c", "d"]);
        let glass = rig.bench.snapshot();
        assert_eq!(&starts.map(|address| glass.ddram(0)[address]), b"abcd");
    }
}

#[test]
fn one_long_string_fills_a_20x4_in_reading_order() {
    let mut rig = Rig::sized(Geometry::SIZE_20X4);
    let rows = ["A", "B", "C", "D"].map(|letter| letter.repeat(20));
    rig.screen.area(.., ..).write_str(&rows.concat()).unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows(), rows);
}

#[test]
fn a_row_is_aligned_however_its_text_arrives() {
    let mut rig = Rig::sized(Geometry::SIZE_16X4).with_font();
    let (whole, tenths) = std::hint::black_box((21, 5));
    for (row, align) in (0..).zip([Align::Left, Align::Centre, Align::Right]) {
        write!(rig.screen.row(row).align(align), "{whole}.{tenths}C").unwrap();
    }
    write!(rig.screen.row(3).align(Align::Right), "a\u{308}").unwrap();
    rig.screen.flush().unwrap();
    let wanted = [
        "21.5C",
        "     21.5C",
        "           21.5C",
        "               ä",
    ];
    assert_eq!(rig.rows(), wanted);
}

#[test]
fn text_wraps_between_words() {
    let text = "the quick brown   fox jumps over";
    let left = ["the quick", "brown", "fox jumps", "over"];
    assert_eq!(
        laid_out(Align::Left, text),
        (left.map(String::from).into(), false)
    );
    let right = [" the quick", "     brown", " fox jumps", "      over"];
    assert_eq!(laid_out(Align::Right, text).0, right);
    let centre = ["the quick", "  brown", "fox jumps", "   over"];
    assert_eq!(laid_out(Align::Centre, text).0, centre);
}

#[test]
fn wrapping_wastes_no_row() {
    let rows = |text| laid_out(Align::Left, text).0;
    assert_eq!(rows("0123456789\nab"), ["0123456789", "ab", "", ""]);
    assert_eq!(rows("0123456789  \r\nab"), ["0123456789", "ab", "", ""]);
    assert_eq!(rows("01234 6789 ab"), ["01234 6789", "ab", "", ""]);
    assert_eq!(rows("a\n\n b"), ["a", "", " b", ""]);
    assert_eq!(rows("0123456789abc d"), ["0123456789", "abc d", "", ""]);
    assert_eq!(rows("アアアアアアアアアガ"), ["ｱｱｱｱｱｱｱｱｱ", "ｶﾞ", "", ""]);
    assert_eq!(rows("speed 21\u{A0}km"), ["speed", "21 km", "", ""]);
}

#[test]
fn only_lost_text_counts_as_cut() {
    let is_cut = |text: &str| laid_out(Align::Left, text).1;
    assert!(!is_cut(&"x".repeat(40)));
    assert!(!is_cut("a\nb\nc\n0123456789   \n\n"));
    assert!(is_cut(&"x".repeat(41)));
    assert!(is_cut("a\nb\nc\nd\ne"));
    assert!(is_cut(&"x ".repeat(100_000)));
}

#[test]
fn a_row_is_cut_at_its_end() {
    let mut rig = Rig::sized(Geometry::SIZE_8X2);
    rig.show(&["", "keep"]);
    let mut row = rig.screen.row(0).align(Align::Right);
    row.write_str("one two three\nfour").unwrap();
    assert!(row.is_cut());
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows(), ["one two", "keep"]);
}

#[test]
fn an_area_is_blanked_and_a_position_is_not() {
    let mut rig = Rig::sized(Geometry::SIZE_8X2);
    rig.show(&["abcdefgh", "abcdefgh"]);
    rig.screen.area(0..=0, 2..6).write_str("X").unwrap();
    rig.screen.at(1, 2).write_str("X").unwrap();
    rig.screen.area(1.., 4..4).write_str("no room").unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows(), ["abX   gh", "abXdefgh"]);
}

#[test]
fn a_position_off_the_glass_is_an_error_and_draws_nothing() {
    let mut rig = Rig::sized(Geometry::SIZE_16X2);
    rig.show(&["keep", "this"]);
    let off = |row, col| Err(DrawError::OffGlass { row, col });
    assert_eq!(write!(rig.screen.row(2), "x"), off(2, 0));
    assert_eq!(rig.screen.at(0, 16).write_code(b'x'), off(0, 16));
    assert_eq!(rig.screen.at(255, 255).write_glyph([1; 8]), off(255, 255));
    assert_eq!(rig.screen.area(.., 0..17).horizontal_bar(1, 2), off(0, 16));
    assert_eq!(
        rig.screen.area(1..=2, ..).align(Align::Right).big_digits(1),
        off(2, 0)
    );
    assert!(rig.screen.area(..=255, ..=255).marquee("x", 1).is_err());
    assert_eq!(rig.screen.set_cursor(1, 16), off(1, 16));
    assert_eq!(rig.traffic(), []);

    let error: Error<()> = off(2, 0).unwrap_err().into();
    assert_eq!(error, Error::OffGlass { row: 2, col: 0 });
}
