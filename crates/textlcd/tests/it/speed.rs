//! Virtual time on the bus, against floors worked out from the datasheets. docs/speed.md derives them.

use textlcd::{Config, MC21605G12W_VNMLR, Module, RC1602B4_LLH_JWV, WH1602A_GBB_CT};

use crate::rig::{Call, PLAIN, Rig, Wire, micros};

const REPAINT: [Call<'static>; 2] = [
    Call::TextAt(0, 0, "0123456789abcdef"),
    Call::TextAt(1, 0, "ghijklmnopqrstuv"),
];
const UPDATE: [Call<'static>; 1] = [Call::TextAt(0, 5, "xy")];

#[track_caller]
fn within(rig: &Rig, calls: &[Call<'_>], floor_us: f64, ratio: f64) {
    let (bench, mut lcd) = rig.start();
    lcd.calls(&REPAINT);
    let taken = micros(&bench, || lcd.calls(calls));
    assert!(
        (0.99..=ratio).contains(&(taken / floor_us)),
        "{taken} µs against {floor_us} on {rig:?}"
    );
    rig.expect_no_findings(&bench);
}

fn told(wire: Wire, module: Module) -> Rig {
    Rig::new(wire, module).config(wire.told())
}

#[test]
fn a_pcf8574_at_100_khz_is_near_its_floor() {
    let rig = told(Wire::USUAL_BACKPACK, PLAIN);
    within(&rig, &REPAINT, 12_710.0, 1.02);
    within(&rig, &UPDATE, 1370.0, 1.05);
}

#[test]
fn native_i2c_is_near_its_floor() {
    let rig = told(Wire::I2c(100_000), RC1602B4_LLH_JWV);
    within(&rig, &REPAINT, 2.0 * (20.0 * 90.0 + 20.0), 1.05);
    within(&rig, &UPDATE, 6.0 * 90.0 + 20.0, 1.05);
}

#[test]
fn spi_is_near_its_floor_at_any_clock_that_outruns_the_chip() {
    for hz in [400_000, 1_000_000, 2_000_000] {
        within(
            &told(Wire::Spi(hz), RC1602B4_LLH_JWV),
            &REPAINT,
            34.0 * 26.3,
            1.05,
        );
    }
}

#[test]
fn timed_pins_are_near_their_floor() {
    for wire in [Wire::Parallel4, Wire::Parallel8] {
        within(&told(wire, PLAIN), &REPAINT, 34.0 * 52.6, 1.05);
        within(&told(wire, WH1602A_GBB_CT), &REPAINT, 34.0 * 52.6, 1.05);
        within(&told(wire, MC21605G12W_VNMLR), &REPAINT, 34.0 * 26.3, 1.05);
    }
}

#[test]
fn polling_keeps_up_with_the_chip_at_hand() {
    let config = Config::new()
        .with_exact_delays(true)
        .with_early_polling(true);
    for (module, slowest_khz, fastest_khz) in [
        (PLAIN, 190, 350),
        (WH1602A_GBB_CT, 190, 350),
        (MC21605G12W_VNMLR, 380, 700),
    ] {
        for khz in (slowest_khz..=fastest_khz).step_by(20) {
            for wire in [Wire::Polled4, Wire::Polled8] {
                let rig = Rig::new(wire, module)
                    .config(config)
                    .settings(|settings| settings.with_oscillator_khz(khz));
                // Ten clocks for each byte.
                within(&rig, &REPAINT, 34.0 * 10_000.0 / f64::from(khz), 1.15);
            }
        }
    }
}
