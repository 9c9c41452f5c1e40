//! The modules with an ST7032 or an AiP31068, as their sellers list them.

use textlcd_spec::{Port, part::PartNumber};

#[test]
fn each_has_its_size_its_controller_and_the_address_of_its_light() {
    for (name, expected, light) in [
        ("AQM0802A-RN-GBW", "8x2 ST7032 0d", None),
        ("AE-AQM0802", "8x2 ST7032 0d", None),
        ("aqm1602xa-rn-gbw", "16x2 ST7032 0d", None),
        ("AQM1602Y-FLW-FBW", "16x2 ST7032 0d", None),
        ("NHD-C0216CiZ-FSW-FBW-3V3", "16x2 ST7032 0d", None),
        ("MCCOG21605", "16x2 ST7032 0d", None),
        ("MCCOG21605B6W-FPTLWI", "16x2 ST7032 0d", None),
        ("WO1602G-TFH-AT#", "16x2 ST7032 0d", None),
        ("ERC1602FS-4", "16x2 ST7032 0d", None),
        ("Grove - LCD RGB Backlight", "16x2 AiP31068 0a", Some(0x62)),
        (
            "Grove-LCD RGB Backlight V5.0",
            "16x2 AiP31068 0a",
            Some(0x30),
        ),
        ("JHD1313M3", "16x2 AiP31068 0a", Some(0x62)),
        ("Grove – 16x2 LCD (White on Blue)", "16x2 AiP31068 0a", None),
        ("JHD1802M1", "16x2 AiP31068 0a", None),
        ("LCD1602 RGB Module", "16x2 AiP31068 0a", Some(0x60)),
        (
            "Waveshare LCD1602 I2C Module",
            "16x2 AiP31068 0a",
            Some(0x6B),
        ),
        ("DFR0464", "16x2 AiP31068 0a", Some(0x60)),
        (
            "Gravity: I2C 16x2 LCD with RGB Backlight V2.0",
            "16x2 AiP31068 0a",
            Some(0x2D),
        ),
    ] {
        let module = name.parse::<PartNumber>().unwrap().module();
        let found = format!(
            "{} {} {}",
            module.geometry(),
            module.controller(),
            module.rom()
        );
        assert_eq!(
            (found.as_str(), module.port()),
            (expected, Port::I2c),
            "{name}"
        );
        assert_eq!(
            module.light_chip().map(|chip| chip.address()),
            light,
            "{name}"
        );
    }
}

#[test]
fn the_name_that_is_printed_for_a_module_finds_it_again() {
    for module in textlcd_spec::modules::ALL {
        let found: PartNumber = module.to_string().parse().unwrap();
        assert_eq!(found.to_string(), module.to_string());
    }
}

#[test]
fn a_module_with_a_backpack_is_none_of_them() {
    assert!("LCD1602 I2C".parse::<PartNumber>().is_err());
}
