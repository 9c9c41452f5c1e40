//! Runs any Linux program, unchanged and without root, with an emulated display behind the I2C, SPI
//! or GPIO device that it opens.
//!
//! ```no_run
//! use std::process::Command;
//! use textlcd_sim::{Bench, Connection, Geometry, Module, Wiring};
//!
//! let bench = Bench::new(Module::generic(Geometry::SIZE_16X2));
//! let host = textlcd_run::Host::new(Connection::Backpack { wiring: Wiring::YWROBOT, address: 0x27 });
//! let mut command = Command::new("python3");
//! command.arg("clock.py");
//!
//! let ending = textlcd_run::run(command, &bench, &host, None, || {})?;
//! println!("{}", ending.display.snapshot());
//! # Ok::<(), textlcd_run::Error>(())
//! ```
//!
//! A call's time on the bus is exact. The time between calls is the real one, which the
//! interception stretches, so a clean run does not prove a program's waits.

#[cfg(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]
mod linux;

use std::{io, process::Command, time::Duration};

use textlcd_sim::{Bench, Connection, Emulator, Pin};

/// The computer that the program takes itself to be running on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Host {
    /// What is between its bus and the display.
    pub connection: Connection,
    /// The line of `/dev/gpiochip0` that each pin is wired to.
    pub lines: Vec<(Pin, u32)>,
    /// The clock of I2C, and that of SPI until the program sets one. By default they are 100 and 500 kHz.
    pub clock_hz: Option<u32>,
    /// Whether the display becomes an ST7032 if the program sends that chip's start-up.
    pub controller_is_assumed: bool,
}

impl Host {
    /// The lines of its GPIO chip, as on a Raspberry Pi.
    pub const LINES: u32 = 54;

    /// One with no GPIO line wired.
    pub fn new(connection: Connection) -> Self {
        Self {
            connection,
            lines: Vec::new(),
            clock_hz: None,
            controller_is_assumed: false,
        }
    }
}

/// How a run ended.
#[derive(Debug)]
#[non_exhaustive]
pub struct Ending {
    /// The display at that moment.
    pub display: Emulator,
    /// The program's exit status, or 128 and the signal that killed it. `None` if its time ran out.
    pub status: Option<u8>,
    /// Whether it was told to stop from outside, so that its status is no failure of its own.
    pub was_stopped: bool,
    /// What the program did that missed the display, and what to do about that.
    pub remarks: Vec<String>,
    /// The first error in writing the bench's recording, which has been ended.
    pub recording: io::Result<()>,
}

/// Why a program could not be run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system or the processor is another.
    #[error(
        "this needs 64-bit Linux on x86-64 or Arm, and here is {} on {}",
        std::env::consts::OS,
        std::env::consts::ARCH
    )]
    Unsupported,
    /// The interception is not allowed.
    #[error(
        "the system does not let textlcd catch a program's system calls ({0})\nThat takes seccomp with user notification, /proc, and the right to read a child's memory: Linux 5.9 or later, outside sandboxes such as gVisor, qemu-user or another `textlcd run`."
    )]
    Forbidden(io::Error),
    /// The program cannot be started.
    #[error("cannot start {name}: {cause}")]
    Program {
        /// Its name.
        name: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The program, or one that it started, is for a 32-bit processor.
    #[error("a 32-bit program was started, and only 64-bit ones can be served")]
    Foreign,
    /// A file or a socket of our own could not be made.
    #[error("cannot set up the emulated devices")]
    Setup(#[from] io::Error),
}

/// Wires the bench as `host` says, and runs a program on it until that ends or `limit` has passed.
/// `watch` is called some thirty times a second meanwhile.
///
/// This is for a process that does nothing else: it passes its signals on to the program, and
/// ends and reaps every child that it has.
///
/// # Errors
///
/// If the program cannot be started, or its calls cannot be caught.
#[cfg_attr(
    not(all(
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "aarch64")
    )),
    allow(unused_variables)
)]
pub fn run(
    command: Command,
    bench: &Bench,
    host: &Host,
    limit: Option<Duration>,
    watch: impl FnMut(),
) -> Result<Ending, Error> {
    #[cfg(all(
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "aarch64")
    ))]
    return linux::run(command, bench, host, limit, watch);
    #[allow(unreachable_code)]
    Err(Error::Unsupported)
}
