//! A backpack's outputs. Findings speak of these, though a capture holds only the serial wires.

use textlcd_capture::Report;
use textlcd_sim::{Connection, I2cDecoder, I2cEvent, Level, Levels, Pin, PortExpander, Time};
use textlcd_spec::Expander;

pub struct Backpack {
    /// Each of the module's pins with the expander's bit that drives it.
    pub pins: Vec<(Pin, u8)>,
    expander: PortExpander,
    input: Input,
}

enum Input {
    I2c {
        decoder: Box<I2cDecoder>,
        address: u8,
        is_written: bool,
    },
    Shift {
        register: u8,
        before: Levels,
    },
}

impl Backpack {
    pub fn of(connection: Connection, report: &Report) -> Option<Self> {
        let Connection::Backpack { wiring, address } = connection else {
            return None;
        };
        let controls = [
            (Pin::Rs, Some(wiring.rs())),
            (Pin::Rw, wiring.rw()),
            (Pin::E, Some(wiring.e())),
            (Pin::E2, wiring.e2()),
        ];
        let data = Pin::DATA[4..].iter().copied().zip(wiring.data());
        let power_up = if report.is_mid_stream {
            PortExpander::mid_stream
        } else {
            PortExpander::new
        };
        Some(Self {
            pins: controls
                .into_iter()
                .filter_map(|(pin, bit)| Some((pin, bit?)))
                .chain(data)
                .collect(),
            expander: power_up(wiring.expander()),
            input: match wiring.expander() {
                Expander::Hc595 => Input::Shift {
                    register: 0,
                    before: Levels::IDLE,
                },
                _ => Input::I2c {
                    decoder: Box::new(I2cDecoder::new(report.glitch_filter)),
                    address,
                    is_written: false,
                },
            },
        })
    }

    /// Takes the host's levels from `time` on. Returns the outputs if they were written, and when.
    pub fn feed(&mut self, time: Time, levels: Levels) -> Option<(Time, u16)> {
        let is_high = |levels: Levels, pin| levels.get(pin) != Level::Low;
        let mut written = None;
        match &mut self.input {
            Input::I2c {
                decoder,
                address,
                is_written,
            } => {
                decoder.feed(
                    time,
                    is_high(levels, Pin::Scl),
                    is_high(levels, Pin::Sda),
                    |time, event| match event {
                        I2cEvent::Address {
                            address: called,
                            read,
                            ack,
                        } => {
                            *is_written = called == *address && !read && ack;
                            if *is_written {
                                self.expander.start();
                            }
                        }
                        I2cEvent::Byte { value, .. } if *is_written => {
                            written = Some((time, value))
                        }
                        _ => {}
                    },
                );
            }
            Input::Shift { register, before } => {
                let before = std::mem::replace(before, levels);
                let rises = |pin| !is_high(before, pin) && is_high(levels, pin);
                written = rises(Pin::Csb).then_some((time, *register));
                if rises(Pin::Sclk) {
                    *register = *register << 1 | u8::from(is_high(before, Pin::Sid));
                }
            }
        }
        let (time, byte) = written?;
        self.expander.write(byte);
        Some((time, self.expander.outputs()?))
    }
}
