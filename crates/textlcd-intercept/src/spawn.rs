//! Starting the child, and getting the listener back from it.

use std::{
    io::{self, IoSlice, IoSliceMut},
    mem::MaybeUninit,
    os::{
        fd::{AsFd, OwnedFd},
        unix::{net::UnixStream, process::CommandExt},
    },
    process::{Child, Command},
    sync::mpsc,
    thread,
    time::Duration,
};

use libc::c_long;
use rustix::{
    net::{
        RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer,
        SendAncillaryMessage, SendFlags,
    },
    process::Signal,
};

use crate::{Listener, filter};

/// Why a child could not be started.
#[derive(Debug)]
pub enum SpawnError {
    /// The kernel, or a container around this process, does not allow the interception.
    Forbidden(io::Error),
    /// The program itself cannot be run.
    Program(io::Error),
}

/// Starts a program that is stopped at each of `calls`, which may not include `sendmsg` or `execve`.
/// It is killed if this process dies, or drops the listener.
pub fn spawn(mut command: Command, calls: &[c_long]) -> Result<(Listener, Child), SpawnError> {
    let (ours, theirs) = UnixStream::pair().map_err(SpawnError::Program)?;
    let steps = filter::stopping(calls);
    let prepare = move || {
        // The first byte tells the parent that any error is from here, and not from the program's name.
        rustix::io::write(&theirs, &[0])?;
        rustix::process::set_parent_process_death_signal(Some(Signal::KILL))?;
        send(&theirs, &filter::install(&steps)?)
    };
    // SAFETY: between fork and exec this only makes system calls. It takes no lock and no memory.
    unsafe { command.pre_exec(prepare) };

    // The death signal follows the thread that forks, so that one lives as long as the listener.
    let ((started, outcome), (keeps_alive, dropped)) = (mpsc::channel(), mpsc::channel::<()>());
    thread::spawn(move || {
        let child = command.spawn();
        drop(command);
        let _ = started.send(child);
        let _ = dropped.recv();
    });
    let outcome_now = || {
        outcome
            .recv()
            .unwrap_or_else(|error| Err(io::Error::other(error)))
    };
    let has_begun = rustix::io::read(&ours, &mut [0]) == Ok(1);
    let Some(fd) = receive(&ours) else {
        let error = outcome_now().err().unwrap_or(io::ErrorKind::Other.into());
        return Err(if has_begun {
            SpawnError::Forbidden(error)
        } else {
            SpawnError::Program(error)
        });
    };
    let mut listener = Listener::new(fd, keeps_alive);
    // A child that cannot exec says so with a write, and `spawn` waits for that.
    let child = loop {
        if let Ok(child) = outcome.try_recv() {
            break child;
        }
        match listener.next_within(Duration::from_millis(1)) {
            Some(call) if call.number() == Some(libc::SYS_write) => call.proceed(),
            Some(call) => {
                listener.put_back(call);
                break outcome_now();
            }
            None => {}
        }
    };
    Ok((listener, child.map_err(SpawnError::Program)?))
}

fn send(socket: &UnixStream, fd: &OwnedFd) -> io::Result<()> {
    let (mut space, fds) = (
        [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))],
        [fd.as_fd()],
    );
    let mut control = SendAncillaryBuffer::new(&mut space);
    control.push(SendAncillaryMessage::ScmRights(&fds));
    rustix::net::sendmsg(
        socket,
        &[IoSlice::new(&[0])],
        &mut control,
        SendFlags::empty(),
    )?;
    Ok(())
}

fn receive(socket: &UnixStream) -> Option<OwnedFd> {
    let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(1))];
    let mut control = RecvAncillaryBuffer::new(&mut space);
    let flags = RecvFlags::CMSG_CLOEXEC;
    rustix::net::recvmsg(
        socket,
        &mut [IoSliceMut::new(&mut [0])],
        &mut control,
        flags,
    )
    .ok()?;
    control.drain().find_map(|message| match message {
        RecvAncillaryMessage::ScmRights(mut fds) => fds.next(),
        _ => None,
    })
}
