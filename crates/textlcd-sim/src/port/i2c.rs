//! A device on I2C: the controller's own port with any chip for its light, or a backpack.

use textlcd_spec::Module;

use super::{
    Backpack, I2cDecoder, I2cEvent, Light,
    i2c_decoder::{Lines, Pace},
};
use crate::{
    Level, Levels, Limit, Pin, Settings, Time,
    board::Board,
    controller::Strobe,
    pins::Pins,
    rules::{Breach, Report},
};

/// Unpacks the protocol of a controller's own I2C port, in which control bytes say what the other bytes are.
///
/// ```
/// use textlcd_sim::ControlBytes;
///
/// let mut port = ControlBytes::default();
/// let bytes = [0x80, 0x01, 0x40, b'H', b'i'].map(|byte| port.write(byte));
/// assert_eq!(bytes, [None, Some((false, 0x01)), None, Some((true, b'H')), Some((true, b'i'))]);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct ControlBytes {
    /// The control byte in force, or `None` if one comes next.
    control: Option<u8>,
}

impl ControlBytes {
    /// Co: after one byte, another control byte follows.
    const CONTINUATION: u8 = 0x80;
    /// A0, which stands for RS.
    const DATA: u8 = 0x40;

    /// Begins a write to the module's address.
    pub fn start(&mut self) {
        self.control = None;
    }

    /// Takes the next byte. Unless it is a control byte, it is returned with the level of RS.
    pub fn write(&mut self, byte: u8) -> Option<(bool, u8)> {
        let Some(control) = self.control else {
            self.control = Some(byte);
            return None;
        };
        if control & Self::CONTINUATION != 0 {
            self.control = None;
        }
        Some((control & Self::DATA != 0, byte))
    }

    /// A control byte has zeros below Co and A0.
    pub(crate) fn is_control(byte: u8) -> bool {
        byte & !Self::CONTINUATION & !Self::DATA == 0
    }
}

#[derive(Clone, Debug)]
pub(crate) struct I2cPort {
    decoder: I2cDecoder,
    scl: bool,
    pub device: I2cDevice,
}

#[derive(Clone, Debug)]
pub(crate) struct I2cDevice {
    address: u8,
    pub backpack: Option<Backpack>,
    pub light: Option<Light>,
    control: ControlBytes,
    role: Role,
}

/// The device's part in the transaction under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Bystander,
    Receiver,
    Transmitter,
    /// The light's chip is being written to, or read.
    Light {
        is_read: bool,
    },
}

impl I2cPort {
    pub(super) fn new(address: u8, backpack: Option<Backpack>, settings: Settings) -> Self {
        let device = I2cDevice {
            address,
            backpack,
            light: None,
            control: ControlBytes::default(),
            role: Role::Bystander,
        };
        Self {
            decoder: I2cDecoder::new(settings.glitch),
            scl: true,
            device,
        }
    }

    pub fn apply(&mut self, time: Time, levels: Levels, board: &mut Board) {
        // Z is how both sides send a one on this bus, but X is never right.
        let scl = levels.is_high(Pin::Scl);
        let scl_rises = !std::mem::replace(&mut self.scl, scl) && scl;
        if levels.get(Pin::Sda) == Level::Unknown && scl_rises && self.device.is_receiving() {
            let report = Report::at(time, Breach::UnknownLevel);
            board.inspector.judge.report(report.on(Pin::Sda.mask()));
        }
        let take = |time, event, pace| self.device.take(time, event, pace, board);
        let lines = Lines::new(scl, levels.is_high(Pin::Sda));
        self.decoder.feed_paced(time, lines, take);
    }

    pub fn advance(&mut self, time: Time, board: &mut Board) {
        let take = |time, event, pace| self.device.take(time, event, pace, board);
        self.decoder.advance_paced(time, take);
    }

    /// How long the bus has been idle.
    pub fn rest_at(&self, time: Time) -> Time {
        self.decoder
            .idle_since()
            .map_or(Time::ZERO, |since| time - since)
    }

    pub fn apply_event(&mut self, time: Time, event: I2cEvent, board: &mut Board) {
        self.device.take(time, event, Pace::default(), board);
    }
}

impl I2cDevice {
    /// Whether it acknowledges an address.
    pub fn answers(&self, address: u8, read: bool) -> bool {
        self.role_at(address, read) != Role::Bystander
    }

    /// A controller's own port cannot be read.
    fn role_at(&self, address: u8, read: bool) -> Role {
        match (address == self.address, read, &self.light) {
            (true, false, _) => Role::Receiver,
            (true, true, _) if self.backpack.is_some() => Role::Transmitter,
            (false, is_read, Some(light)) if light.answers(address, read) => {
                Role::Light { is_read }
            }
            _ => Role::Bystander,
        }
    }

    pub fn is_receiving(&self) -> bool {
        matches!(self.role, Role::Receiver | Role::Light { is_read: false })
    }

    /// The byte that it sends next, if the host is reading from it.
    pub fn output(&self, time: Time, board: &Board) -> Option<u8> {
        match self.role {
            Role::Transmitter => Some(self.backpack.as_ref()?.output(time, board)),
            Role::Light { is_read: true } => self.light.as_ref().map(Light::output),
            _ => None,
        }
    }

    pub fn power_cycle(&mut self, module: Module) {
        self.role = Role::Bystander;
        if let Some(backpack) = &mut self.backpack {
            backpack.power_cycle(module);
        }
        self.light.iter_mut().for_each(Light::reset);
    }

    // Once in twenty edges. Inlined, it crowds the decoder's state out of the registers.
    #[inline(never)]
    fn take(&mut self, time: Time, event: I2cEvent, pace: Pace, board: &mut Board) {
        match (event, self.role) {
            (I2cEvent::Address { address, read, ack }, _) => {
                board.longest_rest = board.longest_rest.max(pace.rest);
                self.addressed(time, address, read, ack, board);
                self.judge(pace, board);
            }
            (I2cEvent::Stop, _) => self.role = Role::Bystander,
            (I2cEvent::Byte { .. }, Role::Bystander) => {}
            (I2cEvent::Byte { value, .. }, Role::Transmitter) => {
                if let Some(backpack) = &mut self.backpack {
                    backpack.was_read(time, value, board);
                }
            }
            (I2cEvent::Byte { value, .. }, Role::Light { is_read }) => match &mut self.light {
                Some(light) if is_read => light.step(),
                Some(light) => {
                    light.write(value);
                    board.recording.light_set(time, light.levels() != [0; 3]);
                }
                None => {}
            },
            (I2cEvent::Byte { ack: false, .. }, Role::Receiver) => {
                board
                    .inspector
                    .i2c
                    .unanswered(time, self.address, self.address);
            }
            (I2cEvent::Byte { value, .. }, Role::Receiver) => {
                self.judge(pace, board);
                self.receive(time, value, board);
            }
        }
    }

    fn addressed(&mut self, time: Time, address: u8, read: bool, ack: bool, board: &mut Board) {
        self.role = if ack {
            self.role_at(address, read)
        } else {
            Role::Bystander
        };
        self.light.iter_mut().for_each(Light::start);
        let inspector = &mut board.inspector;
        if !read && !ack {
            inspector.i2c.unanswered(time, address, self.address);
        }
        if !ack && board.settings.is_alone && address != self.address {
            inspector.i2c.unanswered_anywhere(time, address);
        }
        inspector.i2c.answered |= self.role == Role::Transmitter && board.settings.is_alone;
        if self.role == Role::Receiver {
            inspector.i2c.begin_write();
            self.control.start();
            match &mut self.backpack {
                Some(backpack) => backpack.expander.start(),
                None => inspector.begin_transfer(true),
            }
        }
    }

    fn receive(&mut self, time: Time, byte: u8, board: &mut Board) {
        if let Some(backpack) = &mut self.backpack {
            let watch = &mut board.inspector.i2c;
            watch.backpack_byte(time, byte, backpack.wiring);
            backpack.write(time, byte, board);
        } else if let Some((rs, byte)) = self.control.write(byte) {
            board.strobe(0, Strobe::write(time, rs, byte));
        } else if !ControlBytes::is_control(byte) {
            board.inspector.i2c.bad_control_byte(time, byte);
        }
    }

    /// Holds a byte for the controller to its limits. Expanders are left alone: the PCF8574 is rated
    /// for 100 kHz, and is commonly run at 400.
    fn judge(&self, pace: Pace, board: &mut Board) {
        if self.role != Role::Receiver || self.backpack.is_some() {
            return;
        }
        let timing = board.module.controller().i2c_timing(board.module.supply());
        let pins = Pins::of(&[Pin::Scl, Pin::Sda]);
        for (limit, ns, span) in [
            (Limit::SclPeriod, timing.clock_period_ns, pace.period),
            (Limit::SdaSetup, timing.data_setup_ns, pace.setup),
        ] {
            if let Some((from, to)) = span {
                board
                    .inspector
                    .judge
                    .measure(limit, ns, Some(from), to, pins);
            }
        }
    }
}
