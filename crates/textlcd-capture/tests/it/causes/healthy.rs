//! Hosts that work, and look like faulty ones. Many have the habits of popular libraries.

use super::{
    in_program::{glyph, row},
    scene::Bus,
    trial::{Fault, Trial},
};
use crate::support::{MS, Program, Step};

/// The frames one after another, with a pause after each.
fn show(trial: Trial, pause: i64, frames: impl IntoIterator<Item = Program>) -> Option<Trial> {
    let frames = frames.into_iter().flat_map(|frame| frame.wait(pause).0);
    let body = trial.body.clone().then(frames);
    Some(trial.with_body(body))
}

fn cleared() -> Program {
    Program::default().send(&[0x01])
}

pub const HOSTS: &[Fault] = &[
    ("plain text", Some),
    ("a capture that begins late", |trial| {
        let trial = trial.only_if(|scene| scene.is_named)?;
        Some(Trial {
            start_up: Program::default(),
            ..trial
        })
    }),
    ("a padded countdown", |trial| {
        show(
            trial,
            200 * MS,
            (7..13)
                .rev()
                .map(|n| row(0xC0, format!("{n:<16}").as_bytes())),
        )
    }),
    ("a counter in binary, on one row", |trial| {
        let trial = trial
            .only_if(|scene| scene.is_named)?
            .with_body(Program::default());
        show(
            trial,
            100 * MS,
            (0..24).map(|n| row(0x80, format!("{n:08b}").as_bytes())),
        )
    }),
    ("a clock", |trial| {
        let trial = trial.with_body(row(0x80, b"Time"));
        show(
            trial,
            1_000 * MS,
            (0..14).map(|n| row(0xC0, format!("00:00:{n:02}").as_bytes())),
        )
    }),
    ("only the digits that change", |trial| {
        let changes = |n: u32| {
            let (old, new) = (format!("{:<5}", (n - 1) * 500), format!("{:<5}", n * 500));
            let changed: Vec<_> = (0..5)
                .filter(|&at| old.as_bytes()[at] != new.as_bytes()[at])
                .collect();
            row(
                0xC0 + changed[0] as u8,
                &new.as_bytes()[changed[0]..=changed[changed.len() - 1]],
            )
        };
        show(
            trial.with_body(row(0x80, b"Altitude").then(row(0xC0, b"0").0)),
            300 * MS,
            (1..9).map(changes),
        )
    }),
    ("a value in a template", |trial| {
        let trial = trial.with_body(row(0x80, b"Temp: 00.0C").then(row(0xC0, b"00% humid").0));
        show(
            trial,
            500 * MS,
            (20..25).map(|n| row(0x80, format!("Temp: {n}.5").as_bytes()).then(row(0xC0, b"47").0)),
        )
    }),
    ("a menu's marker", |trial| {
        let trial = trial.with_body(row(0x80, b">Start").then(row(0xC0, b" Settings").0));
        let marks =
            |n: usize| row(0x80, &b"> "[n % 2..][..1]).then(row(0xC0, &b" >"[n % 2..][..1]).0);
        show(trial, 400 * MS, (0..6).map(marks))
    }),
    ("pages, a second apart", |trial| {
        let frame = trial.scene.frame();
        show(
            trial,
            1_000 * MS,
            (0..6).map(|_| cleared().then(frame.0.clone())),
        )
    }),
    ("text that moves at each Clear", |trial| {
        show(
            trial,
            150 * MS,
            (0..9).map(|n| cleared().then(row(0x80 + n, b"Welcome").0)),
        )
    }),
    ("text that blinks by Clear", |trial| {
        show(
            trial,
            200 * MS,
            (0..6).map(|_| cleared().wait(200 * MS).text("ALARM")),
        )
    }),
    ("a long line, scrolled", |trial| {
        let long = row(0x80, &trial.scene.rows.join(&b" * "[..]));
        show(
            trial.with_body(long),
            300 * MS,
            (0..12).map(|_| Program::default().send(&[0x18])),
        )
    }),
    ("scrolling to and fro", |trial| {
        let shifts = [(0x18, 13), (0x1C, 29), (0x18, 16)].into_iter();
        let shifts =
            shifts.flat_map(|(shift, times)| vec![Program::default().send(&[shift]); times]);
        show(trial, 150 * MS, shifts)
    }),
    ("a count, with the address after every digit", |trial| {
        let count = |n: u32| {
            let each = (0x81..).zip(format!("{n:7}").into_bytes());
            let each =
                each.flat_map(|(next, code)| [Step::Write(true, code), Step::Write(false, next)]);
            row(0x80, b"").then(each)
        };
        show(trial, 1_000 * MS, (0..8).map(count))
    }),
    ("a chart that fills the rows", |trial| {
        let half = |n: u8| {
            row(
                0x80 + n % 2 * 0x40,
                &Vec::from_iter((0..16).map(|low| n << 4 | low)),
            )
        };
        let trial = trial
            .only_if(|scene| scene.is_named)?
            .with_body(Program::default());
        show(trial, 500 * MS, (0..16).map(half))
    }),
    ("one letter all along a line", |trial| {
        let trial = trial
            .only_if(|scene| scene.is_named)?
            .with_body(Program::default());
        let cell = |n: u8| row(0x80 + n, b"a");
        show(
            Trial {
                gives_size: false,
                ..trial
            },
            0,
            (0..40).map(cell).chain([row(0x80, b"b")]),
        )
    }),
    ("two letters, after a start-up in whole bytes", |trial| {
        let trial = trial.only_if(|scene| scene.is_named && scene.bus == Bus::Four)?;
        let slowly = |nibble| [Step::Nibble(false, nibble), Step::Wait(5 * MS)];
        let nibbles = [0, 3, 0, 3, 0, 3, 0, 2].into_iter().flat_map(slowly);
        let waking = Program::default().wait(50 * MS).then(nibbles);
        let start_up = waking.send(&[0x28, 0x0C, 0x01, 0x06]);
        let body = Program::default()
            .text([b'a'; 16])
            .send(&[0xC0, 0x80])
            .text("b");
        Some(Trial {
            start_up,
            body,
            ..trial
        })
    }),
    ("a test of the memory", |trial| {
        let trial =
            trial.only_if(|scene| scene.is_named && scene.bus.is_direct() && scene.has_rw)?;
        let cell = |n: u8| {
            let (address, bit) = (0x80 + n % 40 + n / 40 * 0x40, 1 << (n % 8));
            row(address, &[bit])
                .send(&[address])
                .then([Step::Read(true, bit)])
        };
        let (test, frame) = ((0..80).map(cell), cleared().then(trial.scene.frame().0));
        show(trial.with_body(Program::default()), 0, test.chain([frame]))
    }),
    ("text that scrolls in from the right", |trial| {
        let edge = Program::default()
            .send(&[0xC0 + trial.scene.size.cols(), 0x07])
            .text("0123456789")
            .send(&[0x06]);
        show(trial, 500 * MS, [edge, cleared()])
    }),
    ("digits from the right", |trial| {
        show(
            trial,
            MS,
            [Program::default()
                .send(&[0x01, 0x04, 0xCF])
                .text("5.3012")
                .send(&[0x06])],
        )
    }),
    ("eight glyphs, then their codes", |mut trial| {
        let first = trial.scene.rng.choice([0, 8]).unwrap();
        let glyphs = (0..8).map(|n| glyph(0x40 + 8 * n, n));
        show(
            trial,
            0,
            glyphs.chain([row(0x80, &Vec::from_iter(first..first + 8))]),
        )
    }),
    ("a glyph whose code is LF's", |trial| {
        show(trial, 0, [glyph(0x50, 2), row(0xC0, b"Battery full   \n")])
    }),
    ("glyph rows with their unused bits set", |trial| {
        show(
            trial,
            0,
            [
                row(0x48, &[0xFF, 0xFF, 0xE0, 0xEE, 0xE0, 0xFF, 0xFF, 0xFF]),
                row(0x8F, &[1]),
            ],
        )
    }),
    ("an animated glyph", |trial| {
        let frames = (0..12).map(|n| glyph(0x40, n));
        show(
            trial,
            80 * MS,
            [glyph(0x40, 0).then(row(0x8F, &[0]).0)]
                .into_iter()
                .chain(frames),
        )
    }),
    ("a bar of glyphs", |trial| {
        let glyphs = (0..5).map(|n| row(0x40 + 8 * n, &[0x1F << (4 - n) & 0x1F; 8]));
        let bar = |n: usize| {
            row(
                0xC0,
                &[vec![4; n / 5], vec![(n % 5) as u8], vec![b' '; 15 - n / 5]].concat(),
            )
        };
        show(trial, 20 * MS, glyphs.chain((0..40).step_by(3).map(bar)))
    }),
    ("a chart of all the codes", |trial| {
        let page = |n: u8| {
            cleared()
                .text("Codes")
                .then(row(0xC0, &Vec::from_iter((0..16).map(|low| n << 4 | low))).0)
        };
        show(trial, 2_000 * MS, (0..16).map(page))
    }),
    ("the alphabet in every cell", |trial| {
        let cell = |n: u8| row(0x80 + n / 16 % 2 * 0x40 + n % 16, &[b'a' + n / 32]);
        show(
            trial
                .only_if(|scene| scene.is_named)?
                .with_body(Program::default()),
            200 * MS,
            (0..100).map(cell),
        )
    }),
    ("the address after every character", |trial| {
        let each = (0x81..)
            .zip(&trial.scene.rows[0])
            .flat_map(|(next, &code)| [Step::Write(true, code), Step::Write(false, next)]);
        let body = Program::default()
            .then(each)
            .then(row(0xC0, &trial.scene.rows[1]).0);
        Some(trial.with_body(body))
    }),
    ("the whole display in one run", |trial| {
        let trial = trial.only_if(|scene| scene.size.cells() == 80)?;
        show(
            trial,
            300 * MS,
            [
                row(0x80, &b"Page one of the log ".repeat(4)),
                row(0x94, b"Done"),
            ],
        )
    }),
    ("one line first, and then two", |mut trial| {
        let again = trial.scene.start_up();
        let trial = trial.with_bytes(|rs, byte| {
            (
                rs,
                if !rs && matches!(byte, 0x28 | 0x38) {
                    byte & !8
                } else {
                    byte
                },
            )
        });
        let start_up = trial.start_up.clone().then(again.0);
        Some(Trial { start_up, ..trial })
    }),
    ("the display switched off after a while", |trial| {
        show(
            trial,
            500 * MS,
            [Program::default(), Program::default().send(&[0x08])],
        )
    }),
    ("a light that comes on after the start-up", |trial| {
        let mut trial = trial.only_if(|scene| matches!(scene.bus, Bus::Pcf8574 | Bus::Mcp23008))?;
        let light = if trial.scene.bus == Bus::Pcf8574 {
            0x08
        } else {
            0x80
        };
        trial.outputs = Box::new(move |n, bits| if n <= 12 { bits & !light } else { bits });
        Some(trial)
    }),
    ("0x30 and 0x20 as pairs of nibbles", |trial| {
        let trial = trial.only_if(|scene| scene.bus == Bus::Pcf8574 && scene.quarter < 1_000)?;
        let slowly = |&byte| [Step::Write(false, byte), Step::Wait(5 * MS)];
        let bytes = [0x30, 0x30, 0x30, 0x20, 0x28, 0x08, 0x01, 0x06, 0x0C];
        Some(Trial {
            start_up: Program::default()
                .wait(50 * MS)
                .then(bytes.iter().flat_map(slowly)),
            ..trial
        })
    }),
];
