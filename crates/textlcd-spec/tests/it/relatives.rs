//! The figures of Sitronix's ST7032 V1.4 and I-CORE's AIP31068L 2012-03-A1.

use textlcd_spec::{
    Controller::{self, Aip31068, St7032},
    Execution, Rom, Supply,
    st7032::{Drive, Setting},
};

fn drive(bytes: [u8; 4]) -> Drive {
    let mut drive = Drive::RESET;
    bytes
        .into_iter()
        .for_each(|byte| drive.apply(Setting::decode(byte).unwrap()));
    drive
}

#[test]
fn times_are_those_of_the_instruction_tables() {
    let tenths_of_us = |chip: Controller, khz| {
        let ns = [chip.execution_ns(Execution::Short, khz), chip.write_ns(khz)];
        ns.map(|ns| (ns + 50) / 100)
    };
    assert_eq!(
        [380, 540, 700].map(|khz| tenths_of_us(St7032, khz)),
        [[263; 2], [185; 2], [143; 2]]
    );
    assert_eq!(tenths_of_us(Aip31068, 270), [390, 430]);
    assert_eq!(St7032.execution_ns(Execution::Long, 380), 1_080_000);
    assert_eq!(Aip31068.execution_ns(Execution::Long, 270), 1_530_000);
}

#[test]
fn the_makers_start_ups_give_their_voltages() {
    for (bytes, supply, tenths) in [
        ([0x14, 0x70, 0x56, 0x6C], Supply::V3_3, 45),
        ([0x14, 0x79, 0x50, 0x6C], Supply::V5, 45),
        ([0x14, 0x78, 0x5D, 0x6D], Supply::V3_3, 50),
        ([0x14, 0x78, 0x5E, 0x6D], Supply::V3_3, 63),
        ([0x14, 0x78, 0x5E, 0x6A], Supply::V3_3, 38),
        ([0x14, 0x70, 0x56, 0x6C], Supply::V5, 68),
        // With no booster, the supply is the most that there is.
        ([0x14, 0x70, 0x52, 0x6C], Supply::V3_3, 33),
        ([0x14, 0x70, 0x56, 0x64], Supply::V3_3, 0),
    ] {
        assert_eq!(
            (drive(bytes).millivolts(supply) + 50) / 100,
            tenths,
            "{bytes:02X?}"
        );
        assert_eq!(drive(bytes).settings().map(Setting::encode), bytes);
    }
}

#[test]
fn the_second_table_takes_only_the_shifts_and_the_glyph_addresses() {
    for byte in 0..=u8::MAX {
        let is_taken = matches!(byte, 0x10..=0x1F | 0x40..=0x7F);
        assert_eq!(
            Setting::decode(byte).map(Setting::encode),
            is_taken.then_some(byte)
        );
    }
}

#[test]
fn rom_0d_has_a_ring_and_an_overline_and_no_block() {
    let codes = ['°', 'é', 'ñ', 'ｱ', '™', '█', 'µ'].map(|it| Rom::ST_0D.encode(it));
    assert_eq!(
        codes,
        [
            Some(0xF2),
            Some(0x82),
            Some(0x9B),
            Some(0xB1),
            Some(0x10),
            None,
            None
        ]
    );
    assert_eq!(Rom::ST_0D.dots(0xFF), [0x1F, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
}

#[test]
fn controllers_are_named_with_or_without_their_last_letter() {
    let names = ["HD44780", "st7066u", " rw1063", "ST7032i", "AiP31068L"];
    assert_eq!(
        names.map(|name| name.parse::<Controller>().unwrap()),
        Controller::KNOWN
    );
    assert!("st7036".parse::<Controller>().is_err());
}
