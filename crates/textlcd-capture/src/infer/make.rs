//! Which controller, and which chip for the light, the first bytes are for.

use std::collections::BTreeSet;

use itertools::Itertools;
use textlcd_sim::{Time, Word, is_for_st7032};
use textlcd_spec::{Controller, Execution, Instruction, LightChip, Port};

use super::i2c::bus::{self, Transfer};

/// What the traffic shows of the module.
#[derive(Clone, Copy, Debug, Default)]
pub struct Make {
    /// `None` where nothing points away from the usual one for the port.
    pub controller: Option<Controller>,
    pub light_chip: Option<LightChip>,
}

impl Make {
    pub fn of_bytes(bytes: &[Word]) -> Self {
        Self {
            controller: is_for_st7032(bytes).then_some(Controller::St7032),
            light_chip: None,
        }
    }

    /// For a controller's own I2C port. Three of them can be at 0x3E, where the AiP31068 is the
    /// commonest and the slowest.
    pub fn on_i2c(address: u8, bytes: &[(Time, Word)], transfers: &[Transfer]) -> Self {
        let words = bytes.iter().map(|byte| byte.1).collect_vec();
        let by_bytes = Self::of_bytes(&words);
        if address != Port::FIXED_I2C_ADDRESS || by_bytes.controller.is_some() {
            return by_bytes;
        }
        let is_written = |&chip: &LightChip| is_set(chip, transfers);
        let light_chip = LightChip::KNOWN.iter().copied().find(is_written);
        let has_dl_low = words.iter().any(|word| matches!(word.0, 0x20..=0x2F));
        let faster = match words.iter().any(|word| word.sets_function()) {
            true => Controller::Rw1063,
            false => Controller::St7032,
        };
        let is_for_faster = light_chip.is_none()
            && !has_dl_low
            && !keeps_up(Controller::Aip31068, bytes)
            && keeps_up(faster, bytes);
        Self {
            controller: Some(if is_for_faster {
                faster
            } else {
                Controller::Aip31068
            }),
            light_chip,
        }
    }
}

/// Whether a typical chip is ready for each byte.
fn keeps_up(controller: Controller, bytes: &[(Time, Word)]) -> bool {
    let khz = controller.oscillator().typical_khz;
    bytes
        .iter()
        .tuple_windows()
        .all(|(&(time, word), &(next, _))| {
            let ns = match Instruction::decode(word.byte()) {
                _ if word.rs() => controller.write_ns(khz),
                it => controller
                    .execution_ns(it.map_or(Execution::Short, Instruction::execution), khz),
            };
            next - time >= Time::from_ns(ns.into())
        })
}

/// Whether a chip answers and is given a colour. Converters and sensors share these addresses.
fn is_set(chip: LightChip, transfers: &[Transfer]) -> bool {
    // The highest register of any of them that holds a level or a mode, and a PCA963x's flags.
    const LAST_REGISTER: u8 = 0x0C;
    const FLAGS: u8 = 0xE0;
    let mut written = BTreeSet::new();
    for write in bus::writes_to(chip.address(), transfers).filter(|write| write.is_answered) {
        if let [(_, first), values @ ..] = &write.bytes[..] {
            written.extend((first & !FLAGS..=u8::MAX).take(values.len()));
        }
    }
    let has = |register: &u8| written.contains(register);
    let [red, green, blue] = chip.level_registers();
    match chip.latch_register() {
        Some(latch) => [blue, latch].iter().all(has),
        None => [red, green, blue].iter().all(has) && written.last() <= Some(&LAST_REGISTER),
    }
}
