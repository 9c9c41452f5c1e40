//! The bytes and waits of popular libraries, as model-made waveforms, from the folder that
//! `TEXTLCD_CAPTURES` names.

use textlcd_capture::{Capture, Report, Topic};

use crate::support::{Check, causes, collected, errors, note, rows};

const HELLO: [&str; 2] = ["Hello, world!", "Line two 12345"];

fn check(name: &str) -> Report {
    let capture = Capture::open(collected("libraries").join(name)).unwrap();
    Check::default().capture(&capture).unwrap()
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn each_shows_its_text_on_the_usual_backpack_with_no_error_and_no_cause() {
    for (name, screen) in [
        ("python-lcd.vcd", HELLO),
        ("i2cexpdiag-full.sr", ["LCD:0", "0x27,P01245673H"]),
        ("stm32-i2c-lcd.vcd", HELLO),
        ("liquidcrystal-i2c.vcd", HELLO),
        ("rplcd.vcd", HELLO),
    ] {
        let report = check(name);
        assert_eq!(rows(&report), screen, "{name}");
        let alarms = (errors(&report), causes(&report));
        assert_eq!(alarms, Default::default(), "{name}");
        assert!(
            report.pins.ends_with("wiring=ywrobot"),
            "{name}: {}",
            report.pins
        );
        assert!(
            report.score.margin() >= Some(5.0),
            "{name}: {}",
            report.score
        );
    }
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn a_start_up_that_needs_to_lose_a_strobe_is_cured_by_hitachis_sequence_and_not_by_a_wait() {
    let findings = check("stm32-i2c-lcd.vcd").findings;
    let weak = findings
        .iter()
        .find(|finding| finding.rule.name() == "weak-init");
    assert!(weak.unwrap().cure.contains("nibble 3, 4.1 ms"));
    let is_busy = |rule: &str| rule.starts_with("busy");
    assert!(
        !findings.iter().any(|finding| is_busy(finding.rule.name())),
        "{findings:?}"
    );
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn a_start_up_that_is_never_sent_is_offered_beside_a_late_analyser() {
    let report = check("grove-head.vcd");
    let note = note(&report, Topic::MidStream).unwrap();
    assert!(note.contains("started late") && note.contains("never starts the display"));
}

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn the_libraries_for_the_relatives_are_judged_by_their_own_chips() {
    for (name, chip, cause) in [
        ("grove-1.0.2.vcd", "AiP31068", None),
        ("st7032-tomozh.vcd", "ST7032", None),
        ("st7032-tomozh-nopower.vcd", "ST7032", Some("no-contrast")),
    ] {
        let report = check(name);
        let module = report.snapshot.module();
        assert_eq!(
            (rows(&report), module.controller().name()),
            (HELLO.map(String::from).to_vec(), chip)
        );
        assert_eq!(
            (errors(&report), causes(&report)),
            (vec![], Vec::from_iter(cause)),
            "{name}"
        );
        let light = module.light_chip().map(|light| light.address());
        assert_eq!(light, name.starts_with("grove").then_some(0x62));
    }
}
