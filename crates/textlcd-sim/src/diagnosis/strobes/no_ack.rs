//! `no-ack`: nothing answers, often because the address is a usual one shifted by a bit.

use crate::{
    Connection, Rule,
    diagnosis::{Cause, case::Case},
    rules::unshifted_address,
};

pub fn find(case: &Case) -> Option<Cause> {
    let finding = case.finding(Rule::NoAck)?;
    let called = case.board.inspector.i2c.missed_address()?;
    let fitted = match case.connection {
        Connection::I2c { address } | Connection::Backpack { address, .. } => address,
        _ => called,
    };
    let mut cause = Cause::of(finding);
    if let Some(usual) =
        unshifted_address(called).filter(|&usual| fitted == called || fitted == usual)
    {
        let (way, cure) = if called < usual {
            (
                "right",
                format!(
                    "This I2C call wants the address shifted left by one: give it {:#04x}, which is {usual:#04x} << 1.",
                    usual << 1
                ),
            )
        } else {
            (
                "left",
                format!(
                    "This I2C call wants the 7-bit address, and shifts it by itself: give it {usual:#04x}."
                ),
            )
        };
        cause.message = format!(
            "Nothing answers at I2C address {called:#04x}, which is the usual {usual:#04x} shifted {way} by one bit."
        );
        cause.help = cure;
    } else if fitted != called {
        cause.help = format!("The display is at {fitted:#04x}. Give the driver that address.");
        if format!("{fitted:x}") == called.to_string() {
            cause.help += &format!(" It is in hexadecimal, so {called} needs its 0x.");
        }
    }
    Some(cause)
}
