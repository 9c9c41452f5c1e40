//! Prints the tables of docs/speed.md. All times are virtual, so every run gives the same.
//!
//! With `--explain`, each finding's message goes to standard error.

mod adapters;
mod ours;
mod race;
mod theirs;

use textlcd::{Controller, Geometry, MC21605G12W_VNMLR, Module, WH1602A_GBB_CT};

use ours::{Layer, Wire};
use race::{Job, Outcome};

const GENERIC: Module = Module::generic(Geometry::SIZE_16X2);
const RW1063: Module = GENERIC.with_controller(Controller::Rw1063);

fn main() {
    peers(
        "PCF8574, 100 kHz",
        Wire::Pcf8574(100_000),
        theirs::ON_A_BACKPACK,
    );
    peers("4-bit, timed", Wire::Parallel4, theirs::ON_FOUR_PINS);
    floors();
    polling();
}

fn peers(bus: &str, wire: Wire, theirs: &[theirs::Peer]) {
    println!("| {bus} | Repaint | Update | Findings at 270 kHz | Findings at 190 kHz |");
    println!("|---|--:|--:|---|---|");
    let row = |name: &str, driver: &dyn Fn(&mut Job)| {
        let [typical, slowest] = [270, 190].map(|khz| race::run(GENERIC, khz, driver));
        let Outcome {
            repaint_us,
            update_us,
            ..
        } = typical;
        println!(
            "| {name} | {:.2} | {:.3} | {} | {} |",
            repaint_us / 1000.0,
            update_us / 1000.0,
            typical.verdict,
            slowest.verdict
        );
    };
    for (name, layer, told) in [
        ("textlcd `Screen`, told", Layer::Screen, true),
        ("textlcd `Lcd`, told", Layer::Lcd, true),
        ("textlcd `Screen`, untold", Layer::Screen, false),
        ("textlcd `Lcd`, untold", Layer::Lcd, false),
    ] {
        row(name, &|job| {
            ours::drive(job, wire, layer, wire.config(told))
        });
    }
    for (name, driver) in theirs {
        row(name, driver);
    }
    println!();
}

fn floors() {
    // The clocks of an I2C write: nine for each byte and the address, one each for START and STOP.
    let i2c = |bytes: f64, khz: f64| (9.0 * (bytes + 1.0) + 2.0) * 1000.0 / khz;
    let backpack = |khz, each: f64, turns: f64| {
        [
            i2c(34.0 * each + 4.0 * turns, khz),
            i2c(3.0 * each + 2.0 * turns, khz),
        ]
    };
    let chip = |khz: f64| [34.0, 3.0].map(|bytes| bytes * 10_000.0 / khz);
    let rows = [
        (
            "PCF8574, 100 kHz",
            Wire::Pcf8574(100_000),
            GENERIC,
            backpack(100.0, 4.0, 1.0),
        ),
        (
            "PCF8574, 400 kHz",
            Wire::Pcf8574(400_000),
            GENERIC,
            [i2c(170.0, 400.0), i2c(15.0, 400.0)],
        ),
        (
            "RW1063 on I2C, 100 kHz",
            Wire::I2c(100_000),
            RW1063,
            [2.0 * i2c(19.0, 100.0), i2c(5.0, 100.0)],
        ),
        (
            "RW1063 on I2C, 400 kHz",
            Wire::I2c(400_000),
            RW1063,
            [i2c(68.0, 400.0), i2c(6.0, 400.0)],
        ),
        (
            "RW1063 on SPI, 1 MHz",
            Wire::Spi(1_000_000),
            RW1063,
            chip(380.0),
        ),
        ("4-bit, timed", Wire::Parallel4, GENERIC, chip(190.0)),
        ("8-bit, timed", Wire::Parallel8, GENERIC, chip(190.0)),
        (
            "4-bit, timed, RW1063",
            Wire::Parallel4,
            MC21605G12W_VNMLR,
            chip(380.0),
        ),
    ];
    println!("| Bus | Repaint: floor | told | untold | Update: floor | told | untold | Findings |");
    println!("|---|--:|--:|--:|--:|--:|--:|---|");
    for (bus, wire, module, [repaint, update]) in rows {
        let slowest = module.controller().oscillator().min_khz;
        let [told, untold] = [true, false].map(|told| {
            race::run(module, slowest, &|job| {
                ours::drive(job, wire, Layer::Screen, wire.config(told))
            })
        });
        let verdict = if told.verdict == race::CLEAN {
            untold.verdict
        } else {
            told.verdict
        };
        println!(
            "| {bus} | {:.3} ms | {:.3}x | {:.3}x | {:.3} ms | {:.3}x | {:.3}x | {verdict} |",
            repaint / 1000.0,
            told.repaint_us / repaint,
            untold.repaint_us / repaint,
            update / 1000.0,
            told.update_us / update,
            untold.update_us / update,
        );
    }
    println!();
}

fn polling() {
    println!(
        "| Polled repaint | Oscillator | Floor | 4-bit: told | untold | 8-bit: told | untold | Findings |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|---|");
    for (name, module, early) in [
        ("Generic HD44780U", GENERIC, false),
        ("RW1063", MC21605G12W_VNMLR, false),
        ("ST7066U, early polling", WH1602A_GBB_CT, true),
    ] {
        let oscillator = module.controller().oscillator();
        for khz in [
            oscillator.min_khz,
            oscillator.typical_khz,
            oscillator.max_khz,
        ] {
            let floor_us = 34.0 * 10_000.0 / f64::from(khz);
            print!("| {name} | {khz} kHz | {:.3} ms |", floor_us / 1000.0);
            let mut verdict = race::CLEAN.to_owned();
            for (wire, told) in [Wire::Polled4, Wire::Polled8]
                .into_iter()
                .flat_map(|wire| [(wire, true), (wire, false)])
            {
                let config = wire.config(told).with_early_polling(early);
                let outcome = race::run(module, khz, &|job| {
                    ours::drive(job, wire, Layer::Screen, config)
                });
                print!(" {:.3}x |", outcome.repaint_us / floor_us);
                if outcome.verdict != race::CLEAN {
                    verdict = outcome.verdict;
                }
            }
            println!(" {verdict} |");
        }
    }
}
