//! Sorts the program's calls: those for an emulated file are answered, and the rest go on to Linux.

use std::{
    collections::BTreeSet,
    ffi::OsStr,
    fs,
    os::{fd::AsFd, unix::ffi::OsStrExt},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    fs::{Mode, OFlags},
    net::RecvFlags,
};
use textlcd_intercept::{Call, Errno, Listener};

use super::{
    devices::{self, Answer, Devices},
    files::{Family, Files, Listings, Node, Place, Status},
    memory::{Block, read_path},
    open_files::{Id, OpenFiles},
    request::{Action, Buffer, Buffers, Operation, Request},
};
use crate::Error;

/// Linux itself answers these for any file: FIONBIO, FIONCLEX and FIOCLEX.
const GENERIC_IOCTLS: [u32; 3] = [0x5421, 0x5450, 0x5451];
const MOST_BUFFERS: u64 = 1024;

type Reply = Result<u64, Errno>;

pub struct Kernel {
    pub devices: Devices,
    listener: Listener,
    files: Files,
    open: OpenFiles,
    listings: Listings,
    /// Whether the program's memory has ever been read, and whether that has ever been refused.
    has_read: bool,
    was_refused: bool,
    /// The kinds of bus that it has opened, and that are not emulated.
    other_families: BTreeSet<Family>,
    maps_registers: bool,
}

impl Kernel {
    pub fn new(listener: Listener, devices: Devices, files: Files) -> Self {
        Self {
            devices,
            listener,
            files,
            open: OpenFiles::default(),
            listings: Listings::default(),
            has_read: false,
            was_refused: false,
            other_families: BTreeSet::new(),
            maps_registers: false,
        }
    }

    /// Answers calls for some time, or until every process has ended.
    pub fn serve_for(&mut self, time: Duration) -> Result<(), Error> {
        if let Some(call) = self.listener.take_first() {
            self.serve(call)?;
        }
        let start = Instant::now();
        while let Some(left) = time.checked_sub(start.elapsed()) {
            let ends = self.open.files.values().map(|file| file.our_end.as_fd());
            let mut fds = Vec::from_iter(
                ends.chain([self.listener.as_fd()])
                    .map(|fd| PollFd::from_borrowed_fd(fd, PollFlags::IN)),
            );
            if poll(&mut fds, Timespec::try_from(left).ok().as_ref()).is_err() {
                break;
            }
            let calls = fds
                .pop()
                .map_or(PollFlags::HUP, |listener| listener.revents());
            let stirred = self
                .open
                .files
                .keys()
                .zip(fds)
                .filter(|(_, fd)| !fd.revents().is_empty());
            let stirred = Vec::from_iter(stirred.map(|(&id, _)| id));
            // A file that was closed before a call must be seen to be so.
            if !stirred.is_empty() {
                stirred.into_iter().for_each(|id| self.attend_to(id));
            } else if calls.contains(PollFlags::IN) {
                self.listener
                    .receive()
                    .map_or(Ok(()), |call| self.serve(call))?;
            } else if calls.contains(PollFlags::HUP) {
                break;
            }
        }
        Ok(())
    }

    /// A file has been closed, or written to in a way that was not caught, such as `sendfile`.
    fn attend_to(&mut self, id: Id) {
        let Some(file) = self.open.files.get_mut(&id) else {
            return;
        };
        let mut bytes = [0; devices::LONGEST_WRITE];
        match rustix::net::recv(&file.our_end, &mut bytes, RecvFlags::DONTWAIT) {
            Ok((len @ 1.., _)) => _ = self.devices.write(&file.handle, &bytes[..len]),
            Err(Errno::AGAIN | Errno::INTR) => {}
            _ => self
                .open
                .close(id)
                .into_iter()
                .for_each(|handle| self.devices.close(handle)),
        }
    }

    fn serve(&mut self, call: Call) -> Result<(), Error> {
        let reply = match Request::of(&call, call.number().ok_or(Error::Foreign)?) {
            Some(Request::Open(fd, Operation::List(buffer))) => {
                self.listings.answer(&call, fd, buffer, self.files.listed())
            }
            Some(Request::Open(fd, operation)) => match (self.open.find(&call, fd), operation) {
                (Some(id), Operation::Lock(operation)) => {
                    self.open.lock(call, id, operation);
                    return Ok(());
                }
                (id, _) => id.and_then(|id| self.operate(&call, id, operation)),
            },
            Some(Request::Named {
                folder,
                name,
                follows_link,
                action,
            }) => {
                // Since Linux 6.11 a null pointer stands for the empty name.
                match if name == 0 {
                    Ok(Vec::new())
                } else {
                    read_path(&call, name)
                } {
                    Ok(name) => self.act_on_name(&call, folder, &name, follows_link, action),
                    Err(errno @ (Errno::PERM | Errno::NOSYS)) if !self.has_read => {
                        return Err(Error::Forbidden(errno.into()));
                    }
                    Err(errno) => {
                        self.was_refused |= errno == Errno::PERM;
                        None
                    }
                }
            }
            None => None,
        };
        match reply {
            Some(reply) => call.finish(reply),
            None => call.proceed(),
        }
        Ok(())
    }

    fn act_on_name(
        &mut self,
        call: &Call,
        folder: i32,
        name: &[u8],
        follows_link: bool,
        action: Action,
    ) -> Option<Reply> {
        self.has_read = true;
        if name.is_empty() {
            let Action::Stat(buffer) = action else {
                return None;
            };
            return self.operate(call, self.open.find(call, folder)?, Operation::Stat(buffer));
        }
        let name = Path::new(OsStr::from_bytes(name));
        let base = match folder {
            _ if name.is_absolute() => PathBuf::new(),
            libc::AT_FDCWD => fs::read_link(format!("/proc/{}/cwd", call.thread)).ok()?,
            _ => fs::read_link(format!("/proc/{}/fd/{folder}", call.thread)).ok()?,
        };
        match self.files.find(&base.join(name), follows_link) {
            Place::Device(node) => Some(self.act_on_device(call, node, action)),
            Place::Tree(path) => Some(act_in_tree(call, &path, action)),
            Place::Real(path) => {
                let name = path
                    .strip_prefix("/dev")
                    .ok()?
                    .to_str()
                    .filter(|_| matches!(action, Action::Open { .. }))?;
                self.maps_registers |= name == "mem" || name.starts_with("gpiomem");
                self.other_families
                    .extend(Node::named(name).map(|node| node.family));
                None
            }
        }
    }

    fn act_on_device(&mut self, call: &Call, node: Node, action: Action) -> Reply {
        const MUST_BE_NEW: i32 = libc::O_CREAT | libc::O_EXCL;
        match action {
            Action::Open { flags } if flags & libc::O_DIRECTORY != 0 => Err(Errno::NOTDIR),
            Action::Open { flags } if flags & MUST_BE_NEW == MUST_BE_NEW => Err(Errno::EXIST),
            Action::Open { flags } => {
                Ok(self
                    .open
                    .open(call, node, self.devices.open(node.family), flags)?
                    as u64)
            }
            Action::Stat(buffer) => Status::of_node(node).give(call, buffer),
            Action::Access { mode } if mode & libc::X_OK != 0 => Err(Errno::ACCESS),
            Action::Access { .. } => Ok(0),
            Action::ReadLink(_) => Err(Errno::INVAL),
        }
    }

    fn operate(&mut self, call: &Call, id: Id, operation: Operation) -> Option<Reply> {
        let (file, devices) = (self.open.files.get_mut(&id)?, &mut self.devices);
        Some(match operation {
            Operation::Ioctl(request) if GENERIC_IOCTLS.contains(&request) => return None,
            Operation::Ioctl(request) => match devices.ioctl(&mut file.handle, call, request) {
                Ok(Answer::Value(value)) => Ok(value),
                Ok(Answer::File(handle, address)) => {
                    let node = file.node;
                    let fd = self
                        .open
                        .open(call, node, handle, libc::O_RDONLY | libc::O_CLOEXEC);
                    fd.and_then(|fd| call.write(address, &fd.to_ne_bytes()))
                        .map(|()| 0)
                }
                Err(errno) => Err(errno),
            },
            Operation::Stat(buffer) => Status::of_node(file.node).give(call, buffer),
            Operation::Read(_) if file.access == libc::O_WRONLY => Err(Errno::BADF),
            Operation::Write(_) if file.access == libc::O_RDONLY => Err(Errno::BADF),
            // No line ever has an event, and nor does the socket.
            Operation::Read(_) if file.node.family == Family::Gpio => return None,
            Operation::Read(buffers) => each_buffer(call, buffers, |buffer| {
                let bytes = devices.read(&file.handle, buffer.len)?;
                call.write(buffer.address, &bytes)
                    .map(|()| bytes.len() as u64)
            }),
            Operation::Write(buffers) => each_buffer(call, buffers, |buffer| {
                let bytes = Block::read(
                    call,
                    buffer.address,
                    buffer.len.min(devices::LONGEST_WRITE as u64) as usize,
                )?;
                devices.write(&file.handle, &bytes.0)
            }),
            Operation::Lock(_) | Operation::List(_) => return None,
        })
    }

    /// What the program did that missed the display.
    pub fn remarks(&self) -> Vec<String> {
        let mut remarks = self.devices.remarks();
        if !self.devices.was_used() {
            remarks.extend(self.other_families.iter().map(|family| {
                let (bus, device) = match family {
                    Family::I2c => ("I2C", "sim:pcf8574 or sim:i2c"),
                    Family::Spi => ("SPI", "sim:74hc595 or sim:spi"),
                    Family::Gpio => ("GPIO", "sim:parallel4"),
                };
                format!("the program opens {bus}, and the display is on another bus. To put it there, give --device {device}")
            }));
            if self.maps_registers {
                remarks.push("the program reaches its pins through /dev/gpiomem or /dev/mem, which are not emulated. Use a library for /dev/gpiochip0, such as gpiod or lgpio".into());
            }
        }
        if self.was_refused {
            remarks.push("a process closed its memory to textlcd, as one does that changes its user. Its calls went to the real system, but for plain writes to files that it had open".into());
        }
        remarks
    }
}

/// A driver with no vectored calls gets each buffer as a transfer of its own (fs/read_write.c).
fn each_buffer(call: &Call, buffers: Buffers, mut transfer: impl FnMut(Buffer) -> Reply) -> Reply {
    let list = match buffers {
        Buffers::One(buffer) => return transfer(buffer),
        Buffers::Listed(list) if list.len > MOST_BUFFERS => return Err(Errno::INVAL),
        Buffers::Listed(list) => Block::read(call, list.address, 16 * list.len as usize)?,
    };
    let mut total = 0;
    for buffer in list
        .records(16)
        .map(|iovec| Buffer {
            address: iovec.u64(0),
            len: iovec.u64(8),
        })
        .filter(|it| it.len > 0)
    {
        match transfer(buffer) {
            Err(errno) if total == 0 => return Err(errno),
            Ok(count) if count == buffer.len => total += count,
            short => return Ok(total + short.unwrap_or(0)),
        }
    }
    Ok(total)
}

fn act_in_tree(call: &Call, path: &Path, action: Action) -> Reply {
    let errno = |error: std::io::Error| Errno::from_io_error(&error).unwrap_or(Errno::IO);
    let file = path.symlink_metadata().map_err(errno)?;
    match action {
        Action::Open { flags } if flags & libc::O_ACCMODE != libc::O_RDONLY => Err(Errno::ACCESS),
        Action::Open { flags } => {
            let kept = OFlags::from_bits_retain(flags as u32) & (OFlags::DIRECTORY | OFlags::PATH);
            let fd = rustix::fs::open(
                path,
                kept | OFlags::NOFOLLOW | OFlags::CLOEXEC,
                Mode::empty(),
            )?;
            Ok(call.give(fd.as_fd(), flags & libc::O_CLOEXEC != 0)? as u64)
        }
        Action::Stat(buffer) => Status::of_file(&file).give(call, buffer),
        Action::Access { .. } => Ok(0),
        Action::ReadLink(buffer) => {
            let target = fs::read_link(path).map_err(errno)?;
            let bytes = target.as_os_str().as_bytes();
            let bytes = &bytes[..bytes.len().min(buffer.len as usize)];
            call.write(buffer.address, bytes)
                .map(|()| bytes.len() as u64)
        }
    }
}
