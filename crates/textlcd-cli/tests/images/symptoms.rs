//! The pictures of docs/troubleshooting.md. Each comes from making the mistake that the page
//! describes, and the emulator must report the cause that the page names.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use textlcd_sim::{Bench, Fault, ParallelPins, Pin, picture::Picture};
use textlcd_spec::{Geometry, Module, RC1602B_BIW_ESV};

use crate::keep_fresh;

const PLAIN: Module = Module::generic(Geometry::SIZE_16X2);
const TWO_LINES: u8 = 0x28;
const DISPLAY_ON: u8 = 0x0C;
const CLEAR: u8 = 0x01;
const FIRST_ROW: u8 = 0x80;
const SECOND_ROW: u8 = 0xC0;

/// A home-made 4-bit driver, which pauses after each nibble and otherwise does as it is told.
struct Host {
    bench: Bench,
    pins: ParallelPins<4>,
}

impl Host {
    fn new(bench: Bench) -> Self {
        Self {
            pins: bench.parallel4(),
            bench,
        }
    }

    /// After Hitachi's start-up, with `instructions` at its end.
    fn started(module: Module, instructions: &[u8]) -> Self {
        let mut host = Self::new(Bench::new(module));
        host.nibbles(&[3, 3, 3, 2]).instructions(instructions);
        host
    }

    fn strobe(&mut self, rs: bool, nibble: u8) {
        self.pins.rs.set_state(rs.into()).unwrap();
        for (bit, pin) in self.pins.data.iter_mut().enumerate() {
            pin.set_state((nibble >> bit & 1 == 1).into()).unwrap();
        }
        for level in [true, false] {
            self.wait(1);
            self.pins.e.set_state(level.into()).unwrap();
        }
        self.wait(100);
    }

    fn wait(&mut self, us: u32) -> &mut Self {
        self.bench.delay().delay_us(us);
        self
    }

    fn byte(&mut self, rs: bool, byte: u8) -> &mut Self {
        self.strobe(rs, byte >> 4);
        self.strobe(rs, byte & 0xF);
        self
    }

    fn nibbles(&mut self, nibbles: &[u8]) -> &mut Self {
        nibbles.iter().fold(self, |host, &nibble| {
            host.strobe(false, nibble);
            host.wait(5000)
        })
    }

    fn instructions(&mut self, bytes: &[u8]) -> &mut Self {
        bytes
            .iter()
            .fold(self, |host, &byte| host.byte(false, byte).wait(5000))
    }

    fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        text.as_ref()
            .iter()
            .fold(self, |host, &byte| host.byte(true, byte))
    }

    fn greet(&mut self) -> &mut Self {
        self.text("Hello, world!")
            .instructions(&[SECOND_ROW])
            .text("Boiler 61.5 C")
    }

    #[track_caller]
    fn photograph(&self, name: &str, cause: Option<&str>) {
        let diagnosis = self.bench.diagnosis();
        let causes = Vec::from_iter(diagnosis.causes.iter().map(|cause| cause.kind.name()));
        assert_eq!(causes, cause.as_slice(), "{name}: {diagnosis}");
        if cause.is_none() {
            self.bench.assert_no_findings();
        }
        let svg = Picture::new(&self.bench.snapshot()).svg();
        // Git may have changed the line endings.
        keep_fresh(name, svg.as_bytes(), |file| {
            String::from_utf8_lossy(file).replace('\r', "")
        });
    }
}

fn working(module: Module) -> Host {
    Host::started(module, &[TWO_LINES, DISPLAY_ON, CLEAR])
}

#[test]
fn blank() {
    Host::started(PLAIN, &[TWO_LINES, CLEAR])
        .greet()
        .photograph("blank.svg", Some("display-off"));
}

#[test]
fn blocks() {
    Host::new(Bench::new(PLAIN)).photograph("blocks.svg", None);
}

#[test]
fn garbage() {
    let mut host = working(PLAIN);
    host.text("Hello").bench.inject(Fault::StrayPulse {
        rs: true,
        data: 0xF0,
    });
    host.wait(100)
        .text(", world!")
        .instructions(&[SECOND_ROW])
        .text("Boiler 61.5 C");
    host.photograph("garbage.svg", Some("nibble-slip"));
}

#[test]
fn garbage_after_a_reset() {
    let mut host = working(PLAIN);
    // The reset, and a start-up that takes the module to be in 8-bit mode.
    host.greet()
        .nibbles(&[2])
        .instructions(&[TWO_LINES, DISPLAY_ON, CLEAR])
        .greet();
    host.photograph("after-reset.svg", Some("weak-init"));

    // From cold, the same start-up works.
    let mut host = Host::new(Bench::new(PLAIN));
    host.nibbles(&[2])
        .instructions(&[TWO_LINES, DISPLAY_ON, CLEAR])
        .greet();
    host.bench.assert_rows(["Hello, world!", "Boiler 61.5 C"]);
    assert_eq!(host.bench.findings()[0].rule.name(), "weak-init");
}

#[test]
fn missing_characters() {
    let mut host = working(PLAIN);
    host.byte(false, CLEAR).wait(700).greet();
    host.bench.assert_rows(["o, world!", "Boiler 61.5 C"]);
    host.photograph("missing.svg", Some("busy"));
}

#[test]
fn wrong_symbols() {
    let mut host = working(PLAIN);
    host.text("Grüße")
        .instructions(&[SECOND_ROW])
        .text("61.5°C");
    host.photograph("wrong-symbols.svg", Some("utf8-text"));
}

#[test]
fn odd_signs() {
    // The emulator's glyphs are blank at power-on, where a module's hold random dots.
    let dots = Vec::from_iter((0..64u8).map(|row| row.wrapping_mul(row ^ 0x5B) >> 2 & 0x1F));
    working(PLAIN)
        .instructions(&[0x40])
        .text(dots)
        .instructions(&[FIRST_ROW])
        .text("Boiler 61.5 C\r\n")
        .photograph("odd-signs.svg", Some("line-ending"));
}

#[test]
fn old_digits() {
    working(PLAIN)
        .text("Speed 100")
        .instructions(&[FIRST_ROW])
        .text("Speed 99")
        .photograph("old-digits.svg", Some("stale-text"));
}

#[test]
fn wrong_rows() {
    let rows =
        ["First", "Second", "Third", "Fourth"].map(|row| format!("{:20}", format!("{row} row")));
    working(Module::generic(Geometry::SIZE_20X4))
        .text(rows.concat())
        .photograph("wrong-rows.svg", None);
}

#[test]
fn one_row() {
    Host::started(PLAIN, &[0x20, DISPLAY_ON, CLEAR])
        .greet()
        .photograph("one-row.svg", Some("one-line-mode"));
}

#[test]
fn text_in_a_glyph() {
    let mut host = working(PLAIN);
    let heart = [0x00, 0x0A, 0x1F, 0x1F, 0x0E, 0x04, 0x00, 0x00];
    host.text("Pulse \0\x01")
        .instructions(&[0x48])
        .text(heart)
        .instructions(&[0x40])
        .text(heart)
        .text(" 72 bpm");
    host.photograph("text-in-glyph.svg", Some("text-in-cgram"));
}

#[test]
fn dark_backlight() {
    let mut host = working(RC1602B_BIW_ESV);
    host.bench.pin(Pin::Backlight).set_low().unwrap();
    host.greet().photograph("dark.svg", None);
}
