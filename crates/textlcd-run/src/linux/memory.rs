//! The program's strings and structures. Every address and length from it may be wrong.

use textlcd_intercept::{Call, Errno};

const PAGE: u64 = 4096;
const PATH_MAX: usize = 4096;

/// A copy of a C structure or array. Fields are found by their offsets, in native byte order.
#[derive(Clone, Debug)]
pub struct Block(pub Vec<u8>);

impl Block {
    pub fn zeroed(len: usize) -> Self {
        Self(vec![0; len])
    }

    /// The caller has bounded `len`.
    pub fn read(call: &Call, address: u64, len: usize) -> Result<Self, Errno> {
        let mut block = Self::zeroed(len);
        call.read(address, &mut block.0).map(|()| block)
    }

    /// What an ioctl's argument points to, by the size that is coded in its number.
    pub fn of_ioctl(call: &Call, request: u32) -> Result<Self, Errno> {
        Self::read(call, call.args[2], (request >> 16 & 0x3FFF) as usize)
    }

    /// Hands it back through an ioctl's argument.
    pub fn give_back(&self, call: &Call) -> Result<u64, Errno> {
        call.write(call.args[2], &self.0).map(|()| 0)
    }

    pub fn records(&self, size: usize) -> impl Iterator<Item = Self> {
        self.0.chunks_exact(size).map(|record| Self(record.into()))
    }

    pub fn part(&self, at: usize, len: usize) -> Self {
        Self(self.0[at..][..len].into())
    }

    pub fn is_zero(&self, at: usize, len: usize) -> bool {
        self.0[at..][..len].iter().all(|&byte| byte == 0)
    }

    pub fn u16(&self, at: usize) -> u16 {
        u16::from_ne_bytes(self.bytes(at))
    }

    pub fn u32(&self, at: usize) -> u32 {
        u32::from_ne_bytes(self.bytes(at))
    }

    pub fn u64(&self, at: usize) -> u64 {
        u64::from_ne_bytes(self.bytes(at))
    }

    pub fn put(&mut self, at: usize, bytes: impl AsRef<[u8]>) {
        self.0[at..][..bytes.as_ref().len()].copy_from_slice(bytes.as_ref());
    }

    fn bytes<const N: usize>(&self, at: usize) -> [u8; N] {
        std::array::from_fn(|index| self.0[at + index])
    }
}

/// Reads a page at a time, since the next may not be mapped.
pub fn read_path(call: &Call, mut address: u64) -> Result<Vec<u8>, Errno> {
    let mut path = Vec::new();
    while path.len() < PATH_MAX {
        let piece = Block::read(call, address, (PAGE - address % PAGE).min(256) as usize)?.0;
        address = address.wrapping_add(piece.len() as u64);
        match piece.iter().position(|&byte| byte == 0) {
            Some(end) => return Ok([&path, &piece[..end]].concat()),
            None => path.extend(piece),
        }
    }
    Err(Errno::NAMETOOLONG)
}
