//! Faulty and healthy hosts of our own, each in many forms: text, size, bus, wiring, speed and pin
//! vary, with names and without.

mod healthy;
mod in_program;
mod on_wires;
mod scene;
mod trial;

use itertools::Itertools;

use crate::support::{causes, forms, seeded};
use scene::Scene;
use trial::{Fault, Trial};

/// The share of each cause that must be named rightly.
const AIM_PER_CENT: u64 = 95;

const FORMS: u64 = 6;

/// Prints a row for each kind of fault, and holds each cause to the aim.
fn sweep(faults: impl IntoIterator<Item = (String, impl Fn(Scene) -> Option<Trial>)>) {
    let mut by_cause = std::collections::BTreeMap::<_, [u64; 2]>::new();
    for (name, fault) in faults {
        let (mut right, mut alarms, mut cause) = (0, 0, "");
        for form in 0..forms(FORMS) {
            let mut rng = seeded(&name, form);
            let trial = std::iter::repeat_with(|| fault(Scene::new(rng.fork())))
                .flatten()
                .next()
                .unwrap();
            cause = trial.causes[0][0];
            match trial.run() {
                Ok(()) => right += 1,
                Err(miss) => {
                    alarms += u64::from(miss.is_false_alarm);
                    println!("  {name} {form}: {}", miss.story);
                }
            }
        }
        println!(
            "| {cause} | {name} | {right} of {} | {alarms} |",
            forms(FORMS)
        );
        let tally = by_cause.entry(cause).or_default();
        *tally = [tally[0] + right, tally[1] + forms(FORMS)];
    }
    by_cause.retain(|_, [right, all]| *right < *all * AIM_PER_CENT / 100);
    assert!(by_cause.is_empty(), "named rightly, of all: {by_cause:?}");
}

fn alone(
    faults: &'static [Fault],
) -> impl Iterator<Item = (String, impl Fn(Scene) -> Option<Trial>)> {
    faults
        .iter()
        .map(|&(name, fault)| (name.to_owned(), move |scene| fault(Trial::of(scene))))
}

#[test]
fn faults_on_the_wires_are_named() {
    sweep(alone(on_wires::FAULTS));
}

#[test]
fn faults_in_the_program_are_named() {
    sweep(alone(in_program::FAULTS));
}

#[test]
fn two_faults_at_once_are_both_named() {
    let find = |name: &str| {
        let mut faults = on_wires::FAULTS.iter().chain(in_program::FAULTS);
        faults.find(|fault| fault.0 == name).unwrap().1
    };
    let pairs = [
        ("println", "two data wires exchanged"),
        ("falling number", "data wires reversed"),
        ("row address without bit 7", "RS inverted"),
        ("println", "low nibble first"),
        ("println", "no waits"),
        ("UTF-8", "light bit dropped"),
        ("Clear in a loop", "data line stuck"),
        ("N=0", "R/W open"),
        ("entry mode", "stray pulse"),
        ("low nibble first", "RS inverted"),
        ("no waits", "data lines bridged"),
    ];
    sweep(pairs.map(|(inner, outer)| {
        let both = move |scene| find(outer)(find(inner)(Trial::of(scene))?);
        (format!("{outer}, and {inner}"), both)
    }));
}

#[test]
fn healthy_hosts_get_no_cause_and_no_error() {
    let mut alarms = Vec::new();
    for (&(name, host), form) in healthy::HOSTS.iter().cartesian_product(0..forms(FORMS)) {
        let mut rng = seeded(name, form);
        let trial = std::iter::repeat_with(|| host(Trial::of(Scene::new(rng.fork()))))
            .flatten()
            .next()
            .unwrap();
        match trial.check() {
            Ok(report) if causes(&report).is_empty() && !report.has_errors() => {}
            Ok(report) => alarms.push(format!(
                "{name} {form}: {}: {} {:?}",
                trial.scene, report.diagnosis, report.findings
            )),
            Err(error) => alarms.push(format!("{name} {form}: {}: {error}", trial.scene)),
        }
    }
    println!(
        "{} alarms in {} healthy captures",
        alarms.len(),
        healthy::HOSTS.len() as u64 * forms(FORMS)
    );
    assert!(alarms.is_empty(), "{}", alarms.join("\n"));
}
