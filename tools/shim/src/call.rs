//! One ioctl, as a conversation with the test.
//!
//! Messages are native 64-bit words. The program sends its process id, the nanoseconds that it has
//! run since its last call returned, the descriptor, the ioctl's number and its argument. The test
//! then sends orders of three words, until it sends [`RETURN`].

use std::ffi::{c_int, c_ulong};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::fd::IntoRawFd;
use std::os::unix::net::UnixStream;
use std::path::Path;
use std::slice;
use std::sync::{LazyLock, Mutex};
use std::time::Instant;

use crate::{DEVICES, ROOT};

/// `[RETURN, result, _]` ends the call.
const RETURN: u64 = 0;
/// `[READ, address, length]` is answered with that memory.
const READ: u64 = 1;
/// `[WRITE, address, length]` is followed by the bytes to put there.
const WRITE: u64 = 2;
/// `[NEW_FILE, address, n]` makes the file `dev/handle-n` and puts its descriptor there. The file
/// is locked, by which the test can tell when it has been closed.
const NEW_FILE: u64 = 3;

const EIO: c_int = 5;

struct Kernel {
    socket: UnixStream,
    last_return: Instant,
}

static KERNEL: LazyLock<Mutex<Kernel>> = LazyLock::new(|| {
    let socket = UnixStream::connect(Path::new(&*ROOT).join("kernel"));
    Mutex::new(Kernel {
        socket: socket.expect("the test is listening"),
        last_return: Instant::now(),
    })
});

/// Returns the result or a negated error number, or nothing if the file is not one of the test's.
///
/// # Safety
///
/// `argument` is what the kernel expects for `request`.
pub unsafe fn ioctl(fd: c_int, request: c_ulong, argument: usize) -> Option<c_int> {
    let entry = Instant::now();
    fs::read_link(format!("/proc/self/fd/{fd}"))
        .ok()?
        .strip_prefix(&*DEVICES)
        .ok()?;
    let mut kernel = KERNEL.lock().expect("no call panics");
    let ran = entry.duration_since(kernel.last_return).as_nanos() as u64;
    let call = [
        std::process::id().into(),
        ran,
        fd as u64,
        request,
        argument as u64,
    ];
    // SAFETY: the test names only the memory that the kernel would touch.
    let result = unsafe { converse(&mut kernel.socket, call) };
    kernel.last_return = Instant::now();
    Some(result.unwrap_or(-EIO))
}

/// # Safety
///
/// Every address that the test names is valid for that order.
unsafe fn converse(socket: &mut UnixStream, call: [u64; 5]) -> io::Result<c_int> {
    socket.write_all(call.map(u64::to_ne_bytes).as_flattened())?;
    loop {
        let mut words = [[0; 8]; 3];
        socket.read_exact(words.as_flattened_mut())?;
        let [order, operand, count] = words.map(u64::from_ne_bytes);
        let (address, count) = (operand as *mut u8, count as usize);
        // SAFETY: the caller vouches for the addresses.
        unsafe {
            match order {
                RETURN => return Ok(operand as c_int),
                READ => socket.write_all(slice::from_raw_parts(address, count))?,
                WRITE => socket.read_exact(slice::from_raw_parts_mut(address, count))?,
                NEW_FILE => {
                    let file = File::create(DEVICES.join(format!("handle-{count}")))?;
                    file.lock()?;
                    *address.cast() = file.into_raw_fd();
                }
                _ => return Err(io::ErrorKind::InvalidData.into()),
            }
        }
    }
}
