//! Virtual time on the bus, at the slowest oscillator.

use proptest::prelude::*;
use textlcd::{Geometry, Module};
use textlcd_sim::Time;

use crate::rig::{Rig, Via, seeded};

fn timed_flush(rig: &mut Rig) -> Time {
    let start = rig.bench.now();
    rig.screen.flush().unwrap();
    rig.bench.now() - start
}

/// The nanoseconds of a repaint of a 16x2, and of changing two neighbouring cells.
fn times(via: Via) -> [i64; 2] {
    let mut rig = Rig::on(via, Module::generic(Geometry::SIZE_16X2));
    rig.draw(&["ABCDEFGHIJKLMNOP", "abcdefghijklmnop"]);
    let repaint = timed_flush(&mut rig);
    rig.screen.at(1, 6).write_str("42").unwrap();
    let update = timed_flush(&mut rig);
    rig.bench
        .assert_rows(["ABCDEFGHIJKLMNOP", "abcdef42ijklmnop"]);
    rig.bench.assert_no_findings();
    [repaint.as_ns(), update.as_ns()]
}

/// I2C at 100 kHz: nine clocks a byte, and one for each START and STOP.
const fn i2c_ns(bytes: i64, conditions: i64) -> i64 {
    (9 * bytes + conditions) * 10_000
}

#[test]
fn each_bus_is_close_to_its_floor() {
    for (via, floors, percent) in [
        // The address, four bytes for each of the module's, and one for each change of RS.
        (
            Via::Pcf8574,
            [i2c_ns(1 + 4 * 34 + 4, 2), i2c_ns(1 + 4 * 3 + 2, 2)],
            [102, 105],
        ),
        // For each row the address, `80`, an instruction, `40` and the text.
        (
            Via::I2c,
            [i2c_ns(2 * (4 + 16), 3), i2c_ns(4 + 2, 2)],
            [105, 105],
        ),
        // The execution time of each byte.
        (Via::Spi, [34 * 26_316, 3 * 26_316], [105, 105]),
        (Via::Parallel4, [34 * 52_632, 3 * 52_632], [105, 105]),
        (Via::Parallel8, [34 * 52_632, 3 * 52_632], [105, 105]),
    ] {
        for ((time, floor), percent) in times(via).into_iter().zip(floors).zip(percent) {
            assert!(
                100 * time <= percent * floor,
                "{time} ns for {floor} on {via:?}"
            );
        }
    }
}

/// The least time on an I2C bus to write `changed`, by trying every choice of cells to write as
/// well, in every order of the runs that they make.
fn searched(via: Via, changed: u16, counter: u16) -> i64 {
    let choices = (0..=u16::MAX).filter(|written| written & changed == changed);
    let cost = |written: u16| {
        // A run cannot pass from one row of an 8x2 to the other.
        let starts = written & !(written << 1 & 0xFEFE);
        let (cells, runs) = (
            i64::from(written.count_ones()),
            i64::from(starts.count_ones()),
        );
        // The order matters only in whether the first run starts at the counter.
        let addresses = runs - i64::from(starts >> counter & 1);
        match via {
            Via::Pcf8574 => i2c_ns(1 + 4 * (cells + addresses) + runs + addresses, 2),
            _ => i2c_ns(cells + 2 * runs + 2 * addresses, 2 * runs),
        }
    };
    choices.map(cost).min().unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_update_of_an_8x2_could_be_quicker(
        via in proptest::sample::select(&[Via::Pcf8574, Via::I2c][..]),
        changed in (any::<u16>(), any::<u16>()).prop_map(|(a, b)| a & b | 1 << (a % 16)),
        (row, col) in (0u8..2, 0u8..7),
    ) {
        let mut rig = Rig::on(via, Module::generic(Geometry::SIZE_8X2));
        rig.screen.at(row, col).write_str(".").unwrap();
        rig.screen.flush().unwrap();
        for cell in (0..16).filter(|cell| changed >> cell & 1 == 1) {
            rig.screen.at(cell / 8, cell % 8).write_str("x").unwrap();
        }
        let counter = u16::from(8 * row + col + 1);
        prop_assert!(timed_flush(&mut rig).as_ns() <= searched(via, changed, counter));
    }
}
