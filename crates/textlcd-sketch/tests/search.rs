//! A host of our own on the Uno's pins. Compiled sketches are tested with the web page.

use textlcd_sim::{Pin, Time};
use textlcd_sketch::{Desk, Hookup, Next, Pins, Setup, UnoPin};

/// RS, E and D4 to D7, in no order that a guess would hit.
const WIRES: [u32; 6] = [17, 3, 9, 14, 2, 12];
const RW: u32 = 6;
const KEYPAD: [u32; 4] = [4, 5, 7, 8];

struct Host {
    desk: Desk,
    pins: Pins,
    now: Time,
    /// The pins that it never makes outputs.
    forgotten: u32,
}

/// The desk has asked for a run from the start.
struct Restart;

impl Host {
    fn set(&mut self, pin: u32, is_high: bool, is_output: bool) {
        let with = |set: u32, is_in| set & !(1 << pin) | u32::from(is_in) << pin;
        (self.pins.levels, self.pins.outputs) = (
            with(self.pins.levels, is_high),
            with(self.pins.outputs, is_output) & !self.forgotten,
        );
        self.now += Time::from_us(4);
        self.desk.set_pins(self.now, self.pins);
    }

    fn wait(&mut self, ms: i64) -> Result<(), Restart> {
        self.now += Time::from_ms(ms);
        match self.desk.look(self.now) {
            Next::CarryOn => Ok(()),
            Next::Restart => Err(Restart),
        }
    }

    fn nibble(&mut self, rs: bool, bits: u8) {
        self.set(WIRES[0], rs, true);
        (0..4).for_each(|bit| self.set(WIRES[2 + bit], bits >> bit & 1 == 1, true));
        self.set(WIRES[1], true, true);
        self.set(WIRES[1], false, true);
    }

    fn send(&mut self, rs: bool, bytes: &[u8]) -> Result<(), Restart> {
        bytes.iter().try_for_each(|byte| {
            self.nibble(rs, byte >> 4);
            self.nibble(rs, byte & 15);
            self.wait(3)
        })
    }

    fn start(&mut self) -> Result<(), Restart> {
        WIRES
            .iter()
            .chain(&[RW])
            .for_each(|&pin| self.set(pin, false, true));
        for wake in [3, 3, 3, 2] {
            self.nibble(false, wake);
            self.wait(5)?;
        }
        self.send(false, &[0x28, 0x0C, 0x01, 0x06])
    }

    fn read_counter(&mut self) -> u8 {
        WIRES[2..]
            .iter()
            .for_each(|&pin| self.set(pin, false, false));
        self.set(WIRES[0], false, true);
        self.set(RW, true, true);
        let counter = (0..2).fold(0, |byte, _| {
            self.set(WIRES[1], true, true);
            let levels = self.desk.read_pins(self.now + Time::from_us(1), 0);
            self.set(WIRES[1], false, true);
            WIRES[2..]
                .iter()
                .rev()
                .fold(byte, |byte, pin| byte << 1 | (levels >> pin & 1) as u8)
        });
        self.set(RW, false, true);
        counter
    }
}

/// The rows, the causes and the wiring.
type Outcome = (Vec<String>, Vec<&'static str>, String);

impl Host {
    fn new(setup: Setup) -> Self {
        Self {
            desk: Desk::new(setup),
            pins: Pins::default(),
            now: Time::ZERO,
            forgotten: 0,
        }
    }

    fn run(mut self, sketch: impl Fn(&mut Host) -> Result<(), Restart>) -> Outcome {
        while self
            .start()
            .and_then(|()| sketch(&mut self))
            .and_then(|()| self.wait(200))
            .is_err()
        {
            (self.pins, self.now) = Default::default();
        }
        let report = self.desk.examine(self.now).unwrap().report;
        (
            report
                .snapshot
                .rows()
                .iter()
                .map(|row| row.trim_end().into())
                .collect(),
            report
                .diagnosis
                .causes
                .iter()
                .map(|cause| cause.kind.name())
                .collect(),
            self.desk.hookup().unwrap().to_string(),
        )
    }
}

fn run(setup: Setup, sketch: impl Fn(&mut Host) -> Result<(), Restart>) -> Outcome {
    Host::new(setup).run(sketch)
}

#[test]
fn a_keypad_beside_the_display_does_not_hide_it() {
    let (rows, causes, wiring) = run(Setup::default(), |host| {
        for column in KEYPAD {
            host.set(column, false, true);
            host.set(column, true, false);
        }
        host.send(true, b"Enter the code")
    });
    assert_eq!((&*rows[0], causes), ("Enter the code", vec![]));
    assert!(
        wiring.ends_with("RS on pin A3, E on 3, D4 on 9, D5 on A0, D6 on 2 and D7 on 12"),
        "{wiring}"
    );
}

#[test]
fn a_button_is_not_taken_for_rs() {
    let (rows, causes, _) = run(Setup::default(), |host| {
        host.set(1, true, false);
        host.send(true, b"Press to start")
    });
    assert_eq!((&*rows[0], causes), ("Press to start", vec![]));
}

#[test]
fn a_pin_that_is_never_made_an_output_is_named() {
    let mut host = Host::new(Setup::default());
    host.forgotten = 1 << WIRES[3];
    let (_, causes, wiring) = host.run(|host| host.send(true, b"Tank level 72% and falling"));
    assert!(wiring.contains("D5 on A0"), "{wiring}");
    assert_eq!(causes, ["stuck-line"]);
}

fn reading_after(text: &'static str) -> impl Fn(&mut Host) -> Result<(), Restart> {
    move |host| {
        host.send(true, text.as_bytes())?;
        let counter = host.read_counter();
        host.wait(1)?;
        host.send(false, &[0xC0])?;
        host.send(true, counter.to_string().as_bytes())
    }
}

#[test]
fn a_read_is_answered_whether_it_comes_early_or_late() {
    for text in ["Soon", "Long after the wiring has been found.."] {
        let (rows, _, wiring) = run(Setup::default(), reading_after(text));
        assert_eq!(rows[1], text.len().to_string());
        assert!(wiring.contains("RW on 6"), "{wiring}");
    }
}

#[test]
fn a_read_on_a_board_that_grounds_its_line_is_a_mismatch() {
    let pins = [Pin::Rs, Pin::E, Pin::D4, Pin::D5, Pin::D6, Pin::D7].into_iter();
    let wires = Vec::from_iter(pins.zip(WIRES.map(|pin| UnoPin::all().nth(pin as usize).unwrap())));
    let mut setup = Setup::default();
    setup.board = Some(Hookup::on_pins(&wires).unwrap());
    assert_eq!(
        run(setup.clone(), |host| host.send(true, b"No read")).1,
        [""; 0]
    );
    assert_eq!(run(setup, reading_after("Soon")).1, ["crossed-wires"]);
}
