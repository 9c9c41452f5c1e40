//! Model-made files in the odd shapes that real tools save, from the folder that
//! `TEXTLCD_CAPTURES` names.

use textlcd_capture::Capture;

use crate::support::{Check, causes, collected, rows};

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn each_shows_its_text_with_no_error_and_warns_only_of_what_it_lacks() {
    for (name, warning) in [
        ("trace-cmd-smbus.txt", None),
        ("ftrace-overrun.txt", Some("lost events")),
        ("dsview-range.dsl", None),
        ("saleae-gap.csv", Some("has a gap")),
        ("sigrok-numbered.csv", None),
    ] {
        let capture = Capture::open(collected("reading").join(name)).unwrap();
        let report = Check::default().capture(&capture).unwrap();
        assert_eq!(rows(&report), ["Hello, world!", "Line two 12345"], "{name}");
        assert!(!report.has_errors(), "{name}: {:?}", report.findings);
        assert_eq!(causes(&report), [""; 0], "{name}");
        match (&report.warnings[..], warning) {
            ([], None) => {}
            ([given], Some(words)) if given.to_string().contains(words) => {}
            (warnings, _) => panic!("{name}: {warnings:?}"),
        }
    }
}
