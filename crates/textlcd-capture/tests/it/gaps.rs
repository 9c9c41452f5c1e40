//! Nothing that a capture says it lacks is held against the host, and all else still is.

use itertools::Itertools;
use textlcd_capture::Report;

use crate::support::{
    hosts::{Board, Parallel, i2c, trace},
    *,
};

const LOST: &str = "CPU:0 [LOST 12 EVENTS]";
/// Set DDRAM Address to 0x30, which lies between the two lines.
const NO_SUCH_ADDRESS: u8 = 0xB0;

fn one_run() -> Program {
    Program::four_bit().frame(["Hot", "On"])
}

fn two_runs() -> Program {
    one_run().then(Program::four_bit().frame(ROWS).0)
}

fn trace_of(program: &Program) -> Vec<String> {
    let text = trace(&Board::USUAL.on_pcf8574(0x27, program));
    text.lines().map(String::from).collect()
}

/// Checks a file in which `count` lines from `start` on have given way to `marker`.
fn with_hole(lines: &[String], start: usize, count: usize, marker: &str) -> Report {
    let mut lines = lines.to_vec();
    lines.splice(start..start + count, [marker.to_owned()]);
    let report = Check::default().file(lines.join("\n") + "\n");
    report.unwrap_or_else(|error| panic!("{count} from line {start}: {error}"))
}

/// The row of a table with `X` in place of each level.
fn without_data(row: &str) -> String {
    let (time, levels) = row.split_once(',').unwrap();
    format!("{time},{}", levels.replace(['0', '1'], "X"))
}

fn table_of(wave: &Wave) -> Vec<String> {
    wave.csv().lines().map(String::from).collect()
}

#[test]
fn a_hole_anywhere_in_a_trace_gives_a_warning_and_no_finding() {
    let markers = [LOST, "##### CPU 1 buffer started ####"];
    for (program, markers) in [(two_runs(), &markers[..]), (one_run(), &markers[..1])] {
        let lines = trace_of(&program);
        let starts = (1..trace_of(&one_run()).len() - 9).step_by(5);
        for ((start, count), marker) in starts.cartesian_product([3, 8]).cartesian_product(markers)
        {
            let report = with_hole(&lines, start, count, marker);
            assert_eq!(rules(&report), [""; 0], "{count} from line {start}");
            assert!(report.warnings[0].to_string().contains("lost events"));
        }
    }
}

#[test]
fn a_trace_whose_beginning_was_overwritten_is_judged_from_its_first_text() {
    let header = "# entries-in-buffer/entries-written: 694/780   #P:4";
    let program = Program::four_bit().frame(ROWS);
    let sound = trace_of(&program);
    for count in 1..60 {
        let report = with_hole(&sound, 1, count, header);
        assert_eq!(rules(&report), [""; 0], "without {count} lines");
        assert_eq!(report.warnings.len(), 1);
    }
    let faulty = trace_of(&program.send(&[NO_SUCH_ADDRESS]));
    assert_eq!(rules(&with_hole(&faulty, 1, 59, header)), ["bad-address"]);

    let whole = with_hole(&sound, 1, 0, &header.replace("694", "780"));
    assert_eq!(whole.warnings, []);
}

#[test]
fn after_an_overflow_anything_before_a_cpu_s_first_event_may_be_lost() {
    let mut lines = trace_of(&one_run());
    lines[0] += "\n# entries-in-buffer/entries-written: 9/12   #P:2";
    let hole = lines.len() - 15;
    lines[hole..]
        .iter_mut()
        .for_each(|line| *line = line.replace("[000]", "[001]"));
    assert_eq!(rules(&with_hole(&lines, hole, 3, "")), [""; 0]);
}

#[test]
fn faults_before_a_hole_and_after_the_next_start_up_are_found() {
    let in_second_row = trace_of(&one_run()).len() - 9;
    let late = trace_of(&two_runs().send(&[NO_SUCH_ADDRESS]));
    let early = Program::four_bit().send(&[NO_SUCH_ADDRESS]).frame(ROWS);
    for lines in [late, trace_of(&early)] {
        let report = with_hole(&lines, in_second_row, 3, LOST);
        assert_eq!(rules(&report), ["bad-address"]);
    }
}

#[test]
fn a_gap_anywhere_in_a_logic_2_table_gives_a_warning_and_no_finding() {
    let parallel = |program: &Program| Parallel::FOUR.run(program);
    let backpack = |program: &Program| i2c(2_500, &Board::USUAL.on_pcf8574(0x27, program));
    for (host, stride) in [
        (&parallel as &dyn Fn(&Program) -> Wave, 5),
        (&backpack, 101),
    ] {
        let lines = table_of(&host(&two_runs()));
        let starts = (1..table_of(&host(&one_run())).len() - 9).step_by(stride);
        for (start, count) in starts.cartesian_product([1, 4, 9]) {
            let report = with_hole(&lines, start, count, &without_data(&lines[start]));
            assert_eq!(rules(&report), [""; 0], "{count} from line {start}");
            assert_eq!(rows(&report), ROWS, "{count} from line {start}");
            assert!(report.warnings[0].to_string().contains("has a gap"));
        }
    }
}

#[test]
fn a_last_row_of_x_and_a_channel_that_is_off_are_no_gaps() {
    let mut wave = Parallel::FOUR.run(&two_runs().send(&[NO_SUCH_ADDRESS]));
    wave.put("Spare", 'X');
    let mut lines = table_of(&wave);
    for line in &mut lines[1..] {
        line.replace_range(line.len() - 1.., "X");
    }
    let last = without_data(lines.last().unwrap()).replacen('0', "1", 1);
    let report = with_hole(&lines, lines.len(), 0, &last);
    assert_eq!(rules(&report), ["bad-address"]);
    assert_eq!(report.warnings, []);
}

#[test]
fn x_in_the_table_of_another_tool_is_an_unknown_level() {
    let mut lines = table_of(&Parallel::FOUR.run(&two_runs()));
    lines[0] = lines[0].replace("Time [s]", "time");
    let d7 = lines[0].split(',').position(|name| name == "D7").unwrap();
    for line in &mut lines[100..120] {
        let cells = line.split(',').enumerate();
        *line = cells
            .map(|(at, cell)| if at == d7 { "X" } else { cell })
            .join(",");
    }
    let report = with_hole(&lines, 1, 0, "");
    assert!(rules(&report).contains(&"unknown-level"));
    assert_eq!(report.warnings, []);
}
