//! The busy flag, the address counter and both RAMs.

use textlcd::{
    Config, Error, Geometry, Instruction, Lcd, Module, Parallel, Pcf8574, WH1602A_GBB_CT, Wiring,
};
use textlcd_sim::{Bench, EventKind, Fault, Pin, Settings, Time};

use crate::rig::{Call, HEART, PLAIN, Rig, Wire, micros};

const READABLE: [Wire; 4] = [
    Wire::Polled4,
    Wire::Polled8,
    Wire::Pcf8574(400_000),
    Wire::Backpack(Wiring::MJKDZ, 400_000),
];

#[test]
fn reads_return_what_was_written_and_leave_the_cursor_alone() {
    for (&module, wire) in Module::KNOWN
        .iter()
        .chain([&PLAIN])
        .flat_map(|module| READABLE.map(|wire| (module, wire)))
    {
        for (config, early_ns) in [(Config::new(), 1000), (wire.told(), 0)] {
            let rig = Rig {
                early_ns,
                ..Rig::new(wire, module).config(config)
            };
            let (bench, mut lcd) = rig.start();
            lcd.calls(&[Call::Glyph(7, &HEART), Call::Text("Hello\nwor")]);
            assert_eq!(lcd.call(Call::ReadAddress), [0x43], "on {rig:?}");
            assert_eq!(lcd.call(Call::ReadCodes(0, 1, 5)), b"ello ");
            assert_eq!(lcd.call(Call::ReadGlyph(7)), HEART);
            assert_eq!(lcd.call(Call::ReadAddress), [0x43]);
            lcd.call(Call::Resync);
            assert_eq!(lcd.call(Call::ReadAddress), [0x43]);
            lcd.call(Call::Execute(Instruction::SetCgramAddress(56)));
            assert_eq!(lcd.call(Call::ReadData(8)), HEART);
            lcd.call(Call::Text("ld"));
            rig.expect(&bench, &["Hello", "world"]);
            rig.expect_no_findings(&bench);
        }
    }
}

#[test]
fn every_byte_value_survives_the_round_trip() {
    let all: Vec<u8> = (0..=255).collect();
    for wire in READABLE {
        let (_, mut lcd) = Rig::new(wire, PLAIN).start();
        for bytes in all.chunks(64) {
            let start = Call::Execute(Instruction::SetDdramAddress(0));
            lcd.calls(&[start, Call::Data(bytes), start]);
            assert_eq!(lcd.call(Call::ReadData(64)), bytes, "on {wire:?}");
        }
    }
}

#[test]
fn reads_follow_the_glass_across_a_split_row_and_to_the_second_controller() {
    let (_, mut lcd) = Rig::new(Wire::Polled4, Module::generic(Geometry::SIZE_16X1)).start();
    lcd.call(Call::Text("0123456789"));
    assert_eq!(lcd.call(Call::ReadCodes(0, 6, 4)), b"6789");

    let rig = Rig::new(Wire::PolledTwoEnables, Module::generic(Geometry::SIZE_40X4));
    let (bench, mut lcd) = rig.start();
    lcd.call(Call::Text("a\nb\nc\nd"));
    assert_eq!(
        [0, 1, 2, 3].map(|row| lcd.call(Call::ReadCodes(row, 0, 1))[0]),
        *b"abcd"
    );
    rig.expect_no_findings(&bench);
}

#[test]
fn a_bus_that_cannot_read_says_so_and_moves_no_pin() {
    for wire in Wire::ALL
        .into_iter()
        .filter(|wire| !READABLE.contains(wire))
    {
        let (bench, mut lcd) = Rig::new(wire, PLAIN).start();
        let before = bench.counters().operations;
        for call in [
            Call::ReadAddress,
            Call::ReadCodes(0, 0, 1),
            Call::ReadGlyph(0),
            Call::ReadData(1),
        ] {
            assert_eq!(lcd.try_call(call), Err(Error::WriteOnly), "on {wire:?}");
        }
        assert_eq!(bench.counters().operations, before);
    }
}

#[test]
fn the_busy_flag_serves_a_chip_that_is_slower_than_its_datasheet() {
    for wire in [Wire::Polled4, Wire::Polled8] {
        let rig = Rig::new(wire, PLAIN).settings(|settings| settings.with_oscillator_khz(122));
        let (bench, mut lcd) = rig.start();
        lcd.calls(&[Call::Clear, Call::Text("An old Hitachi")]);
        rig.expect(&bench, &["An old Hitachi", ""]);
        rig.expect_no_findings(&bench);
    }
}

#[test]
fn a_stuck_busy_flag_times_out_and_the_next_call_recovers() {
    for wire in [Wire::Polled4, Wire::Polled8] {
        let (bench, mut lcd) = Rig::new(wire, PLAIN).start();
        bench.inject(Fault::StuckBusyFlag);
        let taken = micros(&bench, || {
            assert_eq!(lcd.try_call(Call::Text("a")), Err(Error::BusyTimeout))
        });
        assert!((8_200.0..8_400.0).contains(&taken), "{taken} µs");
        bench.clear_faults();
        lcd.call(Call::Text("bc"));
        bench.assert_rows(["bc", ""]);
    }
}

#[test]
fn an_st7066u_gets_80_us_before_any_poll() {
    let (bench, mut lcd) = Rig::new(Wire::Polled4, WH1602A_GBB_CT)
        .config(Wire::Polled4.told())
        .start();
    lcd.calls(&[Call::Text("abc"), Call::Clear, Call::Text("def")]);
    let events = bench.take_events();
    let is_poll = |event: &textlcd_sim::Event| event.kind == EventKind::ReadStatus;
    let first_polls: Vec<_> = events
        .windows(2)
        .filter(|pair| !is_poll(&pair[0]) && is_poll(&pair[1]))
        .collect();
    assert_eq!(first_polls.len(), 1);
    assert!(first_polls[0][1].time - first_polls[0][0].time >= Time::from_us(80));
}

#[test]
fn bisecting_the_busy_time_of_home_finds_the_oscillator() {
    fn bisect(mut busy_after: impl FnMut(u16) -> bool) -> f64 {
        let times: Vec<u16> = (0..4000).collect();
        410_000.0 / times.partition_point(|&us| busy_after(us)) as f64
    }
    let config = Wire::USUAL_BACKPACK.told();
    for khz in [190, 270, 350] {
        let bench = || Bench::with_settings(PLAIN, Settings::default().with_oscillator_khz(khz));
        let (direct, backpack) = (bench(), bench());
        let pins = direct.parallel4();
        let bus = Parallel::new(pins.rs, pins.e, pins.data.map(|pin| pin.open_drain()));
        let mut lcd = Lcd::with_config(
            bus.with_rw(direct.pin(Pin::Rw)),
            direct.delay(),
            PLAIN,
            config,
        )
        .unwrap();
        let found = bisect(|us| lcd.busy_after_home(us).unwrap());
        assert!(
            (found / f64::from(khz) - 1.0).abs() < 0.01,
            "{found} for {khz}"
        );

        let bus = Pcf8574::new(backpack.pcf8574(0x27), 0x27);
        let mut lcd = Lcd::with_config(bus, backpack.delay(), PLAIN, config).unwrap();
        let found = bisect(|us| lcd.busy_after_home(us).unwrap());
        assert!(
            (found / f64::from(khz) - 1.0).abs() < 0.03,
            "{found} for {khz}"
        );
        direct.assert_no_findings();
        backpack.assert_no_findings();
    }
}

#[test]
fn the_look_after_home_is_never_early() {
    // Home takes 1520 µs at 270 kHz, so the chip is ready for any look that is not early.
    for hz in [100_000, 400_000] {
        let patient = Config::new().with_execution_wait_us(200);
        for config in [Config::new(), patient, Config::new().with_bus_clock_hz(hz)] {
            let bench = Bench::new(PLAIN);
            let bus = Pcf8574::new(bench.pcf8574(0x27).with_clock_hz(hz), 0x27);
            let mut lcd = Lcd::with_config(bus, bench.delay().early(1000), PLAIN, config).unwrap();
            assert!(lcd.busy_after_home(1000).unwrap());
            assert!(!lcd.busy_after_home(1521).unwrap(), "{config:?} at {hz} Hz");
        }
    }
}
