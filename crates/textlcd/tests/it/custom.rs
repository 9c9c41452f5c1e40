//! Boards of one's own, on the bench.

use embedded_hal::{
    digital::{OutputPin, PinState},
    spi::SpiDevice as _,
};
use textlcd::{
    AsyncBoard, Board, BusWidth, Config, Controller, CustomBus, Error, Geometry, Lcd, Levels,
    Module, SetupError,
};
use textlcd_sim::{Bench, BusError, Gpio, Pin, SpiDevice};

use crate::rig::{Call, PLAIN, Rig, TOUR, TOUR_ROWS, Wire};

/// Eight data lines, both E lines and the light, each on a pin that switches in no time.
pub struct LoosePins {
    rs: Gpio,
    enables: [Gpio; 2],
    data: [Gpio; 8],
    light: Gpio,
}

impl LoosePins {
    pub fn new(bench: &Bench) -> Self {
        let pins = bench.parallel8();
        Self {
            rs: pins.rs,
            enables: [pins.e, bench.pin(Pin::E2)],
            data: pins.data,
            light: bench.pin(Pin::Backlight),
        }
    }
}

impl Board for LoosePins {
    type Error = BusError;
    const WIDTH: BusWidth = BusWidth::Eight;
    const HAS_E2: bool = true;

    fn write(&mut self, levels: Levels) -> Result<(), BusError> {
        self.rs.set_state(levels.rs.into())?;
        self.light.set_state(levels.backlight.into())?;
        for (bit, pin) in self.data.iter_mut().enumerate() {
            pin.set_state(PinState::from(levels.data >> bit & 1 == 1))?;
        }
        self.enables[0].set_state(levels.e.into())?;
        self.enables[1].set_state(levels.e2.into())
    }
}

/// Any board, as an async one.
pub struct Awaited<B>(pub B);

impl<B: Board> AsyncBoard for Awaited<B> {
    type Error = B::Error;
    const WIDTH: BusWidth = B::WIDTH;
    const HAS_E2: bool = B::HAS_E2;

    async fn write(&mut self, levels: Levels) -> Result<(), B::Error> {
        self.0.write(levels)
    }

    async fn set_up(&mut self) -> Result<(), B::Error> {
        self.0.set_up()
    }
}

#[test]
fn the_driver_keeps_the_timing_however_quick_a_board_is() {
    for is_async in [false, true] {
        for config in [Config::new(), Config::new().with_exact_delays(true)] {
            let rig = Rig::new(Wire::CustomPins, PLAIN).config(config);
            let rig = Rig { is_async, ..rig };
            let (bench, mut lcd) = rig.start();
            lcd.calls(&TOUR);
            rig.expect(&bench, &TOUR_ROWS);
            rig.expect_no_findings(&bench);
        }
    }
}

#[test]
fn a_40x4_takes_a_board_with_an_e2() {
    let large = Module::generic(Geometry::SIZE_40X4);
    let rig = Rig::new(Wire::CustomPins, large);
    let (bench, mut lcd) = rig.start();
    lcd.call(Call::Text("a\nb\nc\nd"));
    rig.expect(&bench, &["a", "b", "c", "d"]);
    rig.expect_no_findings(&bench);

    let rig = Rig::new(Wire::CustomExample, large);
    let refusal = rig.start_on(&rig.bench()).err();
    assert_eq!(refusal, Some(Error::Setup(SetupError::NeedsE2)));
}

#[test]
fn a_port_without_an_e_sends_a_byte_for_each_strobe() {
    struct BytePort(SpiDevice, Gpio);

    impl Board for BytePort {
        type Error = BusError;
        const WIDTH: BusWidth = BusWidth::Eight;

        fn write(&mut self, levels: Levels) -> Result<(), BusError> {
            if levels.e {
                self.1.set_state(levels.rs.into())?;
                self.0.write(&[levels.data])?;
            }
            Ok(())
        }
    }

    let module = PLAIN.with_controller(Controller::Rw1063);
    let bench = Bench::new(module);
    let bus = CustomBus::new(BytePort(bench.spi(), bench.pin(Pin::Rs)));
    // The RW1063's chart for its serial ports waits 10 ms after Clear.
    let config = Config::new().with_clear_wait_us(10_000);
    let mut lcd = Lcd::with_config(bus, bench.delay(), module, config).unwrap();
    lcd.write_str("No E\nhere").unwrap();
    bench.assert_rows(["No E", "here"]);
    bench.assert_no_findings();
    assert_eq!(lcd.read_address(), Err(Error::WriteOnly));
}
