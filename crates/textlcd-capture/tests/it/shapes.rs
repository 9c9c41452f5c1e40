//! Model-made files in the odd shapes that real tools save, from the folder that
//! `TEXTLCD_CAPTURES` names.

use std::path::PathBuf;

use textlcd_capture::Capture;

use crate::support::{Check, rows};

#[test]
#[ignore = "needs TEXTLCD_CAPTURES"]
fn each_shows_its_text_with_no_error_and_warns_only_of_what_it_lacks() {
    let folder = std::env::var_os("TEXTLCD_CAPTURES").expect("TEXTLCD_CAPTURES is not set");
    for (name, warning) in [
        ("trace-cmd-smbus.txt", None),
        ("ftrace-overrun.txt", Some("lost events")),
        ("dsview-range.dsl", None),
        ("saleae-gap.csv", Some("has a gap")),
        ("sigrok-numbered.csv", None),
    ] {
        let capture = Capture::open(PathBuf::from(&folder).join("reading").join(name)).unwrap();
        let report = Check::default().capture(&capture).unwrap();
        assert_eq!(rows(&report), ["Hello, world!", "Line two 12345"], "{name}");
        assert!(!report.has_errors(), "{name}: {:?}", report.findings);
        match (&report.warnings[..], warning) {
            ([], None) => {}
            ([given], Some(words)) if given.to_string().contains(words) => {}
            (warnings, _) => panic!("{name}: {warnings:?}"),
        }
    }
}
