//! The desk around a simulated Uno. Times cross as the processor's cycles.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use textlcd_sim::{Connection, Pin, Snapshot, Time};
use textlcd_sketch::{Hookup, Next, Pins, Setup, UnoPin};
use textlcd_spec::Wiring;
use wasm_bindgen::prelude::*;

use crate::{
    catalogue::Chosen,
    report::{self, Glass, Written},
};

/// At 16 MHz.
const CYCLE_PS: f64 = 62_500.0;

fn time(cycles: f64) -> Time {
    Time::from_ps((cycles * CYCLE_PS) as i64)
}

#[wasm_bindgen(js_name = isForAChip)]
pub fn is_for_a_chip(name: &str, head: &[u8]) -> bool {
    textlcd_sketch::is_for_a_chip(name, head)
}

/// How much of a file is worth reading: enough to tell that it is too large.
#[wasm_bindgen(js_name = mostOfASketch)]
pub fn most_of_a_sketch() -> usize {
    textlcd_sketch::LARGEST_FILE + 1
}

#[wasm_bindgen]
pub fn flash(file: &[u8]) -> Result<Vec<u8>, JsError> {
    Ok(textlcd_sketch::flash(file)?)
}

#[derive(Deserialize)]
struct Options {
    name: String,
    #[serde(flatten)]
    chosen: Chosen,
    board: Option<Board>,
    slowest: bool,
}

#[derive(Deserialize, Serialize)]
#[serde(tag = "on", rename_all = "lowercase")]
enum Board {
    Pins {
        pins: BTreeMap<String, String>,
    },
    /// With no backpack's name, the module has I2C built in.
    I2c {
        backpack: String,
        address: u8,
    },
}

impl Board {
    fn hookup(&self) -> Result<Hookup, JsError> {
        Ok(match self {
            Self::Pins { pins } => {
                let wire = |&pin: &Pin| Some((pin, UnoPin::named(pins.get(pin.name())?)?));
                Hookup::on_pins(&Vec::from_iter(Pin::ALL.iter().filter_map(wire)))?
            }
            Self::I2c { backpack, address } => Hookup::on_i2c(Wiring::named(backpack), *address)?,
        })
    }

    fn of(hookup: &Hookup) -> Option<Self> {
        let pins = hookup
            .wires()
            .iter()
            .map(|(pin, on)| (pin.to_string(), on.to_string()))
            .collect();
        Some(match hookup.connection() {
            Connection::Parallel4 | Connection::Parallel8 => Self::Pins { pins },
            Connection::Backpack { wiring, .. } => Self::I2c {
                backpack: wiring.name()?.into(),
                address: hookup.address()?,
            },
            _ => Self::I2c {
                backpack: String::new(),
                address: hookup.address()?,
            },
        })
    }
}

#[wasm_bindgen]
pub struct Reply {
    pub value: u8,
    pub cycles: f64,
}

impl From<textlcd_sketch::Reply> for Reply {
    fn from(reply: textlcd_sketch::Reply) -> Self {
        Self {
            value: reply.value,
            cycles: (reply.at.as_ps() as f64 / CYCLE_PS).ceil(),
        }
    }
}

#[wasm_bindgen]
pub struct Desk {
    desk: textlcd_sketch::Desk,
    drawn: Option<Snapshot>,
}

#[wasm_bindgen]
impl Desk {
    #[wasm_bindgen(constructor)]
    pub fn new(options: &str) -> Result<Desk, JsError> {
        let options: Options = serde_json::from_str(options)?;
        let mut setup = Setup::default();
        setup.module = options.chosen.parse()?;
        setup.board = options.board.map(|board| board.hookup()).transpose()?;
        (setup.name, setup.is_slowest) = (options.name, options.slowest);
        Ok(Self {
            desk: textlcd_sketch::Desk::new(setup),
            drawn: None,
        })
    }

    #[wasm_bindgen(js_name = setPins)]
    pub fn set_pins(
        &mut self,
        cycles: f64,
        levels: u32,
        outputs: u32,
        serial: u32,
        serial_levels: u32,
    ) {
        self.desk.set_pins(
            time(cycles),
            Pins {
                levels,
                outputs,
                serial,
                serial_levels,
            },
        );
    }

    #[wasm_bindgen(js_name = readPins)]
    pub fn read_pins(&mut self, cycles: f64, levels: u32) -> u32 {
        self.desk.read_pins(time(cycles), levels)
    }

    #[wasm_bindgen(js_name = i2cStart)]
    pub fn i2c_start(&mut self, cycles: f64, clock_hz: u32, address: u8, is_read: bool) -> Reply {
        self.desk
            .i2c_start(time(cycles), clock_hz, address, is_read)
            .into()
    }

    #[wasm_bindgen(js_name = i2cWrite)]
    pub fn i2c_write(&mut self, cycles: f64, byte: u8) -> Reply {
        self.desk.i2c_write(time(cycles), byte).into()
    }

    #[wasm_bindgen(js_name = i2cRead)]
    pub fn i2c_read(&mut self, cycles: f64, more: bool) -> Reply {
        self.desk.i2c_read(time(cycles), more).into()
    }

    #[wasm_bindgen(js_name = i2cStop)]
    pub fn i2c_stop(&mut self, cycles: f64) -> Reply {
        self.desk.i2c_stop(time(cycles)).into()
    }

    #[wasm_bindgen(js_name = wantsRestart)]
    pub fn wants_restart(&mut self, cycles: f64) -> bool {
        self.desk.look(time(cycles)) == Next::Restart
    }

    pub fn traffic(&self) -> usize {
        self.desk.traffic()
    }

    /// A `Found`, or `null`.
    pub fn found(&self) -> String {
        let describe = |hookup: &Hookup| serde_json::json!({ "words": hookup.to_string(), "board": Board::of(hookup) });
        self.desk
            .hookup()
            .map(describe)
            .unwrap_or_default()
            .to_string()
    }

    /// A `Glass`, if it has changed since the last call.
    pub fn glass(&mut self, cycles: f64) -> Result<Option<String>, JsError> {
        let snapshot = self.desk.snapshot(time(cycles));
        if self.drawn.as_ref() == Some(&snapshot) {
            return Ok(None);
        }
        Ok(Some(serde_json::to_string(&Glass::of(
            self.drawn.insert(snapshot),
        ))?))
    }

    pub fn recording(&self, cycles: f64) -> String {
        self.desk.recording(time(cycles))
    }

    pub fn examine(&self, cycles: f64, with_page: bool) -> Result<Written, JsError> {
        let it = match with_page {
            true => self.desk.examine_in_full(time(cycles))?,
            false => self.desk.examine(time(cycles))?,
        };
        let replay = with_page.then(|| it.replay()).transpose()?;
        report::write(&it.capture, &it.report, Some(&it.remarks), replay)
    }
}
