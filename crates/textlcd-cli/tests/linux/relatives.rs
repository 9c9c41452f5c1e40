//! The ST7032 and the AiP31068 as real devices.

use textlcd_spec::{Module, modules::*, st7032::Appearance};

use crate::rig::Machine;

const DEVICE: &str = "i2c:/dev/i2c-1";

fn with(module: Module) -> Machine {
    Machine::new(module).with_i2c(|bench| bench.native_i2c(0x3E))
}

#[test]
fn a_contrast_stays_from_run_to_run_and_changing_it_keeps_the_text() {
    let mut machine = with(AQM1602);
    machine.show(DEVICE, &["--controller", "st7032", "Hello"]);
    machine.show(DEVICE, &["--controller", "st7032", "--contrast", "40"]);
    machine.show(DEVICE, &["--controller", "st7032", "--row", "1", "again"]);
    machine.bench.assert_rows(["Hello", "again"]);
    let glass = machine.bench.snapshot();
    assert_eq!(
        (glass.drive().unwrap().0.contrast, glass.appearance()),
        (40, Appearance::Good)
    );
    machine.bench.assert_no_findings();
}

#[test]
fn the_light_is_found_whichever_version_is_named_and_keeps_its_colour() {
    for (module, name) in [(GROVE_LCD_RGB_V5, "Grove RGB"), (DFR0464_V1, "DFR0464 V2")] {
        let mut machine = with(module);
        machine.i2c().longest = 0;
        machine.show(DEVICE, &["--module", name, "--colour", "cyan", "Hi"]);
        machine.show(DEVICE, &["--module", name, "Hello"]);
        machine.bench.assert_rows(["Hello", ""]);
        assert_eq!(machine.bench.snapshot().light_levels(), Some([0, 255, 255]));
        machine.bench.assert_no_findings();
    }
}

#[test]
fn with_no_light_chip_the_text_is_shown_after_a_warning() {
    let mut machine = with(GROVE_LCD_16X2);
    let run = machine.run(&["show", "--device", DEVICE, "--module", "Grove RGB", "Hi"]);
    assert!(
        run.status == Some(0) && run.stderr.contains("0x62"),
        "{run:?}"
    );
    machine.bench.assert_rows(["Hi", ""]);
}

#[test]
fn an_unnamed_module_at_0x3e_is_driven_at_an_aip31068s_pace() {
    let mut machine = with(GROVE_LCD_16X2);
    machine.i2c().bus = machine.bench.i2c().with_clock_hz(400_000);
    crate::assert_shows(&mut machine, DEVICE);
}

#[test]
fn probe_names_the_module_by_its_light_and_writes_to_nothing() {
    let mut machine = with(GROVE_LCD_RGB_V5);
    let found = machine.run(&["probe", "1"]).stdout;
    assert!(
        found.contains("address=0x3e --module 'Grove LCD RGB V5'"),
        "{found}"
    );
    assert!(machine.i2c().written().is_empty());
    assert!(
        with(AQM1602)
            .run(&["probe", "1"])
            .stdout
            .contains("--controller st7032")
    );
}
