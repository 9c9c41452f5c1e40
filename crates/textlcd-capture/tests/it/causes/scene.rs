//! A display, its bus and its text, chosen at random.

use std::fmt;

use fastrand::Rng;
use textlcd_spec::Geometry;

use crate::support::{
    MS, Program, Step, US, Wave,
    hosts::{Board, Message, Parallel, i2c, native, serial, spi},
};

/// Pairs of rows. Kana are in the codes of ROM A00, and Russian in those of ROM 0T.
const TEXTS: [(&str, [&[u8]; 2]); 10] = [
    ("English", [b"Boiler 61.5 C", b"Pump: running"]),
    ("English", [b"Hello, world!", b"Uptime 4h 07m"]),
    ("capitals", [b"SPEED 1450 RPM", b"DOOR LOCKED"]),
    ("German", [b"Heizung aus", b"Wasser 48 Grad"]),
    ("Finnish", [b"Ulkona -12\xDFC", b"Kosteus 83%"]),
    ("digits", [b"2026-12-24", b"17:48:39"]),
    ("digits", [b"1013.25  49.7", b"-0.864   2750"]),
    (
        "kana",
        [
            b"\xB5\xDD\xC4\xDE 23.5\xDFC",
            b"\xBC\xC2\xC4\xDE \xBE\xB2\xBC\xDE\xAE\xB3",
        ],
    ),
    (
        "Russian",
        [
            b"\xA8p\xB8\xB3e\xBF, \xBC\xB8p!",
            b"\xE0a\xB3\xBBe\xBD\xB8e 748",
        ],
    ),
    ("signs", [b"[###..] 60%", b"<menu> x=7 y=3"]),
];

const SIZES: [Geometry; 5] = [
    Geometry::SIZE_16X2,
    Geometry::SIZE_16X2,
    Geometry::SIZE_20X4,
    Geometry::SIZE_16X4,
    Geometry::SIZE_20X2,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bus {
    Four,
    Eight,
    Pcf8574,
    Mjkdz,
    Mcp23008,
    Hc595,
    NativeI2c,
    Spi,
}

impl Bus {
    pub fn is_direct(self) -> bool {
        matches!(self, Self::Four | Self::Eight)
    }

    pub fn has_nibbles(self) -> bool {
        !matches!(self, Self::Eight | Self::NativeI2c | Self::Spi)
    }
}

pub struct Scene {
    pub rng: Rng,
    pub bus: Bus,
    pub size: Geometry,
    pub language: &'static str,
    pub rows: [Vec<u8>; 2],
    pub is_named: bool,
    pub has_rw: bool,
    pub pins: Parallel,
    /// A quarter of the I2C clock's period.
    pub quarter: i64,
}

impl Scene {
    pub fn new(mut rng: Rng) -> Self {
        use Bus::*;
        let buses = [
            Four, Four, Four, Eight, Eight, Pcf8574, Pcf8574, Mjkdz, Mcp23008, Hc595, NativeI2c,
            Spi,
        ];
        let (bus, (language, rows)) = (rng.choice(buses).unwrap(), rng.choice(TEXTS).unwrap());
        Self {
            bus,
            size: rng.choice(SIZES).unwrap(),
            language,
            rows: rows.map(Vec::from),
            is_named: rng.bool(),
            has_rw: rng.bool(),
            pins: Parallel {
                width: if bus == Eight { 8 } else { 4 },
                setup: rng.i64(300..9 * US),
                pulse: rng.i64(500..6 * US),
                hold: rng.choice([500, 4 * US, 100 * US]).unwrap(),
                execution: rng.i64(55 * US..400 * US),
            },
            quarter: rng.choice([2_500, 2_500, 625]).unwrap(),
            rng,
        }
    }

    /// Hitachi's start-up, with the settings in one of the orders that libraries use.
    pub fn start_up(&mut self) -> Program {
        let settings: [&[u8]; 4] = [
            &[0x08, 0x01, 0x06, 0x0C],
            &[0x0C, 0x01, 0x06],
            &[0x0C, 0x01, 0x06, 0x02],
            &[0x06, 0x0E, 0x01],
        ];
        let (waking, function_set) = match self.bus.has_nibbles() {
            true => (Program::four_bit(), 0x28),
            false => (Program::eight_bit(), 0x38),
        };
        let waking = waking
            .0
            .into_iter()
            .take_while(|&step| step != Step::Write(false, function_set));
        (Program::default().then(waking).send(&[function_set]))
            .send(self.rng.choice(settings).unwrap())
    }

    pub fn frame(&self) -> Program {
        Program::default()
            .send(&[0x80])
            .text(&self.rows[0])
            .send(&[0xC0])
            .text(&self.rows[1])
            .wait(2 * MS)
    }

    pub fn data_pin(&mut self) -> String {
        format!("D{}", self.rng.usize(8 - self.pins.width..8))
    }

    /// What a backpack's expander is sent, with `change` applied to its outputs.
    pub fn wave(&self, program: &Program, address: u8, change: impl Fn(usize, u16) -> u16) -> Wave {
        let board = |rs, e, data, high| Board {
            rs,
            e: [e, e],
            data,
            high,
        };
        let count = std::cell::Cell::new(0);
        let outputs = |bits: &[u16]| -> Vec<u8> {
            bits.iter()
                .map(|&bits| change(count.replace(count.get() + 1), bits) as u8)
                .collect()
        };
        let each = |bits: &[u16], message: &dyn Fn(u8) -> Message| {
            outputs(bits).into_iter().map(message).collect()
        };
        let on_i2c = |messages: Vec<Message>| i2c(self.quarter, &messages);
        match self.bus {
            Bus::Four | Bus::Eight if self.has_rw => self.pins.run(program),
            Bus::Four | Bus::Eight => self.pins.run(program).without("RW"),
            Bus::Pcf8574 => on_i2c(Board::USUAL.run(program, |bits| {
                each(bits, &|byte| Message::To(address, vec![byte]))
            })),
            Bus::Mjkdz => on_i2c(
                board(6, 4, [0, 1, 2, 3], 0)
                    .run(program, |bits| vec![Message::To(address, outputs(bits))]),
            ),
            Bus::Mcp23008 => {
                let writes = board(1, 2, [3, 4, 5, 6], 0x80).run(program, |bits| {
                    each(bits, &|byte| Message::To(0x20, vec![0x09, byte]))
                });
                on_i2c([vec![Message::To(0x20, vec![0x00, 0x00])], writes].concat())
            }
            Bus::Hc595 => {
                let writes = board(1, 2, [6, 5, 4, 3], 0x80).run(program, |bits| {
                    each(bits, &|byte| Message::To(0, vec![byte]))
                });
                spi(500, &writes).without("RS")
            }
            Bus::NativeI2c => on_i2c(native(0x3C, program)),
            Bus::Spi => spi(500, &serial(program)),
        }
    }
}

impl fmt::Display for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = if self.is_named { "named" } else { "unnamed" };
        write!(f, "{:?} {} {} {names}", self.bus, self.size, self.language)
    }
}
