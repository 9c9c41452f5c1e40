use textlcd_capture::Format;
use textlcd_capture::ReadErrorKind::{Broken, Unsupported};

use crate::support::*;

fn table(rows: &str) -> String {
    format!("Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n{rows}")
}

fn traffic(file: &str) -> String {
    read(file).i2c(0, 1)
}

const ROWS: &str = "1.000000,0,0x27,0x08,Write,ACK\n1.000090,0,0x27,0x0C,Write,ACK,\n1.000400,1,0x27,0x08,Write,ACK\n\
                    1.001000,,0x3F,,Write,NAK\n1.002000,2,0x27,0xFA,Read,NAK\n";

#[test]
fn rows_are_drawn_as_transfers_at_their_own_times() {
    let read = read(table(ROWS));
    assert_eq!(
        (read.format, read.format.has_pins()),
        (Format::I2cTable, false)
    );
    assert_eq!(read.names, ["SDA", "SCL"]);
    assert_eq!(read.i2c(0, 1), "27w+ 08+ 0c+ 27w+ 08+ 3fw- 27r+ fa-");
    let times: Vec<_> = read
        .i2c_bytes(0, 1)
        .iter()
        .map(|byte| byte.0 / US)
        .collect();
    assert_eq!(
        [times[1], times[2], times[4]],
        [1_000_000, 1_000_090, 1_000_400]
    );
}

#[test]
fn a_spreadsheet_changes_nothing() {
    let saved = format!(
        "Boiler;;\r\n{}",
        table(ROWS)
            .replace(',', ";")
            .replace('.', ",")
            .to_uppercase()
            .replace('\n', "\r\n")
    );
    assert_eq!(read(saved), read(table(ROWS)));
}

#[test]
fn without_packet_numbers_a_gap_begins_a_transfer() {
    let rows = "0.00100,0,0x3C,0x40,Write,ACK\n0.00109,0,0x3C,0x41,Write,ACK\n0.00128,0,0x3C,0x00,Write,ACK\n";
    assert_eq!(traffic(&table(rows)), "3cw+ 40+ 41+ 3cw+ 00+");
}

#[test]
fn every_radix_is_read() {
    for (address, data) in [
        ("0x4E", ["0x08", "0x34", "0x2C", "0x22", "0x20"]),
        ("78", ["8", "52", "44", "34", "32"]),
        (
            "0b0100 1110",
            [
                "0b00001000",
                "0b 0011  0100",
                "0b0010 1100",
                "0b100010",
                "0b100000",
            ],
        ),
        ("N", ["'8'", "4", "COMMA", "\"", "' '"]),
        ("N", [r"\x08", "4", "\",\"", "\"\"\"\"", "\" \""]),
        (
            "N (0x4E)",
            [
                "'8' (0x08)",
                "4 (0x34)",
                "COMMA (0x2C)",
                "\" (0x22)",
                "' ' (0x20)",
            ],
        ),
    ] {
        let rows: String = (1..)
            .zip(data)
            .map(|(time, data)| format!("0.00{time},0,{address},{data},Write,ACK\n"))
            .collect();
        assert_eq!(traffic(&table(&rows)), "27w+ 08+ 34+ 2c+ 22+ 20+", "{rows}");
    }
}

#[test]
fn addresses_of_eight_bits_are_told_from_those_of_seven() {
    for (first, second, expected) in [
        ("0x4E,1,Write", "0x4E,1,Write", "27w+ 01+ 27w+ 01+"),
        ("0x7C,1,Write", "0x7D,1,Read", "3ew+ 01+ 3er+ 01+"),
        ("0x20,1,Write", "0xD0,1,Write", "10w+ 01+ 68w+ 01+"),
        ("0x3C,1,Write", "0x48,1,Write", "3cw+ 01+ 48w+ 01+"),
        ("0x48,1,Write", "0x48,1,Read", "48w+ 01+ 48r+ 01+"),
        ("0x4E,1,Write", "0x51,1,Write", "4ew+ 01+ 51w+ 01+"),
    ] {
        assert_eq!(
            traffic(&table(&format!("1,0,{first},ACK\n2,1,{second},ACK\n"))),
            expected
        );
    }
}

#[test]
fn logic_2_has_a_row_for_each_frame_of_each_analyser() {
    let read = read(
        r#"name,type,start_time,duration,"ack","address","read","data"
"I2C","start",0.001,2e-09,,,,
"I2C","address",0.00101,8e-05,true,0x4E,false,
"Async Serial","data",0.00102,8e-05,,,,0x55
"Other","address",0.00103,8e-05,false,0x27,true,
"I2C","data",0.0011,8e-05,true,,,0x08
"I2C","stop",0.0012,2e-09,,,,
"#,
    );
    assert_eq!(read.names, ["I2C.SDA", "I2C.SCL", "Other.SDA", "Other.SCL"]);
    assert_eq!([read.i2c(0, 1), read.i2c(2, 3)], ["4ew+ 08+", "27r-"]);
}

#[test]
fn logic_1_lists_results_in_words() {
    let file = "Time [s], Analyzer Name, Decoded Protocol Result\n0.1,I2C,Setup Write to [0x4E] + ACK\n0.2,I2C,0x08 + ACK\n\
                0.25,SPI,MOSI: 1;  MISO: 2\n0.3,I2C,Setup Read to [0x4F] + ACK\n0.4,I2C,0xFF + NAK\n";
    assert_eq!(traffic(file), "27w+ 08+ 27r+ ff-");
}

#[test]
fn a_row_that_is_cut_short_is_left_out_with_a_warning() {
    let last = "1.003,3,0x27,0x1C,Write,ACK";
    for length in 1..last.len() {
        let cut = read(table(ROWS) + &last[..length]);
        assert_eq!(cut.waves, read(table(ROWS)).waves);
        assert!(cut.warnings[0].contains("cut short at line 7"));
    }
}

#[test]
fn broken_tables_name_the_line_and_the_cause() {
    assert_refused(
        table(&ROWS.replace("0x0C", "0x1FF")),
        Broken,
        "line 3: `0x1FF` is not a byte",
    );
    assert_refused(
        table(&ROWS.replace(",Write,NAK", ",Send,NAK")),
        Broken,
        "line 5: `Send` is neither `read` nor `write`",
    );
    assert_refused(
        table(&ROWS.replace("1.000400", "0.5")),
        Broken,
        "line 4: time goes backwards",
    );
    assert_refused(table(""), Broken, "the capture is empty");
    assert_refused(
        "Time [s],Packet ID,MOSI,MISO\n0.1,0,0x05,0xFF\n",
        Unsupported,
        "an analyser other than I2C",
    );
}
