//! The emulator behind embedded-hal's traits, on a virtual clock.

mod assert;
mod counters;
mod delay;
mod fault;
mod gpio;
mod i2c;
mod spi;
mod station;
mod task;
mod vcd;
mod world;

use std::io::{self, BufWriter, Write};

pub use counters::Counters;
pub use delay::Delay;
pub use fault::{BusError, Fault, When};
pub use gpio::{Gpio, InfallibleGpio, ParallelPins};
pub use i2c::{I2cBus, Transaction};
pub use spi::{SpiBus, SpiDevice};
use station::Station;
pub use task::block_on;
use textlcd_spec::{Module, Port, Wiring};
use vcd::{Recorder, Sink};
use world::Shared;

use crate::{
    Connection, Diagnosis, Emulator, Event, Finding, Margin, Pin, Settings, Snapshot, Time,
};

/// A module on a desk, with a host's pins, buses and delay for any embedded-hal 1.0 driver.
///
/// Everything that a driver does becomes edges on wires, in virtual time. Asking for a bus wires
/// the module to it; asking for the same bus again is a reset of the host, and the module keeps
/// its state. Another bus or address replaces the module: for two, see [`beside`](Self::beside).
/// A clone is another handle on the same bench.
///
/// See the [crate's first page](crate) for an example.
#[derive(Clone, Debug)]
pub struct Bench {
    world: Shared,
    station: usize,
}

/// Setting up.
impl Bench {
    /// A typical module that got power long ago.
    pub fn new(module: Module) -> Self {
        Self::with_settings(module, Settings::default())
    }

    /// A module with a chosen oscillator, power-on time or start state. The clock starts at zero.
    pub fn with_settings(module: Module, settings: Settings) -> Self {
        Self::join(Shared::default(), module, settings)
    }

    /// Another display with the same settings, clock and I2C bus, and its own pins and SPI.
    #[must_use]
    pub fn beside(&self, module: Module) -> Self {
        let settings = self.with_station(|station, _| station.settings);
        Self::join(self.world.clone(), module, settings)
    }

    /// Makes each write or read of a pin take this long. By default pins switch in no time.
    pub fn set_pin_time(&self, time: Time) {
        self.world.lock().pin_time = time.max(Time::ZERO);
    }

    fn join(world: Shared, module: Module, settings: Settings) -> Self {
        let station = {
            let world = &mut *world.lock();
            let station = Station::new(module, settings, world.now);
            world.stations.push(station);
            world.stations.len() - 1
        };
        Self { world, station }
    }

    fn with_station<T>(&self, action: impl FnOnce(&mut Station, Time) -> T) -> T {
        let world = &mut *self.world.lock();
        action(&mut world.stations[self.station], world.now)
    }

    fn with_emulator<T>(&self, action: impl FnOnce(&mut Emulator) -> T) -> T {
        self.with_station(|station, now| {
            station.emulator.advance(now);
            action(&mut station.emulator)
        })
    }
}

/// What a driver needs.
impl Bench {
    /// Wires RS, E and DB4 to DB7. R/W is grounded unless you take its [`pin`](Self::pin).
    pub fn parallel4(&self) -> ParallelPins<4> {
        self.parallel(Connection::Parallel4, [Pin::D4, Pin::D5, Pin::D6, Pin::D7])
    }

    /// Wires RS, E and DB0 to DB7. R/W is grounded unless you take its [`pin`](Self::pin).
    pub fn parallel8(&self) -> ParallelPins<8> {
        self.parallel(Connection::Parallel8, Pin::DATA)
    }

    /// Fits the usual PCF8574 backpack at a 7-bit address.
    pub fn pcf8574(&self, address: u8) -> I2cBus {
        self.backpack(Wiring::YWROBOT, address)
    }

    /// Fits any I2C backpack at a 7-bit address.
    pub fn backpack(&self, wiring: Wiring, address: u8) -> I2cBus {
        self.connect(Connection::Backpack { wiring, address });
        self.i2c()
    }

    /// Wires the controller's own I2C port at a 7-bit address, and any chip for its light.
    ///
    /// # Panics
    ///
    /// If the module is a named part whose controller has no such port.
    #[track_caller]
    pub fn native_i2c(&self, address: u8) -> I2cBus {
        self.require(Port::I2c);
        self.connect(Connection::I2c { address });
        self.i2c()
    }

    /// The I2C bus, with whatever is on it already.
    pub fn i2c(&self) -> I2cBus {
        I2cBus::new(self.world.clone())
    }

    /// Wires the controller's SPI port. RS is a [`pin`](Self::pin).
    ///
    /// # Panics
    ///
    /// If the module is a named part whose controller has no such port.
    #[track_caller]
    pub fn spi(&self) -> SpiDevice {
        self.require(Port::Spi);
        self.connect(Connection::Spi);
        SpiDevice::new(self.world.clone(), self.station)
    }

    /// Fits a 74HC595 backpack, with chip select as its latch.
    pub fn shift_register(&self, wiring: Wiring) -> SpiDevice {
        self.connect(Connection::Backpack { wiring, address: 0 });
        SpiDevice::new(self.world.clone(), self.station)
    }

    /// One more of the host's pins, such as R/W, E2, the backlight, or RS and CSB beside SPI.
    pub fn pin(&self, pin: Pin) -> Gpio {
        let high = self.with_station(|station, _| station.hand_out(pin));
        Gpio::new(self.world.clone(), self.station, pin, high)
    }

    /// An exact delay.
    pub fn delay(&self) -> Delay {
        Delay::new(self.world.clone())
    }

    #[track_caller]
    fn require(&self, port: Port) {
        let module = self.with_emulator(|emulator| emulator.module());
        if let Some(part) = module
            .part_number()
            .filter(|_| !module.controller().has_port(port))
        {
            let (has, wanted) = (module.port().name(), port.name());
            panic!(
                "the {part} has the port {has}, not {wanted}; for a variant, use `with_port(Port::{port:?})`"
            );
        }
    }

    /// Wires the module in any way, for a host that then takes its pins one by one.
    #[doc(hidden)]
    pub fn connect(&self, connection: Connection) {
        self.with_station(|station, now| station.connect(connection, now));
    }

    fn parallel<const N: usize>(&self, connection: Connection, data: [Pin; N]) -> ParallelPins<N> {
        self.connect(connection);
        ParallelPins {
            rs: self.pin(Pin::Rs),
            e: self.pin(Pin::E),
            data: data.map(|pin| self.pin(pin)),
        }
    }
}

/// Looking at the module.
impl Bench {
    /// The virtual clock.
    pub fn now(&self) -> Time {
        self.world.lock().now
    }

    /// Lets time pass.
    pub fn wait(&self, time: Time) {
        self.world.lock().now += time.max(Time::ZERO);
    }

    /// What the module shows now.
    pub fn snapshot(&self) -> Snapshot {
        self.with_emulator(|emulator| emulator.snapshot())
    }

    /// One finding for each rule that was broken, with causes before consequences.
    pub fn findings(&self) -> Vec<Finding> {
        self.with_emulator(|emulator| emulator.findings())
    }

    /// Why the display shows something else than the program means, and what that is. It is a
    /// guess at intent, so no assertion fails because of it.
    pub fn diagnosis(&self) -> Diagnosis {
        self.with_emulator(|emulator| emulator.diagnosis())
    }

    /// Forgets the findings, causes and margins so far, such as those that an injected fault caused.
    pub fn clear_findings(&self) {
        self.with_emulator(|emulator| emulator.board.forget());
    }

    /// The closest that the driver came to each timing limit that it tried.
    pub fn margins(&self) -> Vec<Margin> {
        self.with_emulator(|emulator| emulator.margins())
    }

    /// What the controller did since the last call: at most the latest 65,536 events.
    pub fn take_events(&self) -> Vec<Event> {
        self.with_emulator(Emulator::take_events)
    }

    /// A copy of the module as it is now.
    #[doc(hidden)]
    pub fn emulator(&self) -> Emulator {
        self.with_emulator(|emulator| emulator.clone())
    }

    /// See [`Emulator::recognise_st7032`].
    #[doc(hidden)]
    pub fn recognise_st7032(&self) {
        self.with_station(|station, _| station.emulator.recognise_st7032());
    }

    /// The time, bytes and strobes spent so far.
    pub fn counters(&self) -> Counters {
        self.world.lock().counters(self.station)
    }
}

/// Faults.
impl Bench {
    /// Makes something go wrong now.
    pub fn inject(&self, fault: Fault) {
        self.world.lock().inject(self.station, fault);
    }

    /// Makes something go wrong later, at the same point in every run.
    pub fn inject_at(&self, when: When, fault: Fault) {
        self.world.lock().plan(self.station, when, fault);
    }

    /// How many faults have yet to strike. A sweep can stop at the first position where one is
    /// left over.
    pub fn pending_faults(&self) -> usize {
        self.world.lock().pending_faults(self.station)
    }

    /// Frees what is stuck, plugs the cable back in, and cancels the faults that are pending.
    pub fn clear_faults(&self) {
        self.world.lock().clear_faults(self.station);
    }
}

/// Recording the wires.
impl Bench {
    /// Streams the wires from now on to `out` as a VCD file, with a one-bit signal for each pin
    /// that is wired by the first edge. End it with [`finish_vcd`](Self::finish_vcd).
    pub fn record_vcd(&self, out: impl Write + Send + 'static) {
        self.record_to(Sink::Stream(BufWriter::new(Box::new(out))));
    }

    /// Ends a recording.
    ///
    /// # Errors
    ///
    /// The first error that writing it met.
    pub fn finish_vcd(&self) -> io::Result<()> {
        self.with_station(|station, now| {
            let pins = station.recorded_pins();
            let recorder = station.recorder.take();
            recorder.map_or(Ok(()), |mut recorder| recorder.flush(now, pins))
        })
    }

    /// Records the wires from now on in memory, for [`vcd`](Self::vcd).
    pub fn record(&self) {
        self.record_to(Sink::Memory(Vec::new()));
    }

    /// The VCD file that [`record`](Self::record) has made so far, or nothing without that call.
    pub fn vcd(&self) -> String {
        self.with_station(|station, now| {
            let pins = station.recorded_pins();
            let recorder = station.recorder.as_mut();
            recorder.map_or_else(String::new, |recorder| recorder.text(now, pins))
        })
    }

    fn record_to(&self, sink: Sink) {
        self.with_station(|station, now| {
            station.recorder = Some(Recorder::new(sink, now, station.wires(now)));
        });
    }
}
