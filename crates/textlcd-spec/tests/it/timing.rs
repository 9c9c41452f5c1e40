use textlcd_spec::{Controller::*, Execution::*, PinTiming, Supply::*};

#[test]
fn execution_times_scale_with_the_oscillator() {
    for chip in [Hd44780U, St7066U] {
        assert_eq!(chip.execution_ns(Short, 270), 37_000);
        assert_eq!(chip.execution_ns(Long, 270), 1_520_000);
        assert_eq!(chip.execution_ns(Short, 190).div_ceil(100), 526);
        assert_eq!(chip.execution_ns(Long, 190), 2_160_000);
    }
    assert_eq!(Rw1063.execution_ns(Short, 540), 18_500);
    assert_eq!(Rw1063.execution_ns(Long, 540), 760_000);
    assert_eq!(Rw1063.execution_ns(Short, 380).div_ceil(100), 263);
    assert_eq!(Rw1063.execution_ns(Long, 380), 1_080_000);
}

#[test]
fn blink_and_counter_follow_the_clock() {
    assert_eq!(Hd44780U.blink_phase_us(250), 409_600);
    assert_eq!(Hd44780U.blink_phase_us(270) / 100, 3792);
    assert_eq!(Rw1063.blink_phase_us(540), 185_000);
    assert_eq!(Hd44780U.counter_delay_ns(190).div_ceil(100), 79);
    assert_eq!(Rw1063.after_busy_ns(500), 1000);
}

#[test]
fn the_strictest_limits_are_the_hardest_of_each_column() {
    let columns = |t: PinTiming| {
        [
            t.enable_cycle_ns,
            t.enable_pulse_ns,
            t.read_enable_pulse_ns,
            t.address_setup_ns,
            t.address_hold_ns,
            t.data_setup_ns,
            t.data_hold_ns,
            t.read_delay_ns,
        ]
    };
    let rows =
        [Hd44780U, St7066U, Rw1063].map(|chip| [V3_3, V5].map(|v| columns(chip.pin_timing(v))));
    let hardest = |column| {
        rows.as_flattened()
            .iter()
            .map(|row| row[column])
            .max()
            .unwrap()
    };
    assert_eq!(columns(PinTiming::STRICTEST), std::array::from_fn(hardest));
    assert_eq!(
        columns(St7066U.pin_timing(V3_3)),
        [1200, 460, 480, 0, 10, 80, 10, 320]
    );
}
