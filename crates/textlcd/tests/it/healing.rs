//! Faults at every position of a frame.

use textlcd::{Direction, Instruction, Lcd, Pcf8574, Wiring};
use textlcd_sim::{Bench, EventKind, Fault, Time, When};

use crate::rig::{Call, Driver, HEART, PLAIN, Rig, Wire};

const FRAME: [Call<'static>; 3] = [
    Call::Glyph(0, &HEART),
    Call::TextAt(0, 1, "abc"),
    Call::TextAt(1, 2, "de"),
];

/// Modes that a resync has to bring back: a shift, both cursors and a dark backlight.
fn started(rig: &Rig) -> (Bench, Box<dyn Driver>) {
    let (bench, mut lcd) = rig.start();
    let shift = Call::Execute(Instruction::ShiftDisplay(Direction::Left));
    lcd.calls(&[
        shift,
        Call::Underline(true),
        Call::Blink(true),
        Call::Backlight(false),
    ]);
    (bench, lcd)
}

/// What `measure` counts over a faultless frame, and whether its bus can darken the backlight.
fn frame_length(rig: &Rig, measure: fn(&Bench) -> u64) -> (u64, bool) {
    let (bench, mut lcd) = started(rig);
    let before = measure(&bench);
    lcd.calls(&FRAME);
    (measure(&bench) - before, bench.snapshot().backlight())
}

#[track_caller]
fn expect_frame(bench: &Bench, lit: bool, case: &dyn Fn() -> String) {
    let glass = bench.snapshot();
    let rows: Vec<_> = glass
        .rows()
        .iter()
        .map(|row| row.trim_end().to_owned())
        .collect();
    let seen = (
        rows,
        &glass.cgram()[..8],
        glass.underline(),
        glass.blink(),
        glass.backlight(),
    );
    let wanted = (
        vec!["abc".to_owned(), " de".to_owned()],
        &HEART[..],
        Some((1, 3)),
        Some((1, 3)),
        lit,
    );
    assert_eq!(seen, wanted, "{}", case());
    assert!(glass.display_on(), "{}", case());
}

/// The driver cannot see these faults. After a resync, whatever is written again is right.
fn sweep_unseen(wire: Wire, faults: &[Fault]) {
    let rig = Rig::new(wire, PLAIN);
    let (strobes, lit) = frame_length(&rig, |bench| bench.counters().strobes);
    for (position, fault) in (0..strobes).flat_map(|n| faults.iter().map(move |fault| (n, fault))) {
        let (bench, mut lcd) = started(&rig);
        bench.inject_at(When::Strobe(position), *fault);
        // A power cut can break off an I2C write, or leave the busy flag set.
        let failures = FRAME
            .iter()
            .filter(|&&call| lcd.try_call(call).is_err())
            .count();
        assert!(failures == 0 || !matches!(wire, Wire::Parallel4 | Wire::Parallel8));
        bench.wait(Time::from_ms(50));
        lcd.calls(&[Call::Resync, Call::TextAt(0, 0, &" ".repeat(32))]);
        // The shift brings the first cell beyond each row into sight.
        for address in [0x10, 0x50] {
            lcd.calls(&[
                Call::Execute(Instruction::SetDdramAddress(address)),
                Call::Data(b" "),
            ]);
        }
        lcd.calls(&FRAME);
        expect_frame(&bench, lit, &|| {
            format!("{fault:?} at {position} on {wire:?}")
        });
    }
}

#[test]
fn resync_mends_a_stray_pulse_with_any_levels() {
    let pulses = |values: &[u8]| -> Vec<_> {
        values
            .iter()
            .flat_map(|&data| [false, true].map(|rs| Fault::StrayPulse { rs, data }))
            .collect()
    };
    let nibbles: Vec<u8> = (0..16).map(|nibble| nibble << 4 | 0x0F).collect();
    sweep_unseen(Wire::Parallel4, &pulses(&nibbles));
    sweep_unseen(
        Wire::Parallel8,
        &pulses(&[0x01, 0x02, 0x05, 0x08, 0x10, 0x1C, 0x20, 0x34, 0x40, 0xFF]),
    );
    sweep_unseen(Wire::USUAL_BACKPACK, &pulses(&[0x0F, 0x2F, 0xFF]));
}

#[test]
fn resync_mends_a_lost_pulse_and_a_power_cut() {
    for wire in Wire::ALL {
        sweep_unseen(wire, &[Fault::LostPulse, Fault::PowerCycle]);
    }
}

#[test]
fn resync_neither_reads_nor_clears_nor_switches_off() {
    for wire in Wire::ALL {
        let rig = Rig::new(wire, PLAIN);
        let (bench, mut lcd) = started(&rig);
        lcd.calls(&FRAME);
        let lit = bench.snapshot().backlight();
        bench.take_events();
        lcd.call(Call::Resync);
        for event in bench.take_events() {
            assert!(
                !matches!(event.kind, EventKind::ReadData | EventKind::WriteData),
                "{event}"
            );
            let polls = matches!(wire, Wire::Polled4 | Wire::Polled8);
            assert!(event.kind != EventKind::ReadStatus || polls, "{event}");
            assert!(
                event.kind != EventKind::Instruction || !matches!(event.byte, 0x01 | 0x08..=0x0B),
                "{event}"
            );
        }
        expect_frame(&bench, lit, &|| format!("{wire:?}"));
        rig.expect_no_findings(&bench);
    }
}

#[test]
fn resync_restores_any_shift() {
    for direction in [Direction::Left, Direction::Right] {
        let (bench, mut lcd) = Rig::new(Wire::Parallel8, PLAIN).start();
        let line: Vec<u8> = (b'0'..).take(40).collect();
        lcd.calls(&[
            Call::Data(&line),
            Call::Execute(Instruction::EntryMode {
                direction,
                shift: true,
            }),
        ]);
        for step in 0..200 {
            let shift = Call::Execute(Instruction::ShiftDisplay(direction));
            lcd.call(if step < 100 {
                shift
            } else {
                Call::TextAt(1, 5, "x")
            });
            let before = bench.snapshot().rows();
            lcd.call(Call::Resync);
            assert_eq!(bench.snapshot().rows(), before, "step {step}");
        }
    }
}

#[test]
fn a_call_that_failed_anywhere_can_be_repeated() {
    let operations: fn(&Bench) -> u64 = |bench| bench.counters().operations;
    let bytes: fn(&Bench) -> u64 = |bench| bench.counters().bytes;
    for wire in Wire::ALL {
        let rig = Rig::new(wire, PLAIN);
        let on_i2c = match wire {
            Wire::Backpack(wiring, _) => wiring != Wiring::ADAFRUIT_SPI,
            _ => matches!(wire, Wire::Pcf8574(_) | Wire::I2c(_) | Wire::CustomExample),
        };
        let (length, lit) = frame_length(&rig, if on_i2c { bytes } else { operations });
        for position in 0..length {
            let (bench, mut lcd) = started(&rig);
            let when = if on_i2c {
                When::Byte(position)
            } else {
                When::Operation(position)
            };
            bench.inject_at(when, Fault::BusError);
            let mut failures = 0;
            for call in FRAME {
                if lcd.try_call(call).is_err() {
                    failures += 1;
                    lcd.call(call);
                }
            }
            let case = || format!("{when:?} on {wire:?}");
            assert_eq!(failures, 1, "{}", case());
            expect_frame(&bench, lit, &case);
        }
    }
}

#[test]
fn a_future_that_was_dropped_anywhere_can_be_repeated() {
    for wire in Wire::ALL {
        let rig = Rig {
            is_async: true,
            ..Rig::new(wire, PLAIN)
        };
        let (_, lit) = frame_length(&rig, |_| 0);
        for dropped in 0..FRAME.len() {
            for polls in 1.. {
                let (bench, mut lcd) = started(&rig);
                lcd.calls(&FRAME[..dropped]);
                if lcd.call_for(FRAME[dropped], polls).is_some() {
                    assert!(polls > 2);
                    break;
                }
                lcd.calls(&FRAME[dropped..]);
                expect_frame(&bench, lit, &|| {
                    format!("call {dropped} after {polls} polls on {wire:?}")
                });
            }
        }
    }
}

#[test]
fn a_long_write_macro_that_fails_late_leaves_the_cursor_where_it_began() {
    let bench = Bench::new(PLAIN);
    let bus = Pcf8574::new(bench.pcf8574(0x27), 0x27);
    let mut lcd = Lcd::new(bus, bench.delay(), PLAIN).unwrap();
    lcd.write_str("n=").unwrap();
    bench.inject_at(When::Byte(1200), Fault::BusError);
    assert!(write!(lcd, "{:>260}", 42).is_err());
    assert_eq!(lcd.cursor(), (0, 2));
    write!(lcd, "{:>260}", 42).unwrap();
    bench.assert_rows(["    42", ""]);
}

#[test]
fn a_resync_that_fails_is_made_again() {
    let (bench, mut lcd) = Rig::new(Wire::USUAL_BACKPACK, PLAIN).start();
    lcd.call(Call::Blink(true));
    bench.inject(Fault::Unplugged);
    for _ in 0..3 {
        assert!(lcd.try_call(Call::Text("lost")).is_err());
    }
    bench.clear_faults();
    bench.inject(Fault::PowerCycle);
    bench.wait(Time::from_ms(50));
    lcd.call(Call::Text("back\nagain"));
    bench.assert_rows(["back", "again"]);
    assert_eq!(bench.snapshot().blink(), Some((1, 5)));
}
