//! Constant byte tables that stay in flash on AVR, where ordinary constants are copied to RAM.
//!
//! Shared with the driver crate, and not part of the public API.

/// A table of bytes, made by [`flash_table!`](crate::flash_table).
#[derive(Clone, Copy)]
pub struct FlashTable(&'static [u8]);

impl FlashTable {
    /// For `flash_table!` alone: on AVR, `bytes` is taken as an address in flash.
    pub const fn placed_by_macro(bytes: &'static [u8]) -> Self {
        Self(bytes)
    }

    /// The byte at `index`, or `None` past the end.
    #[inline]
    pub fn get(self, index: usize) -> Option<u8> {
        self.0.get(index).map(load)
    }
}

impl core::fmt::Debug for FlashTable {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("FlashTable").finish_non_exhaustive()
    }
}

#[cfg(not(target_arch = "avr"))]
#[inline]
fn load(byte: &u8) -> u8 {
    *byte
}

#[cfg(target_arch = "avr")]
#[allow(unsafe_code)]
#[inline]
fn load(address: &u8) -> u8 {
    let byte;
    // SAFETY: LPM only reads program memory, and does so without fault at any address.
    unsafe {
        core::arch::asm!(
            "lpm {}, Z",
            out(reg) byte,
            in("Z") core::ptr::from_ref(address),
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    byte
}

/// Turns a constant `[u8; N]` into a [`FlashTable`]: `const T: FlashTable = flash_table!([1, 2]);`
#[doc(hidden)]
#[macro_export]
macro_rules! flash_table {
    ($bytes:expr) => {{
        // A section for each table, so that the linker can drop the unused ones.
        #[cfg_attr(
                    target_arch = "avr",
                    unsafe(link_section = concat!(".progmem.data.", module_path!(), ".", line!()))
                )]
        #[cfg_attr(target_arch = "avr", allow(unsafe_code))]
        static BYTES: [u8; $bytes.len()] = $bytes;
        $crate::FlashTable::placed_by_macro(&BYTES)
    }};
}
