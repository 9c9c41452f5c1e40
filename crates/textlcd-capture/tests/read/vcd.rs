use textlcd_capture::Format;
use textlcd_capture::ReadErrorKind::{Broken, TooLarge};

use crate::support::*;

fn vcd(declarations: &str, body: &str) -> String {
    format!("$timescale 1 ns $end\n{declarations}\n$enddefinitions $end\n{body}")
}

const E: &str = "$var wire 1 ! E $end";

#[test]
fn only_the_last_value_at_an_instant_counts() {
    let read = read(vcd(
        E,
        "#0\n$dumpvars 0! $end\n#10 1! 0!\n#20 0!\n#20 1!\n#30 $dumpall 1! $end\n#45\n",
    ));
    assert_eq!(read.format, Format::Vcd);
    assert_eq!(read.wave("E"), "0@0 1@20");
    assert_eq!((read.resolution, read.end), (Some(10 * NS), 45 * NS));
}

#[test]
fn values_before_the_first_time_are_those_at_zero() {
    assert_eq!(
        read(vcd(E, "$dumpvars x! $end #7 1!\n")).wave("E"),
        "x@0 1@7"
    );
    assert_eq!(read(vcd(E, "$dumpvars x! $end #0 1!\n")).wave("E"), "1@0");
}

#[test]
fn vhdl_levels_are_read_in_either_case() {
    let body = "#0 U! #1 L! #2 W! #3 H! #4 -! #5 Z! #6 l! #7 X! #8 h! #9 z! #10 u! #11 1 !\n";
    assert_eq!(
        read(vcd(E, body)).wave("E"),
        "x@0 0@1 x@2 1@3 x@4 z@5 0@6 x@7 1@8 z@9 x@10 1@11"
    );
}

#[test]
fn vectors_are_named_by_their_declared_indices() {
    let vars = "$var wire 2 a down[5:4] $end $var wire 2 b up [0:1] $end $var reg 2 c PORTB $end \
                $var wire 1 d bit [3] $end $var reg 2 e mem[7] [1:0] $end $var reg 2 f \\row[7] $end";
    let read = read(vcd(vars, "#0 b10 a b10 b\n"));
    assert_eq!(
        read.names,
        [
            "down[4]",
            "down[5]",
            "up[1]",
            "up[0]",
            "PORTB[0]",
            "PORTB[1]",
            "bit[3]",
            "mem[7][0]",
            "mem[7][1]",
            "row[7][0]",
            "row[7][1]"
        ]
    );
    assert_eq!(
        ["down[5]", "down[4]", "up[0]", "up[1]"].map(|name| read.wave(name)),
        ["1@0", "0@0", "1@0", "0@0"]
    );
}

#[test]
fn short_vectors_are_widened_as_the_standard_says() {
    let read = read(vcd(
        "$var wire 3 # d $end",
        "#0 b111 # #1 b1 # #2 bx1 # #3 bz # #4 b01 # #5 x#\n",
    ));
    assert_eq!(read.wave("d[2]"), "1@0 0@1 x@2 z@3 0@4 x@5");
    assert_eq!(read.wave("d[0]"), "1@0 z@3 1@4 x@5");
}

#[test]
fn a_wire_in_several_scopes_is_one_channel() {
    let vars = "$scope module tb $end $var wire 1 $ en $end $scope module lcd $end $var wire 1 $ E $end \
                $upscope $end $var wire 1 long_id rs $end $upscope $end";
    let capture = open(vcd(vars, "#0 1$ 0long_id\n")).unwrap();
    let names: Vec<_> = capture.channels()[0]
        .names()
        .iter()
        .map(|name| (name.scope(), name.signal()))
        .collect();
    assert_eq!(names, [("tb", "en"), ("tb.lcd", "E")]);
    assert_eq!(Read::of(&capture).unwrap().wave("tb.rs"), "0@0");
}

#[test]
fn reals_strings_events_and_comments_are_passed_over() {
    let vars =
        format!("$var real 64 r v $end $var string 0 s state $end $var event 1 e go $end {E}");
    let read = read(vcd(
        &vars,
        "#0 r1.5e3 r sIDLE s 1e 0! $comment #9 1! $end #2 1!\n",
    ));
    assert_eq!(read.names, ["E"]);
    assert_eq!(read.wave("E"), "0@0 1@2");
}

#[test]
fn every_timescale_is_read() {
    let edge = |timescale, stamp| {
        read(format!(
            "$timescale\n {timescale}\n$end {E} $enddefinitions $end #0 0! #{stamp} 1!\n"
        ))
    };
    for (timescale, stamp, picos) in [
        ("1 fs", "2500000", 2_500),
        ("100fs", "7", 1),
        ("10 ps", "3", 30),
        ("62500 ps", "2", 125_000),
        ("1us", "2.5", 2_500_000),
        ("100 ms", "1", 100_000 * US),
        ("1 s", "2", 2_000_000 * US),
    ] {
        let read = edge(timescale, stamp);
        assert_eq!(
            (read.waves[0][1].0, read.warnings.len()),
            (picos, 0),
            "{timescale}"
        );
    }
    let centuries = edge("1s", "9000000000");
    assert_eq!(centuries.wave("E"), "0@0 1@9000000000000");
    assert!(centuries.warnings[0].ends_with("taken as 1 µs"));
    let unscaled = read(format!("{E} $enddefinitions $end #0 0! #5 1!\n"));
    assert_eq!(unscaled.wave("E"), "0@0 1@5");
    assert!(unscaled.warnings[0].contains("no `$timescale`"));
}

#[test]
fn calendar_time_counts_from_the_first_stamp() {
    assert_eq!(
        read(vcd(E, "#1700000000000000000 0! #1700000000000000450 1!\n")).wave("E"),
        "0@0 1@450"
    );
}

#[test]
fn sigrok_states_its_rate_in_a_comment() {
    let file = vcd(
        &format!("$comment\n  Acquisition with 1/8 channels at 8 MHz\n$end {E}"),
        "#0 0!\n#1000 1!\n",
    );
    assert_eq!(
        read(format!("META samplerate: 8000000\n{file}")).resolution,
        Some(125 * NS)
    );
}

#[test]
fn a_file_cut_anywhere_gives_what_it_holds() {
    let head = vcd(&format!("{E} $var wire 2 !a d $end"), "#0\n0!\nb00 !a\n");
    let body = "#100\n1!\nb11 !a\n$comment half way $end\n#200\n0!\nb10 !a\n";
    let whole = read(format!("{head}{body}"));
    for length in 0..body.len() {
        let cut = read(format!("{head}{}", &body[..length]));
        assert!(
            cut.waves
                .iter()
                .zip(&whole.waves)
                .all(|(cut, whole)| whole.starts_with(cut)),
            "{cut:?}"
        );
    }
    for ending in [
        "#100\n1!\n#2",
        "#100\nb1",
        "#100\nb11 !",
        "#100\n1",
        "$comment half",
    ] {
        assert!(
            read(format!("{head}{ending}")).warnings[0].contains("cut short"),
            "{ending}"
        );
    }
    assert_eq!(read(format!("{head}{}", body.trim_end())), whole);
}

#[test]
fn broken_files_name_the_line_and_the_cause() {
    assert_refused(
        vcd(E, "#0 0!\n1?\n#5\n"),
        Broken,
        "line 5: no `$var` declares the identifier `?`",
    );
    assert_refused(
        vcd(E, "#9 0!\n#8 1!\n"),
        Broken,
        "line 5: time goes backwards at `#8`",
    );
    assert_refused(
        vcd(E, "#nine\n0!\n"),
        Broken,
        "line 4: `#nine` is not a time",
    );
    assert_refused(
        vcd(E, "b12 !\n#1\n"),
        Broken,
        "line 4: `12` is not a binary value",
    );
    assert_refused(
        vcd(E, "0!\n?!\n"),
        Broken,
        "line 5: `?!` is not a time or a value",
    );
    assert_refused(vcd(E, "#0\n"), Broken, "the capture is empty");
    assert_refused(vcd("", "#0\n"), Broken, "no logic signal is declared");
    assert_refused(
        vcd("$var wire 1 ! $end", ""),
        Broken,
        "line 2: `$var` needs",
    );
    assert_refused(
        vcd("$var wire wide ! E $end", ""),
        Broken,
        "line 2: `wide` is not a width",
    );
    assert_refused(
        "$timescale 1 week $end\n",
        Broken,
        "line 1: `1week` is not a timescale",
    );
    assert_refused(
        format!("{E}\n$var wi"),
        Broken,
        "line 2: the file was cut short before `$enddefinitions`",
    );
    assert_refused(format!("{E}\n#0\n"), Broken, "line 2: a time comes before");
    let long = vcd(E, &"#0 0!\n".repeat(30_000)) + "?\n\n";
    assert_refused(long, Broken, "line 30004:");
}

#[test]
fn limits_are_kept_to_the_letter() {
    let vector = |width: usize, id: char| format!("$var wire {width} {id} d $end\n");
    let three = ['a', 'b', 'c'].map(|id| vector(65_536, id)).concat();
    assert_eq!(
        open(vcd(&(three.clone() + &vector(3_392, 'd')), ""))
            .unwrap()
            .channels()
            .len(),
        200_000
    );
    assert_refused(
        vcd(&(three + &vector(3_393, 'd')), ""),
        TooLarge,
        "line 5: the number of channels is past the limit of 200000",
    );
    assert_refused(
        vcd(&vector(65_537, 'a'), ""),
        TooLarge,
        "line 2: the width of `d`, 65537, is past the limit of 65536 bits",
    );
    assert_refused(
        vcd(&"$scope module deep $end\n".repeat(3_000), ""),
        TooLarge,
        "names is past the limit of 16 MiB",
    );
    assert_refused(
        vcd(E, "#0 0! #4320000000000001 1!\n"),
        TooLarge,
        "line 4: the time is past the limit of 50 days",
    );
    let line = |length: usize| vcd(E, &format!("0!{}\n#1 1!\n", " ".repeat(length - 2)));
    assert_eq!(read(line(1 << 20)).wave("E"), "0@0 1@1");
    assert_refused(
        line((1 << 20) + 1),
        TooLarge,
        "line 4: the line's length is past the limit of 1 MiB",
    );
}
