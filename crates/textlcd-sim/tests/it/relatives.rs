//! The ST7032, the AiP31068 and the chips for their lights, sent their datasheets' bytes.

use embedded_hal::{i2c::I2c, spi::SpiDevice};
use textlcd_sim::{Bench, I2cBus, Module, Pin, Port, Settings, Time, picture::Palette};
use textlcd_spec::{Supply, modules::*, st7032::Appearance};

struct Host {
    bench: Bench,
    i2c: I2cBus,
}

impl Host {
    fn on(module: Module) -> Self {
        Self::at(Bench::new(module))
    }

    fn at(bench: Bench) -> Self {
        Self {
            i2c: bench.native_i2c(0x3E),
            bench,
        }
    }

    /// After Sitronix's chart, with these four settings.
    fn st7032(module: Module, settings: &[u8]) -> Self {
        let mut host = Self::on(module);
        host.send(&[0x38, 0x39])
            .send(settings)
            .send(&[0x38])
            .wait(200_000)
            .send(&[0x0C, 0x01, 0x06]);
        host
    }

    fn send(&mut self, instructions: &[u8]) -> &mut Self {
        for &byte in instructions {
            self.write(0x3E, &[0x00, byte]).wait(2_200);
        }
        self
    }

    fn data(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        self.write(0x3E, &[&[0x40], bytes.as_ref()].concat())
    }

    fn write(&mut self, address: u8, bytes: &[u8]) -> &mut Self {
        self.i2c.write(address, bytes).unwrap();
        self
    }

    fn wait(&mut self, us: i64) -> &mut Self {
        self.bench.wait(Time::from_us(us));
        self
    }

    fn light(&mut self, address: u8, writes: &[[u8; 2]]) -> [u8; 3] {
        writes
            .iter()
            .for_each(|write| _ = self.write(address, write));
        self.bench.snapshot().light_levels().unwrap()
    }

    fn found(&self) -> Vec<String> {
        let findings = self
            .bench
            .findings()
            .into_iter()
            .map(|it| format!("{} {}", it.severity, it.rule));
        let causes = self
            .bench
            .diagnosis()
            .causes
            .into_iter()
            .map(|it| format!("cause {}", it.kind));
        findings.chain(causes).collect()
    }
}

const FOR_3V3: [u8; 4] = [0x14, 0x70, 0x56, 0x6C];
const NOTHING: [&str; 0] = [];

#[test]
fn the_glass_follows_the_follower_the_booster_and_the_contrast() {
    use Appearance::*;
    for (settings, supply, appearance, found) in [
        (&FOR_3V3[..], Supply::V3_3, Good, None),
        (&[0x14, 0x79, 0x50, 0x6C], Supply::V5, Good, None),
        (&FOR_3V3, Supply::V5, Dark, None),
        (&[0x14, 0x78, 0x5E, 0x6A], Supply::V3_3, Faint, None),
        (&[], Supply::V3_3, Blank, Some("cause no-contrast")),
        (
            &[0x14, 0x70, 0x54, 0x6C],
            Supply::V3_3,
            Blank,
            Some("cause no-contrast"),
        ),
        (
            &[0x14, 0x70, 0x52, 0x6C],
            Supply::V3_3,
            Faint,
            Some("cause no-contrast"),
        ),
        (
            &[0x14, 0x7F, 0x57, 0x6C],
            Supply::V5,
            Dark,
            Some("warning bad-setting"),
        ),
    ] {
        let mut host = Host::st7032(AQM1602.with_supply(supply), settings);
        let screen = host.data("Hi").bench.snapshot();
        assert_eq!(
            screen.appearance(),
            appearance,
            "{settings:02X?} at {supply}"
        );
        assert_eq!(
            host.found(),
            found.as_slice(),
            "{settings:02X?} at {supply}"
        );
        assert_eq!(screen.dots(0, 0) == [0; 8], appearance == Blank);
        assert_eq!(
            Palette::of(&screen) == Palette::new(AQM1602, true),
            appearance == Good
        );
    }
}

#[test]
fn the_cure_for_no_contrast_works() {
    let mut host = Host::st7032(AQM0802A, &[]);
    let help = host.data("Hi").bench.diagnosis().causes.remove(0).help;
    assert!(help.contains("39 14 70 56 6C 38"), "{help}");
    assert_eq!(
        host.send(&[0x39, 0x14, 0x70, 0x56, 0x6C, 0x38]).found(),
        NOTHING
    );
}

#[test]
fn text_that_is_faded_out_after_it_was_seen_is_no_fault() {
    let mut host = Host::st7032(AQM0802A, &FOR_3V3);
    assert_eq!(
        host.data("Bye").wait(500_000).send(&[0x39, 0x60]).found(),
        NOTHING
    );
}

#[test]
fn the_second_table_leaves_the_counter_and_the_text_alone() {
    let mut host = Host::st7032(AQM1602, &FOR_3V3);
    host.data("ab")
        .send(&[0x39, 0x1C, 0x14, 0x75, 0x56])
        .data("cd")
        .bench
        .assert_rows(["abcd", ""]);
    assert_eq!(host.bench.snapshot().drive().unwrap().0.contrast, 0x25);
    assert_eq!(host.found(), NOTHING);
}

#[test]
fn glyphs_and_shifts_go_astray_while_that_table_is_open() {
    let mut host = Host::st7032(AQM1602, &FOR_3V3);
    host.send(&[0x39, 0x40])
        .data([0x0A; 8])
        .send(&[0x80])
        .data("\0");
    assert_eq!(host.found(), ["cause glyph-upload"]);
    let mut host = Host::st7032(AQM1602, &FOR_3V3);
    host.data("Scroll")
        .send(&[0x39, 0x18, 0x18, 0x18])
        .bench
        .assert_rows(["Scroll", ""]);
    assert_eq!(host.found(), ["cause bad-setting"]);
    assert_eq!(host.bench.diagnosis().meant().unwrap()[0].trim_end(), "oll");
}

#[test]
fn icon_ram_takes_five_bits_until_another_address_is_set() {
    let mut host = Host::st7032(AQM1602, &FOR_3V3);
    host.send(&[0x39, 0x4F])
        .data([0xF0, 0x01])
        .send(&[0x38])
        .data([0x02])
        .send(&[0x01])
        .data("a");
    let mut icons = [0; 16];
    (icons[15], icons[0], icons[1]) = (0x10, 0x01, 0x02);
    assert_eq!(host.bench.snapshot().icons(), Some(icons));
    host.bench.assert_rows(["a", ""]);
    assert_eq!(host.found(), NOTHING);
}

#[test]
fn double_height_draws_one_line_of_forty_over_both_rows() {
    let mut host = Host::st7032(AQM1602, &FOR_3V3);
    let screen = host.send(&[0x34, 0xA7]).data(" T").bench.snapshot();
    assert_eq!(screen.dots(0, 0), [0x1F, 0x1F, 4, 4, 4, 4, 4, 4]);
    assert_eq!(screen.dots(1, 0), [4, 4, 4, 4, 4, 4, 0, 0]);
    assert_eq!(host.found(), NOTHING);
    assert_eq!(host.send(&[0x3C]).found(), ["warning bad-setting"]);
}

#[test]
fn newhavens_sample_gets_warnings_and_no_error() {
    let mut host = Host::on(NHD_C0216CIZ);
    host.send(&[0x38]).write(
        0x3E,
        &[0x00, 0x39, 0x14, 0x78, 0x5D, 0x6D, 0x0C, 0x01, 0x06],
    );
    assert_eq!(
        host.wait(10_000).data("Hi").found(),
        ["warning power-on", "warning busy"]
    );
}

#[test]
fn bytes_are_lost_above_the_clock_that_each_chip_can_follow() {
    // Nine clocks to a byte, against 26.3 µs and 61.1 µs.
    for (module, khz, hz, is_lost) in [
        (AQM1602, 380, 340_000, false),
        (AQM1602, 380, 345_000, true),
        (GROVE_LCD_16X2, 190, 147_000, false),
        (GROVE_LCD_16X2, 190, 148_000, true),
    ] {
        let mut host = Host::at(Bench::with_settings(
            module,
            Settings::default().with_oscillator_khz(khz),
        ));
        host.send(&[0x28, 0x0C]).i2c = host.bench.i2c().with_clock_hz(hz);
        host.data("abcd")
            .bench
            .assert_rows([if is_lost { "ac" } else { "abcd" }, ""]);
    }
}

#[test]
fn an_aip31068_ignores_dl_and_cannot_be_read() {
    let mut host = Host::on(GROVE_LCD_16X2);
    assert_eq!(
        host.send(&[0x28, 0x0C, 0x01, 0x06]).data("Hi").found(),
        NOTHING
    );
    assert!(host.i2c.read(0x3E, &mut [0]).is_err());
}

#[test]
fn an_aip31068_on_spi_takes_rs_as_the_first_of_nine_bits() {
    let bench = Bench::new(GROVE_LCD_16X2.with_port(Port::Spi));
    let words = [0x038, 0x00C, 0x006, 0x148, 0x165, 0x16C, 0x16C, 0x16F];
    let bits = words.into_iter().fold(0u128, |bits, word| bits << 9 | word);
    bench
        .spi()
        .with_clock_hz(100_000)
        .write(&bits.to_be_bytes()[7..])
        .unwrap();
    bench.assert_rows(["Hello", ""]);
    bench.assert_no_findings();
}

#[test]
fn an_st7032_on_spi_needs_its_clock_low_for_160_ns() {
    for (hz, is_broken) in [(3_000_000, false), (3_300_000, true)] {
        let bench = Bench::new(ERC1602_4.with_port(Port::Spi));
        let (mut spi, _rs) = (bench.spi().with_clock_hz(hz), bench.pin(Pin::Rs));
        spi.write(&[0x38]).unwrap();
        let pulse = bench
            .margins()
            .into_iter()
            .find(|it| it.limit.name() == "SCLK pulse")
            .unwrap();
        assert_eq!(pulse.measured < pulse.required, is_broken, "{hz} Hz");
    }
}

#[test]
fn a_pca9633_lights_only_when_awake_and_with_its_outputs_on() {
    let mut host = Host::on(WAVESHARE_LCD1602_RGB);
    assert_eq!(host.light(0x60, &[[4, 10], [3, 20], [2, 30]]), [0; 3]);
    assert_eq!(host.light(0x70, &[[8, 0xAA]]), [0; 3]);
    assert_eq!(host.light(0x60, &[[0, 0]]), [10, 20, 30]);
    assert!(host.i2c.write(0x70, &[]).is_err());
    assert_eq!(
        host.write(0x60, &[0xA2, 1, 2, 200]).light(0x60, &[]),
        [200, 2, 1]
    );
    assert_eq!(
        host.light(0x60, &[[6, 0x80], [8, 0b11_01_00]]),
        [100, 255, 0]
    );
}

#[test]
fn the_other_light_chips_follow_their_makers_drivers() {
    let mut grove = Host::on(GROVE_LCD_RGB_V5);
    assert_eq!(
        grove.light(0x30, &[[0, 7], [4, 0x15], [6, 255], [7, 96], [8, 0]]),
        [255, 127, 0]
    );
    assert_eq!(grove.light(0x30, &[[0, 7]]), [0; 3]);
    let mut waveshare = Host::on(WAVESHARE_LCD1602_I2C);
    assert_eq!(waveshare.light(0x6B, &[[0, 0x20], [2, 0], [4, 99]]), [0; 3]);
    assert_eq!(waveshare.light(0x6B, &[[7, 0]]), [99; 3]);
    assert_eq!(
        Host::on(DFR0464_V2).light(0x2D, &[[1, 1], [2, 2], [3, 3]]),
        [1, 2, 3]
    );
}

#[test]
fn a_library_for_another_version_leaves_the_light_off() {
    let mut host = Host::on(GROVE_LCD_RGB_V5);
    host.i2c.write(0x62, &[0, 0]).unwrap_err();
    assert_eq!(
        host.send(&[0x28, 0x0C]).data("Hi").found(),
        ["cause backlight-off"]
    );
    assert!(
        host.bench.diagnosis().causes[0]
            .message
            .contains("SGM31323 at 0x30")
    );
}
