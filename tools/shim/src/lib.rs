//! A library for `LD_PRELOAD` that lets a test stand in for the kernel.
//!
//! `TEXTLCD_SHIM_ROOT` names a folder. The program sees that folder's `dev`, `sys` and `etc/group`
//! in place of the machine's. Buses are plain files there, so opening and locking them is real, and
//! each ioctl on one goes to the Unix socket `kernel` in the folder. The shim knows no
//! ioctl: like a kernel, the test is given the number and the argument, and copies
//! what it needs from and to the program's memory. See [`call`] for the protocol.
//!
//! `open64` and `ioctl` are variadic in C. On Linux, x86-64 and AArch64 pass their third argument
//! as they would a fixed one.

mod call;

use std::ffi::{CStr, CString, OsStr, c_char, c_int, c_uint, c_ulong, c_void};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

const MOVED: [&str; 5] = [
    "/dev/i2c",
    "/dev/spidev",
    "/dev/gpiochip",
    "/sys/",
    "/etc/group",
];

static ROOT: LazyLock<String> =
    LazyLock::new(|| std::env::var("TEXTLCD_SHIM_ROOT").expect("TEXTLCD_SHIM_ROOT is set"));

static DEVICES: LazyLock<PathBuf> = LazyLock::new(|| Path::new(&*ROOT).join("dev"));

const EACCES: c_int = 13;

unsafe extern "C" {
    fn dlsym(handle: *mut c_void, name: *const c_char) -> *mut c_void;
    fn __errno_location() -> *mut c_int;
}

/// The C library's own function of this name.
macro_rules! real {
    ($name:literal as $signature:ty) => {{
        const RTLD_NEXT: *mut c_void = usize::MAX as _;
        std::mem::transmute::<*mut c_void, $signature>(dlsym(RTLD_NEXT, $name.as_ptr()))
    }};
}

/// Where the file that the program asked for really is.
fn redirect(path: &CStr) -> CString {
    let has_prefix = |prefix: &str| path.to_bytes().starts_with(prefix.as_bytes());
    if path == c"/dev" || MOVED.into_iter().any(has_prefix) {
        CString::new([ROOT.as_bytes(), path.to_bytes()].concat()).expect("no NUL in a C string")
    } else {
        path.to_owned()
    }
}

/// A bus that its owner may not read. The kernel would let root open it all the same.
fn is_forbidden(path: &CStr) -> bool {
    let path = Path::new(OsStr::from_bytes(path.to_bytes()));
    path.starts_with(&*DEVICES) && path.metadata().is_ok_and(|file| file.mode() & 0o400 == 0)
}

/// Turns the kernel's convention, a negated error number, into the C library's.
fn with_errno(result: c_int) -> c_int {
    if result >= 0 {
        return result;
    }
    // SAFETY: the C library keeps this thread's errno at that address.
    unsafe { *__errno_location() = -result };
    -1
}

#[unsafe(no_mangle)]
unsafe extern "C" fn open64(path: *const c_char, flags: c_int, mode: c_uint) -> c_int {
    // SAFETY: the caller keeps open's contract, and the signature is open's.
    unsafe {
        let path = redirect(CStr::from_ptr(path));
        if is_forbidden(&path) {
            return with_errno(-EACCES);
        }
        let open = real!(c"open64" as unsafe extern "C" fn(*const c_char, c_int, ...) -> c_int);
        open(path.as_ptr(), flags, mode)
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ioctl(fd: c_int, request: c_ulong, argument: usize) -> c_int {
    // SAFETY: the caller keeps ioctl's contract, and the signature is ioctl's.
    unsafe {
        match call::ioctl(fd, request, argument) {
            Some(result) => with_errno(result),
            None => real!(c"ioctl" as unsafe extern "C" fn(c_int, c_ulong, ...) -> c_int)(
                fd, request, argument,
            ),
        }
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn opendir(path: *const c_char) -> *mut c_void {
    // SAFETY: the caller keeps opendir's contract, and the signature is opendir's.
    unsafe {
        let opendir = real!(c"opendir" as unsafe extern "C" fn(*const c_char) -> *mut c_void);
        opendir(redirect(CStr::from_ptr(path)).as_ptr())
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn statx(
    dir: c_int,
    path: *const c_char,
    flags: c_int,
    mask: c_uint,
    status: *mut c_void,
) -> c_int {
    type Statx = unsafe extern "C" fn(c_int, *const c_char, c_int, c_uint, *mut c_void) -> c_int;
    // SAFETY: the caller keeps statx's contract, and the signature is statx's.
    unsafe {
        // The standard library passes no path when it tests for statx.
        let moved = (!path.is_null()).then(|| redirect(CStr::from_ptr(path)));
        let path = moved.as_deref().map_or(path, CStr::as_ptr);
        real!(c"statx" as Statx)(dir, path, flags, mask, status)
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn realpath(path: *const c_char, buffer: *mut c_char) -> *mut c_char {
    type Realpath = unsafe extern "C" fn(*const c_char, *mut c_char) -> *mut c_char;
    // SAFETY: the caller keeps realpath's contract, and the signature is realpath's. The result is
    // only ever shortened, within its own memory.
    unsafe {
        let path = CStr::from_ptr(path);
        let moved = redirect(path);
        let resolved = real!(c"realpath" as Realpath)(moved.as_ptr(), buffer);
        if !resolved.is_null() && *moved != *path {
            let bytes = CStr::from_ptr(resolved).to_bytes_with_nul();
            if let Some(length) = bytes.strip_prefix(ROOT.as_bytes()).map(<[u8]>::len) {
                resolved.copy_from(resolved.add(ROOT.len()), length);
            }
        }
        resolved
    }
}
