//! The chip that drives a backlight, beside the controller on its I2C bus.

use textlcd_spec::{BacklightColour, LightChip, Module};

// Registers of a PCA963x (NXP PCA9633, pages 8 to 14).
const MODE1: usize = 0x00;
const MODE2: usize = 0x01;
const GROUP_DUTY: usize = 0x06;
const OUTPUTS: usize = 0x08;
const ASLEEP: u8 = 0x10;
const GROUP_BLINKS: u8 = 0x20;
const ANSWERS_ALL_CALL: u8 = 0x01;
const ALL_CALL_ADDRESS: u8 = 0x70;

/// Two bits for each output of an SGM31323.
const SGM_OUTPUTS: usize = 0x04;
/// The bit of register 0 that wakes an SN3193, and the register that resets it.
const SN_AWAKE: u8 = 0x20;
const SN_RESET: u8 = 0x2F;

#[derive(Clone, Debug)]
pub(crate) struct Light {
    chip: LightChip,
    is_rgb: bool,
    registers: [u8; 64],
    /// The levels that have taken effect.
    latched: [u8; 3],
    /// The register that the next byte is for, with a PCA963x's flags above it.
    pointer: u8,
    awaits_pointer: bool,
}

impl Light {
    /// One that is `in_use` is presumed to have been set to white.
    pub fn of(module: Module, in_use: bool) -> Option<Self> {
        let chip = module.light_chip()?;
        let mut light = Self {
            chip,
            is_rgb: module.backlight() == Some(BacklightColour::Mixed),
            registers: [0; 64],
            latched: [0; 3],
            pointer: 0,
            awaits_pointer: true,
        };
        light.reset();
        if in_use {
            let white = chip
                .level_registers()
                .map(|register| [register, chip.full_level()]);
            let latch = chip.latch_register().map(|register| [register, 0]);
            for &[register, value] in chip.start_up().iter().chain(&white).chain(&latch) {
                light.store(register, value);
            }
        }
        Some(light)
    }

    /// Only a PCA963x is known to answer a read.
    pub fn answers(&self, address: u8, read: bool) -> bool {
        let is_all_call =
            address == ALL_CALL_ADDRESS && self.registers[MODE1] & ANSWERS_ALL_CALL != 0;
        match self.is_pca() {
            true => address == self.chip.address() || is_all_call,
            false => address == self.chip.address() && !read,
        }
    }

    pub fn start(&mut self) {
        self.awaits_pointer = true;
    }

    pub fn write(&mut self, byte: u8) {
        if std::mem::take(&mut self.awaits_pointer) {
            self.pointer = byte;
        } else {
            self.store(self.register(), byte);
            self.step();
        }
    }

    pub fn output(&self) -> u8 {
        self.registers[usize::from(self.register())]
    }

    /// Moves on to the next register. A PCA963x does so only within a range that its flags choose.
    pub fn step(&mut self) {
        let (first, last) = match self.pointer >> 5 {
            _ if !self.is_pca() => return self.pointer = self.pointer.wrapping_add(1),
            0b100 => (0x00, 0x0C),
            0b101 => (0x02, 0x05),
            0b110 => (0x06, 0x07),
            0b111 => (0x02, 0x07),
            _ => return,
        };
        let next = if self.register() == last {
            first
        } else {
            (self.register() + 1) & 0x0F
        };
        self.pointer = self.pointer & 0xE0 | next;
    }

    /// Red, green and blue. A light that blinks or breathes is given as it is when lit.
    pub fn levels(&self) -> [u8; 3] {
        let levels = [0, 1, 2].map(|colour| self.level(colour));
        if self.is_rgb { levels } else { [levels[2]; 3] }
    }

    fn level(&self, colour: usize) -> u8 {
        let (registers, full) = (&self.registers, u32::from(self.chip.full_level()));
        let duty = (u32::from(self.latched[colour]).min(full) * 255 / full) as u8;
        let mode = |register: usize, output: usize| registers[register] >> (2 * output) & 3;
        match self.chip {
            _ if self.is_pca() => match mode(OUTPUTS, 2 - colour) {
                _ if registers[MODE1] & ASLEEP != 0 => 0,
                0 => 0,
                1 => u8::MAX,
                3 if registers[MODE2] & GROUP_BLINKS == 0 => {
                    (u32::from(duty) * u32::from(registers[GROUP_DUTY]) / 255) as u8
                }
                _ => duty,
            },
            LightChip::Sgm31323 if mode(SGM_OUTPUTS, colour) == 0 => 0,
            LightChip::Sn3193 if registers[0] & SN_AWAKE == 0 => 0,
            _ => duty,
        }
    }

    fn is_pca(&self) -> bool {
        matches!(self.chip, LightChip::Pca9632 | LightChip::Pca9633)
    }

    fn register(&self) -> u8 {
        self.pointer & if self.is_pca() { 0x0F } else { 0x3F }
    }

    fn store(&mut self, register: u8, value: u8) {
        let is_sn_reset = self.chip == LightChip::Sn3193 && register == SN_RESET;
        if is_sn_reset || self.chip.reset() == Some([register, value]) {
            return self.reset();
        }
        self.registers[usize::from(register)] = value;
        if self
            .chip
            .latch_register()
            .is_none_or(|latch| latch == register)
        {
            self.latched = self
                .chip
                .level_registers()
                .map(|at| self.registers[usize::from(at)]);
        }
    }

    pub fn reset(&mut self) {
        (self.registers, self.latched) = ([0; 64], [0; 3]);
        if self.is_pca() {
            self.registers[MODE1] = ASLEEP | ANSWERS_ALL_CALL;
            self.registers[GROUP_DUTY] = u8::MAX;
        }
    }
}
