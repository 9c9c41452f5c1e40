//! Files as the tools themselves wrote them, from the folder that `TEXTLCD_CAPTURES` names.

use std::path::PathBuf;

use textlcd_capture::{Capture, Format, ReadErrorKind};

use crate::support::*;

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("TEXTLCD_CAPTURES").expect("TEXTLCD_CAPTURES is not set"))
        .join(name)
}

fn real(name: &str) -> Read {
    Read::of(&Capture::open(path(name)).unwrap()).unwrap()
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn each_tool_s_file_is_read() {
    for (name, format, first_channel, channels, resolution) in [
        ("formats/dsview.dsl", Format::DsView, "MOSI", 7, 100 * NS),
        (
            "formats/logic2-digital-iso.csv",
            Format::Csv,
            "SER",
            3,
            62_500,
        ),
        (
            "formats/logic2-digital.csv",
            Format::Csv,
            "Channel 0",
            4,
            125 * NS,
        ),
        (
            "formats/saleae-i2c.csv",
            Format::I2cTable,
            "SDA",
            2,
            500 * NS,
        ),
        ("formats/sigrok-v1-i2c.sr", Format::Sigrok, "scl", 2, 2 * US),
        ("formats/simavr.vcd", Format::Vcd, "logic.take_off", 27, NS),
        (
            "formats/v2-i2c.sal",
            Format::Saleae,
            "Channel 0",
            2,
            100 * NS,
        ),
        (
            "formats/waveforms.csv",
            Format::Csv,
            "SPI[0]",
            10,
            12_400 * NS,
        ),
        ("lcd/arduino-hello.vcd", Format::Vcd, "lcd.RS", 7, 62_500),
        ("lcd/hd44780lib-pcf8574.vcd", Format::Vcd, "i2c.SCL", 2, US),
        (
            "lcd/kingst-fpga-hello.csv",
            Format::Csv,
            "LCDData0",
            7,
            31_250,
        ),
        (
            "lcd/saleae-pcf8574-init.sal",
            Format::Saleae,
            "Channel 0",
            8,
            62_500,
        ),
        (
            "lcd/sigrok-reset-init-hello.sr",
            Format::Sigrok,
            "ir",
            8,
            20 * NS,
        ),
    ] {
        let read = real(name);
        let found = (
            read.format,
            read.names[0].as_str(),
            read.names.len(),
            read.resolution,
            read.warnings.len(),
        );
        assert_eq!(
            found,
            (format, first_channel, channels, Some(resolution), 0),
            "{name}"
        );
    }
    assert!(
        real("formats/wokwi.vcd")
            .wave("logic.D2")
            .starts_with("1@0 0@421412644 1@431123594")
    );
    assert!(
        real("lcd/ghdl-8bit-jose.vcd")
            .names
            .contains(&"lcd_tb.dataout[7]".to_owned())
    );
    assert!(
        real("formats/modelsim-lcd-idle.vcd")
            .names
            .contains(&"lcd_vlg_vec_tst.char1[7]".to_owned())
    );
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn saleae_s_files_hold_the_known_traffic() {
    assert!(
        real("formats/v2-i2c.sal")
            .i2c(0, 1)
            .contains("48w+ 0f+ 48r+ 01+ 17")
    );
    assert!(
        real("lcd/saleae-pcf8574-init.sal")
            .i2c(0, 1)
            .contains("27w+")
    );
    assert!(
        real("formats/saleae-i2c.csv")
            .i2c(0, 1)
            .starts_with("24w+ 00+ 00+ ff+ 02+ fe+ d4+ 02+ 2a+ 00+ 24r+ 01+")
    );
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn logic_1_s_own_file_gets_advice() {
    let error = Capture::open(path("formats/logic1.logicdata")).unwrap_err();
    assert_eq!(error.kind(), ReadErrorKind::Unsupported);
    assert!(error.to_string().contains("Export Data"));
}
