//! Faults in what the program sends, on any bus.

use textlcd_spec::Geometry;

use super::{
    scene::Bus,
    trial::{Fault, Trial},
};
use crate::support::{MS, Program, Step};

pub const FAULTS: &[Fault] = &[
    ("println", |mut trial| {
        let ending = trial
            .scene
            .rng
            .choice([&b"\r\n"[..], b"\r\n", b"\n", b"\r", b"\0"])
            .unwrap();
        let [top, bottom] = &trial.scene.rows;
        let body = row(0x80, top)
            .text(ending)
            .then(row(0xC0, bottom).0)
            .text(ending);
        trial.with_body(body).is(&["line-ending"])
    }),
    ("a newline between the rows", |trial| {
        let [top, bottom] = &trial.scene.rows;
        let body = row(0x80, top).text("\n").text(bottom);
        trial.with_body(body).is(&["line-ending"])
    }),
    ("a number as a byte", |mut trial| {
        let first = trial.scene.rng.u8(..7);
        let count =
            |program: Program, n| program.then(row(0xC0, b"n = ").0).text([n]).wait(300 * MS);
        let body =
            (first..first + trial.scene.rng.u8(1..4)).fold(row(0x80, &trial.scene.rows[0]), count);
        trial.with_body(body).meaning(None).is(&["undefined-glyph"])
    }),
    ("falling number", |mut trial| {
        let label = trial.scene.rng.choice(["", "T=", "Left: "]).unwrap();
        let unit = trial.scene.rng.choice(["", "", "%", " rpm"]).unwrap();
        let (top, pause) = (
            trial.scene.rng.choice([10, 100, 1000]).unwrap(),
            trial.scene.rng.i64(50..900) * MS,
        );
        let text = |n: i32| format!("{label}{n}{unit}").into_bytes();
        let show = |program: Program, n| program.then(row(0xC0, &text(n)).0).wait(pause);
        let body = (top - 2..=top + trial.scene.rng.i32(0..3))
            .rev()
            .fold(row(0x80, &trial.scene.rows[0]), show);
        let meant = [trial.scene.rows[0].clone(), text(top - 2)];
        trial.with_body(body).meaning(meant).is(&["stale-text"])
    }),
    (
        "a falling number, with unchanged cells skipped",
        |mut trial| {
            let top = trial.scene.rng.choice([10, 100, 1000]).unwrap();
            let text = |n: i32| format!("Speed {n}").into_bytes();
            let (mut body, mut shown) = (row(0x80, &trial.scene.rows[0]), [b' '; 16]);
            for n in [top, top - 1, top - 2] {
                body = body.send(&[0xC0]);
                for ((next, code), old) in (0xC1..).zip(text(n)).zip(&mut shown) {
                    body = match std::mem::replace(old, code) == code {
                        true => body.send(&[next]),
                        false => body.text([code]),
                    };
                }
                body = body.wait(300 * MS);
            }
            let meant = [trial.scene.rows[0].clone(), text(top - 2)];
            trial.with_body(body).meaning(meant).is(&["stale-text"])
        },
    ),
    ("a shorter word", |mut trial| {
        let words = trial
            .scene
            .rng
            .choice([
                ["Valve closed", "Valve open"],
                ["Fan OFF", "Fan ON"],
                ["Mode: manual", "Mode: auto"],
            ])
            .unwrap();
        let show = |program: Program, text: &str| {
            program.then(row(0xC0, text.as_bytes()).0).wait(700 * MS)
        };
        let body = words
            .into_iter()
            .fold(row(0x80, &trial.scene.rows[0]), show);
        let meant = [trial.scene.rows[0].clone(), words[1].into()];
        trial.with_body(body).meaning(meant).is(&["stale-text"])
    }),
    ("Clear in a loop", |mut trial| {
        let (pause, frame) = (trial.scene.rng.i64(0..250) * MS, trial.scene.frame());
        let pass = |program: Program, _| program.send(&[0x01]).then(frame.0.clone()).wait(pause);
        let body = (0..trial.scene.rng.u8(5..10)).fold(Program::default(), pass);
        trial.with_body(body).is(&["flicker"])
    }),
    ("row address without bit 7", |trial| {
        let [top, bottom] = &trial.scene.rows;
        let body = Program::default()
            .text(top)
            .then(row(0x40, bottom).0)
            .wait(MS);
        trial.with_body(body).is(&["text-in-cgram"])
    }),
    ("text after a glyph", |mut trial| {
        let (slot, [top, bottom]) = (trial.scene.rng.u8(..8), &trial.scene.rows);
        let body = glyph(0x40 + 8 * slot, slot)
            .text(top)
            .then(row(0xC0, bottom).0);
        trial.with_body(body).is(&["text-in-cgram"])
    }),
    ("entry mode", |mut trial| {
        let start_up = trial.start_up.clone().send(&[trial
            .scene
            .rng
            .choice([0x04, 0x05, 0x07])
            .unwrap()]);
        Trial { start_up, ..trial }.is(&["entry-mode"])
    }),
    ("too many glyphs", |mut trial| {
        let (count, mask) = (
            trial.scene.rng.u8(9..13),
            trial.scene.rng.choice([0xFF, 7]).unwrap(),
        );
        let glyphs = (0..count).flat_map(|n| glyph(0x40 + 8 * (n & mask), n).0);
        let body = Program::default()
            .then(glyphs)
            .then(row(0x80, &trial.scene.rows[0]).0)
            .send(&[0xC0])
            .text(Vec::from_iter(0..count));
        trial.with_body(body).meaning(None).is(&["glyph-upload"])
    }),
    ("glyph address not scaled", |mut trial| {
        let (first, count) = (trial.scene.rng.u8(0..3), trial.scene.rng.u8(2..6));
        let glyphs = (first..first + count).flat_map(|n| glyph(0x40 + n, n).0);
        let body = Program::default()
            .then(glyphs)
            .then(row(0x80, &trial.scene.rows[0]).0)
            .send(&[0xC0])
            .text(Vec::from_iter(first..first + count));
        trial.with_body(body).meaning(None).is(&["glyph-upload"])
    }),
    ("glyph before the start-up", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus.has_nibbles())?;
        let slot = trial.scene.rng.u8(..8);
        trial.start_up = Program::default()
            .wait(60 * MS)
            .then(glyph(0x40 + 8 * slot, slot).0)
            .then(trial.start_up.0);
        let body = trial.body.clone().text([slot]);
        trial.with_body(body).meaning(None).is(&["glyph-upload"])
    }),
    ("N=0", |trial| {
        let one_line = |rs: bool, byte: u8| {
            (
                rs,
                if !rs && matches!(byte, 0x28 | 0x38) {
                    byte & !8
                } else {
                    byte
                },
            )
        };
        trial.with_bytes(one_line).is(&["one-line-mode"])
    }),
    ("never switched on", |trial| {
        let off = |rs: bool, byte: u8| {
            (
                rs,
                if !rs && matches!(byte, 0x0C | 0x0E) {
                    0x08
                } else {
                    byte
                },
            )
        };
        trial.with_bytes(off).is(&["display-off"])
    }),
    ("UTF-8", |mut trial| {
        let (text, codes) = trial
            .scene
            .rng
            .choice([("21.5°C", &b"21.5\xDFC"[..]), ("Tür zu", b"T\xF5r zu")])
            .unwrap();
        let body = row(0x80, b"Room 4").then(row(0xC0, text.as_bytes()).0);
        trial.scene.language = "UTF-8";
        trial
            .with_body(body)
            .meaning([b"Room 4".into(), codes.into()])
            .is(&["utf8-text"])
    }),
    ("another size's row address", |trial| {
        let mut trial = trial.only_if(|scene| scene.size.rows() == 2)?;
        let (cols, [top, bottom]) = (trial.scene.size.cols(), &trial.scene.rows);
        let body = row(0x80, top).then(
            row(
                0x80 + trial.scene.rng.choice([cols, 0x20]).unwrap(),
                &bottom[..8],
            )
            .0,
        );
        let meant = [top.clone(), bottom[..8].into()];
        Trial {
            gives_size: true,
            ..trial
        }
        .with_body(body)
        .meaning(meant)
        .is(&["off-glass"])
    }),
    ("text past the right edge", |trial| {
        let trial = trial.only_if(|scene| scene.size.rows() == 2)?;
        let body = row(0x80, &trial.scene.rows.join(&b" - "[..])).wait(MS);
        Trial {
            gives_size: true,
            ..trial
        }
        .with_body(body)
        .meaning(None)
        .is(&["off-glass"])
    }),
    ("an address that does not exist", |trial| {
        let body = row(0x80, &trial.scene.rows[0]).then(row(0xB0, &trial.scene.rows[1]).0);
        trial.with_body(body).meaning(None).is(&["bad-address"])
    }),
    ("a row too long", |trial| {
        let mut trial = trial.only_if(|scene| scene.size == Geometry::SIZE_20X4)?;
        let (long, extra) = (
            trial.scene.rng.choice([0x94, 0xD4]).unwrap(),
            trial.scene.rng.usize(1..5),
        );
        let frame = trial
            .scene
            .frame()
            .then(row(long, &b"Battery volts  13.02571"[..19 + extra.max(2)]).0)
            .wait(400 * MS);
        let body = Program(frame.0.repeat(trial.scene.rng.usize(1..4)));
        trial.with_body(body).is(&["row-overflow"])
    }),
    ("a relative's start-up", |trial| {
        let mut trial = trial.only_if(|scene| scene.bus != Bus::Mjkdz)?;
        let (name, bytes) = trial
            .scene
            .rng
            .choice([
                ("ST7036", &[0x39, 0x15, 0x55, 0x6E, 0x72, 0x38][..]),
                ("ST7036", &[0x39, 0x1D, 0x50, 0x6C, 0x7C, 0x38]),
                ("US2066", &[0x3A, 0x79, 0xD5, 0x70, 0x78, 0x09, 0x06, 0x38]),
                (
                    "SSD1803A",
                    &[0x3A, 0x09, 0x06, 0x1E, 0x39, 0x1B, 0x6E, 0x57, 0x72, 0x38],
                ),
                ("KS0073", &[0x3C, 0x09, 0x38]),
                ("WS0010", &[0x38, 0x17]),
            ])
            .unwrap();
        let width = if trial.scene.bus.has_nibbles() {
            0xEF
        } else {
            0xFF
        };
        let bytes: Vec<_> = bytes
            .iter()
            .map(|&byte| if byte >> 4 == 3 { byte & width } else { byte })
            .collect();
        let start_up = trial.start_up.clone().send(&bytes).send(&[0x0C, 0x01]);
        Trial { start_up, ..trial }
            .saying([name])
            .meaning(None)
            .is(&["other-controller"])
    }),
];

pub fn row(address: u8, text: &[u8]) -> Program {
    Program::default()
        .then([Step::Write(false, address)])
        .text(text)
}

/// One of a dozen shapes, at a CGRAM address.
pub fn glyph(address: u8, shape: u8) -> Program {
    let rows = [
        0x04, 0x0E, 0x1F, 0x15, 0x11, 0x0A, 0x00, 0x1B, 0x18, 0x03, 0x06,
    ];
    row(
        address,
        &Vec::from_iter(
            (0..8).map(|n| {
                rows[(usize::from(shape) + n * (1 + usize::from(shape) / 3)) % rows.len()]
            }),
        ),
    )
}
