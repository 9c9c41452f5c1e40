//! Any mix of drawing, partial flushes and resyncs ends as one flush of the same frame would.

use std::time::Duration;

use proptest::{prelude::*, sample::select};
use textlcd::{Canvas, Error, Geometry, Module};
use textlcd_sim::Time;

use crate::rig::{Rig, Via, seeded};

/// Each has at most seven shapes, which leaves a slot for the pinned one.
const ALPHABETS: [&str; 3] = ["ąćęłńóśab  ", "čďěňřšťab  ", "ąčćďab "];

#[derive(Clone, Debug)]
enum Step {
    /// Fills the glass from an alphabet, with a seed.
    Frame(&'static str, u32),
    Letter(u8, u8),
    Pin(u8),
    Cursor(u8, u8, bool),
    Resync,
    FlushWithin(u32),
}

impl Step {
    fn draw(&self, canvas: &mut Canvas) {
        let (rows, cols) = (canvas.geometry().rows(), canvas.geometry().cols());
        match *self {
            Self::Frame(alphabet, mut seed) => {
                let letters = Vec::from_iter(alphabet.chars());
                for row in 0..rows {
                    let mut area = canvas.row(row);
                    for _ in 0..cols {
                        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                        write!(area, "{}", letters[(seed >> 16) as usize % letters.len()]).unwrap();
                    }
                }
            }
            Self::Letter(row, col) => canvas.at(row % rows, col % cols).write_str("x").unwrap(),
            Self::Pin(dots) => {
                let pinned = canvas.pin_at(3, [dots; 8]).unwrap();
                write!(canvas.at(0, 1), "{pinned}").unwrap();
            }
            Self::Cursor(row, col, shows) => {
                canvas.set_cursor(row % rows, col % cols).unwrap();
                canvas.set_underline(shows);
            }
            Self::Resync => canvas.request_resync(),
            Self::FlushWithin(_) => {}
        }
    }
}

fn steps() -> impl Strategy<Value = Step> {
    prop_oneof![
        2 => (select(&ALPHABETS[..]), any::<u32>()).prop_map(|(letters, seed)| Step::Frame(letters, seed)),
        3 => any::<(u8, u8)>().prop_map(|(row, col)| Step::Letter(row, col)),
        1 => any::<u8>().prop_map(Step::Pin),
        2 => any::<(u8, u8, bool)>().prop_map(|(row, col, shows)| Step::Cursor(row, col, shows)),
        1 => Just(Step::Resync),
        8 => (0..16u32, 0..1000u32).prop_map(|(shift, micros)| Step::FlushWithin((1 << shift) + micros)),
    ]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_glass_ends_up_showing_the_canvas(
        size in select(&["8x1", "16x1", "8x2", "16x4", "20x4", "40x2", "40x4"][..]),
        bus in any::<prop::sample::Index>(),
        steps in prop::collection::vec(steps(), 1..40),
    ) {
        let geometry: Geometry = size.parse().unwrap();
        let via = *bus.get(&Via::all_for(geometry));
        let mut rig = Rig::on(via, Module::generic(geometry)).with_font();
        let mut at_once = Rig::on(Via::Parallel8, Module::generic(geometry)).with_font();
        for step in steps {
            step.draw(&mut rig.screen);
            step.draw(&mut at_once.screen);
            if let Step::FlushWithin(micros) = step {
                let start = rig.bench.now();
                let outcome = rig.screen.flush_within(Duration::from_micros(micros.into()));
                prop_assert_ne!(outcome, Err(Error::Bus(())));
                prop_assert!(rig.bench.now() - start <= Time::from_us(micros.into()));
            }
        }
        rig.screen.flush().unwrap();
        at_once.screen.flush().unwrap();
        prop_assert_eq!(rig.glass(), at_once.glass());
        prop_assert_eq!(rig.traffic(), []);
        rig.bench.assert_no_findings();
        prop_assert_eq!(rig.bench.diagnosis().causes, []);
    }
}
