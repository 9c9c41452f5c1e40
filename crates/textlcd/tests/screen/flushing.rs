//! What a flush sends, and starting and taking over a display.

use textlcd::{Config, Error, Geometry, Module, Screen, SetupError};
use textlcd_sim::Bench;

use crate::rig::{Rig, Via, buses, writes};

const SMALL: Module = Module::generic(Geometry::SIZE_16X2);

/// Instructions as hex in brackets, and data as text.
fn spelt(traffic: Vec<(bool, u8)>) -> String {
    let spell = |(rs, byte)| match rs {
        true => char::from(byte).to_string(),
        false => format!("[{byte:02X}]"),
    };
    traffic.into_iter().map(spell).collect()
}

fn update(rig: &mut Rig, rows: &[&str]) -> String {
    rig.draw(rows);
    spelt(rig.traffic())
}

#[test]
fn a_shorter_number_leaves_no_digit_and_the_same_frame_sends_nothing() {
    let mut rig = Rig::on(Via::Pcf8574, SMALL);
    assert_eq!(update(&mut rig, &["RPM 1000"]), "[80]RPM 1000");
    assert_eq!(update(&mut rig, &["RPM 999"]), "[84]999 ");
    rig.screen.clear();
    let before = rig.bench.counters();
    assert_eq!(update(&mut rig, &["RPM 999"]), "");
    assert_eq!(rig.bench.counters(), before);
}

#[test]
fn a_gap_is_rewritten_where_that_is_cheaper_than_an_address() {
    for (via, wanted) in [
        (Via::Parallel4, "[80]A.B[85]C[8B]D"),
        (Via::Pcf8574, "[80]A.B[85]C[8B]D"),
        // An address needs a new start, the chip's address and two control bytes.
        (Via::I2c, "[80]A.B..C[8B]D"),
    ] {
        let mut rig = Rig::on(via, SMALL);
        rig.show(&["............"]);
        rig.show(&["............", "x"]);
        assert_eq!(update(&mut rig, &["A.B..C.....D"]), wanted, "{via:?}");
    }
}

#[test]
fn the_counter_is_used_where_it_stands() {
    let mut rig = Rig::on(Via::Pcf8574, SMALL);
    rig.show(&["", "ab"]);
    assert_eq!(update(&mut rig, &["x", "abc"]), "c[80]x");
}

#[test]
fn the_counter_is_followed_from_row_to_row_and_round_the_end() {
    let mut rig = Rig::on(Via::Pcf8574, Module::generic(Geometry::SIZE_20X4));
    let rows = ["A", "B", "C", "D"].map(|letter| letter.repeat(20));
    rig.draw(&rows);
    let [a, b, c, d] = rows;
    assert_eq!(spelt(rig.traffic()), format!("[80]{a}{c}{b}{d}"));

    rig.screen.at(1, 5).write_str("x").unwrap();
    rig.screen.flush().unwrap();
    rig.screen.at(0, 0).write_str("z").unwrap();
    rig.screen.at(3, 19).write_str("y").unwrap();
    assert_eq!(spelt(rig.traffic()), "[E7]yz");
}

#[test]
fn a_buffer_that_is_too_small_is_refused_before_any_pin_moves() {
    let module = Module::generic(Geometry::SIZE_20X4);
    let bench = Bench::new(module);
    let error = Screen::new(buses::pcf8574(&bench), bench.delay(), module).unwrap_err();
    assert_eq!(
        error,
        Error::Setup(SetupError::BufferTooSmall { cells: 80 })
    );
    assert!(
        error
            .to_string()
            .contains("Screen::<_, _, 80>::with_capacity"),
        "{error}"
    );
    assert_eq!(bench.counters().operations, 0);
}

#[test]
fn the_bus_comes_back() {
    let bench = Bench::new(SMALL);
    let screen = Screen::new(buses::pcf8574(&bench), bench.delay(), SMALL).unwrap();
    let (bus, delay) = screen.release();
    let mut screen = Screen::new(bus, delay, SMALL).unwrap();
    write!(screen.row(1), "again").unwrap();
    screen.flush().unwrap();
    bench.assert_rows(["", "again"]);
}

fn take_over(bench: &Bench) -> Rig {
    Rig::with(
        Via::Pcf8574,
        bench.clone(),
        Config::new().with_take_over(true),
    )
    .with_font()
}

#[test]
fn a_second_program_changes_one_row_and_leaves_the_rest() {
    let mut first = Rig::on(Via::Pcf8574, SMALL).with_font();
    first.show(&["żółw", "ęś"]);
    let (codes, glyphs) = (Vec::from_iter(first.screen.codes()), first.screen.glyphs());
    assert_eq!(codes, first.bench.snapshot().codes().concat());

    first.bench.take_events();
    let mut second = take_over(&first.bench);
    assert_eq!(writes(&second.bench), []);
    second.screen.assume(&codes, &glyphs);
    second.screen.row(1).write_str("ęó").unwrap();
    assert!(!second.traffic().contains(&(false, 0x01)));
    assert_eq!(second.rows(), ["żółw", "ęó"]);
    assert_eq!(second.bench.snapshot().codes()[0], codes[..16]);
    assert_eq!(second.screen.glyphs(), glyphs);

    second.screen.row(1).write_str("čďěňřš").unwrap();
    second.screen.flush().unwrap();
    assert_eq!(second.rows(), ["żółw", "čďěňřs"]);
    second.bench.assert_no_errors();
}

#[test]
fn a_display_of_unknown_contents_is_written_over() {
    for known in [None, Some(&b"ol"[..])] {
        let mut first = Rig::on(Via::Pcf8574, SMALL);
        first.show(&["old text", "more"]);
        let mut second = take_over(&first.bench);
        assert_eq!(second.rows(), ["old text", "more"]);
        if let Some(codes) = known {
            second.screen.assume(codes, &[[0; 8]; 8]);
        }
        second.show(&["new"]);
        assert_eq!(second.rows(), ["new", ""]);
    }
}

#[test]
fn a_word_on_the_second_controller_takes_one_address() {
    let mut rig = Rig::sized(Geometry::SIZE_40X4);
    rig.draw(&["", "", "", "     abc"]);
    assert_eq!(
        rig.traffic(),
        [(false, 0xC5), (true, b'a'), (true, b'b'), (true, b'c')]
    );
}

#[test]
fn a_slot_that_one_row_frees_serves_a_row_that_was_not_drawn() {
    let mut rig = Rig::new(SMALL).with_font();
    rig.show(&["ąćęłńóśź", "ż"]);
    assert_eq!(rig.rows()[1], "z");
    rig.screen.at(0, 0).write_str("a").unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows(), ["aćęłńóśź", "ż"]);
}
