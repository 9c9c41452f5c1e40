use textlcd_spec::{
    BusWidth::*, Direction::*, Execution, FontSize::*, Instruction, Instruction::*, Lines::*,
    Status,
};

#[rustfmt::skip]
const TABLE: &[(u8, Instruction)] = &[
    (0b0000_0001, ClearDisplay),
    (0b0000_0010, ReturnHome),
    (0b0000_0100, EntryMode { direction: Left, shift: false }),
    (0b0000_0101, EntryMode { direction: Left, shift: true }),
    (0b0000_0110, EntryMode { direction: Right, shift: false }),
    (0b0000_1000, DisplayControl { display: false, cursor: false, blink: false }),
    (0b0000_1001, DisplayControl { display: false, cursor: false, blink: true }),
    (0b0000_1010, DisplayControl { display: false, cursor: true, blink: false }),
    (0b0000_1100, DisplayControl { display: true, cursor: false, blink: false }),
    (0b0001_0000, ShiftCursor(Left)),
    (0b0001_0100, ShiftCursor(Right)),
    (0b0001_1000, ShiftDisplay(Left)),
    (0b0001_1100, ShiftDisplay(Right)),
    (0b0010_0000, FunctionSet { width: Four, lines: One, font: Normal }),
    (0b0010_0100, FunctionSet { width: Four, lines: One, font: Tall }),
    (0b0010_1000, FunctionSet { width: Four, lines: Two, font: Normal }),
    (0b0011_0000, FunctionSet { width: Eight, lines: One, font: Normal }),
    (0b0100_0000, SetCgramAddress(0x00)),
    (0b0111_1111, SetCgramAddress(0x3F)),
    (0b1000_0000, SetDdramAddress(0x00)),
    (0b1100_1110, SetDdramAddress(0x4E)),
];

#[test]
fn instructions_have_the_bytes_of_the_table() {
    for &(byte, instruction) in TABLE {
        assert_eq!(instruction.encode(), byte, "{instruction}");
        assert_eq!(Instruction::decode(byte), Some(instruction));
    }
}

#[test]
fn dont_care_bits_are_ignored() {
    assert_eq!(Instruction::decode(0b0000_0011), Some(ReturnHome));
    assert_eq!(Instruction::decode(0b0001_1011), Some(ShiftDisplay(Left)));
    assert_eq!(
        Instruction::decode(0b0010_1011),
        Instruction::decode(0b0010_1000)
    );
    assert_eq!(Instruction::decode(0), None);
}

#[test]
fn a_wide_address_does_not_become_another_instruction() {
    assert_eq!(SetCgramAddress(0xC1).encode(), 0x41);
}

#[test]
fn only_clear_and_home_are_slow() {
    for &(byte, instruction) in TABLE {
        assert_eq!(instruction.execution() == Execution::Long, byte <= 0x02);
    }
}

#[test]
fn the_busy_flag_is_db7() {
    let status = Status {
        busy: true,
        address: 0x4E,
    };
    assert_eq!(Status::decode(0xCE), status);
    assert_eq!(status.encode(), 0xCE);
}
