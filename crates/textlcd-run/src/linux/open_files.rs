//! The emulated files that are open. The program holds one end of a socket in the place of each, so
//! that `dup`, `fork` and `close` need no help: when the last copy goes, our end hangs up.

use std::{
    collections::BTreeMap,
    fs,
    os::{
        fd::{AsFd, OwnedFd},
        unix::fs::MetadataExt,
    },
};

use rustix::net::{AddressFamily, SocketFlags, SocketType, socketpair};
use textlcd_intercept::{Call, Errno};

use super::{devices::Handle, files::Node};

/// A socket's device and inode.
pub type Id = (u64, u64);

pub struct OpenFile {
    pub our_end: OwnedFd,
    pub node: Node,
    pub handle: Handle,
    /// `O_RDONLY`, `O_WRONLY` or `O_RDWR`.
    pub access: i32,
    /// `LOCK_SH`, `LOCK_EX` or `LOCK_UN`.
    lock: i32,
}

#[derive(Default)]
pub struct OpenFiles {
    pub files: BTreeMap<Id, OpenFile>,
    /// The calls to `flock` that wait, with their files and the locks that they want.
    waiting: Vec<(Call, Id, i32)>,
}

impl OpenFiles {
    /// Returns the descriptor that the program gets.
    pub fn open(
        &mut self,
        call: &Call,
        node: Node,
        handle: Handle,
        flags: i32,
    ) -> Result<i32, Errno> {
        let mut kind = SocketFlags::CLOEXEC;
        kind.set(SocketFlags::NONBLOCK, flags & libc::O_NONBLOCK != 0);
        let (our_end, theirs) = socketpair(AddressFamily::UNIX, SocketType::SEQPACKET, kind, None)?;
        let status = rustix::fs::fstat(&theirs)?;
        let (access, lock) = (flags & libc::O_ACCMODE, libc::LOCK_UN);
        // If it cannot be given, it hangs up at once and is closed like any other.
        self.files.insert(
            (status.st_dev, status.st_ino),
            OpenFile {
                our_end,
                node,
                handle,
                access,
                lock,
            },
        );
        call.give(theirs.as_fd(), flags & libc::O_CLOEXEC != 0)
    }

    /// The emulated file behind a descriptor of the program's, if it is one.
    pub fn find(&self, call: &Call, fd: i32) -> Option<Id> {
        self.files.first_key_value()?;
        let file = fs::metadata(format!("/proc/{}/fd/{fd}", call.thread)).ok()?;
        Some((file.dev(), file.ino())).filter(|id| self.files.contains_key(id))
    }

    pub fn close(&mut self, id: Id) -> Option<Handle> {
        let file = self.files.remove(&id)?;
        self.grant_locks();
        Some(file.handle)
    }

    /// Programs that share a bus take turns by locking its file.
    pub fn lock(&mut self, call: Call, id: Id, operation: i32) {
        let wanted = operation & !libc::LOCK_NB;
        if ![libc::LOCK_SH, libc::LOCK_EX, libc::LOCK_UN].contains(&wanted) {
            return call.finish(Err(Errno::INVAL));
        }
        self.files
            .entry(id)
            .and_modify(|file| file.lock = libc::LOCK_UN);
        if operation & libc::LOCK_NB != 0 && !self.is_free(id, wanted) {
            call.finish(Err(Errno::WOULDBLOCK));
        } else {
            self.waiting.push((call, id, wanted));
        }
        self.grant_locks();
    }

    fn grant_locks(&mut self) {
        while let Some(next) = self
            .waiting
            .iter()
            .position(|&(_, id, wanted)| self.is_free(id, wanted))
        {
            let (call, id, wanted) = self.waiting.remove(next);
            self.files.entry(id).and_modify(|file| file.lock = wanted);
            call.finish(Ok(0));
        }
    }

    fn is_free(&self, id: Id, wanted: i32) -> bool {
        let node = self.files.get(&id).map(|file| file.node);
        let mut others = self
            .files
            .iter()
            .filter(|(other, file)| **other != id && Some(file.node) == node);
        others.all(|(_, file)| {
            [wanted, file.lock].contains(&libc::LOCK_UN)
                || [wanted, file.lock] == [libc::LOCK_SH; 2]
        })
    }
}
