//! One display on the bench, with the host's end of its wires.

use textlcd_spec::Module;

use super::vcd::Recorder;
use crate::{
    Connection, Counters, Emulator, Fault, Level, Levels, Pin, Settings, Time,
    board::{Damage, StuckBits},
    pins::Pins,
    port::{I2cDevice, Port},
};

pub(super) struct Station {
    pub emulator: Emulator,
    pub settings: Settings,
    /// What the host puts out, and the pins on which it does more than pull up.
    levels: Levels,
    driven: Pins,
    /// The pins that were handed out.
    wired: Pins,
    pub recorder: Option<Recorder>,
    pub plugged_in: bool,
}

impl Station {
    pub fn new(module: Module, settings: Settings, now: Time) -> Self {
        let mut station = Self {
            emulator: Emulator::new(module, Connection::native(module), settings),
            settings,
            levels: Levels::IDLE.with(Pin::Csb, true),
            driven: Pins::BYTE,
            wired: Pins::NONE,
            recorder: None,
            plugged_in: true,
        };
        station.open(now);
        station
    }

    /// Another connection is other hardware, so the module starts afresh.
    pub fn connect(&mut self, connection: Connection, now: Time) {
        if connection != self.emulator.connection() {
            let damage = std::mem::take(&mut self.emulator.board.damage);
            self.emulator = Emulator::new(self.emulator.module(), connection, self.settings);
            self.emulator.board.damage = damage;
            self.open(now);
        }
    }

    /// The host changes pins, all in one instant.
    pub fn put(&mut self, now: Time, changes: &[(Pin, Level)]) {
        for &(pin, level) in changes {
            self.levels.set(pin, level);
        }
        if self.plugged_in {
            self.emulator.drive(now, self.levels, self.driven);
        }
        self.record(now, now);
    }

    /// Notes that a pin is wired, and returns its level.
    pub fn hand_out(&mut self, pin: Pin) -> bool {
        self.wired.set(pin, true);
        self.levels.is_high(pin)
    }

    pub fn set_driven(&mut self, pin: Pin, driven: bool) {
        self.driven.set(pin, driven);
    }

    /// The host reads a pin.
    pub fn sample(&mut self, now: Time, pin: Pin) -> bool {
        // The busy flag can clear while E is high. What the host saw was on the wire just before.
        self.record(now, now - Time::from_ns(1));
        let Emulator { port, board, .. } = &mut self.emulator;
        let mut data = 0xFF;
        if let (Port::Parallel(port), true) = (port, self.plugged_in) {
            let open = board.damage.stuck_lines.apply(data);
            data = port.sample(now, board).map_or(open, |(_, data)| data);
        }
        let pulled_down = Pins::BYTE.has(pin) && data >> pin as u8 & 1 == 0;
        self.levels.is_high(pin) && !pulled_down
    }

    /// Its I2C device, if it has one and is there to answer.
    pub fn i2c(&self) -> Option<&I2cDevice> {
        match &self.emulator.port {
            Port::I2c(port) if self.plugged_in => Some(&port.device),
            _ => None,
        }
    }

    pub fn counters(&self) -> Counters {
        self.emulator.board.counters
    }

    /// Makes a fault happen. Those of the bus are not its business.
    pub fn suffer(&mut self, now: Time, fault: Fault) {
        let board = &mut self.emulator.board;
        let damage = &mut board.damage;
        match fault {
            Fault::StrayPulse { rs, data } => board.stray_pulse(now, rs, data),
            Fault::LostPulse => damage.pulses_to_lose += 1,
            Fault::Unplugged => self.plugged_in = false,
            Fault::PowerCycle => self.emulator.power_cycle(now),
            Fault::DamagedRam { address, value } => {
                for chip in &mut board.chips {
                    chip.registers.store(address, value);
                }
            }
            Fault::StuckRamBit { address, bit, high } => {
                let bits = StuckBits::default().with(bit, high);
                damage.stuck_ram.push((address, bits));
            }
            Fault::StuckBusyFlag => damage.stuck_busy_flag = true,
            Fault::StuckDataLine { bit, high } => {
                damage.stuck_lines = damage.stuck_lines.with(bit, high);
            }
            Fault::BusError | Fault::NoAck => {}
        }
    }

    pub fn clear_faults(&mut self, now: Time) {
        self.emulator.board.damage = Damage::default();
        if !std::mem::replace(&mut self.plugged_in, true) {
            self.put(now, &[]);
            self.emulator.power_cycle(now);
        }
    }

    /// The wires that a recording shows.
    pub fn recorded_pins(&self) -> Pins {
        let connection = self.emulator.connection();
        let optional = match connection {
            Connection::Parallel4 | Connection::Parallel8 => Pins::of(&[Pin::Rw, Pin::E2]),
            _ => Pins::NONE,
        };
        connection.pins() | self.wired & optional
    }

    /// What a logic analyser would see: the host's levels, and the module's during a read.
    pub fn wires(&self, now: Time) -> Levels {
        let mut levels = self.levels;
        if let (Port::Parallel(port), true) = (&self.emulator.port, self.plugged_in)
            && let Some((pins, data)) = port.output(now, &self.emulator.board)
        {
            for pin in pins.iter() {
                let level = Level::from(data >> pin as u8 & 1 == 1);
                let fought = self.driven.has(pin);
                levels.set(pin, if fought { Level::Unknown } else { level });
            }
        }
        levels
    }

    fn open(&mut self, now: Time) {
        self.emulator.log_events();
        self.put(now, &[]);
    }

    fn record(&mut self, now: Time, stamp: Time) {
        if self.recorder.is_some() {
            let (levels, pins) = (self.wires(now), self.recorded_pins());
            if let Some(recorder) = &mut self.recorder {
                recorder.record(stamp, levels, pins);
            }
        }
    }
}
