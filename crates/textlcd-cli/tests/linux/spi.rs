//! Displays on spidev.

use textlcd_sim::Pin;
use textlcd_spec::Wiring;

use crate::rig::Machine;
use crate::{MODULE, assert_shows, native_spi};

#[test]
fn a_native_module_gets_mode_3_at_any_clock_it_can_take() {
    for (settings, clock_hz) in [
        ("rs=GPIO25", 1_000_000),
        ("rs=25,clock=50k", 50_000),
        ("rs=gpiochip0:25,clock=1.5MHz", 1_500_000),
    ] {
        let mut machine = native_spi();
        assert_shows(&mut machine, &format!("spi:/dev/spidev0.0,{settings}"));
        assert_eq!(
            (machine.spi().mode, machine.spi().clock_hz),
            (Some(3), clock_hz)
        );
    }
}

#[test]
fn messages_keep_within_the_buffer_of_spidev() {
    let mut machine = native_spi();
    machine.spi().longest = 4;
    machine.create("sys/module/spidev/parameters/bufsiz", "4\n");
    assert_shows(&mut machine, "spi:/dev/spidev0.0,rs=25,clock=100k");
}

#[test]
fn a_shift_register_gets_mode_0() {
    for (wiring, settings) in [
        (Wiring::ADAFRUIT_SPI, ""),
        (
            Wiring::NEW_LIQUIDCRYSTAL,
            ",wiring=new-liquidcrystal,clock=8M",
        ),
    ] {
        let mut machine = Machine::new(MODULE).with_spi(move |bench| bench.shift_register(wiring));
        assert_shows(&mut machine, &format!("74hc595:/dev/spidev0.0{settings}"));
        assert_eq!(machine.spi().mode, Some(0));
    }
}

#[test]
fn a_native_module_may_have_its_backlight_on_a_line() {
    let mut machine = native_spi().with_pins(&[Pin::Backlight]);
    assert_shows(
        &mut machine,
        "spi:/dev/spidev0.0,rs=GPIO25,backlight=GPIO27",
    );
    assert_eq!(machine.gpio.line("GPIO27").levels, [true]);
}
