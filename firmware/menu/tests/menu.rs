//! The menu, through the real driver, on an emulated module behind an emulated backpack.

use menu::Button::{self, Down, Next, Up};
use menu::Menu;
use textlcd::{Geometry, Module, Pcf8574, Screen};
use textlcd_sim::{Bench, Delay, Fault, I2cBus};

const MODULE: Module = Module::generic(Geometry::SIZE_16X2);

struct Thermostat {
    bench: Bench,
    screen: Screen<Pcf8574<I2cBus>, Delay>,
    menu: Menu,
}

impl Thermostat {
    fn new() -> Self {
        let bench = Bench::new(MODULE);
        let bus = Pcf8574::new(bench.pcf8574(0x27), 0x27);
        let mut thermostat = Self {
            screen: Screen::new(bus, bench.delay(), MODULE).unwrap(),
            menu: Menu::default(),
            bench,
        };
        thermostat.tick(None);
        thermostat
    }

    /// One turn of the firmware's main loop.
    fn tick(&mut self, held: Option<Button>) {
        self.menu.update(held);
        self.menu.draw(&mut self.screen).unwrap();
        self.screen.flush().ok();
    }

    fn press(&mut self, buttons: &[Button]) {
        for &button in buttons {
            self.tick(Some(button));
            self.tick(None);
        }
    }
}

#[test]
fn the_pages_go_round() {
    let mut thermostat = Thermostat::new();
    for page in [
        ["Target       1/3", "      20°C"],
        ["Fan          2/3", "████████"],
        ["Backlight    3/3", "       On"],
        ["Target       1/3", "      20°C"],
    ] {
        thermostat.bench.assert_rows(page);
        thermostat.press(&[Next]);
    }
    thermostat.bench.assert_no_findings();
}

#[test]
fn a_held_button_acts_once() {
    let mut thermostat = Thermostat::new();
    for _ in 0..5 {
        thermostat.tick(Some(Up));
    }
    assert_eq!(thermostat.menu.celsius, 21);
}

#[test]
fn the_target_stops_at_its_limit_and_leaves_no_stale_digit() {
    let mut thermostat = Thermostat::new();
    thermostat.press(&[Down; 20]);
    thermostat
        .bench
        .assert_rows(["Target       1/3", "      5°C"]);
}

#[test]
fn the_fan_bar_ends_within_a_cell() {
    let mut thermostat = Thermostat::new();
    thermostat.press(&[Next, Up]);
    // Six tenths of 80 dots are nine cells and three dots.
    thermostat.bench.assert_glyph(1, 9, ["###.."; 8]);
}

#[test]
fn the_backlight_goes_off() {
    let mut thermostat = Thermostat::new();
    assert!(thermostat.bench.snapshot().backlight());
    thermostat.press(&[Next, Next, Down]);
    assert!(!thermostat.bench.snapshot().backlight());
}

#[test]
fn a_glitch_on_the_bus_is_mended_by_the_next_turn() {
    let mut thermostat = Thermostat::new();
    thermostat.bench.inject(Fault::NoAck);
    thermostat.press(&[Up]);
    thermostat
        .bench
        .assert_rows(["Target       1/3", "      21°C"]);
}
