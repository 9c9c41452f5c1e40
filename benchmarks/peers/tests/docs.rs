//! The page shows what the benchmark prints today.

use std::process::Command;

#[test]
fn every_row_is_on_the_page() {
    let page = include_str!("../../../docs/speed.md");
    let output = Command::new(env!("CARGO_BIN_EXE_peers")).output().unwrap();
    assert!(output.status.success());
    let tables = String::from_utf8(output.stdout).unwrap();
    assert!(tables.lines().count() > 40);
    for row in tables.lines() {
        assert!(page.contains(row), "docs/speed.md lacks: {row}");
    }
}
