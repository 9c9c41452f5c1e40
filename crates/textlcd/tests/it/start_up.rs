//! Starting from any state that the module may be in.

use textlcd::{Config, Geometry, Instruction, Module};
use textlcd_sim::{Start, Time};

use crate::rig::{Call, HEART, PLAIN, Rig, Wire, micros};

#[test]
fn text_shows_from_all_18_states() {
    assert_eq!(Start::all().count(), 18);
    for wire in Wire::ALL.into_iter().filter(|wire| !wire.is_native()) {
        for start in Start::all() {
            let rig = Rig::new(wire, PLAIN).settings(|settings| settings.with_start(start));
            let (bench, mut lcd) = rig.start();
            lcd.call(Call::Text("Hello\nworld"));
            rig.expect(&bench, &["Hello", "world"]);
            rig.expect_no_findings(&bench);
        }
    }
}

#[test]
fn text_shows_on_the_first_boot_of_a_module_that_gets_power_100_ms_late() {
    for (&module, wire) in Module::KNOWN
        .iter()
        .flat_map(|module| Wire::ALL.map(|wire| (module, wire)))
    {
        let rig =
            Rig::new(wire, module).settings(|settings| settings.with_power_on(Time::from_ms(100)));
        let rig = Rig {
            early_ns: 1000,
            ..rig
        };
        let (bench, mut lcd) = rig.start();
        lcd.call(Call::Text("Hello"));
        rig.expect(&bench, &["Hello", ""]);
        rig.expect_no_findings(&bench);
    }
}

#[test]
fn the_start_is_hitachis_sequence() {
    let (bench, _) = Rig::new(Wire::Parallel8, PLAIN).start();
    let bytes: Vec<_> = bench.take_events().iter().map(|event| event.byte).collect();
    assert_eq!(
        bytes,
        [0x38, 0x38, 0x38, 0x38, 0x38, 0x08, 0x01, 0x06, 0x0C]
    );
}

#[test]
fn a_serial_port_gets_10_ms_after_the_first_clear() {
    for wire in [Wire::I2c(400_000), Wire::Spi(1_000_000)] {
        let (bench, _) = Rig::new(wire, textlcd::RC1602B4_LLH_JWV).start();
        let events = bench.take_events();
        for pair in events[..events.len() - 1].windows(2) {
            let least = if pair[0].byte == 0x01 {
                Time::from_ms(10)
            } else {
                Time::from_us(100)
            };
            assert!(
                pair[1].time - pair[0].time >= least,
                "after {} on {wire:?}",
                pair[0]
            );
        }
    }
}

#[test]
fn a_second_start_clears_what_the_first_left() {
    for wire in Wire::ALL {
        let rig = Rig::new(wire, PLAIN);
        let (bench, mut first) = rig.start();
        first.calls(&[Call::Text("old"), Call::Blink(true)]);
        rig.start_on(&bench).unwrap().call(Call::Text("n"));
        rig.expect(&bench, &["n", ""]);
        assert_eq!(bench.snapshot().blink(), None);
        rig.expect_no_findings(&bench);
    }
}

#[test]
fn taking_over_keeps_text_glyphs_and_a_dark_backlight() {
    for wire in Wire::ALL {
        let rig = Rig::new(wire, PLAIN);
        let (bench, mut first) = rig.start();
        first.calls(&[
            Call::Glyph(0, &HEART),
            Call::Text("kept"),
            Call::Backlight(false),
        ]);
        let lit = bench.snapshot().backlight();
        bench.take_events();

        let rig = rig.config(Config::new().with_take_over(true).with_backlight(false));
        let taken = micros(&bench, || {
            rig.start_on(&bench)
                .unwrap()
                .calls(&[Call::TextAt(1, 0, "new")])
        });
        assert!(taken < 20_000.0, "{taken} µs on {wire:?}");
        rig.expect(&bench, &["kept", "new"]);
        assert_eq!(bench.snapshot().cgram()[..8], HEART);
        assert_eq!(bench.snapshot().backlight(), lit);
        for instruction in bench
            .take_events()
            .iter()
            .filter_map(|event| event.instruction())
        {
            let blanks = matches!(
                instruction,
                Instruction::ClearDisplay | Instruction::DisplayControl { display: false, .. }
            );
            assert!(!blanks, "{instruction} on {wire:?}");
        }
        rig.expect_no_findings(&bench);
    }
}

#[test]
fn the_tall_font_has_eleven_rows_in_four_glyphs() {
    let module = Module::generic(Geometry::SIZE_8X1);
    let rig = Rig::new(Wire::Parallel4, module).config(Config::new().with_tall_font(true));
    let (bench, mut lcd) = rig.start();
    let dots = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
    lcd.calls(&[Call::Glyph(3, &dots), Call::Text("\x02\x03")]);
    assert_eq!(bench.snapshot().cgram()[16..27], dots);
    assert_eq!(bench.snapshot().dots(0, 0), dots);
    assert_eq!(bench.snapshot().dots(0, 1), dots);
    rig.expect_no_findings(&bench);
}
