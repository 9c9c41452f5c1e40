//! textlcd on each bus.

use textlcd::{Bus, Config, Lcd, NativeI2c, NativeSpi, Parallel, Pcf8574, Screen};
use textlcd_sim::{Gpio, ParallelPins, Pin};

use crate::race::Job;

#[derive(Clone, Copy)]
pub enum Layer {
    Lcd,
    Screen,
}

/// Serial buses carry their clock in Hz.
#[derive(Clone, Copy)]
pub enum Wire {
    Parallel4,
    Parallel8,
    Polled4,
    Polled8,
    Pcf8574(u32),
    I2c(u32),
    Spi(u32),
}

impl Wire {
    /// The defaults, or settings that tell the driver the clock and that delays are exact.
    pub fn config(self, told: bool) -> Config {
        let config = Config::new().with_exact_delays(told);
        match self {
            Self::Pcf8574(hz) | Self::I2c(hz) | Self::Spi(hz) if told => {
                config.with_bus_clock_hz(hz)
            }
            _ => config,
        }
    }
}

pub fn drive(job: &mut Job, wire: Wire, layer: Layer, config: Config) {
    fn timed<const N: usize>(pins: ParallelPins<N>) -> Parallel<Gpio, Gpio, [Gpio; N]> {
        Parallel::new(pins.rs, pins.e, pins.data)
    }
    fn open_drain<const N: usize>(pins: ParallelPins<N>) -> Parallel<Gpio, Gpio, [Gpio; N]> {
        Parallel::new(pins.rs, pins.e, pins.data.map(|pin| pin.open_drain()))
    }
    let bench = job.bench.clone();
    let (rw, rs) = (|| bench.pin(Pin::Rw), || bench.pin(Pin::Rs));
    match wire {
        Wire::Parallel4 => on(job, layer, config, timed(bench.parallel4())),
        Wire::Parallel8 => on(job, layer, config, timed(bench.parallel8())),
        Wire::Polled4 => on(
            job,
            layer,
            config,
            open_drain(bench.parallel4()).with_rw(rw()),
        ),
        Wire::Polled8 => on(
            job,
            layer,
            config,
            open_drain(bench.parallel8()).with_rw(rw()),
        ),
        Wire::Pcf8574(hz) => on(
            job,
            layer,
            config,
            Pcf8574::new(bench.pcf8574(0x27).with_clock_hz(hz), 0x27),
        ),
        Wire::I2c(hz) => on(
            job,
            layer,
            config,
            NativeI2c::new(bench.native_i2c(0x3C).with_clock_hz(hz), 0x3C),
        ),
        Wire::Spi(hz) => on(
            job,
            layer,
            config,
            NativeSpi::new(bench.spi().with_clock_hz(hz), rs()),
        ),
    }
}

fn on(job: &mut Job, layer: Layer, config: Config, bus: impl Bus) {
    let delay = job.bench.delay();
    match layer {
        Layer::Lcd => {
            let mut lcd = Lcd::with_config(bus, delay, job.module, config).unwrap();
            job.time_each(|row, col, text| lcd.write_at(row, col, text).unwrap());
        }
        Layer::Screen => {
            let mut screen = Screen::with_config(bus, delay, job.module, config).unwrap();
            job.time(|pieces| {
                for &(row, col, text) in pieces {
                    screen.at(row, col).write_str(text).unwrap();
                }
                screen.flush().unwrap();
            });
        }
    }
}
