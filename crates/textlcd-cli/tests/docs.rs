//! Runs the `console` blocks of the README and docs/, and follows their links.
#![cfg(unix)]

mod support;

use std::{
    collections::BTreeSet,
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    pages
        .chain(["README.md", "CONTRIBUTING.md"].map(|name| root().join(name)))
        .collect()
}

/// Each `$` line, with the lines under it.
fn commands(page: &str) -> Vec<(String, Vec<&str>)> {
    let mut commands: Vec<(String, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            match (line.strip_prefix("$ "), commands.last_mut()) {
                (Some(command), _) => commands.push((command.to_owned(), Vec::new())),
                (None, Some((command, _))) if command.ends_with('\\') => {
                    *command += &format!("\n{line}")
                }
                (None, Some((_, output))) => output.push(line),
                (None, None) => panic!("a console block starts without a command: {line}"),
            }
        }
    }
    commands
}

/// `...` stands for any number of lines.
fn matches(wanted: &[&str], actual: &[&str]) -> bool {
    match wanted {
        [] => actual.iter().all(|line| line.trim().is_empty()),
        ["...", rest @ ..] => (0..=actual.len()).any(|skip| matches(rest, &actual[skip..])),
        [line, rest @ ..] => {
            actual
                .first()
                .is_some_and(|first| first.trim_end() == line.trim_end())
                && matches(rest, &actual[1..])
        }
    }
}

fn shell_in(folder: &Path) -> Command {
    let program = support::textlcd();
    let programs = Path::new(program.get_program())
        .parent()
        .unwrap()
        .to_owned();
    let path = env::var_os("PATH").unwrap_or_default();
    let mut shell = Command::new("sh");
    for (name, _) in program.get_envs() {
        shell.env_remove(name);
    }
    shell.env(
        "PATH",
        env::join_paths([programs].into_iter().chain(env::split_paths(&path))).unwrap(),
    );
    shell.current_dir(folder).arg("-c");
    shell
}

#[test]
fn every_command_prints_what_its_page_says() {
    for page in pages() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("docs")).unwrap();
        std::os::unix::fs::symlink(
            root().join("docs/samples"),
            folder.path().join("docs/samples"),
        )
        .unwrap();
        for (command, wanted) in commands(&fs::read_to_string(&page).unwrap()) {
            let script = format!(
                "exec 2>&1; {}",
                command.replace("cargo run --release --", "textlcd")
            );
            let run = support::Run::from(shell_in(folder.path()).arg(script).output().unwrap());
            let actual: Vec<_> = run.stdout.lines().collect();
            let is_right = if wanted.is_empty() {
                matches!(run.status, Some(0 | 1))
            } else {
                matches(&wanted, &actual)
            };
            assert!(
                is_right,
                "{}: `{command}` printed:\n{}",
                page.display(),
                run.stdout
            );
        }
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let kept = heading
            .trim_start_matches('#')
            .trim()
            .to_lowercase()
            .replace(' ', "-");
        kept.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
    };
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let after = |start, end| {
            text.split(start)
                .skip(1)
                .filter_map(move |rest: &str| rest.split(end).next())
        };
        let links = after("](", ')').chain(after("src=\"", '"'));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.with_file_name(file)
            };
            assert!(target.exists(), "{}: {link}", page.display());
            if !heading.is_empty() {
                let text = fs::read_to_string(target).unwrap();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                assert!(
                    headings.any(|line| anchor(line) == heading),
                    "{}: {link}",
                    page.display()
                );
            }
        }
    }
}

#[test]
fn the_status_script_shows_name_address_load_and_temperature() {
    let page = fs::read_to_string(root().join("docs/tutorial-pi.md")).unwrap();
    let script = page
        .split("```")
        .find_map(|block| block.strip_prefix("sh\n#!/bin/sh\n"))
        .unwrap();
    let script = script
        .replace("/proc/", "")
        .replace("/sys/class/thermal/thermal_zone0/", "");
    let machine = "
        echo 1.60 0.52 0.31 1/130 812 > loadavg; echo 48312 > temp
        hostname() { if [ $# = 0 ]; then echo workshop; else echo '192.0.2.17 2001:db8::1 '; fi; }
        nproc() { echo 4; }
        sleep() { [ $load = 5.00 ] && exit; echo 5.00 > loadavg; echo 71900 > temp; }
        set -- --frames --interval 1h --steps 1
    ";
    let folder = tempfile::tempdir().unwrap();
    let output = shell_in(folder.path())
        .arg(machine.to_owned() + &script)
        .output();
    let run = support::Run::from(output.unwrap());
    let frames = [
        "workshop 192.0.2\n▣1.60 ██    🌡48°\n\n",
        "workshop 192.0.2\n▣5.00 █████ 🌡71°\n\n",
        "orkshop 192.0.2.\n▣5.00 █████ 🌡71°\n\n",
    ];
    assert_eq!((run.stdout, run.stderr), (frames.concat(), String::new()));
}

#[test]
fn the_manual_lists_the_icons_that_the_help_does() {
    let page = fs::read_to_string(root().join("docs/cli.md")).unwrap();
    let help = support::run(&["show", "--help"]).stdout;
    let names = |text: &str, label| {
        let list = text.split(label).nth(1).unwrap().split('.').next().unwrap();
        let words = list
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty());
        BTreeSet::from_iter(words.map(String::from))
    };
    assert_eq!(names(&page, "names are icons:"), names(&help, "Icons:"));
}

#[test]
fn no_page_shows_a_line_that_only_rustdoc_would_hide() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let samples = text
            .split("```")
            .filter_map(|block| block.strip_prefix("rust\n"));
        let hidden = samples
            .flat_map(str::lines)
            .find(|line| line.starts_with("# "));
        assert_eq!(hidden, None, "{}", page.display());
    }
}
