//! Version 1 of the interface, which libgpiod 1 uses. The offsets are those of linux/gpio.h.

use textlcd_intercept::{Call, Errno};

use super::{
    Chip, MOST_IN_REQUEST, NAME,
    flags::{self, *},
    line::Setup,
};
use crate::linux::{
    devices::{Answer, Handle},
    memory::Block,
};

pub const LINE_INFO: u32 = 0xC048_B402;
pub const REQUEST_LINES: u32 = 0xC16C_B403;
pub const REQUEST_EVENTS: u32 = 0xC030_B404;
pub const WATCH: u32 = 0xC048_B40B;
const GET_VALUES: u32 = 0xC040_B408;
const SET_VALUES: u32 = 0xC040_B409;
const SET_CONFIG: u32 = 0xC054_B40A;

/// What each bit of a request's flags stands for. In a line's, the first is [`USED`].
const BITS: [u64; 8] = [
    INPUT,
    OUTPUT,
    ACTIVE_LOW,
    OPEN_DRAIN,
    OPEN_SOURCE,
    PULL_UP,
    PULL_DOWN,
    NO_BIAS,
];

fn flags_of(bits: u32) -> Result<u64, Errno> {
    let flags = (0..)
        .zip(BITS)
        .filter(|(bit, _)| bits >> bit & 1 == 1)
        .map(|(_, flag)| flag)
        .sum();
    flags::checked(if bits >> BITS.len() == 0 {
        flags
    } else {
        u64::MAX
    })
}

fn setups(flags: u64, values: &[u8]) -> Vec<Setup> {
    values
        .iter()
        .map(|&value| Setup {
            flags,
            value: value != 0,
        })
        .collect()
}

pub fn line_info(chip: &Chip, asked: &Block) -> Result<(Block, u32), Errno> {
    let offset = chip.find(asked.u32(0))?;
    let (line, mut info) = (&chip.lines[offset], Block::zeroed(asked.0.len()));
    let bits: u32 = (1..)
        .zip(&BITS[1..])
        .map(|(bit, flag)| u32::from(line.flags & flag != 0) << bit)
        .sum();
    info.put(0, asked.part(0, 4).0);
    info.put(4, (bits | u32::from(line.consumer.is_some())).to_ne_bytes());
    chip.put_names(offset, &mut info, 8);
    Ok((info, offset as u32))
}

pub fn request_lines(chip: &mut Chip, call: &Call, request: &Block) -> Result<Answer, Errno> {
    let count = Some(request.u32(356))
        .filter(|count| (1..=MOST_IN_REQUEST).contains(count))
        .ok_or(Errno::INVAL)?;
    let setups = setups(flags_of(request.u32(256))?, &request.0[260..324]);
    let lines = chip.take(
        &request.part(0, 4 * count as usize),
        &request.0[324..][..NAME],
        &setups,
        false,
    )?;
    Ok(Answer::File(Handle::Lines(lines), call.args[2] + 360))
}

pub fn request_events(chip: &mut Chip, call: &Call, request: &Block) -> Result<Answer, Errno> {
    let flags = flags_of(request.u32(4) | 1)?;
    if request.u32(8) > 0b11 {
        return Err(Errno::INVAL);
    }
    let lines = chip.take(
        &request.part(0, 4),
        &request.0[12..][..NAME],
        &setups(flags, &[0]),
        false,
    )?;
    Ok(Answer::File(Handle::Lines(lines), call.args[2] + 44))
}

pub fn lines_ioctl(
    chip: &mut Chip,
    offsets: &[usize],
    call: &Call,
    request: u32,
) -> Result<u64, Errno> {
    let given = || Block::of_ioctl(call, request);
    match request {
        GET_VALUES => {
            let mut values = Block::zeroed(MOST_IN_REQUEST as usize);
            values.put(
                0,
                Vec::from_iter(offsets.iter().map(|&offset| u8::from(chip.value(offset)))),
            );
            values.give_back(call)
        }
        SET_VALUES => chip.set_values(
            offsets
                .iter()
                .zip(given()?.0)
                .map(|(&offset, value)| (offset, value != 0)),
        ),
        SET_CONFIG => {
            let config = given()?;
            let flags = Some(flags_of(config.u32(0))?)
                .filter(|flags| flags & DIRECTION != 0)
                .ok_or(Errno::INVAL)?;
            chip.set_up(offsets.iter().copied().zip(setups(flags, &config.0[4..68])));
            Ok(0)
        }
        _ => Err(Errno::INVAL),
    }
}
