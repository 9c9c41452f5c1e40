//! No wait is too short, whatever the chip, the clock and the delay.

use textlcd::{Config, Controller, Module, Supply, Wiring};
use textlcd_sim::{Rule, Time};

use crate::rig::{Call, PLAIN, Rig, TOUR, TOUR_ROWS, Wire, micros};

fn modules() -> impl Iterator<Item = Module> {
    let generic = [
        PLAIN,
        PLAIN.with_supply(Supply::V3_3),
        PLAIN.with_controller(Controller::Rw1063),
    ];
    Module::KNOWN.iter().copied().chain(generic)
}

#[track_caller]
fn tour(rig: &Rig) {
    let (bench, mut lcd) = rig.start();
    lcd.calls(&TOUR);
    rig.expect(&bench, &TOUR_ROWS);
    rig.expect_no_findings(&bench);
}

#[test]
fn defaults_raise_no_finding_on_any_module_bus_oscillator_or_delay() {
    for (module, wire) in modules().flat_map(|module| Wire::ALL.map(|wire| (module, wire))) {
        let oscillator = Rig::new(wire, module).module.controller().oscillator();
        for (khz, early_ns) in [(oscillator.min_khz, 1000), (oscillator.max_khz, 0)] {
            let rig = Rig::new(wire, module).settings(|settings| settings.with_oscillator_khz(khz));
            tour(&Rig { early_ns, ..rig });
        }
    }
}

#[test]
fn a_driver_that_is_told_everything_raises_no_finding() {
    for (module, wire) in modules().flat_map(|module| Wire::ALL.map(|wire| (module, wire))) {
        tour(&Rig::new(wire, module).config(wire.told().with_early_polling(true)));
    }
}

#[test]
fn a_margin_serves_a_delay_that_counts_the_ticks_of_a_32768_hz_clock() {
    let config = Config::new()
        .with_exact_delays(true)
        .with_delay_margin_us(31);
    for wire in Wire::ALL {
        let rig = Rig {
            early_ns: 30_518,
            ..Rig::new(wire, PLAIN)
        };
        tour(&rig.config(config));
    }

    let untold = Rig {
        early_ns: 30_518,
        ..Rig::new(Wire::Parallel4, PLAIN)
    };
    let (bench, mut lcd) = untold.start();
    lcd.call(Call::Text("ab"));
    assert!(
        bench
            .findings()
            .iter()
            .any(|finding| finding.rule == Rule::Busy)
    );
}

#[test]
fn the_pace_is_right_at_every_stated_clock() {
    // Around the clocks where 9 or 18 of them last 52.6 µs, or 26.3 µs on an RW1063.
    let clocks = [10_000, 171_000, 172_000, 341_000, 343_000, 400_000];
    for module in [PLAIN, PLAIN.with_controller(Controller::Rw1063)] {
        let native = clocks
            .into_iter()
            .flat_map(|hz| [Wire::I2c(hz), Wire::Spi(hz)]);
        let backpacks = clocks
            .into_iter()
            .chain([1_000_000, 1_700_000, 3_400_000])
            .flat_map(|hz| {
                let wirings = [
                    Wiring::ADAFRUIT_I2C,
                    Wiring::ADAFRUIT_RGB,
                    Wiring::ADAFRUIT_SPI,
                ];
                wirings
                    .map(|wiring| Wire::Backpack(wiring, hz))
                    .into_iter()
                    .chain([Wire::Pcf8574(hz)])
            });
        for wire in native.chain(backpacks) {
            tour(&Rig::new(wire, module).config(wire.told()));
        }
    }
}

#[test]
fn the_default_wait_covers_panels_whose_clear_takes_4_ms() {
    for wire in Wire::ALL {
        for us in [2400, 4000] {
            let rig = Rig::new(wire, PLAIN)
                .settings(|settings| settings.with_clear_time(Time::from_us(us)));
            tour(&Rig {
                early_ns: 1000,
                ..rig
            });
        }
    }
}

#[test]
fn lengthened_waits_serve_a_clone_at_a_third_of_the_speed() {
    // At 60 kHz a byte takes 167 µs, and Clear 6.84 ms.
    let patient = Config::new()
        .with_execution_wait_us(167)
        .with_clear_wait_us(6840);
    for wire in Wire::ALL {
        let rig = Rig::new(wire, PLAIN).settings(|settings| settings.with_oscillator_khz(60));
        let bench = rig.bench();
        drop(rig.start_on(&bench));
        assert!(
            bench
                .findings()
                .iter()
                .any(|finding| finding.rule == Rule::Busy),
            "on {wire:?}"
        );
        tour(&rig.config(patient));
    }
}

#[test]
fn waits_cannot_be_shortened() {
    let hasty = Config::new()
        .with_execution_wait_us(1)
        .with_clear_wait_us(1)
        .with_enable_pulse_ns(1);
    for wire in Wire::ALL {
        tour(&Rig::new(wire, PLAIN).config(hasty.with_exact_delays(true)));
    }
}

#[test]
fn the_longest_waits_do_not_overflow() {
    let longest = Config::new()
        .with_execution_wait_us(u16::MAX)
        .with_clear_wait_us(u16::MAX)
        .with_enable_pulse_ns(u16::MAX)
        .with_delay_margin_us(u16::MAX)
        .with_power_on_wait_ms(u16::MAX);
    for wire in Wire::ALL {
        for config in [longest, longest.with_exact_delays(true)] {
            let rig = Rig::new(wire, PLAIN).config(config);
            let (bench, mut lcd) = rig.start();
            assert!(bench.now() > Time::from_ms(65_535));
            assert!(
                micros(&bench, || lcd.calls(&[Call::Text("a")])) > 65_000.0,
                "on {wire:?}"
            );
            rig.expect(&bench, &["a", ""]);
        }
    }
}

#[test]
fn a_lengthened_pulse_lengthens_both_phases_of_e() {
    let time = |config| {
        let (bench, mut lcd) = Rig::new(Wire::Parallel4, PLAIN).config(config).start();
        lcd.call(Call::Text("a"));
        micros(&bench, || lcd.calls(&[Call::Text("b")]))
    };
    // The second strobe and the gap before it. The first pulse is part of the 52.6 µs.
    let taken = time(Wire::Parallel4.told().with_enable_pulse_ns(5000));
    assert!((taken - (52.632 + 5.0 + 5.0)).abs() < 0.01, "{taken} µs");
}

#[test]
fn extreme_clocks_do_not_overflow() {
    for hz in [1, u32::MAX] {
        for wiring in [Wiring::YWROBOT, Wiring::ADAFRUIT_RGB, Wiring::ADAFRUIT_SPI] {
            let wire = Wire::Backpack(wiring, hz.min(1_000_000));
            let config = Config::new()
                .with_bus_clock_hz(hz)
                .with_execution_wait_us(u16::MAX);
            let rig = Rig::new(wire, PLAIN).config(config);
            let (bench, mut lcd) = rig.start();
            lcd.call(Call::Text("a"));
            rig.expect(&bench, &["a", ""]);
        }
    }
}
