//! The ST7032 and the AiP31068, on the slowest chips that their makers allow.

use std::time::Duration;

use textlcd::{
    AsyncLcd, AsyncScreen, Bus, Config, Controller, Error, Lcd, Module, NativeI2c, NativeSpi,
    Parallel, Pcf8574, Port, Screen, SetupError, St7032, Supply,
    modules::{self, *},
    screen::Progress,
};
use textlcd_sim::{Bench, Delay, Fault, Gpio, I2cBus, Pin, Settings, Time, block_on};
use textlcd_spec::st7032::Appearance;

use crate::rig::micros;

fn slowest(module: Module) -> Bench {
    let khz = if module.controller() == Controller::St7032 {
        350
    } else {
        190
    };
    Bench::with_settings(
        module,
        Settings::default()
            .with_oscillator_khz(khz)
            .with_power_on(Time::ZERO),
    )
}

fn i2c(bench: &Bench, hz: u32) -> St7032<NativeI2c<I2cBus>> {
    St7032::i2c(bench.native_i2c(0x3E).with_clock_hz(hz))
}

fn told(hz: u32) -> Config {
    Config::new().with_bus_clock_hz(hz).with_exact_delays(true)
}

fn bytes(bench: &Bench) -> Vec<u8> {
    bench.take_events().iter().map(|event| event.byte).collect()
}

/// Text, a glyph, a bar, a shift and a new contrast.
#[track_caller]
fn assert_works(bench: &Bench, bus: impl Bus, module: Module, config: Config) {
    let mut screen: Screen<_, Delay> =
        Screen::with_config(bus, bench.delay(), module, config).unwrap();
    screen.enable_fallback_font();
    write!(screen.row(0), "Łódź 5°C").unwrap();
    screen.at(1, 0).horizontal_bar(1, 1).unwrap();
    screen.flush().unwrap();
    assert_eq!(
        screen.set_contrast(33).is_ok(),
        module.controller() == Controller::St7032
    );
    screen.resync().unwrap();
    let glass = bench.snapshot();
    assert_eq!(
        glass.rows_with(|glyph| screen.identify(*glyph))[0].trim_end(),
        "Łódź 5°C",
        "{module}"
    );
    assert_eq!(glass.dots(1, 7)[..7], [0x1F; 7], "{module}");
    assert_eq!(
        (glass.appearance(), glass.backlight()),
        (Appearance::Good, true),
        "{module}"
    );
    bench.assert_no_findings();
    assert_eq!(bench.diagnosis().causes, [], "{module}");
}

#[test]
fn every_module_works_at_either_clock_whether_or_not_it_is_told() {
    for (&module, hz) in modules::ALL
        .iter()
        .flat_map(|it| [(it, 100_000), (it, 400_000)])
    {
        for config in [Config::new(), told(hz)] {
            let bench = slowest(module);
            assert_works(&bench, i2c(&bench, hz), module, config);
        }
    }
}

#[test]
fn an_st7032_works_on_its_other_ports() {
    for config in [Config::new(), Config::new().with_exact_delays(true)] {
        let module = ERC1602_4.with_port(Port::Spi);
        let bench = slowest(module);
        assert_works(
            &bench,
            St7032::new(NativeSpi::new(bench.spi(), bench.pin(Pin::Rs))),
            module,
            config,
        );

        let module = module.with_port(Port::Parallel);
        let [four, eight, polled, backpack] = [module; 4].map(slowest);
        let pins = four.parallel4();
        assert_works(
            &four,
            St7032::new(Parallel::new(pins.rs, pins.e, pins.data)),
            module,
            config,
        );
        let pins = eight.parallel8();
        assert_works(
            &eight,
            St7032::new(Parallel::new(pins.rs, pins.e, pins.data)),
            module,
            config,
        );
        let pins = polled.parallel4();
        let bus = Parallel::new(pins.rs, pins.e, pins.data.map(Gpio::open_drain));
        assert_works(
            &polled,
            St7032::new(bus.with_rw(polled.pin(Pin::Rw))),
            module,
            config,
        );
        assert_works(
            &backpack,
            St7032::new(Pcf8574::new(backpack.pcf8574(0x27), 0x27)),
            module,
            config,
        );
    }
}

#[test]
fn the_start_up_has_the_makers_settings_for_the_supply_and_waits_for_them() {
    for (supply, settings) in [
        (Supply::V3_3, [0x14, 0x70, 0x56, 0x6C]),
        (Supply::V5, [0x14, 0x79, 0x50, 0x6C]),
    ] {
        let module = AQM1602.with_supply(supply);
        let bench = slowest(module);
        Lcd::new(i2c(&bench, 100_000), bench.delay(), module).unwrap();
        let events = bench.take_events();
        let sent = Vec::from_iter(events.iter().map(|event| event.byte));
        assert_eq!(
            sent[4..],
            [
                &[0x38, 0x39],
                &settings[..],
                &[0x38, 0x08, 0x01, 0x06, 0x0C]
            ]
            .concat()
        );
        assert!(events[11].time - events[9].time >= Time::from_ms(200));
    }
}

#[test]
fn a_contrast_is_sent_at_once_and_leaves_the_first_table_open() {
    let bench = slowest(AQM0802A);
    let mut lcd = Lcd::new(i2c(&bench, 400_000), bench.delay(), AQM0802A).unwrap();
    bytes(&bench);
    lcd.set_contrast(0x1B).unwrap();
    assert_eq!(bytes(&bench), [0x39, 0x14, 0x7B, 0x55, 0x6C, 0x38]);
    lcd.set_contrast(200).unwrap();
    assert_eq!(bench.snapshot().drive().unwrap().0.contrast, 63);
    assert_eq!(lcd.set_colour([1, 2, 3]), Err(Error::NotAdjustable));
}

#[test]
fn each_light_takes_a_colour_a_brightness_and_a_switch() {
    for module in [
        GROVE_LCD_RGB_V4,
        GROVE_LCD_RGB_V5,
        WAVESHARE_LCD1602_RGB,
        DFR0464_V2,
    ] {
        let bench = slowest(module);
        let levels = || bench.snapshot().light_levels().unwrap();
        let mut lcd = Lcd::new(i2c(&bench, 400_000), bench.delay(), module).unwrap();
        assert_eq!(levels(), [255; 3], "{module}");
        lcd.set_colour([255, 85, 0]).unwrap();
        assert_eq!(levels(), [255, 85, 0], "{module}");
        lcd.set_brightness(85).unwrap();
        assert_eq!([levels()[0], levels()[1] / 10], [85, 2], "{module}");
        lcd.set_backlight(false).unwrap();
        assert!(!bench.snapshot().backlight(), "{module}");
    }
    let bench = slowest(WAVESHARE_LCD1602_I2C);
    let mut lcd = Lcd::new(i2c(&bench, 100_000), bench.delay(), WAVESHARE_LCD1602_I2C).unwrap();
    lcd.set_brightness(40).unwrap();
    assert_eq!(bench.snapshot().light_levels(), Some([40; 3]));
}

#[test]
fn a_resync_within_a_budget_restores_the_contrast_and_the_colour_after_a_power_cut() {
    for (&module, hz) in modules::ALL
        .iter()
        .flat_map(|it| [(it, 100_000), (it, 400_000)])
    {
        let bench = slowest(module);
        let config = told(hz).with_contrast(40).with_colour([0, 0, 255]);
        let mut screen =
            Screen::with_config(i2c(&bench, hz), bench.delay(), module, config).unwrap();
        write!(screen.row(0), "Back").unwrap();
        screen.flush().unwrap();
        let looks = || {
            let glass = bench.snapshot();
            (glass.rows(), glass.drive(), glass.light_levels())
        };
        let before = looks();
        bench.inject(Fault::PowerCycle);
        bench.wait(Time::from_ms(50));
        screen.request_resync();
        let mut progress = Progress::Pending;
        while progress == Progress::Pending {
            let taken = micros(&bench, || {
                progress = screen.flush_within(Duration::from_millis(7)).unwrap()
            });
            assert!(taken <= 7_000.0, "{module} took {taken} µs at {hz} Hz");
        }
        assert_eq!(looks(), before, "{module}");
    }
}

#[test]
fn a_repaint_is_within_five_per_cent_of_what_the_bus_and_the_slowest_chip_allow() {
    // A transfer has 11 clocks around its bytes of 9. For 32 characters and two addresses:
    for (module, hz, clocks) in [
        // Two transfers, each of an address and a stream of text.
        (AQM1602, 100_000, 2 * (11 + 9 * 19)),
        (GROVE_LCD_16X2, 100_000, 2 * (11 + 9 * 19)),
        // A control byte before every byte.
        (AQM1602, 400_000, 11 + 34 * 18),
        // A transfer for every byte.
        (GROVE_LCD_16X2, 400_000, 34 * (11 + 18)),
    ] {
        let bench = slowest(module);
        let mut lcd = Lcd::with_config(i2c(&bench, hz), bench.delay(), module, told(hz)).unwrap();
        lcd.write_str("x").unwrap();
        let taken = micros(&bench, || {
            lcd.write_at(0, 0, &"0123456789abcdef".repeat(2)).unwrap()
        });
        let floor = f64::from(clocks) * 1e6 / f64::from(hz);
        println!("{module} at {hz} Hz: {taken} µs, of which the floor is {floor}");
        assert!(taken <= floor * 1.05);
        bench.assert_no_findings();
    }
}

#[test]
fn the_async_drivers_make_the_same_waveform() {
    for module in [AQM1602, GROVE_LCD_RGB_V5] {
        let benches = [module; 4].map(slowest);
        benches.iter().for_each(Bench::record);
        let [lcd, async_lcd, screen, async_screen] =
            benches.each_ref().map(|it| (i2c(it, 100_000), it.delay()));
        let mut lcd = Lcd::new(lcd.0, lcd.1, module).unwrap();
        let mut screen = Screen::new(screen.0, screen.1, module).unwrap();
        let results = [
            lcd.set_contrast(20),
            lcd.set_colour([9; 3]),
            screen.set_contrast(20),
            screen.set_colour([9; 3]),
        ];
        block_on(async {
            let mut lcd = AsyncLcd::new(async_lcd.0, async_lcd.1, module)
                .await
                .unwrap();
            let mut screen = AsyncScreen::new(async_screen.0, async_screen.1, module)
                .await
                .unwrap();
            let of_lcd = [lcd.set_contrast(20).await, lcd.set_colour([9; 3]).await];
            let of_screen = [
                screen.set_contrast(20).await,
                screen.set_colour([9; 3]).await,
            ];
            assert_eq!([of_lcd, of_screen].concat(), results);
        });
        assert!(
            benches.chunks(2).all(|pair| pair[0].vcd() == pair[1].vcd()),
            "{module}"
        );
    }
}

#[test]
fn a_set_up_that_would_leave_the_glass_blank_is_refused() {
    let bench = slowest(AQM1602);
    let at = |address| Lcd::new(NativeI2c::new(bench.i2c(), address), bench.delay(), AQM1602).err();
    assert_eq!(at(0x3E), Some(SetupError::NeedsSt7032.into()));
    assert_eq!(at(0x3C), Some(SetupError::Address(0x3C).into()));
}

#[test]
fn the_released_names_of_the_native_buses_still_work() {
    let bench = slowest(GROVE_LCD_16X2);
    let bus: textlcd::Rw1063I2c<I2cBus> = textlcd::Rw1063I2c::new(bench.native_i2c(0x3E), 0x3E);
    Lcd::new(bus, bench.delay(), GROVE_LCD_16X2)
        .unwrap()
        .write_str("Hi")
        .unwrap();
    bench.assert_rows(["Hi", ""]);
}
