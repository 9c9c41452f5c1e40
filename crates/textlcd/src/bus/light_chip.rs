//! The writes to a chip that drives the backlight, on the controller's own I2C bus.

use textlcd_spec::{BacklightColour, LightChip, Module};

use super::{Kind, Op};
use crate::Config;

#[derive(Debug)]
pub(super) struct Lamp {
    pub chip: LightChip,
    /// `None` for a light of one colour.
    colour: Option<[u8; 3]>,
    /// Whether it has yet to be reset, which darkens it for a moment.
    is_cold: bool,
}

/// The writes that are left of one change of the light.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    brightness: u8,
    step: u8,
}

impl Lamp {
    /// How long a chip needs after its reset.
    pub const RESET_US: u16 = 200;

    pub fn of(module: &Module, config: &Config) -> Option<Self> {
        let is_rgb = module.backlight() == Some(BacklightColour::Mixed);
        Some(Self {
            chip: module.light_chip()?,
            colour: is_rgb.then_some(config.colour),
            is_cold: !config.take_over,
        })
    }

    pub fn set_colour(&mut self, colour: [u8; 3]) -> bool {
        self.colour.as_mut().map(|own| *own = colour).is_some()
    }

    /// The writes for a change of the light, and the most for a start-up or a resync.
    pub fn writes(&self) -> (u32, u32) {
        let change = 3 + u32::from(self.chip.latch_register().is_some());
        (change, change + 1 + self.chip.start_up().len() as u32)
    }

    /// A start-up or a resync also wakes the chip, in case it has lost power.
    pub fn change_for(&mut self, op: Op) -> Option<Change> {
        let step = match op.kind {
            Kind::Reset if core::mem::take(&mut self.is_cold) && self.chip.reset().is_some() => 0,
            Kind::Reset => 1,
            _ => 1 + self.chip.start_up().len() as u8,
        };
        Some(Change {
            brightness: op.brightness()?,
            step,
        })
    }

    /// A register and its value.
    pub fn next_write(&self, change: &mut Change) -> Option<[u8; 2]> {
        let (chip, step) = (self.chip, usize::from(change.step));
        change.step += 1;
        let Some(step) = step.checked_sub(1) else {
            return chip.reset();
        };
        let Some(colour) = step.checked_sub(chip.start_up().len()) else {
            return chip.start_up().get(step).copied();
        };
        let share = self.colour.unwrap_or([u8::MAX; 3]).get(colour).copied();
        match chip.level_registers().get(colour).zip(share) {
            Some((&register, share)) => Some([
                register,
                part(part(share, change.brightness), chip.full_level()),
            ]),
            None => chip
                .latch_register()
                .filter(|_| colour == 3)
                .map(|register| [register, 0]),
        }
    }
}

/// So many parts in 255 of a whole, with no division, and never nothing of something.
fn part(whole: u8, parts: u8) -> u8 {
    ((u16::from(whole) * u16::from(parts) + 255) >> 8) as u8
}
