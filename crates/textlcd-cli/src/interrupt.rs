//! Leaving cleanly on a signal.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    thread,
    time::Duration,
};

use anyhow::{Context, Result};
use signal_hook::{consts, flag};

#[cfg(unix)]
const SIGNALS: [i32; 3] = [consts::SIGINT, consts::SIGTERM, consts::SIGHUP];
#[cfg(not(unix))]
const SIGNALS: [i32; 2] = [consts::SIGINT, consts::SIGTERM];

/// The longest sleep between looks for a signal.
const NAP: Duration = Duration::from_millis(100);

#[derive(Debug)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// From now on the first signal only asks the program to stop. A second one ends it at once.
    pub fn catch() -> Result<Self> {
        let come = Arc::new(AtomicBool::new(false));
        for signal in SIGNALS {
            flag::register_conditional_default(signal, Arc::clone(&come))
                .and_then(|_| flag::register(signal, Arc::clone(&come)))
                .context("cannot catch signals")?;
        }
        Ok(Self(come))
    }

    /// Sleeps, unless a signal comes first.
    pub fn sleep(&self, mut time: Duration) {
        while !time.is_zero() && !self.has_come() {
            thread::sleep(time.min(NAP));
            time = time.saturating_sub(NAP);
        }
    }

    pub fn has_come(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
