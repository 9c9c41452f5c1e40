//! One stopped call, and the memory of the process that made it.

use std::{
    io,
    os::fd::{AsRawFd, BorrowedFd, OwnedFd},
    sync::Arc,
};

use libc::{c_long, iovec};

use crate::{Errno, filter::NATIVE};

/// The numbers of the x32 ABI begin here.
const FIRST_FOREIGN_NUMBER: i32 = 0x4000_0000;

/// A system call that waits for [`proceed`](Self::proceed) or [`finish`](Self::finish).
///
/// Its arguments are whatever the program chose. A bad address gives `EFAULT`, and a process whose
/// memory is closed to this one gives `EPERM`.
#[derive(Debug)]
#[must_use = "the program waits for an answer"]
pub struct Call {
    listener: Arc<OwnedFd>,
    id: u64,
    number: Option<c_long>,
    /// The thread that made it.
    pub thread: u32,
    /// The six registers of its arguments.
    pub args: [u64; 6],
}

impl Call {
    pub(crate) fn new(listener: Arc<OwnedFd>, notice: libc::seccomp_notif) -> Self {
        let is_native = notice.data.arch == NATIVE && notice.data.nr < FIRST_FOREIGN_NUMBER;
        Self {
            listener,
            id: notice.id,
            number: is_native.then_some(notice.data.nr.into()),
            thread: notice.pid,
            args: notice.data.args,
        }
    }

    /// Which call it is, or `None` if the program is for another kind of processor.
    pub fn number(&self) -> Option<c_long> {
        self.number
    }

    /// Fills `buffer` from the program's memory.
    pub fn read(&self, address: u64, buffer: &mut [u8]) -> Result<(), Errno> {
        let (ours, theirs) = (
            span(buffer.as_mut_ptr() as u64, buffer.len()),
            span(address, buffer.len()),
        );
        // SAFETY: only `buffer` is written here. The kernel checks the other process's address.
        let count = unsafe { libc::process_vm_readv(self.thread as i32, &ours, 1, &theirs, 1, 0) };
        whole(count, buffer.len())
    }

    /// Copies `bytes` into the program's memory.
    pub fn write(&self, address: u64, bytes: &[u8]) -> Result<(), Errno> {
        // A thread that was killed meanwhile may have left its number to another.
        // SAFETY: this request reads one `u64`.
        if unsafe { self.ioctl(libc::SECCOMP_IOCTL_NOTIF_ID_VALID, &self.id) } != 0 {
            return Err(Errno::SRCH);
        }
        let (ours, theirs) = (
            span(bytes.as_ptr() as u64, bytes.len()),
            span(address, bytes.len()),
        );
        // SAFETY: only `bytes` is read here. The thread belongs to a child, so its memory is not ours.
        let count = unsafe { libc::process_vm_writev(self.thread as i32, &ours, 1, &theirs, 1, 0) };
        whole(count, bytes.len())
    }

    /// Gives the program a copy of a descriptor, and returns the number that it has there.
    pub fn give(&self, fd: BorrowedFd<'_>, closes_on_exec: bool) -> Result<i32, Errno> {
        let request = libc::seccomp_notif_addfd {
            id: self.id,
            flags: 0,
            srcfd: fd.as_raw_fd() as u32,
            newfd: 0,
            newfd_flags: if closes_on_exec {
                libc::O_CLOEXEC as u32
            } else {
                0
            },
        };
        // SAFETY: this request reads one `seccomp_notif_addfd`.
        match unsafe { self.ioctl(libc::SECCOMP_IOCTL_NOTIF_ADDFD, &request) } {
            ..0 => Err(last_error()),
            number => Ok(number),
        }
    }

    /// Lets the kernel carry the call out.
    pub fn proceed(self) {
        self.answer(0, 0, libc::SECCOMP_USER_NOTIF_FLAG_CONTINUE as u32);
    }

    /// Ends the call with a result of ours.
    pub fn finish(self, result: Result<u64, Errno>) {
        match result {
            Ok(value) => self.answer(value as i64, 0, 0),
            Err(errno) => self.answer(0, -errno.raw_os_error(), 0),
        }
    }

    /// This fails only where nobody waits for the answer any more.
    fn answer(self, val: i64, error: i32, flags: u32) {
        let answer = libc::seccomp_notif_resp {
            id: self.id,
            val,
            error,
            flags,
        };
        // SAFETY: this request reads one `seccomp_notif_resp`.
        while unsafe { self.ioctl(libc::SECCOMP_IOCTL_NOTIF_SEND, &answer) } != 0
            && last_error() == Errno::INTR
        {}
    }

    /// # Safety
    ///
    /// `request` reads one `T`, and writes nothing.
    unsafe fn ioctl<T>(&self, request: libc::Ioctl, argument: &T) -> i32 {
        // SAFETY: the caller vouches for the request.
        unsafe {
            libc::ioctl(
                self.listener.as_raw_fd(),
                request,
                std::ptr::from_ref(argument),
            )
        }
    }
}

fn span(address: u64, iov_len: usize) -> iovec {
    iovec {
        iov_base: address as *mut _,
        iov_len,
    }
}

fn whole(count: isize, wanted: usize) -> Result<(), Errno> {
    match usize::try_from(count) {
        Ok(count) if count == wanted => Ok(()),
        Ok(_) => Err(Errno::FAULT),
        Err(_) => Err(last_error()),
    }
}

fn last_error() -> Errno {
    Errno::from_io_error(&io::Error::last_os_error()).unwrap_or(Errno::IO)
}
