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
        (400.0, 2_500),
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
fn the_start_of_recording_need_not_be_on_the_grid() {
    assert_eq!(
        resolution([-7, 100, 300, 400].map(|stamp| stamp.to_string())),
        Some(100 * NS)
    );
    assert_eq!(resolution([0, 100].map(|stamp| stamp.to_string())), None);
}
