//! Random calls on any glass, against a display that is nothing but a list of cells.

use proptest::{prelude::*, test_runner::RngSeed};
use textlcd::{Direction, Geometry, Instruction, Module, Wiring};
use textlcd_sim::{Fault, When};

use crate::rig::{Call, HEART, Rig, Wire};

struct Model {
    cols: usize,
    cells: Vec<u8>,
    /// An index into `cells`.
    cursor: usize,
    /// The cursor is at the start of a row only because the row before it is full.
    wrapped: bool,
    underline: bool,
}

impl Model {
    fn go_to(&mut self, index: usize) {
        (self.cursor, self.wrapped) = (index % self.cells.len(), false);
    }

    fn write(&mut self, text: &str) {
        for byte in text.bytes() {
            let last = self.cursor + self.cells.len() - usize::from(self.wrapped);
            let row_start = last - last % self.cols;
            match byte {
                b'\n' => self.go_to(row_start + self.cols),
                b'\r' => self.go_to(row_start),
                _ => {
                    self.cells[self.cursor] = byte;
                    self.go_to(self.cursor + 1);
                    self.wrapped = self.cursor.is_multiple_of(self.cols);
                }
            }
        }
    }

    fn apply(&mut self, call: Call<'_>) {
        match call {
            Call::Text(text) => self.write(text),
            Call::TextAt(row, col, text) => {
                self.apply(Call::Cursor(row, col));
                self.write(text);
            }
            Call::Cursor(row, col) => self.go_to(usize::from(row) * self.cols + usize::from(col)),
            Call::Clear => {
                self.cells.fill(b' ');
                self.go_to(0);
            }
            Call::Home => self.go_to(0),
            Call::Underline(on) => self.underline = on,
            Call::Execute(Instruction::ShiftCursor(Direction::Right)) => {
                self.go_to(self.cursor + 1)
            }
            Call::Execute(Instruction::ShiftCursor(Direction::Left)) => {
                self.go_to(self.cursor + self.cells.len() - 1);
            }
            _ => {}
        }
    }
}

/// Which call to make, a row and a column, a text, and where the bus fails in it, if it does.
type Step = (u8, (u8, u8), String, Option<u64>);

fn call((kind, (row, col), text, _): &Step, geometry: Geometry) -> Call<'_> {
    let (row, col) = (row % geometry.rows(), col % geometry.cols());
    match kind {
        0 => Call::TextAt(row, col, text),
        1 => Call::Cursor(row, col),
        2 => Call::Clear,
        3 => Call::Home,
        4 | 5 => Call::Underline(text.len() > 8),
        6 => Call::Glyph(col % 8, &HEART),
        7 => Call::Resync,
        8 => Call::Execute(Instruction::ShiftCursor(Direction::Left)),
        9 => Call::Execute(Instruction::ShiftCursor(Direction::Right)),
        _ => Call::Text(text),
    }
}

fn geometries() -> impl Strategy<Value = Geometry> {
    let named = [
        Geometry::SIZE_16X1,
        Geometry::SIZE_16X1_LINEAR,
        Geometry::SIZE_20X4,
        Geometry::SIZE_40X4,
    ];
    let any = (1..=40_u8, 0..3_u8)
        .prop_map(|(cols, log_rows)| Geometry::new(cols, 1 << log_rows).unwrap());
    prop_oneof![prop::sample::select(named.to_vec()), any]
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let characters = prop::sample::select(
        "abcdefghijklmnopqrstuvwxyz\x01\n\r"
            .chars()
            .collect::<Vec<_>>(),
    );
    let text = prop::collection::vec(characters, 0..45).prop_map(String::from_iter);
    let fault = prop::option::weighted(0.2, 0..60_u64);
    prop::collection::vec((0..16_u8, any::<(u8, u8)>(), text, fault), 1..20)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(44780),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_glass_matches_the_model_after_every_call(
        geometry in geometries(),
        wire in 0..Wire::ALL.len(),
        is_async: bool,
        steps in steps(),
    ) {
        let two_chips = [
            Wire::TwoEnables,
            Wire::PolledTwoEnables,
            Wire::Backpack(Wiring::YWROBOT.with_e2(1), 400_000),
            Wire::Backpack(Wiring::ADAFRUIT_RGB.with_e2(5), 400_000),
        ];
        let wire = if geometry.chips() == 2 { two_chips[wire % 4] } else { Wire::ALL[wire] };
        let rig = Rig { is_async, ..Rig::new(wire, Module::generic(geometry)) };
        let (bench, mut lcd) = rig.start();
        let cols = usize::from(geometry.cols());
        let cells = vec![b' '; geometry.cells().into()];
        let mut model = Model { cols, cells, cursor: 0, wrapped: false, underline: false };

        for step in &steps {
            let call = call(step, geometry);
            if let Some(position) = step.3.filter(|_| bench.pending_faults() == 0) {
                bench.inject_at(When::Operation(position), Fault::BusError);
            }
            if lcd.try_call(call).is_err() {
                lcd.call(call);
            }
            model.apply(call);
            let glass = bench.snapshot();
            prop_assert_eq!(&glass.codes().concat(), &model.cells);
            let cell = ((model.cursor / cols) as u8, (model.cursor % cols) as u8);
            prop_assert_eq!(glass.underline(), model.underline.then_some(cell));
        }
    }
}
