//! The files that commands save: nothing is lost, and pipes work.

mod support;

use std::{
    fs::{self, File},
    io,
    path::PathBuf,
    process::Command,
};

use support::{Run, textlcd};

const PNG: &[u8] = b"\x89PNG\r\n\x1a\n";
const PNG_END: &[u8] = b"IEND\xae\x42\x60\x82";

/// A folder that holds the capture `a.vcd`.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        assert_eq!(folder.run("show Hi --vcd a.vcd").status, Some(0));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = textlcd();
        command.current_dir(self.0.path()).args(line.split(' '));
        command
    }

    fn run(&self, line: &str) -> Run {
        self.command(line).output().unwrap().into()
    }

    fn run_from(&self, input: &str, line: &str) -> Run {
        let input = File::open(self.path(input)).unwrap();
        self.command(line).stdin(input).output().unwrap().into()
    }

    fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }
}

#[test]
fn no_output_replaces_the_capture_under_any_name() {
    let folder = Folder::new();
    let capture = folder.read("a.vcd");
    fs::hard_link(folder.path("a.vcd"), folder.path("link")).unwrap();
    for option in ["--html", "--png", "--svg"] {
        for line in ["a.vcd {} a.vcd", "a.vcd {} link", "- {} a.vcd"] {
            let run = folder.run_from("a.vcd", &format!("check {}", line.replace("{}", option)));
            run.assert_refused(&[option, "would overwrite the capture"]);
            assert_eq!(folder.read("a.vcd"), capture);
        }
    }
}

#[test]
fn no_output_replaces_another_capture_even_one_that_cannot_be_read() {
    let folder = Folder::new();
    for capture in [
        &b"Time [s],RS,E\n0.0,0,1\n"[..],
        b"$timescale 1ns $end $var wire",
        b"PK\x03\x04 cut short",
        b"\x7f\x01\x0a\x01\x0aData save2",
    ] {
        fs::write(folder.path("other"), capture).unwrap();
        for line in [
            "check --png new.png --html other a.vcd",
            "show Hi --svg other",
            "stream --vcd other",
            "selftest --png other",
        ] {
            folder
                .run(line)
                .assert_refused(&["would overwrite the capture"]);
            assert_eq!(folder.read("other"), capture);
            assert_eq!(folder.file_count(), 2);
        }
    }
}

#[test]
fn no_output_replaces_the_text_on_standard_input_or_another_output() {
    let folder = Folder::new();
    fs::write(folder.path("text"), "Hello").unwrap();
    let run = folder.run_from("text", "stream --png text");
    run.assert_refused(&["standard input"]);
    assert_eq!(folder.read("text"), b"Hello");
    for line in ["show --png x --svg ./x", "show --png - --vcd -"] {
        folder.run(line).assert_refused(&["both"]);
    }
}

#[test]
fn a_command_replaces_its_own_earlier_outputs() {
    let folder = Folder::new();
    fs::write(folder.path("a.html"), "An older report").unwrap();
    let mut earlier = [const { Vec::new() }; 4];
    for text in ["One", "Two"] {
        let show = folder.run(&format!("show {text} --vcd a.vcd --png a.png"));
        let check = folder.run("check a.vcd --html a.html --svg a.svg");
        assert_eq!((show.status, check.status), (Some(0), Some(0)));
        let saved = ["a.vcd", "a.png", "a.html", "a.svg"].map(|name| folder.read(name));
        assert!(saved.iter().zip(&earlier).all(|(new, old)| new != old));
        earlier = saved;
    }
    assert_eq!(folder.file_count(), 4);
}

#[test]
fn a_dash_is_standard_output_and_the_report_makes_way() {
    let folder = Folder::new();
    for line in ["show Hi --png -", "check a.vcd --list --png -"] {
        let output = folder.command(line).output().unwrap();
        assert!(output.stdout.starts_with(PNG) && output.stdout.ends_with(PNG_END));
        assert!(String::from_utf8_lossy(&output.stderr).contains("Hi"));
    }
    assert_eq!(
        folder.run("show Hi --vcd -").stdout.as_bytes(),
        folder.read("a.vcd")
    );
    assert_eq!(folder.file_count(), 1);
}

#[test]
fn a_reader_that_leaves_changes_neither_the_status_nor_the_files() {
    let folder = Folder::new();
    for format in ["text", "json", "glass"] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let line = format!("check a.vcd --oscillator 50 --list --format {format} --png {format}");
        let run = Run::from(folder.command(&line).stdout(writer).output().unwrap());
        assert_eq!((run.status, &*run.stderr), (Some(1), ""));
        assert!(folder.read(format).ends_with(PNG_END));
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    impl Folder {
        /// Runs a script in which `$0` is the program.
        fn shell(&self, script: &str) -> Run {
            let mut shell = Command::new("sh");
            shell.args(["-c", script, env!("CARGO_BIN_EXE_textlcd")]);
            shell.current_dir(self.0.path()).output().unwrap().into()
        }
    }

    #[test]
    fn a_write_that_fails_halfway_leaves_the_older_file() {
        let folder = Folder::new();
        for line in ["check a.vcd --html", "check a.vcd --svg", "selftest --vcd"] {
            fs::write(folder.path("old"), "older").unwrap();
            let run = folder.shell(&format!("trap '' XFSZ; ulimit -f 1; \"$0\" {line} old"));
            run.assert_refused(&["old", "too large"]);
            assert_eq!(folder.read("old"), b"older");
            assert_eq!(folder.file_count(), 2);
        }
    }

    #[test]
    fn a_link_stays_a_link_and_a_file_keeps_its_mode() {
        let folder = Folder::new();
        symlink("picture", folder.path("link")).unwrap();
        assert_eq!(folder.run("show One --png link").status, Some(0));
        fs::set_permissions(folder.path("picture"), PermissionsExt::from_mode(0o640)).unwrap();
        assert_eq!(folder.run("show Two --svg link").status, Some(0));
        assert!(folder.path("link").is_symlink() && folder.read("picture").starts_with(b"<svg"));
        let permissions = folder.path("picture").metadata().unwrap().permissions();
        assert_eq!(permissions.mode() & 0o777, 0o640);

        symlink("a.vcd", folder.path("alias")).unwrap();
        folder.run("show --svg alias").assert_refused(&["capture"]);
    }

    #[test]
    fn pipes_and_devices_are_written_where_they_are() {
        let folder = Folder::new();
        for script in [
            "\"$0\" show --png /dev/stdout > got",
            "\"$0\" show --png /dev/stdout | cat > got",
            "\"$0\" show --png /dev/fd/3 --svg /dev/null 3> got",
            "mkfifo pipe; cat pipe > got & \"$0\" show --png pipe; wait; test -p pipe",
        ] {
            assert_eq!(folder.shell(script).status, Some(0), "{script}");
            let got = folder.read("got");
            assert!(got.starts_with(PNG) && got.ends_with(PNG_END), "{script}");
        }
        let appending = folder.shell("\"$0\" show --png - >> a.vcd");
        appending.assert_refused(&["would overwrite the capture"]);
        let full = folder.run("show --png /dev/full");
        full.assert_refused(&["/dev/full", "No space"]);
    }
}
