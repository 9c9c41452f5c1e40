//! The opcodes are from the AVR instruction set manual, and the ends of RAM from the chips' datasheets.

use textlcd_sketch::{FirmwareError, LARGEST_FILE, flash, is_for_a_chip};

const END: &str = ":00000001FF\r\n";

fn record(kind: u8, address: u16, data: &[u8]) -> String {
    let mut bytes = [
        &[data.len() as u8][..],
        &address.to_be_bytes(),
        &[kind],
        data,
    ]
    .concat();
    bytes.push(bytes.iter().fold(0_u8, |sum, byte| sum.wrapping_sub(*byte)));
    format!(
        ":{}\r\n",
        String::from_iter(bytes.iter().map(|byte| format!("{byte:02X}")))
    )
}

/// `jmp 4`, and there `ldi r28, 0xFF`, `ldi r29, last_page` and `out` to both halves of the stack pointer.
fn start_up(last_page: u8) -> [u8; 12] {
    [
        0x0C,
        0x94,
        0x02,
        0x00,
        0xCF,
        0xEF,
        0xD0 | last_page & 15,
        0xE0 | last_page >> 4,
        0xDE,
        0xBF,
        0xCD,
        0xBF,
    ]
}

#[test]
fn a_file_gives_the_same_flash_however_it_was_saved() {
    let clean = record(0, 0, &start_up(0x08)) + &record(0, 0x7FFE, &[1, 2]) + END;
    let utf16 = |to_bytes: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{clean}")
            .encode_utf16()
            .flat_map(to_bytes)
            .collect()
    };
    let texts = [
        clean.to_lowercase(),
        clean.replace('\r', ""),
        clean.replace('\n', ""),
        format!("\u{FEFF}\n{}\x1A", clean.replace("\r", " \n")),
    ];
    for file in texts
        .map(String::into_bytes)
        .into_iter()
        .chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)])
    {
        let flash = flash(&file).unwrap();
        assert_eq!(
            (&flash[..12], flash[12], &flash[0x7FFE..]),
            (&start_up(0x08)[..], 0xFF, &[1, 2][..])
        );
        assert!(is_for_a_chip("download", &file));
    }
}

#[test]
fn a_file_that_cannot_be_run_gets_its_cause() {
    let good = record(0, 0, &start_up(0x08));
    for (file, cause) in [
        (String::new(), "not a compiled sketch"),
        ("void setup() {}".into(), "Export Compiled Binary"),
        (good.clone(), "cut short"),
        (
            good.clone() + &good.replace("94", "95") + END,
            "line 2 is damaged",
        ),
        (good.clone() + ":0é\n" + END, "line 2 is damaged"),
        (record(0, 0x7E00, &[1, 2]) + END, "no sketch"),
        (record(0, 0, &start_up(0x21)) + END, "Mega"),
        (record(0, 0, &start_up(0x0A)) + END, "Leonardo"),
        (record(0, 0x7FFF, &[1, 2]) + END, "more than 32 KB"),
        (record(4, 0, &[0xFF, 0xFF]) + &good + END, "more than 32 KB"),
        (record(0, 0, &[0x00, 0x50, 0x00, 0x20]) + END, "no AVR"),
    ] {
        let message = flash(file.as_bytes()).unwrap_err().to_string();
        assert!(message.contains(cause), "{file}: {message}");
    }
    assert_eq!(
        flash(&vec![b':'; LARGEST_FILE + 1]),
        Err(FirmwareError::TooLarge)
    );
}

#[test]
fn a_capture_is_not_taken_for_a_sketch() {
    assert!(!is_for_a_chip("wires.vcd", b"$timescale 1ns $end"));
    assert!(is_for_a_chip("Clock.INO", b"void setup() {}"));
}
