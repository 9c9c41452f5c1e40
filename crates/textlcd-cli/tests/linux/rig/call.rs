//! The kernel's end of the protocol that tools/shim describes.

use std::io::{Read, Write};
use std::os::unix::net::UnixStream;
use std::time::Duration;

use rustix::io::Errno;

const RETURN: u64 = 0;
const READ: u64 = 1;
const WRITE: u64 = 2;
const NEW_FILE: u64 = 3;

pub type Reply = Result<u64, Errno>;

/// An ioctl that is waiting for its answer.
pub struct Call {
    socket: UnixStream,
    pub process: u64,
    /// Since the process's last call returned.
    pub ran: Duration,
    pub fd: u64,
    pub request: u64,
    pub argument: u64,
}

impl Call {
    /// Returns nothing once the process has ended.
    pub fn receive(mut socket: &UnixStream) -> Option<Self> {
        let mut words = [[0; 8]; 5];
        socket.read_exact(words.as_flattened_mut()).ok()?;
        let [process, ran, fd, request, argument] = words.map(u64::from_ne_bytes);
        let socket = socket.try_clone().unwrap();
        Some(Self {
            socket,
            process,
            ran: Duration::from_nanos(ran),
            fd,
            request,
            argument,
        })
    }

    /// The name of the file in /dev, or nothing if the process has been killed meanwhile.
    pub fn file(&self) -> Option<String> {
        let path = std::fs::read_link(format!("/proc/{}/fd/{}", self.process, self.fd)).ok()?;
        Some(
            path.file_name()?
                .to_str()?
                .trim_end_matches(" (deleted)")
                .to_owned(),
        )
    }

    pub fn read(&self, address: u64, length: usize) -> Memory {
        let mut bytes = vec![0; length];
        self.order([READ, address, length as u64], &[]);
        (&self.socket).read_exact(&mut bytes).unwrap();
        Memory(bytes)
    }

    /// What the argument points to, by the size that is coded in the ioctl's number.
    pub fn structure(&self) -> Memory {
        self.read(self.argument, (self.request >> 16 & 0x3FFF) as usize)
    }

    pub fn write(&self, address: u64, bytes: &[u8]) {
        self.order([WRITE, address, bytes.len() as u64], bytes);
    }

    /// Has the process open `handle-{number}`, and waits until it has.
    pub fn new_file(&self, address: u64, number: usize) {
        self.order([NEW_FILE, address, number as u64], &[]);
        self.read(address, 4);
    }

    pub fn finish(self, reply: Reply) {
        let result = reply.unwrap_or_else(|errno| -errno.raw_os_error() as u64);
        self.order([RETURN, result, 0], &[]);
    }

    fn order(&self, words: [u64; 3], bytes: &[u8]) {
        let message = [words.map(u64::to_ne_bytes).as_flattened(), bytes].concat();
        (&self.socket).write_all(&message).unwrap();
    }
}

/// A copy of a C structure, on a little-endian machine.
pub struct Memory(pub Vec<u8>);

impl Memory {
    pub fn number(&self, offset: usize, size: usize) -> u64 {
        let bytes = self.0[offset..][..size].iter();
        bytes.rfold(0, |number, &byte| number << 8 | u64::from(byte))
    }
}
