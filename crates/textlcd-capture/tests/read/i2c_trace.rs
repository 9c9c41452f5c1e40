use textlcd_capture::Format;
use textlcd_capture::ReadErrorKind::{Broken, TooLarge, Unsupported};

use crate::support::*;

/// Events at so many microseconds, as ftrace prints them.
fn trace(events: &[(u32, &str)]) -> String {
    let line = |(micros, event): &(u32, &str)| {
        format!("     python3-812     [002] ..... 9000000.{micros:06}: {event}\n")
    };
    format!(
        "# tracer: nop\n#\n{}",
        events.iter().map(line).collect::<String>()
    )
}

fn traffic(events: &[(u32, &str)]) -> String {
    read(trace(events)).i2c(0, 1)
}

fn byte_times(read: &Read) -> Vec<i64> {
    read.i2c_bytes(0, 1)
        .iter()
        .map(|byte| byte.0 / US)
        .collect()
}

const WRITE: &str = "i2c_write: i2c-1 #0 a=027 f=0000 l=2 [3c-38]";
const DONE: &str = "i2c_result: i2c-1 n=1 ret=1";

#[test]
fn bytes_are_spread_over_their_call() {
    let read = read(trace(&[
        (100, WRITE),
        (150, "sched_wakeup: comm=i2c_write"),
        (400, DONE),
        (1100, WRITE),
        (1700, DONE),
    ]));
    assert_eq!(
        (read.format, read.format.has_pins()),
        (Format::I2cTrace, false)
    );
    assert_eq!(read.names, ["i2c-1.SDA", "i2c-1.SCL"]);
    assert_eq!(read.i2c(0, 1), "27w+ 3c+ 38+ 27w+ 3c+ 38+");
    assert_eq!(byte_times(&read), [0, 100, 200, 1000, 1200, 1400]);
    assert_eq!(read.resolution, Some(100 * US));
}

#[test]
fn without_results_the_bus_is_taken_to_run_at_100_khz_or_as_fast_as_it_must() {
    assert_eq!(
        byte_times(&read(trace(&[(0, WRITE), (90, WRITE)]))),
        [0, 30, 60, 90, 180, 270]
    );
}

#[test]
fn every_tool_prints_the_same_events() {
    for line in [
        "cpus=4\n  lcd daemon-812   [000]   123.456789: i2c_write:            i2c-1 #0 a=027 f=0000 l=2 [3c-38]\n",
        "lcd   812 [001]   123.456789123: i2c:i2c_write: i2c-1 #0 a=027 f=0000 l=2 [3c-38]\r\n",
        "lcd-812     0.....  1234us+: i2c_write: i2c-1 #0 a=027 f=0200 l=2 [3c-38]",
    ] {
        assert_eq!(read(line), read(trace(&[(0, WRITE)])), "{line}");
    }
}

#[test]
fn an_smbus_call_without_its_data_is_read_if_nothing_is_lost() {
    let unprinted = |fields| {
        format!("smbus_write: i2c-1 a=027 f=0000 c=3c {fields} [ARG TYPE NOT FIELD BUT 2]")
    };
    let (byte, word) = (unprinted("BYTE l=0"), unprinted("BYTE_DATA l=1"));
    let done = "smbus_result: i2c-1 a=027 f=0000 c=3c BYTE_DATA wr res=0";
    assert_eq!(traffic(&[(0, &byte), (200, done)]), "27w+ 3c+");
    let by_i2c = [
        (0, &*word),
        (1, WRITE),
        (300, DONE),
        (301, done),
        (400, &word),
    ];
    assert_eq!(traffic(&by_i2c), "27w+ 3c+ 38+");
    let broken_off = trace(&[(0, &word)]) + "CPU:2 [9 EVENTS DROPPED]\n" + &trace(&[(900, &byte)]);
    assert_eq!(read(broken_off).i2c(0, 1), "27w+ 3c+");

    let asked = "smbus_read: i2c-1 a=027 f=0000 c=0 BYTE";
    let reply = "smbus_reply: i2c-1 a=027 f=0000 c=0 BYTE l=1 [ARG TYPE NOT FIELD BUT 2]";
    for lossy in [
        &[(0, &*word), (300, done)][..],
        &[(0, &word), (300, &word)],
        &[(0, asked), (199, reply), (200, done)],
    ] {
        assert_refused(
            trace(lossy),
            Unsupported,
            "trace-cmd left out the data of an SMBus call",
        );
    }
}

#[test]
fn reads_take_their_data_from_the_reply() {
    let read = "i2c_read: i2c-1 #1 a=027 f=0001 l=2";
    let reply = "i2c_reply: i2c-1 #1 a=027 f=0001 l=2 [0a-0b]";
    assert_eq!(
        traffic(&[
            (0, WRITE),
            (1, read),
            (600, reply),
            (601, "i2c_result: i2c-1 n=2 ret=2")
        ]),
        "27w+ 3c+ 38+ 27r+ 0a+ 0b-"
    );
    assert_eq!(
        traffic(&[
            (0, WRITE),
            (1, read),
            (99, "i2c_result: i2c-1 n=2 ret=-121")
        ]),
        "27w- 3c- 38-"
    );
}

#[test]
fn smbus_calls_become_what_they_put_on_the_wire() {
    for (fields, expected) in [
        ("c=0 QUICK l=0 []", "27w+"),
        ("c=8 BYTE l=0 []", "27w+ 08+"),
        ("c=40 BYTE_DATA l=1 [41]", "27w+ 40+ 41+"),
        ("c=40 WORD_DATA l=2 [41-42]", "27w+ 40+ 41+ 42+"),
        ("c=40 I2C_BLOCK_DATA l=3 [02-41-42]", "27w+ 40+ 41+ 42+"),
        ("c=40 BLOCK_DATA l=3 [02-41-42]", "27w+ 40+ 02+ 41+ 42+"),
    ] {
        assert_eq!(
            traffic(&[(0, &format!("smbus_write: i2c-1 a=027 f=0000 {fields}"))]),
            expected
        );
    }
    let events = [
        (0, "smbus_read: i2c-1 a=027 f=0000 c=9 BYTE_DATA"),
        (
            400,
            "smbus_reply: i2c-1 a=027 f=0000 c=9 BYTE_DATA l=1 [5a]",
        ),
        (
            401,
            "smbus_result: i2c-1 a=027 f=0000 c=9 BYTE_DATA rd res=0",
        ),
        (500, "smbus_write: i2c-1 a=03f f=0000 c=8 BYTE l=0 []"),
        (600, "smbus_result: i2c-1 a=03f f=0000 c=8 BYTE wr res=-6"),
    ];
    assert_eq!(traffic(&events), "27w+ 09+ 27r+ 5a- 3fw- 08-");
}

#[test]
fn an_smbus_call_that_is_traced_twice_counts_once() {
    let call = "smbus_write: i2c-1 a=027 f=0000 c=3c BYTE_DATA l=1 [38]";
    let done = "smbus_result: i2c-1 a=027 f=0000 c=3c BYTE_DATA wr res=0";
    assert_eq!(
        traffic(&[(0, call), (2, WRITE), (300, DONE), (302, done)]),
        "27w+ 3c+ 38+"
    );
}

#[test]
fn each_bus_has_its_own_wires() {
    let other = "i2c_write: i2c-10 #0 a=050 f=0000 l=1 [00]";
    let read = read(trace(&[
        (0, other),
        (10, WRITE),
        (110, "i2c_result: i2c-10 n=1 ret=-6"),
        (310, DONE),
    ]));
    assert_eq!(
        read.names,
        ["i2c-1.SDA", "i2c-1.SCL", "i2c-10.SDA", "i2c-10.SCL"]
    );
    assert_eq!(
        [read.i2c(0, 1), read.i2c(2, 3)],
        ["27w+ 3c+ 38+", "50w- 00-"]
    );
}

#[test]
fn what_the_trace_lacks_is_warned_of() {
    let whole = trace(&[(0, WRITE), (300, WRITE)]);
    for length in whole.rfind("python3").unwrap() + 1..whole.len() - 1 {
        let cut = read(&whole[..length]);
        assert_eq!(cut.i2c(0, 1), "27w+ 3c+ 38+");
        assert!(cut.warnings[0].contains("cut short at line 4"));
    }
    assert!(
        read(whole.clone() + "CPU:2 [LOST 41 EVENTS]\n").warnings[0]
            .starts_with("line 5: the kernel lost events")
    );
    assert!(
        read(whole.replace("l=2", "l=80")).warnings[0]
            .starts_with("line 3: the kernel traced only the start")
    );
}

#[test]
fn broken_traces_name_the_line_and_the_cause() {
    assert_refused(trace(&[]), Broken, "the trace has no I2C event");
    assert_refused(
        trace(&[(0, &WRITE.replace("3c", "zz")), (1, DONE)]),
        Broken,
        "line 3: `[zz-38]` is not the data",
    );
    assert_refused(
        trace(&[(0, &WRITE.replace("a=027", "")), (1, DONE)]),
        Broken,
        "line 3: the event has no `a=`",
    );
    assert_refused(
        format!("{WRITE}\n{DONE}\n"),
        Broken,
        "line 1: the event has no time stamp",
    );
    let buses: String = (0..33)
        .map(|bus| trace(&[(0, &WRITE.replace("i2c-1", &format!("i2c-{bus}")))]))
        .collect();
    assert_refused(
        buses,
        TooLarge,
        "the number of buses is past the limit of 32",
    );
}
