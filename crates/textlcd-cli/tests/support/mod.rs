//! Running the built program.

// Each test program uses its own share of these.
#![allow(dead_code)]

use std::process::{Command, Output};

/// The program, free of the settings of whoever runs the tests.
pub fn textlcd() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_textlcd"));
    for name in [
        "TEXTLCD_DEVICE",
        "TEXTLCD_MODULE",
        "TEXTLCD_ROM",
        "TEXTLCD_CONTROLLER",
        "TEXTLCD_SUPPLY",
        "CLICOLOR_FORCE",
        "COLUMNS",
    ] {
        command.env_remove(name);
    }
    command
}

/// A finished run.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(args: &[&str]) -> Run {
    run_with_input(args, b"")
}

pub fn run_with_input(args: &[&str], input: &[u8]) -> Run {
    let mut command = assert_cmd::Command::from_std(textlcd());
    command
        .args(args)
        .write_stdin(input)
        .output()
        .unwrap()
        .into()
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// The `rows` of the JSON, without their trailing spaces.
    #[track_caller]
    pub fn rows(&self) -> Vec<String> {
        let rows: Vec<String> = serde_json::from_value(self.json()["rows"].take()).unwrap();
        rows.iter().map(|row| row.trim_end().to_owned()).collect()
    }

    /// Asserts exit status 2, with each of `words` in the message.
    #[track_caller]
    pub fn assert_refused(&self, words: &[&str]) {
        assert_eq!(self.status, Some(2), "{self:?}");
        for word in words {
            assert!(
                self.stderr.contains(word),
                "no {word:?} in: {}",
                self.stderr
            );
        }
    }
}
