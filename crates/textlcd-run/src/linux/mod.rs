//! The run itself: the [`Kernel`] answers the program's calls, while the [`Family`] looks after its processes.

mod devices;
mod family;
mod files;
mod kernel;
mod memory;
mod open_files;
mod request;

use std::{
    process::Command,
    time::{Duration, Instant},
};

use textlcd_intercept::SpawnError;
use textlcd_sim::Bench;

use crate::{Ending, Error, Host};
use family::Family;
use kernel::Kernel;

const TICK: Duration = Duration::from_millis(30);
/// When time is up, a frame that is being drawn may take this long to finish.
const LAST_FRAME: Duration = Duration::from_secs(1);
/// A bus that has rested for this long is between two frames.
const REST: Duration = Duration::from_millis(20);
/// The time to leave after SIGTERM.
const GRACE: Duration = Duration::from_secs(1);
/// The emulator's clock has room for 106 days.
const LONGEST: Duration = Duration::from_secs(100 * 24 * 3600);

pub fn run(
    command: Command,
    bench: &Bench,
    host: &Host,
    limit: Option<Duration>,
    mut watch: impl FnMut(),
) -> Result<Ending, Error> {
    std::fs::metadata("/proc/self/fd").map_err(Error::Forbidden)?;
    let name = command.get_program().display().to_string();
    let devices = devices::Devices::new(bench, host);
    let files = files::Files::new(devices.families())?;
    Family::adopt_orphans().map_err(Error::Forbidden)?;
    let (listener, child) =
        textlcd_intercept::spawn(command, request::CALLS).map_err(|error| match error {
            SpawnError::Forbidden(cause) => Error::Forbidden(cause),
            SpawnError::Program(cause) => Error::Program { name, cause },
        })?;
    let mut family = Family::of(&child)?;
    let mut kernel = Kernel::new(listener, devices, files);

    let (start, limit) = (Instant::now(), limit.unwrap_or(LONGEST).min(LONGEST));
    while family.status().is_none() {
        let overtime = start.elapsed().checked_sub(limit);
        if overtime.is_some_and(|over| over > LAST_FRAME || kernel.devices.rest() > REST) {
            break;
        }
        let patience = if overtime.is_some() {
            REST / 4
        } else {
            TICK.min(limit.saturating_sub(start.elapsed()))
        };
        kernel.serve_for(patience)?;
        family.attend();
        watch();
    }
    kernel.devices.catch_up();
    let ending = Ending {
        display: bench.emulator(),
        status: family.status(),
        was_stopped: family.was_signalled() || family.status().is_none(),
        remarks: kernel.remarks(),
        recording: bench.finish_vcd(),
    };

    let told_at = Instant::now();
    family.ask_to_leave();
    while family.attend() && told_at.elapsed() < GRACE {
        kernel.serve_for(REST / 4)?;
    }
    Ok(ending)
}
