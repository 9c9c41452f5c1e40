//! The built program's own system calls, with the emulator on the far end of each bus.

// What the shim and the rig assume of the C library and of structures.
#![cfg(all(
    target_os = "linux",
    target_env = "gnu",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]

mod adapters;
mod cache;
mod columns;
mod descriptions;
mod docs;
mod gpio;
mod i2c;
mod probe;
mod refusals;
mod relatives;
mod rig;
mod selftest;
mod sharing;
mod spi;
#[path = "../support/mod.rs"]
mod support;

use rig::Machine;
use textlcd_sim::{Bench, Pin};
use textlcd_spec::{Geometry, Module, Port, RC1602B4_LLH_JWV, Rom, Wiring};

const MODULE: Module = Module::generic(Geometry::SIZE_16X2);
const PCF8574: &str = "pcf8574:/dev/i2c-1";
/// Two full rows.
const ROWS: [&str; 2] = ["raspberrypi 21.5", "0123456789abcdef"];

fn backpack_at(address: u8) -> Machine {
    wired_at(Wiring::YWROBOT, address)
}

fn wired_at(wiring: Wiring, address: u8) -> Machine {
    Machine::new(MODULE).with_i2c(|bench| bench.backpack(wiring, address))
}

fn native_at(address: u8) -> Machine {
    Machine::new(MODULE.with_port(Port::I2c).with_rom(Rom::RW1063))
        .with_i2c(|bench| bench.native_i2c(address))
}

fn parallel4() -> Machine {
    Machine::new(MODULE)
        .with_chip("gpiochip0", "GPIO")
        .with_parallel4()
}

fn parallel8() -> Machine {
    let machine = Machine::new(MODULE).with_chip("gpiochip0", "GPIO");
    machine.bench.parallel8();
    machine.with_pins(&[Pin::Rs, Pin::E]).with_pins(&Pin::DATA)
}

fn native_spi() -> Machine {
    Machine::new(RC1602B4_LLH_JWV)
        .with_spi(Bench::spi)
        .with_chip("gpiochip0", "GPIO")
        .with_pins(&[Pin::Rs])
}

#[track_caller]
fn assert_shows(machine: &mut Machine, device: &str) {
    machine.show(device, &ROWS);
    machine.bench.assert_rows(ROWS);
    machine.bench.assert_no_findings();
}
