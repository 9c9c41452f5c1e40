//! Keeps the HAL's code apart from the driver's.

use core::hint::black_box;

use embedded_hal::i2c::{ErrorType, I2c, Operation};

/// A bus whose code is never inlined, so that it weighs the same in the empty program as in others.
pub struct Outlined<I>(pub I);

impl<I: ErrorType> ErrorType for Outlined<I> {
    type Error = I::Error;
}

impl<I: I2c> I2c for Outlined<I> {
    #[inline(never)]
    fn write(&mut self, address: u8, bytes: &[u8]) -> Result<(), I::Error> {
        // Nor may it be trimmed to suit the arguments that one program gives it.
        self.0.write(black_box(address), black_box(bytes))
    }

    #[inline(never)]
    fn transaction(&mut self, address: u8, all: &mut [Operation]) -> Result<(), I::Error> {
        self.0.transaction(address, all)
    }
}
