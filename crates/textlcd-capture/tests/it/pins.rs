//! The list of pins overrides the inference.

use textlcd_capture::Pins;

use crate::support::{
    hosts::{Board, Parallel, i2c},
    *,
};

/// RS, RW, E and D4 to D7 on `Channel 0` to `Channel 6`.
fn numbered() -> String {
    Parallel::FOUR
        .run(&Program::four_bit().frame(ROWS))
        .renamed(|index, _| format!("Channel {index}"))
        .csv()
}

fn with(pins: &'static str) -> Check {
    Check {
        pins,
        ..Check::default()
    }
}

#[test]
fn it_is_forgiving_and_may_be_partial() {
    for pins in [
        "RS=Channel 0,E=Channel 2,D4=Channel 3,D5=Channel 4,D6=Channel 5,D7=Channel 6",
        " rs = channel 0 ; en = CHANNEL2 ; db7 = 6 ;",
        "RS=#0 E=#2 R/W=none",
        "d5='Channel 4'",
        "bus=parallel4",
        "",
    ] {
        let report = with(pins).file(numbered()).unwrap();
        assert_eq!(
            report.pins,
            "RS=Channel 0,E=Channel 2,D4=Channel 3,D5=Channel 4,D6=Channel 5,D7=Channel 6"
        );
    }
}

#[test]
fn it_is_obeyed_against_the_traffic() {
    let report = with("RS=0,E=2,D4=4,D5=3,D6=5,D7=6")
        .file(numbered())
        .unwrap();
    assert!(report.pins.contains("D4=Channel 4,D5=Channel 3"));
    assert_ne!(rows(&report), ROWS);

    let backpack = i2c(
        2_500,
        &Board::USUAL.on_pcf8574(0x27, &Program::four_bit().frame(ROWS)),
    );
    let report = with("wiring=MJKDZ").wave(&backpack);
    assert!(report.pins.ends_with("address=0x27,wiring=mjkdz"));
    assert_ne!(rows(&report), ROWS);
}

#[test]
fn a_vector_is_given_by_its_name() {
    let rename = |name: &str| {
        name.strip_prefix('D')
            .map_or(name.into(), |bit| format!("port [{bit}]"))
    };
    let wave = Parallel::EIGHT
        .run(&Program::default().text([0xA7, 0xD1]))
        .renamed(|_, name| rename(name));
    assert_eq!(
        rows(&with("rs=RS,e=E,data=port[7:0]").wave(&wave)),
        [r"\xa7\xd1", ""]
    );
}

#[test]
fn names_that_would_not_read_back_are_printed_as_indices() {
    let odd = ["a=b", "it's", "twin", "twin", "a\u{202e}b", "x;y", "fine"];
    let wave = Parallel::FOUR
        .run(&Program::four_bit().frame(ROWS))
        .renamed(|index, _| odd[index].into());
    assert_eq!(
        assert_shows(&wave, &ROWS).pins,
        "RS=#0,E=#2,D4=#3,D5=#4,D6=#5,D7=fine"
    );
}

#[test]
fn mistakes_are_named() {
    for (list, cause) in [
        ("RS", "KEY=VALUE"),
        ("RS=", "value is missing"),
        ("RS=a=b", "KEY=VALUE"),
        ("V0=1", "the keys are"),
        ("E=1,EN=2", "twice"),
        ("address=0x80", "7-bit"),
        ("wiring=mine", "ywrobot"),
        ("bus=can", "pcf8574"),
    ] {
        let error = list.parse::<Pins>().unwrap_err().to_string();
        assert!(error.contains(cause), "{list}: {error}");
    }
    for (list, cause) in [
        (
            "E=strobe",
            "E=strobe: there is no such channel; the capture has #0 Channel 0, #1",
        ),
        ("E=7", "no such channel"),
        ("E=2,RS=2", "E is there already"),
        ("SDA=0,SCLK=1", "different buses"),
        ("E=1", "no pulse on Channel 1"),
    ] {
        let error = with(list).file(numbered()).unwrap_err().to_string();
        assert!(error.contains(cause), "{list}: {error}");
    }
}
