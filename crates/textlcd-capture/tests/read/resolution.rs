//! The sample period is inferred from the time stamps of files that do not state it.

use crate::support::*;

fn resolution(stamps: impl IntoIterator<Item = String>) -> Option<i64> {
    let rows: String = stamps
        .into_iter()
        .enumerate()
        .map(|(index, stamp)| format!("{stamp},{}\n", index % 2))
        .collect();
    read(format!("Time [ns],E\n{rows}")).resolution
}

/// The samples at which an irregular signal changes.
fn samples() -> impl Iterator<Item = f64> {
    (1..200u32).map(|index| f64::from(index * 40 + index * index % 29))
}

#[test]
fn exact_stamps_give_their_common_step() {
    assert_eq!(
        resolution(samples().map(|sample| (sample * 125.0).to_string())),
        Some(125 * NS)
    );
    assert_eq!(
        resolution(samples().map(|sample| (sample * 12_400.0 + 7.0).to_string())),
        Some(12_400 * NS)
    );
    assert_eq!(
        resolution(samples().map(|sample| sample.to_string())),
        Some(NS)
    );
}

#[test]
fn rounded_stamps_give_the_period_before_rounding() {
    for (megahertz, period) in [
        (32.0, 31_250),
        (24.0, 41_667),
        (16.0, 62_500),
        (12.0, 83_334),
        (3.0, 333_334),
        (240.0, 4_167),
    ] {
        let times = || samples().map(|sample| sample * 1000.0 / megahertz);
        assert_eq!(
            resolution(times().map(|time| format!("{time:.0}"))),
            Some(period)
        );
        assert_eq!(
            resolution(times().map(|time| time.floor().to_string())),
            Some(period)
        );
        assert_eq!(
            resolution(times().map(|time| format!("{time:.6}"))),
            Some(period)
        );
    }
}

#[test]
fn one_exact_stamp_off_the_grid_is_not_taken_for_rounding() {
    assert_eq!(
        resolution([0, 1000, 2000, 3000, 3999, 5000, 8000].map(|stamp| stamp.to_string())),
        Some(NS)
    );
}

#[test]
fn a_few_odd_pulses_in_a_simulation_are_not_taken_for_rounding() {
    // 30 MHz would explain these: 7 samples are 233.3 ns.
    let stamps = (0..40).map(|index| index * 1000 + if index < 20 { 0 } else { 233 });
    assert_eq!(
        resolution(stamps.map(|stamp: i32| stamp.to_string())),
        Some(NS)
    );
}

#[test]
fn time_zero_is_a_sample() {
    assert_eq!(
        resolution([0, 50_000_007, 50_000_207].map(|stamp| stamp.to_string())),
        Some(NS)
    );
}

#[test]
fn a_start_before_the_trigger_need_not_be_on_the_grid() {
    assert_eq!(
        resolution([-7, 100, 300, 400].map(|stamp| stamp.to_string())),
        Some(100 * NS)
    );
    assert_eq!(resolution([-7, 100].map(|stamp| stamp.to_string())), None);
}
