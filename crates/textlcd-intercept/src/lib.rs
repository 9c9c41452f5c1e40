//! Stops a child process at chosen system calls, and lets its parent answer them.
//!
//! It uses seccomp's user notification, which needs Linux 5.9 and no privilege, and which also
//! catches static programs, threads and further children. This is no sandbox: a call that is let
//! through runs with whatever its arguments are by then.
//!
//! All of textlcd's `unsafe` for this is here, behind a safe interface. On other systems and
//! processors the crate is empty.

#![cfg(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]
#![allow(unsafe_code, reason = "no safe wrapper has these calls")]
#![deny(clippy::undocumented_unsafe_blocks)]

mod call;
mod filter;
mod listener;
mod spawn;

pub use call::Call;
pub use listener::Listener;
pub use rustix::io::Errno;
pub use spawn::{SpawnError, spawn};
