//! SMBus calls as I2C messages, after i2c-dev.c and drivers/i2c/i2c-core-smbus.c.

use textlcd_intercept::{Call, Errno};

use super::i2c::{Adapter, Client};
use crate::linux::memory::Block;

const QUICK: u32 = 0;
const BYTE: u32 = 1;
const BYTE_DATA: u32 = 2;
const WORD_DATA: u32 = 3;
const PROC_CALL: u32 = 4;
const BLOCK_DATA: u32 = 5;
/// An old form of the last, whose reads are always of a whole block.
const I2C_BLOCK_BROKEN: u32 = 6;
const BLOCK_PROC_CALL: u32 = 7;
const I2C_BLOCK_DATA: u32 = 8;

const LONGEST_BLOCK: usize = 32;

pub fn transfer(adapter: &mut Adapter, client: &Client, call: &Call) -> Result<(), Errno> {
    let request = Block::read(call, call.args[2], 16)?;
    let (direction, command, kind, address) =
        (request.0[0], request.0[1], request.u32(4), request.u64(8));
    let is_read = direction == 1;
    let size = match kind {
        _ if direction > 1 || kind > I2C_BLOCK_DATA => return Err(Errno::INVAL),
        QUICK => 0,
        BYTE if !is_read => 0,
        _ if address == 0 => return Err(Errno::INVAL),
        BYTE | BYTE_DATA => 1,
        WORD_DATA | PROC_CALL => 2,
        _ => LONGEST_BLOCK + 2,
    };
    let mut data = match is_read && ![PROC_CALL, BLOCK_PROC_CALL, I2C_BLOCK_DATA].contains(&kind) {
        true => vec![0; size],
        false => Block::read(call, address, size)?.0,
    };
    if is_read && kind == I2C_BLOCK_BROKEN {
        data[0] = LONGEST_BLOCK as u8;
    }
    let after_command = |bytes: &[u8]| Some([&[command], bytes].concat());
    let block = data.first().map_or(0, |&len| usize::from(len));
    // What is written, and then how much is read.
    let (written, read) = match (kind, is_read) {
        (QUICK, false) => (Some(Vec::new()), None),
        (QUICK | BYTE, true) => (None, Some(size)),
        (PROC_CALL, _) => (after_command(&data), Some(size)),
        (..=WORD_DATA, false) => (after_command(&data), None),
        (..=WORD_DATA, true) => (after_command(&[]), Some(size)),
        (BLOCK_DATA, true) | (BLOCK_PROC_CALL, _) => return Err(Errno::OPNOTSUPP),
        _ if block > LONGEST_BLOCK => return Err(Errno::INVAL),
        (BLOCK_DATA, false) => (after_command(&data[..=block]), None),
        (_, false) => (after_command(&data[1..=block]), None),
        (_, true) => (after_command(&[]), Some(block)),
    };
    let is_i2c_block = [I2C_BLOCK_BROKEN, I2C_BLOCK_DATA].contains(&kind);
    let has_check = client.checks_packets && kind != QUICK && !is_i2c_block;
    let mut check = 0;
    if let Some(mut bytes) = written {
        check = crc(crc(0, &[(client.address << 1) as u8]), &bytes);
        bytes.extend((has_check && read.is_none()).then_some(check));
        adapter.write(client, &bytes)?;
    }
    let Some(len) = read else { return Ok(()) };
    let bytes = adapter.read(client, len + usize::from(has_check))?;
    if has_check && crc(crc(check, &[(client.address << 1) as u8 | 1]), &bytes) != 0 {
        return Err(Errno::BADMSG);
    }
    data[usize::from(is_i2c_block)..][..len].copy_from_slice(&bytes[..len]);
    call.write(address, &data)
}

/// The packet error code: CRC-8 with the polynomial 0x07.
fn crc(start: u8, bytes: &[u8]) -> u8 {
    let shift = |crc: u8, _| {
        if crc & 0x80 != 0 {
            crc << 1 ^ 0x07
        } else {
            crc << 1
        }
    };
    bytes
        .iter()
        .fold(start, |crc, byte| (0..8).fold(crc ^ byte, shift))
}
