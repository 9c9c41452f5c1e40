//! The first step: finding the display in a capture.

use textlcd_sim::{Connection, Pin};
use textlcd_spec::{BacklightColour, Expander, Geometry, Glass, LightChip, Module, Port, Wiring};

use crate::{
    Capture, Channel, Error, Pins, ReadError,
    infer::{self, Opening, Verdict},
    pins::{self, Device, Request},
    tape::Tape,
};

/// A display that was found in a capture, ready to be replayed.
#[derive(Debug)]
pub struct Inference<'a> {
    pub(crate) tape: Tape<'a>,
    pub(crate) verdict: Verdict,
    pub(crate) opening: Opening,
}

impl<'a> Inference<'a> {
    /// Infers whatever `pins` leaves open, reading no more of the capture than that takes.
    ///
    /// # Errors
    ///
    /// If the file is broken, `pins` names a channel that it lacks, or it has no LCD traffic.
    pub fn new(capture: &'a Capture, pins: &Pins) -> Result<Self, Error> {
        let request = Request::new(pins, capture.channels())?;
        let watched = infer::watched(capture.channels(), &request);
        let mut tape = Tape::new(capture, &watched)?;
        let verdict = Verdict::reach(&mut tape, &watched, &request)?;
        let tape = tape.rewind(&channels_of(&verdict))?;
        Ok(Self::opened(tape, verdict)?)
    }

    /// For a bench's own recording, whose channels are named for their pins. It may have no traffic.
    ///
    /// # Errors
    ///
    /// If the file is broken.
    #[doc(hidden)]
    pub fn of_bench(capture: &'a Capture, connection: Connection) -> Result<Self, Error> {
        let named = |(index, channel): (usize, &Channel)| {
            let pin = Pin::ALL
                .iter()
                .find(|pin| pin.name() == channel.name().signal())?;
            Some((*pin, index))
        };
        let wires = capture
            .channels()
            .iter()
            .enumerate()
            .filter_map(named)
            .collect();
        let mut verdict = Verdict::known(connection, wires);
        // Only a search can tell that the traffic is for another board.
        if matches!(connection, Connection::Backpack { .. }) {
            let pins = pins::describe(&verdict.reading.hookup, capture.channels()).parse()?;
            let found = Self::new(capture, &pins).ok();
            verdict.reading.believed = found.and_then(|found| found.verdict.reading.believed);
        }
        let channels = channels_of(&verdict);
        let tape = Tape::new(capture, &channels)?.rewind(&channels)?;
        Ok(Self::opened(tape, verdict)?)
    }

    /// The same findings for another replay. The capture is read again, but not searched.
    ///
    /// # Errors
    ///
    /// If the file is broken.
    pub fn again(&self) -> Result<Self, ReadError> {
        Ok(Self {
            tape: self.tape.again(&channels_of(&self.verdict))?,
            verdict: self.verdict.clone(),
            opening: self.opening,
        })
    }

    /// Like [`again`](Self::again), with other hardware on the same channels.
    pub(crate) fn again_on(&self, connection: Connection) -> Result<Self, ReadError> {
        let mut verdict = self.verdict.clone();
        (verdict.reading.hookup.connection, verdict.reading.believed) = (connection, None);
        Self::opened(self.tape.again(&channels_of(&verdict))?, verdict)
    }

    fn opened(mut tape: Tape<'a>, verdict: Verdict) -> Result<Self, ReadError> {
        let opening = Opening::find(&mut tape, &verdict.reading)?;
        Ok(Self {
            tape,
            verdict,
            opening,
        })
    }

    /// The bus that the host speaks: `parallel4`, `parallel8`, `spi`, `i2c`, or the name of a
    /// backpack's chip.
    pub fn bus(&self) -> &'static str {
        Device::of(self.connection()).name()
    }

    /// What the host takes the display's connection to be.
    pub fn connection(&self) -> Connection {
        self.verdict.reading.hookup.connection
    }

    /// The port that the module must have. Only a backpack can answer at an address that no
    /// controller has, whatever the host sends there.
    pub fn port(&self) -> Port {
        match self.connection() {
            Connection::Spi => Port::Spi,
            Connection::I2c { address }
                if Port::I2C_ADDRESSES.contains(&address)
                    || !Expander::Pcf8574.has_address(address) =>
            {
                Port::I2c
            }
            _ => Port::Parallel,
        }
    }

    /// The likeliest module of a size: with that port, and the controller that the traffic is for.
    pub fn module(&self, geometry: Geometry) -> Module {
        let usual = Module::generic(geometry).with_port(self.port());
        let shown = self
            .opening
            .make
            .controller
            .filter(|chip| chip.has_port(self.port()));
        let controller = shown.unwrap_or(usual.controller());
        usual
            .with_controller(controller)
            .with_rom(controller.usual_rom())
    }

    /// A module with the chip for its light that answers in the capture, whatever it had before.
    pub(crate) fn with_its_light(&self, module: Module) -> Module {
        match (self.opening.make.light_chip, module.light_chip()) {
            (None, _) => module,
            (chip @ Some(LightChip::Sn3193), _) | (chip, Some(_)) => module.with_light_chip(chip),
            (chip, None) => (module.with_light_chip(chip).with_glass(Glass::FstnPositive))
                .with_backlight(Some(BacklightColour::Mixed)),
        }
    }

    /// Each pin that was captured, with its index in [`Capture::channels`].
    pub fn channels(&self) -> Vec<(Pin, usize)> {
        self.verdict.reading.hookup.wires.iter().collect()
    }

    /// All that was inferred, as text that parses to [`Pins`].
    pub fn pins(&self) -> String {
        pins::describe(&self.verdict.reading.hookup, self.tape.capture().channels())
    }

    /// Whether the capture begins after the display's initialisation.
    pub fn is_mid_stream(&self) -> bool {
        self.opening.is_mid_stream
    }

    /// What is really at the end of the wires. On I2C the module decides, not the host's belief.
    pub(crate) fn hardware(&self, module: Module) -> Connection {
        let is_serial = module.port() != Port::Parallel;
        match (self.connection(), self.verdict.reading.hookup.address()) {
            (Connection::Backpack { .. }, Some(address)) if is_serial => {
                Connection::I2c { address }
            }
            (Connection::I2c { address }, _) if !is_serial => Connection::Backpack {
                wiring: Wiring::YWROBOT,
                address,
            },
            (as_believed, _) => as_believed,
        }
    }
}

fn channels_of(verdict: &Verdict) -> Vec<usize> {
    (verdict.reading.hookup.wires.iter())
        .map(|(_, channel)| channel)
        .collect()
}
