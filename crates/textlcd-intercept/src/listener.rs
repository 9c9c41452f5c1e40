//! The descriptor on which the stopped calls arrive.

use std::{
    io,
    os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd},
    sync::{Arc, mpsc::Sender},
    time::Duration,
};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::Call;

/// `SECCOMP_IOCTL_NOTIF_SET_FLAGS`, and its flag `SECCOMP_USER_NOTIF_FD_SYNC_WAKE_UP`.
const SET_FLAGS: u32 = 0x4008_2104;
const SYNC_WAKE_UP: u64 = 1;

/// Gives the calls of a child and of all that it starts. Its descriptor is readable while one waits,
/// and hangs up when all of those processes have ended.
#[derive(Debug)]
pub struct Listener {
    fd: Arc<OwnedFd>,
    early: Option<Call>,
    _keeps_child_alive: Sender<()>,
}

impl Listener {
    pub(crate) fn new(fd: OwnedFd, keeps_child_alive: Sender<()>) -> Self {
        // Since Linux 6.6 this hands the processor straight over, which is several times quicker.
        // SAFETY: the argument is a number, and no memory is touched.
        unsafe { libc::ioctl(fd.as_raw_fd(), SET_FLAGS as _, SYNC_WAKE_UP) };
        Self {
            fd: fd.into(),
            early: None,
            _keeps_child_alive: keeps_child_alive,
        }
    }

    /// The call that came while the child was being started, if one did. Answer it before any other.
    pub fn take_first(&mut self) -> Option<Call> {
        self.early.take()
    }

    /// The next call, which this waits for unless the descriptor is readable.
    ///
    /// # Errors
    ///
    /// If its process was killed or interrupted meanwhile.
    pub fn receive(&self) -> io::Result<Call> {
        let data = libc::seccomp_data {
            nr: 0,
            arch: 0,
            instruction_pointer: 0,
            args: [0; 6],
        };
        let mut notice = libc::seccomp_notif {
            id: 0,
            pid: 0,
            flags: 0,
            data,
        };
        // SAFETY: this request fills in one `seccomp_notif`, which must be zeroed.
        let result = unsafe {
            libc::ioctl(
                self.fd.as_raw_fd(),
                libc::SECCOMP_IOCTL_NOTIF_RECV,
                &raw mut notice,
            )
        };
        match result {
            0 => Ok(Call::new(self.fd.clone(), notice)),
            _ => Err(io::Error::last_os_error()),
        }
    }

    pub(crate) fn next_within(&self, time: Duration) -> Option<Call> {
        let mut files = [PollFd::new(&self.fd, PollFlags::IN)];
        poll(&mut files, Timespec::try_from(time).ok().as_ref()).ok()?;
        files[0]
            .revents()
            .contains(PollFlags::IN)
            .then(|| self.receive().ok())?
    }

    pub(crate) fn put_back(&mut self, call: Call) {
        self.early = Some(call);
    }
}

impl AsFd for Listener {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.fd.as_fd()
    }
}
