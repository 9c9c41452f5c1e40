//! The bench's assertions and recordings.

use std::{
    io,
    panic::{AssertUnwindSafe, catch_unwind},
};

use embedded_hal::{digital::OutputPin, i2c::I2c};
use textlcd_sim::{Bench, Rom, spec::WH1602A_GBB_CT};

use crate::{
    bench::Wires,
    host::{PLAIN, us},
};

pub fn complaint(assertion: impl FnOnce()) -> String {
    let panic = catch_unwind(AssertUnwindSafe(assertion)).unwrap_err();
    *panic.downcast().unwrap()
}

#[test]
fn assertions_print_the_wanted_and_the_actual_screen() {
    let bench = Bench::new(PLAIN.with_rom(Rom::ST_0T));
    let mut wires = Wires::new(&bench);
    wires.send(true, b"TOP\x01").unwrap();
    for same in ["TOP\x01", "TOP①  ", "ТОР①"] {
        bench.assert_rows([same]);
    }
    for other in [&["TOP"][..], &["TOP①x"], &["TOP\x02"], &["TOP①", "x"]] {
        assert!(complaint(|| bench.assert_rows(other)).contains("other text"));
    }
    bench.assert_rows_with(["TOP\u{E001}"], |_| None);
    assert!(complaint(|| bench.assert_rows(["TOP①", "", ""])).contains("fewer rows"));
    assert!(complaint(|| drop(Bench::new(WH1602A_GBB_CT).spi())).contains("with_port(Port::Spi)"));
    let message = complaint(|| bench.assert_rows(["TIP"]));
    assert!(message.contains("first at (0, 1)"));
    assert!(message.contains("wanted:\n┌────────────────┐\n│TIP             │"));
    assert!(message.contains("actual:\n┌────────────────┐\n│TOP①            │"));

    let stem = "..#..";
    bench.assert_glyph(0, 0, ["#####", stem, stem, stem, stem, stem, stem, "....."]);
    assert!(complaint(|| bench.assert_glyph(0, 0, [stem])).contains("│#####│"));

    wires.send(false, &[0x08]).unwrap();
    assert!(complaint(|| bench.assert_rows(["TOP①"])).contains("the display is off"));
    assert!(complaint(|| bench.assert_no_findings()).contains("warning[display-off]"));
    bench.assert_no_errors();
    wires.send(false, &[0x01, 0x01]).unwrap();
    assert!(complaint(|| bench.assert_no_errors()).contains("error[busy]"));
}

fn signals(bench: &Bench) -> String {
    let vcd = bench.vcd();
    let names = vcd
        .lines()
        .filter_map(|line| line.strip_prefix("$var wire 1 ")?.split(' ').nth(1));
    Vec::from_iter(names).join(" ")
}

#[test]
fn a_recording_has_the_pins_that_are_wired() {
    let bench = Bench::new(PLAIN);
    assert_eq!(bench.vcd(), "");
    let wirings: [(&dyn Fn(), &str); 4] = [
        (&|| drop(bench.parallel4()), "RS E D4 D5 D6 D7"),
        (
            &|| drop(Wires::new(&bench)),
            "RS RW E D0 D1 D2 D3 D4 D5 D6 D7",
        ),
        (&|| drop(bench.pcf8574(0x27)), "SDA SCL"),
        (&|| drop(bench.spi()), "CSB SCLK SID RS"),
    ];
    for (wire, names) in wirings {
        bench.record();
        wire();
        assert_eq!(signals(&bench), names);
    }
}

#[test]
fn a_recording_is_streamed_and_its_errors_are_kept() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let bench = Bench::new(PLAIN);
    bench.record_vcd(file.reopen().unwrap());
    let mut e = bench.parallel4().e;
    for high in [true, false] {
        bench.wait(us(1));
        e.set_state(high.into()).unwrap();
    }
    bench.wait(us(1));
    bench.finish_vcd().unwrap();
    let text = io::read_to_string(file).unwrap();
    assert!(text.contains("$timescale 1ns $end") && text.contains("$var wire 1 K E $end"));
    assert!(
        text.ends_with("0H\n$end\n#1000\n1K\n#2000\n0K\n#3000\n"),
        "{text}"
    );

    bench.record_vcd(io::Cursor::new([0; 100]));
    bench.pcf8574(0x27).write(0x27, &[0x55; 500]).unwrap();
    assert_eq!(
        bench.finish_vcd().unwrap_err().kind(),
        io::ErrorKind::WriteZero
    );
}
