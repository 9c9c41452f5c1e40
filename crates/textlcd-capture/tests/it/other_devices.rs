//! Captures of what else is found on a bench, each in many forms. None is taken for a display.

use fastrand::Rng;
use itertools::Itertools;
use textlcd_capture::Error;

use crate::support::{
    hosts::{Message, Parallel, i2c, spi},
    *,
};

type Device = (&'static str, fn(&mut Rng) -> Wave);

const SEGMENTS: [u8; 10] = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F];

const DEVICES: [Device; 20] = [
    ("noise", |rng| {
        let (channels, slowest) = (rng.usize(6..12), rng.i64(5..200) * US);
        let quiet = Wave::default().delayed(slowest * rng.i64(10..300));
        (0..channels).fold(quiet, |wave, bit| {
            wave.with_signal(&format!("D{bit}"), || rng.i64(US..slowest))
        })
    }),
    ("random samples", |rng| {
        port(
            rng.usize(6..10),
            US,
            (0..rng.usize(30..2_000)).map(|_| rng.u16(..)),
        )
    }),
    ("a Gray counter", |rng| {
        let first = rng.u16(..999);
        port(
            8,
            10 * US,
            (first..first + rng.u16(50..900)).map(|n| n ^ n >> 1),
        )
    }),
    ("serial ports and PWM", |rng| {
        let (mut is_high, duty) = (false, rng.i64(1..99));
        let pwm = || {
            is_high = !is_high;
            10 * US * if is_high { duty } else { 100 - duty }
        };
        let wave = Wave::default()
            .delayed(rng.i64(5..40) * MS)
            .with_signal("PWM", pwm);
        [9_600, 19_200, 57_600, 115_200, 250_000]
            .into_iter()
            .fold(wave, |wave, baud| {
                wave.with_uart(&format!("TX{baud}"), baud)
            })
    }),
    ("a multiplexed LED display", |rng| {
        let (mut number, blanks) = (rng.usize(..9_000), rng.bool());
        let frames = (0..rng.usize(5..120)).flat_map(|frame| {
            number += usize::from(frame % 8 == 0);
            let digit = move |place: u32| {
                let segments = u16::from(SEGMENTS[number / 10_usize.pow(place) % 10]);
                [
                    segments | u16::from(!blanks) << (7 + place),
                    segments | 0x80 << place,
                ]
            };
            (0..4).flat_map(digit)
        });
        port(11, MS, frames)
    }),
    ("a keypad", |rng| {
        let scans = (0..rng.usize(4..30)).flat_map(|_| {
            let key = rng.u16(..24);
            let scan = move |row: u16| !(1 << row | u16::from(key / 4 == row) << (4 + key % 4));
            (0..16).map(move |step| scan(step % 4))
        });
        port(8, 500 * US, scans)
    }),
    ("two stepper motors", |rng| {
        const PHASES: [u16; 8] = [1, 3, 2, 6, 4, 12, 8, 9];
        let slower = rng.usize(2..7);
        let steps = (0..rng.usize(40..600)).map(|n| PHASES[n % 8] | PHASES[n / slower % 8] << 4);
        port(8, 2 * MS, steps)
    }),
    ("a short burst on a strobed bus", |rng| {
        let bytes = (0..rng.usize(12..60)).map(|_| (rng.u8(..6) > 0, rng.u8(..)));
        let bytes = bytes.collect_vec();
        strobed(rng, bytes)
    }),
    ("a strobed bus with long waits", |rng| {
        let host = if rng.bool() {
            Parallel::FOUR
        } else {
            Parallel::EIGHT
        };
        let steps = (0..rng.usize(20..200)).flat_map(|n| {
            let wait = if n < 4 { rng.i64(1..20) * MS } else { 0 };
            [
                Step::Write(n > 5 && rng.u8(..9) > 0, rng.u8(..)),
                Step::Wait(wait),
            ]
        });
        host.run(&Program(steps.collect()))
    }),
    ("a DAC that plays a sine", |rng| {
        let (step, size) = (rng.f32() * 0.4 + 0.02, rng.f32() * 100.0 + 27.0);
        let level = |n: u16| (128.0 + size * (f32::from(n) * step).sin()) as u8;
        let bytes = (0..rng.u16(40..600)).map(|n| (n % 2 == 1, level(n / 2)));
        strobed(rng, bytes)
    }),
    ("a graphic LCD with a KS0108", |rng| {
        let page = |page: u8| {
            let dots = (0..64).map(|n| {
                if n % 6 == 5 {
                    0
                } else {
                    rng.u8(..) & rng.u8(..0x80)
                }
            });
            let dots = dots.map(|dots| (true, dots)).collect_vec();
            [vec![(false, 0xB8 + page), (false, 0x40)], dots].concat()
        };
        let bytes = [(false, 0x3F), (false, 0xC0)]
            .into_iter()
            .chain((0..4).flat_map(page));
        let bytes = bytes.collect_vec();
        strobed(rng, bytes)
    }),
    ("a TFT on eight wires", |rng| {
        let bytes = tft(rng);
        strobed(rng, bytes)
    }),
    ("a TFT on SPI", |rng| {
        let message = |(is_data, byte): (bool, u8)| Message::To(is_data.into(), vec![byte]);
        spi(250, &tft(rng).into_iter().map(message).collect_vec())
    }),
    ("an SPI flash", |rng| {
        let write = |page: u8| {
            let data = (0..rng.usize(4..60)).map(|_| rng.u8(..));
            let program = [0x02, 0x00, page, 0x00].into_iter().chain(data).collect();
            [vec![0x06], program, vec![0x05, 0x00]].map(|bytes| Message::To(0, bytes))
        };
        spi(500, &(0..6).flat_map(write).collect_vec())
    }),
    ("a MAX7219", |rng| {
        let set_up = [[0x0C, 0x01], [0x09, 0x00], [0x0B, 0x07], [0x0A, 0x08]];
        let digits = (0..rng.u8(8..80)).map(|n| [1 + n % 8, SEGMENTS[rng.usize(..10)]]);
        let messages = set_up
            .into_iter()
            .chain(digits)
            .map(|bytes| Message::To(0, bytes.into()));
        spi(500, &messages.collect_vec()).without("RS")
    }),
    ("LEDs on a 74HC595", |rng| {
        let messages = leds(rng).into_iter().map(|leds| Message::To(0, vec![leds]));
        spi(500, &messages.collect_vec()).without("RS")
    }),
    ("relays on a PCF8574", |rng| {
        let (address, mut relays) = (rng.choice([0x20, 0x27, 0x38, 0x3F]).unwrap(), 0xFF_u8);
        let switch = |_| {
            relays ^= 1 << rng.u8(..8);
            [
                Message::To(address, vec![relays]),
                Message::Rest(rng.i64(0..50) * MS),
            ]
        };
        i2c(2_500, &(0..80).flat_map(switch).collect_vec())
    }),
    ("LEDs on an MCP23008 or MCP23017", |rng| {
        let register = rng.choice([0x09, 0x0A, 0x12, 0x15]).unwrap();
        let writes = leds(rng).into_iter().map(|leds| vec![register, leds]);
        let writes = [vec![0x00, 0x00]].into_iter().chain(writes);
        i2c(
            2_500,
            &writes.map(|bytes| Message::To(0x20, bytes)).collect_vec(),
        )
    }),
    ("an OLED", |rng| {
        let address = rng.u8(0x3C..=0x3D);
        let page = |page: u8| {
            let dots = (0..32).map(|n| {
                if n % 6 == 5 {
                    0
                } else {
                    rng.u8(..) & rng.u8(..0x80)
                }
            });
            [
                vec![0x00, 0xB0 + page, 0x00, 0x10],
                [0x40].into_iter().chain(dots).collect(),
            ]
        };
        let writes = (0..4)
            .flat_map(page)
            .map(|bytes| Message::To(address, bytes));
        i2c(625, &writes.collect_vec())
    }),
    ("sensors on I2C", |rng| {
        let writes: [(u8, &[u8]); 7] = [
            (0x38, &[0xAC, 0x33, 0x00]),
            (0x23, &[0x10]),
            (0x39, &[0x80, 0x03]),
            (0x40, &[0x00, 0x39, 0x9F]),
            (0x68, &[0x6B, 0x00]),
            (0x76, &[0xF4, 0x27]),
            (0x3C, &[0x02, 0x00]),
        ];
        let write = |_| {
            let (address, bytes) = rng.choice(writes).unwrap();
            [Message::To(address, bytes.into()), Message::Rest(MS)]
        };
        i2c(2_500, &(0..40).flat_map(write).collect_vec())
    }),
];

/// Lines that all change at once, at a steady pace.
fn port(width: usize, pace: i64, values: impl Iterator<Item = u16>) -> Wave {
    let mut wave = Wave::default();
    for value in values {
        (0..width).for_each(|bit| wave.set(&format!("P{bit}"), value >> bit & 1 == 1));
        wave.wait(pace);
    }
    wave
}

/// Eight data lines, a strobe and a select line, just as a display has.
fn strobed(rng: &mut Rng, bytes: impl IntoIterator<Item = (bool, u8)>) -> Wave {
    let host = Parallel {
        execution: rng.i64(US..100 * US),
        ..Parallel::EIGHT
    };
    let steps = bytes
        .into_iter()
        .map(|(select, byte)| Step::Write(select, byte));
    host.run(&Program(steps.collect())).without("RW")
}

/// An ILI9341's start-up, and then some filled rectangles.
fn tft(rng: &mut Rng) -> Vec<(bool, u8)> {
    let mut commands = vec![
        vec![0x01],
        vec![0x11],
        vec![0x3A, 0x55],
        vec![0x36, 0x48],
        vec![0x29],
    ];
    for _ in 0..rng.usize(1..6) {
        let (x, y, colour) = (rng.u8(..200), rng.u8(..200), [rng.u8(..), rng.u8(..)]);
        commands.extend([vec![0x2A, 0, x, 0, x + 4], vec![0x2B, 0, y, 0, y + 3]]);
        commands.push([vec![0x2C], colour.repeat(20)].concat());
    }
    let bytes = commands
        .into_iter()
        .flat_map(|command| command.into_iter().enumerate());
    bytes.map(|(place, byte)| (place > 0, byte)).collect()
}

/// A running light, a bar, a count or digits.
fn leds(rng: &mut Rng) -> Vec<u8> {
    let patterns: [fn(u8) -> u8; 4] = [
        |n| 1 << (n % 14).abs_diff(7),
        |n| 0xFF >> (n % 14).abs_diff(7),
        |n| n,
        |n| SEGMENTS[usize::from(n % 10)],
    ];
    (0..rng.u8(20..))
        .map(rng.choice(patterns).unwrap())
        .collect()
}

#[test]
fn none_of_two_hundred_is_taken_for_a_display() {
    let mut taken = Vec::new();
    for ((name, device), form) in DEVICES.into_iter().cartesian_product(0..forms(10)) {
        let mut rng = seeded(name, form);
        let wave = device(&mut rng).anonymous(&mut rng);
        match Check::default().file(wave.vcd()) {
            Err(Error::NoTraffic { .. }) => {}
            Err(error) => panic!("{name} {form}: {error}"),
            Ok(report) => taken.push(format!("{name} {form}: {} {}", report.pins, report.score)),
        }
    }
    assert!(taken.is_empty(), "{}", taken.join("\n"));
}
