//! The program by which the kernel chooses the calls to stop.

use std::{
    io,
    mem::offset_of,
    os::fd::{FromRawFd, OwnedFd},
};

use libc::{
    BPF_ABS, BPF_JEQ, BPF_JMP, BPF_K, BPF_LD, BPF_RET, BPF_W, c_long, seccomp_data, sock_filter,
};

/// `AUDIT_ARCH_X86_64` or `AUDIT_ARCH_AARCH64`, from linux/audit.h.
pub const NATIVE: u32 = if cfg!(target_arch = "x86_64") {
    0xC000_003E
} else {
    0xC000_00B7
};

/// Stops `calls`, and every call of a program for another processor, whose numbers mean other things.
pub fn stopping(calls: &[c_long]) -> Vec<sock_filter> {
    let step = |code: u32, k: u32, jt, jf| sock_filter {
        code: code as u16,
        jt,
        jf,
        k,
    };
    let load = |offset: usize| step(BPF_LD | BPF_W | BPF_ABS, offset as u32, 0, 0);
    let give = |action| step(BPF_RET | BPF_K, action, 0, 0);
    let on = |call: c_long, action| {
        [
            step(BPF_JMP | BPF_JEQ | BPF_K, call as u32, 0, 1),
            give(action),
        ]
    };
    let mut steps = vec![
        load(offset_of!(seccomp_data, arch)),
        step(BPF_JMP | BPF_JEQ | BPF_K, NATIVE, 1, 0),
        give(libc::SECCOMP_RET_USER_NOTIF),
        load(offset_of!(seccomp_data, nr)),
    ];
    steps.extend(
        calls
            .iter()
            .flat_map(|&call| on(call, libc::SECCOMP_RET_USER_NOTIF)),
    );
    // A ring would open and write files unseen. Its users fall back to plain calls.
    steps.extend(on(
        libc::SYS_io_uring_setup,
        libc::SECCOMP_RET_ERRNO | libc::ENOSYS as u32,
    ));
    steps.push(give(libc::SECCOMP_RET_ALLOW));
    steps
}

/// Filters this thread and all that it starts. It allocates nothing, so it may follow a fork.
pub fn install(steps: &[sock_filter]) -> io::Result<OwnedFd> {
    rustix::thread::set_no_new_privs(true)?;
    let program = libc::sock_fprog {
        len: steps.len() as u16,
        filter: steps.as_ptr().cast_mut(),
    };
    let install = |flags: libc::c_ulong| {
        // SAFETY: the kernel only reads `program` and the steps that it points to, during the call.
        let fd = unsafe {
            let flags = flags | libc::SECCOMP_FILTER_FLAG_NEW_LISTENER;
            libc::syscall(
                libc::SYS_seccomp,
                libc::SECCOMP_SET_MODE_FILTER,
                flags,
                &raw const program,
            )
        };
        if fd < 0 {
            return Err(io::Error::last_os_error());
        }
        // SAFETY: with that flag the result is a new descriptor, which nothing else owns.
        Ok(unsafe { OwnedFd::from_raw_fd(fd as i32) })
    };
    // Since Linux 5.19, this keeps a signal from restarting a call that has already been carried out.
    install(libc::SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV).or_else(|_| install(0))
}
