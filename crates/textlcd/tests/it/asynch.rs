//! The async driver.

use textlcd::{AsyncLcd, Error, Pcf8574};
use textlcd_sim::{Bench, block_on};

use crate::rig::{Call, PLAIN, Rig, TOUR, TOUR_ROWS, Wire};

#[test]
fn async_makes_the_same_waveform_as_blocking() {
    let reads = [
        Call::ReadAddress,
        Call::ReadCodes(0, 0, 3),
        Call::ReadGlyph(1),
        Call::ReadData(1),
    ];
    for wire in Wire::ALL {
        let [blocking, asynch] = [false, true].map(|is_async| {
            let rig = Rig {
                is_async,
                ..Rig::new(wire, PLAIN)
            };
            let bench = rig.bench();
            bench.record();
            let mut lcd = rig.start_on(&bench).unwrap();
            lcd.calls(&TOUR);
            let read = reads.map(|call| lcd.try_call(call));
            rig.expect(&bench, &TOUR_ROWS);
            (bench.vcd(), read)
        });
        assert!(blocking.0.lines().count() > 300);
        let difference = blocking
            .0
            .lines()
            .zip(asynch.0.lines())
            .find(|(a, b)| a != b);
        assert!(blocking == asynch, "{difference:?} on {wire:?}");
    }
}

#[test]
fn futures_can_move_between_threads() {
    fn sendable<F: Future + Send>(future: F) -> F::Output {
        block_on(future)
    }
    let bench = Bench::new(PLAIN);
    let bus = Pcf8574::new(bench.pcf8574(0x27), 0x27);
    let mut lcd = sendable(AsyncLcd::new(bus, bench.delay(), PLAIN)).unwrap();
    sendable(lcd.write_at(1, 0, "sent")).unwrap();
    sendable(write!(lcd, " {}", 2)).unwrap();
    bench.assert_rows(["", "sent 2"]);
}

#[test]
fn more_formatted_text_than_fits_is_refused_whole() {
    let bench = Bench::new(PLAIN);
    let bus = Pcf8574::new(bench.pcf8574(0x27), 0x27);
    let mut lcd = block_on(AsyncLcd::new(bus, bench.delay(), PLAIN)).unwrap();
    assert!(matches!(
        block_on(write!(lcd, "{:x<193}", "")),
        Err(Error::Format)
    ));
    bench.assert_rows(["", ""]);
    block_on(write!(lcd, "{:y<192}", "")).unwrap();
    bench.assert_rows(["yyyyyyyyyyyyyyyy"; 2]);
}
