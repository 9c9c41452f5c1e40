//! Version 2 of the interface. The offsets are those of linux/gpio.h.

use textlcd_intercept::{Call, Errno};

use super::{
    Chip, MOST_IN_REQUEST, NAME,
    flags::{self, DIRECTION, INPUT, USED},
    line::Setup,
};
use crate::linux::{
    devices::{Answer, Handle},
    memory::Block,
};

pub const LINE_INFO: u32 = 0xC100_B405;
pub const WATCH: u32 = 0xC100_B406;
pub const REQUEST_LINES: u32 = 0xC250_B407;
const SET_CONFIG: u32 = 0xC110_B40D;
const GET_VALUES: u32 = 0xC010_B40E;
const SET_VALUES: u32 = 0xC010_B40F;

// The kinds of attribute.
const FLAGS: u32 = 1;
const OUTPUT_VALUES: u32 = 2;
const DEBOUNCE: u32 = 3;
const MOST_ATTRIBUTES: usize = 10;

pub fn line_info(chip: &Chip, asked: &Block) -> Result<(Block, u32), Errno> {
    let offset = chip
        .find(asked.u32(64))
        .ok()
        .filter(|_| asked.is_zero(240, 16))
        .ok_or(Errno::INVAL)?;
    let (line, mut info) = (&chip.lines[offset], Block::zeroed(asked.0.len()));
    chip.put_names(offset, &mut info, 0);
    info.put(64, asked.part(64, 4).0);
    info.put(
        72,
        (line.flags | if line.consumer.is_some() { USED } else { 0 }).to_ne_bytes(),
    );
    Ok((info, offset as u32))
}

pub fn request_lines(chip: &mut Chip, call: &Call, request: &Block) -> Result<Answer, Errno> {
    let count = request.u32(560);
    if !(1..=MOST_IN_REQUEST).contains(&count) || !request.is_zero(568, 20) {
        return Err(Errno::INVAL);
    }
    let setups = setups(&request.part(288, 272), count as usize)?;
    let lines = chip.take(
        &request.part(0, 4 * count as usize),
        &request.0[256..][..NAME],
        &setups,
        true,
    )?;
    Ok(Answer::File(Handle::Lines(lines), call.args[2] + 588))
}

pub fn lines_ioctl(
    chip: &mut Chip,
    offsets: &[usize],
    call: &Call,
    request: u32,
) -> Result<u64, Errno> {
    if ![SET_CONFIG, GET_VALUES, SET_VALUES].contains(&request) {
        return Err(Errno::INVAL);
    }
    let mut given = Block::of_ioctl(call, request)?;
    if request == SET_CONFIG {
        let setups = offsets.iter().copied().zip(setups(&given, offsets.len())?);
        chip.set_up(setups.filter(|(_, setup)| setup.flags & DIRECTION != 0));
        return Ok(0);
    }
    let (bits, mask) = (given.u64(0), given.u64(8));
    let chosen = Vec::from_iter(
        (0..)
            .zip(offsets.iter().copied())
            .filter(|(bit, _)| mask >> bit & 1 == 1),
    );
    match request {
        _ if chosen.is_empty() => Err(Errno::INVAL),
        SET_VALUES => chip.set_values(
            chosen
                .into_iter()
                .map(|(bit, offset)| (offset, bits >> bit & 1 == 1)),
        ),
        _ => {
            let values = chosen
                .into_iter()
                .map(|(bit, offset)| u64::from(chip.value(offset)) << bit);
            given.put(0, values.sum::<u64>().to_ne_bytes());
            given.give_back(call)
        }
    }
}

/// What a `gpio_v2_line_config` says of each line. The first attribute that covers one counts.
fn setups(config: &Block, lines: usize) -> Result<Vec<Setup>, Errno> {
    let count = config.u32(8) as usize;
    if count > MOST_ATTRIBUTES || !config.is_zero(12, 20) {
        return Err(Errno::INVAL);
    }
    let attributes = Vec::from_iter(config.part(32, 24 * count).records(24));
    let setup = |line: usize| {
        let covers = |attribute: &&Block| attribute.u64(16) >> line & 1 == 1;
        let attribute = |kind| {
            attributes
                .iter()
                .filter(covers)
                .find(|it| it.u32(0) == kind)
                .map(|it| it.u64(8))
        };
        let flags = flags::checked(attribute(FLAGS).unwrap_or(config.u64(0)))?;
        if attribute(DEBOUNCE).is_some() && flags & INPUT == 0 {
            return Err(Errno::INVAL);
        }
        Ok(Setup {
            flags,
            value: attribute(OUTPUT_VALUES).unwrap_or(0) >> line & 1 == 1,
        })
    };
    (0..lines).map(setup).collect()
}
