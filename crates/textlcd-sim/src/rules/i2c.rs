//! `no-ack` and `wrong-protocol`.

use textlcd_spec::{Expander, LightChip, Wiring};

use super::{Breach, Judge, Report};
use crate::{ControlBytes, Pin, Time, pins::Pins};

/// A backpack's detection writes `00 FF`, which alone looks like the RW1063's protocol.
const NATIVE_BYTES: u64 = 4;

/// Where displays come set, the commonest first.
const USUAL_ADDRESSES: [u8; 5] = [0x27, 0x3F, 0x3E, 0x3C, 0x20];

/// The usual address that this one is, shifted by a bit. Some I2C calls want an address with room
/// for the R/W bit and some without, and the two are often confused.
pub fn unshifted_address(address: u8) -> Option<u8> {
    (USUAL_ADDRESSES.into_iter()).find(|usual| [usual >> 1, usual << 1].contains(&address))
}

#[derive(Clone, Debug, Default)]
pub(crate) struct I2cWatch {
    unanswered: Option<Report>,
    /// A scan of the bus makes these, so they count only if the display never answers.
    unanswered_elsewhere: Option<Report>,
    unanswered_anywhere: Option<Report>,
    pub answered: bool,
    /// The last chip for a backlight that was called in vain.
    pub missed_light: Option<LightChip>,
    bad_control_bytes: Option<Report>,
    write: Write,
    writes: u64,
    native_writes: Option<Report>,
    native_bytes: u64,
}

/// The write to a PCF8574 that is under way.
#[derive(Clone, Copy, Debug, Default)]
struct Write {
    /// The first byte, if it could be a control byte.
    control_at: Option<Time>,
    bytes: u64,
    last: u8,
    /// E has fallen with nothing else changing, and is still low.
    strobed_cleanly: bool,
    strobed_badly: bool,
}

impl I2cWatch {
    pub fn forget(&mut self) {
        *self = Self {
            answered: self.answered,
            ..Self::default()
        };
    }

    /// Nothing acknowledged a write to `address`, which may be the display's `own`.
    pub fn unanswered(&mut self, time: Time, address: u8, own: u8) {
        let report = on_the_bus(time, Breach::NoAck { address });
        self.missed_light = LightChip::at(address).or(self.missed_light);
        if address == own {
            Report::tally(&mut self.unanswered, report);
        } else if Expander::Pcf8574.has_address(address) || [own >> 1, own << 1].contains(&address)
        {
            Report::tally(&mut self.unanswered_elsewhere, report);
        }
    }

    /// The same for any address at all, on a bus that has nothing but the display.
    pub fn unanswered_anywhere(&mut self, time: Time, address: u8) {
        Report::tally(
            &mut self.unanswered_anywhere,
            on_the_bus(time, Breach::NoAck { address }),
        );
    }

    fn missed_elsewhere(&self) -> Option<Report> {
        self.unanswered_elsewhere.or(self.unanswered_anywhere)
    }

    /// The address that `no-ack` tells of.
    pub fn missed_address(&self) -> Option<u8> {
        match self.unanswered.or(self.missed_elsewhere())?.breach {
            Breach::NoAck { address } => Some(address),
            _ => None,
        }
    }

    /// The display acknowledged its address.
    pub fn begin_write(&mut self) {
        self.answered = true;
        let write = std::mem::take(&mut self.write);
        self.writes += u64::from(write.bytes > 0);
        let is_backpack_traffic = write.strobed_cleanly && !write.strobed_badly;
        if let Some(time) = write
            .control_at
            .filter(|_| write.bytes > 1 && !is_backpack_traffic)
        {
            let report = on_the_bus(time, Breach::NativeTraffic);
            Report::tally(&mut self.native_writes, report);
            self.native_bytes += write.bytes;
        }
    }

    pub fn bad_control_byte(&mut self, time: Time, control_byte: u8) {
        let report = on_the_bus(time, Breach::BackpackTraffic { control_byte });
        Report::tally(&mut self.bad_control_bytes, report);
    }

    /// Only the PCF8574A shares its addresses with the RW1063, and has no register byte.
    pub fn backpack_byte(&mut self, time: Time, byte: u8, wiring: Wiring) {
        if wiring.expander() != Expander::Pcf8574 {
            return;
        }
        let enables = [Some(wiring.e()), wiring.e2()].into_iter().flatten();
        let enables = enables.fold(0, |all, bit| {
            all | 1_u8.checked_shl(bit.into()).unwrap_or(0)
        });
        let write = &mut self.write;
        if write.bytes == 0 {
            write.control_at = ControlBytes::is_control(byte).then_some(time);
        } else if byte & enables != 0 {
            write.strobed_cleanly = false;
        } else if write.last & enables != 0 {
            write.strobed_cleanly = byte == write.last & !enables;
            write.strobed_badly |= !write.strobed_cleanly;
        }
        (write.bytes, write.last) = (write.bytes + 1, byte);
    }

    pub(super) fn conclude(&self, judge: &mut Judge) {
        let mut ended = self.clone();
        ended.begin_write();
        let mostly = |native: &Report| native.count * 2 > ended.writes;
        let native = ended.native_writes.filter(mostly);
        let reports = [
            self.unanswered,
            self.missed_elsewhere().filter(|_| !self.answered),
            self.bad_control_bytes,
            native.filter(|_| ended.native_bytes >= NATIVE_BYTES),
        ];
        for report in reports.into_iter().flatten() {
            judge.report(report);
        }
    }
}

fn on_the_bus(time: Time, breach: Breach) -> Report {
    Report::at(time, breach).on(Pins::of(&[Pin::Sda, Pin::Scl]))
}
