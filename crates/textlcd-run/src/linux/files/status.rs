//! What the `stat` calls say of an emulated file.

use std::{
    fs::Metadata,
    mem::{offset_of, size_of},
    os::unix::fs::MetadataExt,
};

use textlcd_intercept::{Call, Errno};

use super::Node;
use crate::linux::{memory::Block, request::StatBuffer};

const BLOCK_SIZE: u32 = 4096;

pub struct Status {
    mode: u32,
    inode: u64,
    size: u64,
    device: (u32, u32),
}

impl Status {
    pub fn of_node(node: Node) -> Self {
        let device = (node.family.major(), node.minor);
        Self {
            mode: libc::S_IFCHR | 0o666,
            inode: libc::makedev(device.0, device.1),
            size: 0,
            device,
        }
    }

    pub fn of_file(file: &Metadata) -> Self {
        Self {
            mode: file.mode(),
            inode: file.ino(),
            size: file.len(),
            device: (0, 0),
        }
    }

    /// It belongs to root, and has one link and no times.
    pub fn give(&self, call: &Call, buffer: StatBuffer) -> Result<u64, Errno> {
        let (address, block) = match buffer {
            StatBuffer::Stat(address) => {
                let mut stat = Block::zeroed(size_of::<libc::stat>());
                stat.put(offset_of!(libc::stat, st_ino), self.inode.to_ne_bytes());
                stat.put(offset_of!(libc::stat, st_mode), self.mode.to_ne_bytes());
                stat.put(offset_of!(libc::stat, st_nlink), 1u32.to_ne_bytes());
                stat.put(
                    offset_of!(libc::stat, st_rdev),
                    libc::makedev(self.device.0, self.device.1).to_ne_bytes(),
                );
                stat.put(offset_of!(libc::stat, st_size), self.size.to_ne_bytes());
                stat.put(offset_of!(libc::stat, st_blksize), BLOCK_SIZE.to_ne_bytes());
                (address, stat)
            }
            // The offsets of `struct statx` in linux/stat.h are the same everywhere.
            StatBuffer::Statx(address) => {
                const BASIC_STATS: u32 = 0x7FF;
                let mut statx = Block::zeroed(256);
                for (at, value) in [
                    (0, BASIC_STATS),
                    (4, BLOCK_SIZE),
                    (16, 1),
                    (28, self.mode),
                    (128, self.device.0),
                    (132, self.device.1),
                ] {
                    statx.put(at, value.to_ne_bytes());
                }
                statx.put(32, self.inode.to_ne_bytes());
                statx.put(40, self.size.to_ne_bytes());
                (address, statx)
            }
        };
        call.write(address, &block.0).map(|()| 0)
    }
}
