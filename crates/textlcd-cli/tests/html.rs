//! What `check --html` puts in its page. `.ci/web` tests how the page behaves.

mod support;

use std::fs;

use serde_json::Value;
use support::{Run, run};
use tempfile::TempDir;

/// A folder with `capture.vcd`, in which `show` wrote "Hello" through `device`.
struct Folder(TempDir);

impl Folder {
    fn new(device: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        let shown = run(&[
            "show",
            "--device",
            device,
            "--vcd",
            &folder.path("capture.vcd"),
            "Hello",
        ]);
        assert_eq!(shown.status, Some(0), "{shown:?}");
        folder
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    fn check(&self, page: &str, options: &[&str]) -> Run {
        run(&[
            &[
                "check",
                &self.path("capture.vcd"),
                "--html",
                &self.path(page),
            ],
            options,
        ]
        .concat())
    }

    /// The page, and the data for its script.
    fn page(&self, options: &[&str]) -> (String, Value) {
        let checked = self.check("page.html", options);
        assert_ne!(checked.status, Some(2), "{checked:?}");
        let page = fs::read_to_string(self.path("page.html")).unwrap();
        let (_, data) = page.split_once(r#"type="application/json">"#).unwrap();
        let data = serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap();
        (page, data)
    }
}

#[test]
fn the_page_has_the_screen_and_needs_nothing_else() {
    let (page, data) = Folder::new("sim:parallel4").page(&[]);
    assert!(page.contains("Hello           \n") && page.contains("No findings"));
    assert!(
        !["src=", "href=", "url(", "http:", "https:"]
            .iter()
            .any(|link| page.contains(link))
    );
    let first_row = |step: &Value| {
        data["rows"][step["rows"][0].as_u64().unwrap() as usize]["text"]
            .as_str()
            .unwrap()
            .trim_end()
    };
    let mut rows: Vec<_> = data["steps"]
        .as_array()
        .unwrap()
        .iter()
        .map(first_row)
        .collect();
    rows.dedup();
    assert_eq!(rows, ["", "H", "He", "Hel", "Hell", "Hello"]);
}

#[test]
fn the_report_is_the_same_with_a_page() {
    let folder = Folder::new("sim:parallel4");
    let plain = run(&["check", &folder.path("capture.vcd"), "--oscillator", "100"]);
    let with_page = folder.check("page.html", &["--oscillator", "100"]);
    assert_eq!(
        (with_page.status, with_page.stdout),
        (Some(1), plain.stdout)
    );
}

#[test]
fn a_write_too_soon_after_power_on_is_marked_where_e_falls() {
    for device in [
        "sim:parallel8",
        "sim:pcf8574",
        "sim:mcp23008",
        "sim:mcp23017",
        "sim:74hc595",
    ] {
        let (_, data) = Folder::new(device).page(&["--power-on", "139ms"]);
        let finding = data["findings"]
            .as_array()
            .unwrap()
            .iter()
            .find(|finding| finding["rule"] == "power-on");
        let wave = &finding.expect(device)["wave"];
        assert!(
            wave["span"]["required"].as_i64() > wave["span"]["from"].as_i64().map(|from| -from)
        );
        let enable = wave["lanes"]
            .as_array()
            .unwrap()
            .iter()
            .find(|lane| lane["pin"] == "E")
            .unwrap();
        assert!(
            enable["changes"]
                .as_array()
                .unwrap()
                .contains(&serde_json::json!([0, "0"])),
            "{device}: {enable}"
        );
    }
}

#[test]
fn a_page_that_cannot_be_saved_is_an_error_and_the_capture_is_safe() {
    let folder = Folder::new("sim:parallel4");
    folder
        .check("missing/page.html", &[])
        .assert_refused(&["cannot write", "page.html"]);
    folder
        .check("./capture.vcd", &[])
        .assert_refused(&["would overwrite the capture"]);
    assert!(
        fs::read_to_string(folder.path("capture.vcd"))
            .unwrap()
            .contains("$enddefinitions")
    );
}
