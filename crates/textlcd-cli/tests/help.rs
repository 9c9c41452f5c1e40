//! Help, completions and manual pages.

mod support;

use support::run;

const COMMANDS: [&str; 6] = ["show", "stream", "check", "info", "probe", "selftest"];

#[test]
fn every_command_has_help_with_an_example() {
    for command in COMMANDS {
        let help = run(&[command, "--help"]).stdout;
        let (_, examples) = help.split_once("Examples:").expect(command);
        assert!(examples.contains(&format!("textlcd {command}")), "{help}");
    }
}

#[test]
fn completions_know_the_commands_and_options() {
    for shell in ["bash", "zsh", "fish"] {
        let script = run(&["completions", shell]).stdout;
        assert!(
            COMMANDS
                .iter()
                .chain(&["oscillator"])
                .all(|word| script.contains(word)),
            "{shell}"
        );
    }
}

#[test]
fn there_is_a_manual_page_for_each_command() {
    assert!(run(&["man"]).stdout.contains(".TH textlcd 1"));
    let folder = tempfile::tempdir().unwrap();
    run(&["man", "--dir", folder.path().to_str().unwrap()]);
    for command in COMMANDS {
        assert!(
            folder.path().join(format!("textlcd-{command}.1")).exists(),
            "{command}"
        );
    }
}
