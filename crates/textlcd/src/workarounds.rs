//! All that faults of the compiler force on this crate. Both faults are in LLVM 22's AVR back end,
//! and both showed in the simulator.

/// A field that aligns its struct, so that a Cortex-M0 copies it without linking `memcpy`.
///
/// `#[repr(align(4))]` would break on AVR, where LLVM works out addresses as if a value on the
/// stack were aligned, but does not align the stack. There a `usize` asks for no alignment.
pub(crate) type WordAligned = [usize; 0];

/// Multiplies in a function of its own.
///
/// A product that is used only after a branch waits in `r0`. In a function with over 63 bytes of
/// stack frame, any access to the frame overwrites that register.
#[cfg_attr(target_arch = "avr", inline(never))]
pub(crate) fn product(a: u8, b: u8) -> u8 {
    a.wrapping_mul(b)
}
