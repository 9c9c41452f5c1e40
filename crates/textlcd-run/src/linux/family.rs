//! The program's processes: passing signals on to them, and leaving none behind.

use std::{fs, io, process::Child, thread, time::Duration};

use rustix::{
    io::Errno,
    process::{Pid, Signal, WaitOptions, getpid, kill_process, set_child_subreaper, wait},
};
use signal_hook::iterator::{SignalsInfo, exfiltrator::WithRawSiginfo};

const STOPPING: [i32; 4] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT];
const OTHERS: [i32; 3] = [libc::SIGUSR1, libc::SIGUSR2, libc::SIGALRM];

/// Dropping it kills every process that is left.
pub struct Family {
    head: Pid,
    status: Option<u8>,
    signals: SignalsInfo<WithRawSiginfo>,
    was_signalled: bool,
}

impl Family {
    /// A daemon then stays a descendant, so that it can be read and ended.
    pub fn adopt_orphans() -> io::Result<()> {
        Ok(set_child_subreaper(Some(getpid()))?)
    }

    /// Signals are caught only from now on, so that the child has inherited what was ignored.
    pub fn of(child: &Child) -> io::Result<Self> {
        Ok(Self {
            head: Pid::from_child(child),
            status: None,
            signals: SignalsInfo::new(STOPPING.iter().chain(&OTHERS))?,
            was_signalled: false,
        })
    }

    /// How the program itself has ended, if it has.
    pub fn status(&self) -> Option<u8> {
        self.status
    }

    pub fn was_signalled(&self) -> bool {
        self.was_signalled
    }

    /// Passes signals on and reaps those who have ended. Returns whether any are left.
    pub fn attend(&mut self) -> bool {
        let are_left = loop {
            match wait(WaitOptions::NOHANG) {
                Ok(Some((pid, status))) if pid == self.head => {
                    let by_signal = status.terminating_signal().map(|signal| 128 + signal);
                    self.status = status
                        .exit_status()
                        .or(by_signal)
                        .map(|status| status as u8);
                }
                Ok(Some(_)) | Err(Errno::INTR) => {}
                Ok(None) => break true,
                Err(_) => break false,
            }
        };
        for info in self.signals.pending() {
            self.was_signalled |= STOPPING.contains(&info.si_signo);
            // A terminal's keys have reached the program already. Its hang-up may reach only us.
            let has_it = info.si_code == libc::SI_KERNEL
                && [libc::SIGINT, libc::SIGQUIT].contains(&info.si_signo);
            if let Some(signal) =
                Signal::from_named_raw(info.si_signo).filter(|_| !has_it && self.status.is_none())
            {
                let _ = kill_process(self.head, signal);
            }
        }
        are_left
    }

    pub fn ask_to_leave(&mut self) {
        if self.attend() {
            tell_all(Signal::TERM);
            tell_all(Signal::CONT);
        }
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        while self.attend() && tell_all(Signal::KILL) {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

/// Signals every descendant, and returns whether that reached any.
fn tell_all(signal: Signal) -> bool {
    let with_parent = |entry: fs::DirEntry| {
        let pid: i32 = entry.file_name().to_str()?.parse().ok()?;
        let stat = fs::read(entry.path().join("stat")).ok()?;
        // The name before these fields may hold any byte.
        let fields = str::from_utf8(stat.rsplit(|&byte| byte == b')').next()?).ok()?;
        Some((pid, fields.split_whitespace().nth(1)?.parse::<i32>().ok()?))
    };
    let mut others = Vec::from_iter(
        fs::read_dir("/proc")
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(with_parent),
    );
    let (mut parents, mut has_reached) = (vec![getpid().as_raw_pid()], false);
    while let Some(parent) = parents.pop() {
        for (child, _) in others.extract_if(.., |process| process.1 == parent) {
            has_reached |=
                Pid::from_raw(child).is_some_and(|pid| kill_process(pid, signal).is_ok());
            parents.push(child);
        }
    }
    has_reached
}
