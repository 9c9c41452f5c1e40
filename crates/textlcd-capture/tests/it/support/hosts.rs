//! Hosts that carry out a program on each kind of bus.

use itertools::Itertools;

use super::{Program, Step, US, Wave};

/// A host on the parallel port. Times are in nanoseconds.
#[derive(Clone, Copy, Debug)]
pub struct Parallel {
    pub width: usize,
    /// From RS and the data to E rising.
    pub setup: i64,
    pub pulse: i64,
    /// From E falling to the next change.
    pub hold: i64,
    /// The extra wait after a byte.
    pub execution: i64,
}

impl Parallel {
    pub const FOUR: Self = Self {
        width: 4,
        setup: 1_010,
        pulse: 1_300,
        hold: 700,
        execution: 60 * US,
    };
    pub const EIGHT: Self = Self {
        width: 8,
        ..Self::FOUR
    };

    pub fn run(self, program: &Program) -> Wave {
        let mut wave = Wave::default();
        ["RS", "RW", "E"]
            .iter()
            .for_each(|pin| wave.set(pin, false));
        self.put(&mut wave, 0);
        if program.0.contains(&Step::Chip(1)) {
            wave.set("E2", false);
        }
        wave.wait(10 * US);
        let mut e = "E";
        for &step in &program.0 {
            let (rs, read, strobes) = match step {
                Step::Wait(ns) => {
                    wave.wait(ns);
                    continue;
                }
                Step::Chip(chip) => {
                    e = ["E", "E2"][chip];
                    continue;
                }
                Step::Nibble(rs, nibble) => (rs, false, vec![nibble << 4]),
                Step::Write(rs, byte) | Step::Read(rs, byte) => (
                    rs,
                    matches!(step, Step::Read(..)),
                    [byte, byte << 4][..8 / self.width].to_vec(),
                ),
            };
            for byte in strobes {
                wave.set("RS", rs);
                wave.set("RW", read);
                if !read {
                    self.put(&mut wave, byte);
                }
                wave.wait(self.setup);
                wave.set(e, true);
                wave.wait(self.pulse / 4);
                self.put(&mut wave, byte);
                wave.wait(self.pulse - self.pulse / 4);
                wave.set(e, false);
                wave.wait(self.hold);
            }
            wave.wait(self.execution);
        }
        wave
    }

    fn put(self, wave: &mut Wave, byte: u8) {
        (8 - self.width..8).for_each(|bit| wave.set(&format!("D{bit}"), byte >> bit & 1 == 1));
    }
}

/// A write to a serial device, or a rest.
#[derive(Clone, Debug)]
pub enum Message {
    To(u8, Vec<u8>),
    Unanswered(u8),
    Rest(i64),
}

/// The expander's bit for each pin of a backpack, and the bits that are always high.
#[derive(Clone, Copy, Debug)]
pub struct Board {
    pub rs: u8,
    pub e: [u8; 2],
    pub data: [u8; 4],
    pub high: u16,
}

impl Board {
    pub const USUAL: Self = Self {
        rs: 0,
        e: [2, 1],
        data: [4, 5, 6, 7],
        high: 0x08,
    };

    /// Three outputs for each nibble, which `message` turns into what the expander is sent.
    pub fn run(self, program: &Program, message: impl Fn(&[u16]) -> Vec<Message>) -> Vec<Message> {
        let mut e = self.e[0];
        let mut messages = message(&[self.high]);
        for &step in &program.0 {
            let (rs, nibbles) = match step {
                Step::Wait(ns) => {
                    messages.push(Message::Rest(ns));
                    continue;
                }
                Step::Chip(chip) => {
                    e = self.e[chip];
                    continue;
                }
                Step::Nibble(rs, nibble) => (rs, vec![nibble]),
                Step::Write(rs, byte) => (rs, vec![byte >> 4, byte & 15]),
                Step::Read(..) => unreachable!("this host only writes"),
            };
            for nibble in nibbles {
                let data: u16 = (0..4)
                    .map(|bit| u16::from(nibble >> bit & 1) << self.data[bit])
                    .sum();
                let bits = data | u16::from(rs) << self.rs | self.high;
                messages.extend(message(&[bits, bits | 1 << e, bits]));
            }
        }
        messages
    }

    /// With one write for each output, as LiquidCrystal_I2C does.
    pub fn on_pcf8574(self, address: u8, program: &Program) -> Vec<Message> {
        self.run(program, |outputs| {
            outputs
                .iter()
                .map(|&bits| Message::To(address, vec![bits as u8]))
                .collect()
        })
    }
}

/// For the RW1063's I2C port: a control byte, then one byte.
pub fn native(address: u8, program: &Program) -> Vec<Message> {
    let message = |step: &Step| match *step {
        Step::Write(rs, byte) => Message::To(address, vec![u8::from(rs) << 6, byte]),
        Step::Wait(ns) => Message::Rest(ns),
        _ => unreachable!("{step:?} on a serial port"),
    };
    program.0.iter().map(message).collect()
}

/// `quarter` is a quarter of the clock's period: 2,500 ns at 100 kHz.
pub fn i2c(quarter: i64, messages: &[Message]) -> Wave {
    let mut wave = Wave::default();
    let draw = |wave: &mut Wave, steps: &[(&str, bool)]| {
        for &(pin, level) in steps {
            wave.set(pin, level);
            wave.wait(quarter);
        }
    };
    ["SDA", "SCL"].iter().for_each(|pin| wave.set(pin, true));
    wave.wait(10 * US);
    for message in messages {
        let (address, bytes) = match message {
            Message::Rest(ns) => {
                wave.wait(*ns);
                continue;
            }
            Message::Unanswered(address) => (address, None),
            Message::To(address, bytes) => (address, Some(bytes)),
        };
        draw(&mut wave, &[("SDA", false), ("SDA", false), ("SCL", false)]);
        for &byte in [address << 1].iter().chain(bytes.into_iter().flatten()) {
            for level in (0..8)
                .rev()
                .map(|bit| byte >> bit & 1 == 1)
                .chain([bytes.is_none()])
            {
                draw(
                    &mut wave,
                    &[("SDA", level), ("SCL", true), ("SCL", true), ("SCL", false)],
                );
            }
        }
        draw(
            &mut wave,
            &[
                ("SDA", false),
                ("SCL", true),
                ("SCL", true),
                ("SDA", true),
                ("SDA", true),
            ],
        );
    }
    wave
}

/// SPI mode 3 with CSB low around each message, and bit 0 of its "address" on RS.
pub fn spi(half: i64, messages: &[Message]) -> Wave {
    let mut wave = Wave::default();
    [("CSB", true), ("SCLK", true), ("SID", false), ("RS", false)]
        .iter()
        .for_each(|pin| wave.set(pin.0, pin.1));
    wave.wait(10 * US);
    for message in messages {
        match message {
            Message::To(rs, bytes) => {
                wave.set("RS", rs & 1 == 1);
                wave.set("CSB", false);
                wave.wait(US);
                for bit in bytes
                    .iter()
                    .flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1))
                {
                    wave.set("SID", bit);
                    for clock in [false, true] {
                        wave.set("SCLK", clock);
                        wave.wait(half);
                    }
                }
                wave.wait(US);
                wave.set("CSB", true);
                wave.wait(30 * US + 7);
            }
            Message::Rest(ns) => wave.wait(*ns),
            Message::Unanswered(_) => unreachable!("SPI has no acknowledgement"),
        }
    }
    wave
}

/// For the RW1063's SPI port.
pub fn serial(program: &Program) -> Vec<Message> {
    let without_control = |message| match message {
        Message::To(_, bytes) => Message::To(bytes[0] >> 6, vec![bytes[1]]),
        rest => rest,
    };
    native(0, program)
        .into_iter()
        .map(without_control)
        .collect()
}

/// The kernel's trace of some writes at 100 kHz, each cut to 64 bytes as it prints them.
pub fn trace(messages: &[Message]) -> String {
    let (mut text, mut us) = (String::from("# tracer: nop\n"), 0);
    for message in messages {
        match message {
            Message::To(address, bytes) => {
                let shown = bytes.iter().take(64).map(|byte| format!("{byte:02x}"));
                let (length, shown) = (bytes.len(), shown.format("-"));
                text += &format!(
                    "lcd-1 [000] 1.{us:06}: i2c_write: i2c-1 #0 a={address:03x} f=0000 l={length} [{shown}]\n"
                );
                us += 90 * (1 + length as i64);
            }
            Message::Rest(ns) => us += ns / US,
            Message::Unanswered(_) => unreachable!("every write here is answered"),
        }
    }
    text
}
