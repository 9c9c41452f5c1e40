//! Adds the emulated devices to a listing of `/dev`, for programs that search it.

use std::{collections::HashSet, fs, path::Path};

use textlcd_intercept::{Call, Errno};

use crate::linux::{memory::Block, request::Buffer};

/// Where the name begins in a `linux_dirent64`.
const NAME: usize = 19;

/// The listings that have had our entries, and have yet to get the kernel's: by thread and descriptor.
#[derive(Default)]
pub struct Listings(HashSet<(u32, i32)>);

impl Listings {
    /// Answers the first call of such a listing. The kernel's own position does not move for that.
    pub fn answer(
        &mut self,
        call: &Call,
        fd: i32,
        buffer: Buffer,
        names: impl Iterator<Item = &'static str>,
    ) -> Option<Result<u64, Errno>> {
        let process = Path::new("/proc").join(call.thread.to_string());
        let is_dev = fs::read_link(process.join(format!("fd/{fd}"))).ok()? == Path::new("/dev");
        let info =
            is_dev.then(|| fs::read_to_string(process.join(format!("fdinfo/{fd}"))).ok())??;
        if !info.starts_with("pos:\t0\n") || self.0.remove(&(call.thread, fd)) {
            return None;
        }
        let missing = names.filter(|name| Path::new("/dev").join(name).symlink_metadata().is_err());
        let entries = Vec::from_iter(missing.flat_map(|name| entry(name).0));
        if entries.is_empty() || entries.len() as u64 > buffer.len {
            return None;
        }
        self.0.insert((call.thread, fd));
        Some(
            call.write(buffer.address, &entries)
                .map(|()| entries.len() as u64),
        )
    }
}

fn entry(name: &str) -> Block {
    let len = (NAME + name.len() + 1).next_multiple_of(8);
    let mut entry = Block::zeroed(len);
    // An inode of zero would mark it as deleted.
    entry.put(0, 1u64.to_ne_bytes());
    entry.put(16, (len as u16).to_ne_bytes());
    entry.put(18, [libc::DT_CHR]);
    entry.put(NAME, name);
    entry
}
