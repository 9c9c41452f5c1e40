//! A list of pins, with its names looked up in a capture.

use itertools::Itertools;
use textlcd_sim::Pin;
use textlcd_spec::Polarity;

use super::{
    device::{Device, Family},
    fixed::Fixed,
    list::{Pins, PinsError},
    lookup,
    wires::Wires,
};
use crate::read::Channel;

const I2C_PINS: [Pin; 2] = [Pin::Sda, Pin::Scl];
const SPI_PINS: [Pin; 3] = [Pin::Csb, Pin::Sclk, Pin::Sid];

#[derive(Clone, Debug, Default)]
pub struct Request {
    /// The pins that are on the capture's channels.
    pub channels: Fixed,
    /// The pins that are on an expander's outputs.
    pub outputs: Fixed,
    /// The outputs that switch the backlight.
    pub backlight: Option<Vec<u8>>,
    pub polarity: Option<Polarity>,
    pub device: Option<Device>,
    pub address: Option<u8>,
    family: Option<Family>,
}

impl Request {
    pub fn new(pins: &Pins, channels: &[Channel]) -> Result<Self, PinsError> {
        let device = pins
            .wiring
            .map(|wiring| Device::Backpack(wiring.expander()))
            .or(pins.device);
        let mut request = Self {
            polarity: pins.polarity,
            device,
            address: pins.address,
            family: family(pins, device)?,
            ..Self::default()
        };
        if let Some(wiring) = pins.wiring {
            request.outputs.wires = Wires::of_board(wiring);
            request.backlight = Some(
                (0..16)
                    .filter(|bit| wiring.backlight_mask() >> bit & 1 == 1)
                    .collect(),
            );
            request.polarity.get_or_insert(wiring.backlight_polarity());
        }
        if let Some(name) = &pins.data {
            let bits = lookup::vector(channels, name)
                .map_err(|cause| PinsError(format!("DATA={name}: {cause}")))?;
            for (&pin, &bit) in Pin::DATA.iter().rev().zip(bits.iter().rev()) {
                request.channels.wires[pin] = Some(bit);
            }
        }
        for (pin, value) in &pins.wires {
            request
                .place(*pin, value, channels)
                .map_err(|cause| PinsError(format!("{pin}={value}: {cause}")))?;
        }
        if device == Some(Device::Parallel4) {
            request.channels.absent.extend(&Pin::DATA[..4]);
        }
        if request.channels.wires[Pin::E].is_some() {
            request.family.get_or_insert(Family::Parallel);
        }
        Ok(request)
    }

    pub fn allows(&self, family: Family) -> bool {
        self.family.is_none_or(|given| given == family)
            && (family != Family::Parallel || !self.has_outputs())
    }

    /// Whether no pin is left to be looked for on the other channels.
    pub fn gives_every_channel(&self) -> bool {
        let has = |pins: &[Pin]| pins.iter().all(|&pin| self.channels.wires[pin].is_some());
        has(&I2C_PINS)
            || (has(&SPI_PINS) && (has(&[Pin::Rs]) || self.has_outputs()))
            || (self.channels.has_whole_bus()
                && [Pin::Rw, Pin::E2]
                    .iter()
                    .all(|&pin| self.channels.settles(pin)))
    }

    pub fn has_outputs(&self) -> bool {
        self.outputs.wires.iter().next().is_some()
    }

    fn place(&mut self, pin: Pin, value: &str, channels: &[Channel]) -> Result<(), String> {
        let is_channel = !lookup::named(channels, value).is_empty();
        if !is_channel
            && ["none", "gnd", "-"]
                .iter()
                .any(|word| value.eq_ignore_ascii_case(word))
        {
            for fixed in [&mut self.channels, &mut self.outputs] {
                fixed.wires[pin] = None;
                fixed.absent.push(pin);
            }
            if pin == Pin::Backlight {
                self.backlight = Some(Vec::new());
            }
            return Ok(());
        }

        let is_bus_pin = I2C_PINS.contains(&pin) || SPI_PINS.contains(&pin);
        let is_on_expander = !is_bus_pin
            && (self.family == Some(Family::I2c)
                || matches!(self.device, Some(Device::Backpack(_))));
        let looks_like_output = !is_bus_pin && !is_channel && value.starts_with(['P', 'p']);
        let (fixed, line) = match value.split('+').map(output).collect::<Option<Vec<u8>>>() {
            Some(bits) if (is_on_expander || looks_like_output) && pin == Pin::Backlight => {
                self.backlight = Some(bits);
                return Ok(());
            }
            Some(bits) if is_on_expander || looks_like_output => {
                (&mut self.outputs, usize::from(bits[0]))
            }
            _ if is_on_expander => {
                return Err("on a backpack, give the expander's output, P0 to P15".into());
            }
            _ => (&mut self.channels, lookup::channel(channels, value)?),
        };
        match fixed.wires.pin_on(line) {
            // A 40x4 takes the output of R/W for E2.
            Some(Pin::Rw) if pin == Pin::E2 && is_on_expander => fixed.wires[Pin::Rw] = None,
            Some(other) if other != pin => return Err(format!("{other} is there already")),
            _ => {}
        }
        fixed.wires[pin] = Some(line);
        Ok(())
    }
}

fn output(text: &str) -> Option<u8> {
    text.trim()
        .trim_start_matches(['P', 'p'])
        .parse()
        .ok()
        .filter(|&bit| bit < 16)
}

/// The kind of bus that the list implies.
fn family(pins: &Pins, device: Option<Device>) -> Result<Option<Family>, PinsError> {
    let has_any = |of: &[Pin]| pins.wires.iter().any(|wire| of.contains(&wire.0));
    let implied = [
        device.map(Device::family),
        pins.device.map(Device::family),
        (has_any(&I2C_PINS) || pins.address.is_some()).then_some(Family::I2c),
        has_any(&SPI_PINS).then_some(Family::Spi),
    ];
    (implied.into_iter().flatten().dedup().at_most_one())
        .map_err(|_| PinsError("the list mixes the keys of different buses".into()))
}
