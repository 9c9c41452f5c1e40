//! `/dev/spidevB.C`, after drivers/spi/spidev.c. It makes each edge, so a wrong mode shows on the wires.

use embedded_hal::digital::OutputPin;
use textlcd_intercept::{Call, Errno};
use textlcd_sim::{Bench, InfallibleGpio, Pin, Time};

use crate::{Host, linux::memory::Block};

const READ_MODE: u32 = 0x8001_6B01;
const WRITE_MODE: u32 = 0x4001_6B01;
const READ_LSB_FIRST: u32 = 0x8001_6B02;
const WRITE_LSB_FIRST: u32 = 0x4001_6B02;
const READ_BITS: u32 = 0x8001_6B03;
const WRITE_BITS: u32 = 0x4001_6B03;
const READ_SPEED: u32 = 0x8004_6B04;
const WRITE_SPEED: u32 = 0x4004_6B04;
const READ_MODE32: u32 = 0x8004_6B05;
const WRITE_MODE32: u32 = 0x4004_6B05;
/// `SPI_IOC_MESSAGE`, without the size of its transfers.
const MESSAGE: u32 = 0x4000_6B00;
const SIZE: u32 = 0x3FFF << 16;

const SECOND_PHASE: u32 = 0x01;
const IDLES_HIGH: u32 = 0x02;
const SELECTS_HIGH: u32 = 0x04;
const LSB_FIRST: u32 = 0x08;
const THREE_WIRE: u32 = 0x10;
const NO_SELECT: u32 = 0x40;
/// The bits that this controller has. The kernel drops those for dual and quad lines unrefused.
const MODES: u32 = SECOND_PHASE | IDLES_HIGH | SELECTS_HIGH | LSB_FIRST | THREE_WIRE | NO_SELECT;
const WIDE_MODES: u32 = 0x6F00;

const BUFFER: usize = 4096;
const TRANSFER: usize = 32;
const USUAL_CLOCK_HZ: u32 = 500_000;
/// What a driver takes to move chip select.
const SELECT_TIME: Time = Time::from_us(1);

#[derive(Default)]
struct Transfer {
    bytes: Vec<u8>,
    receiver: u64,
    /// Zero for the device's own.
    hz: u32,
    bits: u8,
    delay_us: u16,
    word_delay_us: u8,
    changes_select: bool,
}

pub struct Controller {
    bench: Bench,
    sclk: InfallibleGpio,
    sid: InfallibleGpio,
    /// `None` where the program works that as a GPIO line.
    csb: Option<InfallibleGpio>,
    mode: u32,
    bits: u8,
    hz: u32,
    usual_hz: u32,
    users: usize,
}

impl Controller {
    pub fn new(bench: &Bench, host: &Host) -> Self {
        let pin = |pin| bench.pin(pin).infallible();
        let usual_hz = host.clock_hz.unwrap_or(USUAL_CLOCK_HZ);
        Self {
            bench: bench.clone(),
            sclk: pin(Pin::Sclk),
            sid: pin(Pin::Sid),
            csb: host
                .lines
                .iter()
                .all(|line| line.0 != Pin::Csb)
                .then(|| pin(Pin::Csb)),
            mode: 0,
            bits: 8,
            hz: usual_hz,
            usual_hz,
            users: 0,
        }
    }

    pub fn open(&mut self) {
        self.users += 1;
    }

    /// The mode outlives the file, but the speed does not.
    pub fn close(&mut self) {
        self.users -= 1;
        if self.users == 0 {
            self.hz = self.usual_hz;
        }
    }

    pub fn ioctl(&mut self, call: &Call, request: u32) -> Result<u64, Errno> {
        let give = |bytes: &[u8]| call.write(call.args[2], bytes);
        let given = || Block::of_ioctl(call, request);
        match request {
            READ_MODE => give(&[self.mode as u8])?,
            READ_MODE32 => give(&self.mode.to_ne_bytes())?,
            READ_LSB_FIRST => give(&[u8::from(self.mode & LSB_FIRST != 0)])?,
            READ_BITS => give(&[self.bits])?,
            READ_SPEED => give(&self.hz.to_ne_bytes())?,
            WRITE_MODE => self.set_mode(given()?.0[0].into())?,
            WRITE_MODE32 => self.set_mode(given()?.u32(0))?,
            WRITE_LSB_FIRST => self.set_mode(
                self.mode & !LSB_FIRST | if given()?.0[0] != 0 { LSB_FIRST } else { 0 },
            )?,
            WRITE_BITS => self.bits = word_bits(given()?.0[0], 8)?,
            WRITE_SPEED => {
                self.hz = Some(given()?.u32(0))
                    .filter(|&hz| hz > 0)
                    .ok_or(Errno::INVAL)?
            }
            _ if request & !SIZE == MESSAGE => return self.message(call, &given()?),
            _ => return Err(Errno::NOTTY),
        }
        Ok(0)
    }

    /// Nothing drives the host's input, which reads low.
    pub fn read(&mut self, len: u64) -> Result<Vec<u8>, Errno> {
        let bytes = vec![0; len.min(BUFFER as u64 + 1) as usize];
        self.write(&bytes).map(|()| bytes)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Errno> {
        if bytes.len() > BUFFER {
            return Err(Errno::MSGSIZE);
        }
        self.send(&[Transfer {
            bytes: bytes.into(),
            ..Transfer::default()
        }])
    }

    fn set_mode(&mut self, mode: u32) -> Result<(), Errno> {
        if mode & !(MODES | WIDE_MODES) != 0 {
            return Err(Errno::INVAL);
        }
        self.mode = mode & MODES;
        self.select(false);
        Ok(())
    }

    fn message(&mut self, call: &Call, list: &Block) -> Result<u64, Errno> {
        if !list.0.len().is_multiple_of(TRANSFER) {
            return Err(Errno::INVAL);
        }
        let (mut transfers, mut sent, mut received) = (Vec::new(), 0, 0);
        for record in list.records(TRANSFER) {
            let (sender, receiver, len) = (record.u64(0), record.u64(8), record.u32(16) as usize);
            sent += if sender != 0 || receiver == 0 { len } else { 0 };
            received += if receiver != 0 { len } else { 0 };
            if sent.max(received) > BUFFER {
                return Err(Errno::MSGSIZE);
            }
            transfers.push(Transfer {
                bytes: if sender == 0 {
                    vec![0; len]
                } else {
                    Block::read(call, sender, len)?.0
                },
                receiver,
                hz: record.u32(20),
                delay_us: record.u16(24),
                bits: record.0[26],
                changes_select: record.0[27] != 0,
                word_delay_us: record.0[30],
            });
        }
        self.send(&transfers)?;
        for transfer in transfers.iter().filter(|transfer| transfer.receiver != 0) {
            call.write(transfer.receiver, &vec![0; transfer.bytes.len()])?;
        }
        Ok(transfers
            .iter()
            .map(|transfer| transfer.bytes.len() as u64)
            .sum())
    }

    fn send(&mut self, transfers: &[Transfer]) -> Result<(), Errno> {
        for transfer in transfers {
            if !transfer
                .bytes
                .len()
                .is_multiple_of(word_size(word_bits(transfer.bits, self.bits)?))
            {
                return Err(Errno::INVAL);
            }
        }
        for (index, transfer) in transfers.iter().enumerate() {
            let bits = word_bits(transfer.bits, self.bits)?;
            let hz = if transfer.hz == 0 {
                self.hz
            } else {
                transfer.hz
            };
            let half = Time::from_ns(500_000_000_u32.div_ceil(hz).into());
            let Ok(()) = self.sclk.set_state((self.mode & IDLES_HIGH != 0).into());
            self.select(true);
            for word in transfer.bytes.chunks(word_size(bits)) {
                let word = word
                    .iter()
                    .rfold(0, |word, &byte| word << 8 | u32::from(byte));
                for place in 0..bits {
                    let bit = if self.mode & LSB_FIRST != 0 {
                        place
                    } else {
                        bits - 1 - place
                    };
                    self.clock_out(word >> bit & 1 == 1, half);
                }
                self.bench
                    .wait(Time::from_us(transfer.word_delay_us.into()));
            }
            self.bench.wait(Time::from_us(transfer.delay_us.into()));
            // On the last transfer, the flag keeps the chip selected.
            if transfer.changes_select != (index + 1 == transfers.len()) {
                self.select(false);
            }
        }
        Ok(())
    }

    fn clock_out(&mut self, bit: bool, half: Time) {
        let (idle, is_late) = (self.mode & IDLES_HIGH != 0, self.mode & SECOND_PHASE != 0);
        let Ok(()) = self.sclk.set_state((idle != is_late).into());
        let Ok(()) = self.sid.set_state(bit.into());
        self.bench.wait(half);
        let Ok(()) = self.sclk.set_state((idle == is_late).into());
        self.bench.wait(half);
        let Ok(()) = self.sclk.set_state(idle.into());
    }

    fn select(&mut self, is_selected: bool) {
        if let Some(csb) = self.csb.as_mut().filter(|_| self.mode & NO_SELECT == 0) {
            self.bench.wait(SELECT_TIME);
            let Ok(()) = csb.set_state((is_selected == (self.mode & SELECTS_HIGH != 0)).into());
            self.bench.wait(SELECT_TIME);
        }
    }
}

fn word_bits(given: u8, usual: u8) -> Result<u8, Errno> {
    match given {
        0 => Ok(usual),
        1..=32 => Ok(given),
        _ => Err(Errno::INVAL),
    }
}

/// The bytes that a word takes in memory.
fn word_size(bits: u8) -> usize {
    usize::from(bits.div_ceil(8)).next_power_of_two()
}
