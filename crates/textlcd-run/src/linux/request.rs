//! The system calls that can reach a device, with the differences between their forms taken out.

use libc::c_long;
use textlcd_intercept::Call;

use super::memory::Block;

pub const CALLS: &[c_long] = &[
    libc::SYS_read,
    libc::SYS_write,
    libc::SYS_readv,
    libc::SYS_writev,
    libc::SYS_ioctl,
    libc::SYS_flock,
    libc::SYS_getdents64,
    libc::SYS_openat,
    libc::SYS_openat2,
    libc::SYS_fstat,
    libc::SYS_newfstatat,
    libc::SYS_statx,
    libc::SYS_faccessat,
    libc::SYS_faccessat2,
    libc::SYS_readlinkat,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_open,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_creat,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_stat,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_lstat,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_access,
    #[cfg(target_arch = "x86_64")]
    libc::SYS_readlink,
];

pub enum Request {
    /// Something for the file whose name is at an address, counted from a folder's descriptor.
    Named {
        folder: i32,
        name: u64,
        follows_link: bool,
        action: Action,
    },
    /// Something for an open file.
    Open(i32, Operation),
}

#[derive(Clone, Copy)]
pub enum Action {
    Open { flags: i32 },
    Stat(StatBuffer),
    Access { mode: i32 },
    ReadLink(Buffer),
}

#[derive(Clone, Copy)]
pub enum Operation {
    Ioctl(u32),
    Read(Buffers),
    Write(Buffers),
    Lock(i32),
    Stat(StatBuffer),
    List(Buffer),
}

#[derive(Clone, Copy)]
pub struct Buffer {
    pub address: u64,
    pub len: u64,
}

#[derive(Clone, Copy)]
pub enum Buffers {
    One(Buffer),
    /// An array of `iovec`, with its length counted in those.
    Listed(Buffer),
}

#[derive(Clone, Copy)]
pub enum StatBuffer {
    Stat(u64),
    Statx(u64),
}

impl Request {
    /// `None` for a call that the kernel is about to refuse anyway.
    pub fn of(call: &Call, number: c_long) -> Option<Self> {
        use StatBuffer::{Stat, Statx};
        let [a, b, c, d, e, _] = call.args;
        let buffer = |address, len| Buffer { address, len };
        let on_fd = |operation| Self::Open(a as i32, operation);
        let named = |folder: u64, name, flags: u64, action| Self::Named {
            folder: folder as i32,
            name,
            follows_link: flags as i32 & libc::AT_SYMLINK_NOFOLLOW == 0,
            action,
        };
        let open = |folder: u64, name, flags: i32| Self::Named {
            folder: folder as i32,
            name,
            follows_link: flags & libc::O_NOFOLLOW == 0,
            action: Action::Open { flags },
        };
        let no_follow = libc::AT_SYMLINK_NOFOLLOW as u64;
        #[cfg(target_arch = "x86_64")]
        let here = libc::AT_FDCWD as u64;
        Some(match number {
            libc::SYS_read => on_fd(Operation::Read(Buffers::One(buffer(b, c)))),
            libc::SYS_write => on_fd(Operation::Write(Buffers::One(buffer(b, c)))),
            libc::SYS_readv => on_fd(Operation::Read(Buffers::Listed(buffer(b, c)))),
            libc::SYS_writev => on_fd(Operation::Write(Buffers::Listed(buffer(b, c)))),
            libc::SYS_ioctl => on_fd(Operation::Ioctl(b as u32)),
            libc::SYS_flock => on_fd(Operation::Lock(b as i32)),
            libc::SYS_getdents64 => on_fd(Operation::List(buffer(b, c))),
            libc::SYS_fstat => on_fd(Operation::Stat(Stat(b))),
            libc::SYS_openat => open(a, b, c as i32),
            libc::SYS_openat2 => open(a, b, Block::read(call, c, 8).ok()?.u64(0) as i32),
            libc::SYS_newfstatat => named(a, b, d, Action::Stat(Stat(c))),
            libc::SYS_statx => named(a, b, c, Action::Stat(Statx(e))),
            libc::SYS_faccessat => named(a, b, 0, Action::Access { mode: c as i32 }),
            libc::SYS_faccessat2 => named(a, b, d, Action::Access { mode: c as i32 }),
            libc::SYS_readlinkat => named(a, b, no_follow, Action::ReadLink(buffer(c, d))),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_open => open(here, a, b as i32),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_creat => open(here, a, libc::O_CREAT | libc::O_WRONLY),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_stat => named(here, a, 0, Action::Stat(Stat(b))),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_lstat => named(here, a, no_follow, Action::Stat(Stat(b))),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_access => named(here, a, 0, Action::Access { mode: b as i32 }),
            #[cfg(target_arch = "x86_64")]
            libc::SYS_readlink => named(here, a, no_follow, Action::ReadLink(buffer(b, c))),
            _ => return None,
        })
    }
}
