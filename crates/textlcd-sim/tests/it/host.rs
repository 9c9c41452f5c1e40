//! A host that shares no code with any driver: it puts literal bytes on pins at literal times.

use textlcd_sim::{
    Connection, Emulator, Event, EventKind, Finding, Level, Levels, Pin, Settings, Snapshot, Time,
};
use textlcd_spec::{Geometry, Module};

/// An HD44780U at 5 V.
pub const PLAIN: Module = Module::generic(Geometry::SIZE_16X2);
pub const NONE: [&str; 0] = [];
/// Longer than any instruction takes on any chip.
const LEISURE: Time = Time::from_ms(5);

pub fn ns(ns: i64) -> Time {
    Time::from_ns(ns)
}

pub fn us(us: i64) -> Time {
    Time::from_us(us)
}

pub fn rules(findings: &[Finding]) -> Vec<&'static str> {
    findings.iter().map(|found| found.rule.name()).collect()
}

pub fn rows(snapshot: &Snapshot) -> Vec<String> {
    let rows = snapshot.rows();
    rows.iter().map(|row| row.trim_end().into()).collect()
}

pub struct Host {
    pub lcd: Emulator,
    pub now: Time,
    pub levels: Levels,
    pub enable: Pin,
    /// Whether a byte is two strobes.
    pub nibbles: bool,
    /// From the latching edge of a byte's first nibble to that of its second.
    pub nibble_gap: Time,
    pub latched: Time,
    next_gap: Time,
}

impl Host {
    pub fn new(module: Module, connection: Connection, settings: Settings) -> Self {
        Self::opening(module, connection, settings, Levels::IDLE)
    }

    pub fn opening(module: Module, wires: Connection, settings: Settings, levels: Levels) -> Self {
        let mut lcd = Emulator::new(module, wires, settings);
        lcd.log_events();
        lcd.apply(Time::ZERO, levels);
        Self {
            lcd,
            now: Time::ZERO,
            levels,
            enable: Pin::E,
            nibbles: wires == Connection::Parallel4,
            nibble_gap: us(3),
            latched: Time::ZERO,
            next_gap: LEISURE,
        }
    }

    /// Eight wires, two lines, display on.
    pub fn eight_with(module: Module, settings: Settings) -> Self {
        let mut host = Self::new(module, Connection::Parallel8, settings);
        host.send(&[0x38, 0x0C]);
        host
    }

    pub fn eight() -> Self {
        Self::eight_with(PLAIN, Settings::default())
    }

    /// Four wires, not yet initialised.
    pub fn cold_four(settings: Settings) -> Self {
        Self::new(PLAIN, Connection::Parallel4, settings)
    }

    /// Four wires, two lines, display on.
    pub fn four() -> Self {
        let mut host = Self::cold_four(Settings::default());
        host.hitachi().send(&[0x28, 0x0C]);
        host
    }

    /// The 4-bit start-up of the HD44780U datasheet, at its minimum waits.
    pub fn hitachi(&mut self) -> &mut Self {
        self.nibble(0x3).after(us(4100)).nibble(0x3);
        self.after(us(100)).nibble(0x3).after(us(53)).nibble(0x2)
    }

    /// Puts the next latching edge this long after the last.
    pub fn after(&mut self, gap: Time) -> &mut Self {
        self.next_gap = gap;
        self
    }

    /// Lets time pass, and then changes pins in one instant.
    pub fn set<L: Into<Level> + Copy>(&mut self, wait: Time, changes: &[(Pin, L)]) -> &mut Self {
        for &(pin, level) in changes {
            self.levels.set(pin, level);
        }
        self.now += wait;
        self.lcd.apply(self.now, self.levels);
        self
    }

    pub fn wait(&mut self, time: Time) -> &mut Self {
        self.now += time;
        self.lcd.advance(self.now);
        self
    }

    /// One pulse that keeps every chip's pin limits.
    pub fn strobe(&mut self, rs: bool, read: bool, data: u8) -> &mut Self {
        self.latched += std::mem::replace(&mut self.next_gap, LEISURE);
        self.latched = self.latched.max(self.now + ns(1200));
        let mut pins = vec![(Pin::Rs, rs), (Pin::Rw, read)];
        pins.extend((0..8).map(|bit| (Pin::DATA[bit], data >> bit & 1 == 1)));
        self.set(self.latched - ns(600) - self.now, &pins);
        self.set(ns(100), &[(self.enable, true)]);
        self.set(ns(500), &[(self.enable, false)])
    }

    pub fn nibble(&mut self, nibble: u8) -> &mut Self {
        self.strobe(false, false, nibble << 4)
    }

    pub fn byte(&mut self, rs: bool, read: bool, byte: u8) -> &mut Self {
        if self.nibbles {
            let gap = self.nibble_gap;
            self.strobe(rs, read, byte & 0xF0).after(gap);
            return self.strobe(rs, read, byte << 4);
        }
        self.strobe(rs, read, byte)
    }

    pub fn send(&mut self, instructions: &[u8]) -> &mut Self {
        let send = |host, &byte| Self::byte(host, false, false, byte);
        instructions.iter().fold(self, send)
    }

    pub fn write(&mut self, data: impl AsRef<[u8]>) -> &mut Self {
        let write = |host, &byte| Self::byte(host, true, false, byte);
        data.as_ref().iter().fold(self, write)
    }

    /// What the model answers. The wires stay high, so that they say nothing about the flag.
    pub fn status(&mut self) -> u8 {
        self.byte(false, true, 0xFF)
            .last(EventKind::ReadStatus)
            .byte
    }

    pub fn read(&mut self) -> u8 {
        self.byte(true, true, 0xFF).last(EventKind::ReadData).byte
    }

    #[track_caller]
    pub fn last(&mut self, kind: EventKind) -> Event {
        let event = self.lcd.take_events().pop().unwrap();
        assert_eq!(event.kind, kind);
        event
    }

    pub fn snapshot(&self) -> Snapshot {
        self.lcd.snapshot()
    }

    pub fn rows(&self) -> Vec<String> {
        rows(&self.snapshot())
    }

    pub fn rules(&self) -> Vec<&'static str> {
        rules(&self.lcd.findings())
    }

    /// The one finding.
    #[track_caller]
    pub fn finding(&self) -> Finding {
        let mut findings = self.lcd.findings();
        assert_eq!(findings.len(), 1, "{findings:#?}");
        findings.remove(0)
    }
}

#[track_caller]
pub fn assert_says(finding: &Finding, phrases: &[&str]) {
    let message = finding.message();
    for phrase in phrases {
        assert!(message.contains(phrase), "{phrase:?} is not in {message:?}");
    }
}
