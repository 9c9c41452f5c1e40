use textlcd_capture::Format;
use textlcd_capture::ReadErrorKind::{Broken, Unsupported};

use crate::support::*;

const CLEAN: &str =
    "Time [s],RS,E\n-0.000001000,0,0\n0.000000250,1,1\n0.000001500,1,0\n1.000002000,0,0\n";

#[test]
fn a_row_gives_the_levels_from_its_time_on() {
    let read = read(CLEAN);
    assert_eq!(read.format, Format::Csv);
    assert_eq!(read.wave("RS"), "0@-1000 1@250 0@1000002000");
    assert_eq!(read.wave("E"), "0@-1000 1@250 0@1500");
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_gives_the_same() {
    let text = CLEAN.replace("RS", "Größe");
    let marked = format!("\u{feff}{text}");
    let windows_1252 = text.chars().map(|c| c as u8).collect();
    for file in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        marked.into_bytes(),
        windows_1252,
    ] {
        assert_eq!(read(file), read(&text));
    }
}

#[test]
fn every_way_of_saving_it_again_gives_the_same() {
    let cells = |each: fn(&str) -> String| {
        CLEAN
            .lines()
            .map(|line| line.split(',').map(each).collect::<Vec<_>>().join(",") + "\n")
            .collect()
    };
    let files: [String; _] = [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().into(),
        CLEAN.replace(',', ", ").replace("e [", "e["),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "|"),
        CLEAN.replace(',', ";").replace('.', ","),
        format!("sep=;\n{}", CLEAN.replace(',', ";")),
        format!("Boiler display, second try\nTime,14:06\n,,\n\n{CLEAN}"),
        CLEAN.replace('\n', ",,\n"),
        CLEAN.replace('\n', "\n\n,,\n"),
        CLEAN.replace("Time [s]", "TIME (S)"),
        CLEAN.replace("Time [s]", "Zeit [s]"),
        CLEAN.replace("Time [s],RS,E", "Time,RS,E\ns,,"),
        CLEAN
            .replace("0.000000250", "2.50E-07")
            .replace("1.000002000", "1.000002000000000051"),
        CLEAN.replace(",1", ",1.00").replace(",0", ",0.00"),
        CLEAN.replace("Time [s],RS,E", "Time [s],RS,E\n-,level,level"),
        CLEAN.lines().map(|line| format!("\"{line}\"\n")).collect(),
        CLEAN.replace(",1", ",TRUE").replace(",0", ",FALSE"),
        CLEAN.replace("\n1.0", "\nTime [s],RS,E\n# resumed\n1.0"),
        CLEAN
            .lines()
            .map(|line| format!(";{}\n", line.replace(',', ";")))
            .collect(),
        cells(|cell| format!("\"{}\"", cell.replace('.', ","))),
        cells(|cell| format!(" \"{cell}\" ")),
        cells(|cell| format!("{cell}\u{a0}")),
    ];
    for file in files {
        assert_eq!(
            try_read(&file).map_err(|error| error.to_string()),
            Ok(read(CLEAN)),
            "{file}"
        );
    }
}

#[test]
fn the_title_or_the_cell_gives_the_unit() {
    for (title, stamp) in [
        ("Time", "0.0000025"),
        ("Time [ms]", "0.0025"),
        ("time_us", "2.5"),
        ("Time (µs)", "2.5"),
        ("nanoseconds", "2500"),
        ("t", "2.5 us"),
    ] {
        assert_eq!(
            read(format!("E,{title}\n0,0\n1,{stamp}\n")).wave("E"),
            "0@0 1@2500",
            "{title}"
        );
    }
}

#[test]
fn thousands_are_told_from_fractions() {
    let edges = |stamps: [&str; 3]| {
        read(format!(
            "Time [ns];E\n{};0\n{};1\n{};0\n",
            stamps[0], stamps[1], stamps[2]
        ))
        .wave("E")
    };
    for mark in [",", ".", " ", "'", "\u{a0}"] {
        assert_eq!(
            edges([
                "998",
                &format!("1{mark}002"),
                &format!("1{mark}000{mark}000")
            ]),
            "0@998 1@1002 0@1000000"
        );
    }
    assert_eq!(edges(["0,5", "1.002,5", "2.000"]), "0@0.5 1@1002.5 0@2000");
    assert_eq!(edges(["1", "1,002", "1,500"]), "0@1 1@1.002 0@1.5");
}

#[test]
fn a_row_is_not_mistaken_for_the_one_before() {
    let file =
        "Time [ns],A,B,Note\n1,0,0,1\n2,0,1,0 x\n3,1,1,1 x\n40,x,1,1 x\n50,1,,11 x\n60,0,,11 x\n";
    assert_eq!(
        [read(file).wave("A"), read(file).wave("B")],
        ["0@1 1@3 x@40 1@50 0@60", "0@1 1@2"]
    );
    assert_eq!(read("Time [ns],A,B\n1,0,0\n2,1,0,0\n").wave("A"), "0@1 1@2");
}

#[test]
fn calendar_time_counts_from_the_first_row() {
    for (first, second) in [
        (
            "2024-02-29T23:59:59.999999750+00:00",
            "2024-03-01T00:00:00.000000250+00:00",
        ),
        ("2025-12-31 23:59:59.9999995Z", "2026-01-01 05:30:00+05:30"),
        ("1700000000.000000000", "1700000000.000000500"),
    ] {
        assert_eq!(
            read(format!("Time [s],E\n{first},0\n{second},1\n")).wave("E"),
            "0@0 1@500"
        );
    }
}

#[test]
fn logic_1_can_put_all_channels_in_one_number_or_leave_out_the_titles() {
    for file in [
        "Time[s], Data[Hex]\n0, 0\n0.001, 1A\n",
        "Time[s], Data[Dec]\n0, 0\n0.001, 26\n",
        "Time[s], Data[Bin]\n0, 0\n0.001, 11010\n",
    ] {
        let read = read(file);
        assert_eq!(
            [read.wave("Data[0]"), read.wave("Data[4]")],
            ["0@0", "0@0 1@1000000"]
        );
    }
    assert_eq!(
        read("0.000, 0, 1\n0.001, 1, 0\n").wave("Channel 1"),
        "1@0 0@1000000"
    );
}

#[test]
fn waveforms_has_remarks_buses_and_decoders() {
    let read = read(
        "#Digilent WaveForms Logic Analyzer Acquisition\n#Sample rate: 2e+06Hz\n\nTime (s),E,Bus,Volts\n\
         -5e-07,X,X,3.3\n0,1,h80,3.2\n5e-07,1,? h0,0\n1e-06,0,h01,0.1\n",
    );
    assert_eq!((read.names.len(), read.resolution), (9, Some(500 * NS)));
    assert_eq!(read.wave("E"), "x@-500 1@0 0@1000");
    assert_eq!(read.wave("Bus[7]"), "x@-500 1@0 x@500 0@1000");
}

const SIGROK: &str = "; CSV generated by libsigrok 0.5.2\n; from Demo driver on Mon Dec 21 06:12:59 2026\n; Channels (2/8): RS, E\n; Samplerate: 400 kHz\n";

#[test]
fn sigrok_needs_no_time_column() {
    for titles in ["logic,logic\n", "RS,E\n", ""] {
        let file = format!("{SIGROK}{titles}1,0\n1,0\n1,1\nFRAME-END\n");
        assert_eq!(read(&file).wave("E"), "0@0 1@5000");
        let requoted = file
            .replace("; Channels (2/8): RS,", "\"; Channels (2/8): RS\",")
            .replace(',', ";");
        assert_eq!(read(requoted), read(file));
    }
    assert_eq!(
        read("; Samplerate: 1 MHz\nE\n0\n1\n").wave("E"),
        "0@0 1@1000"
    );
}

#[test]
fn sigrok_s_titles_may_be_numbers() {
    let heading = SIGROK.replace("RS, E", "0, 1");
    let titled = read(format!("{heading}0,1\n1,0\n0,1\n0,1\n1,1\n"));
    assert_eq!(titled.names, ["0", "1"]);
    assert_eq!(titled.wave("0"), "1@0 0@2500 1@7500");
    assert_eq!(read(format!("{heading}1,0\n0,1\n0,1\n1,1\n")), titled);
}

#[test]
fn sigrok_counts_time_in_a_unit_of_its_own() {
    // Version 0.5 counts 2 µs for each sample of 2.5 µs.
    for titles in ["microseconds,logic,logic", "Time,RS,E"] {
        assert_eq!(
            read(format!("{SIGROK}{titles}\n2,0,0\n8,0,1\n")).wave("E"),
            "0@2500 1@10000"
        );
    }
    assert_eq!(
        read(format!(
            "{}Time,RS,E\n0,0,0\n10,0,1\n",
            SIGROK.replace("0.5.2", "0.6.0")
        ))
        .wave("E"),
        "0@0 1@10000"
    );
    assert_eq!(
        read(format!("{SIGROK}samples,logic,logic\n0,0,0\n4,0,1\n")).wave("E"),
        "0@0 1@10000"
    );
}

#[test]
fn a_row_that_is_cut_short_is_left_out_with_a_warning() {
    let last_row = CLEAN.rfind("1.0").unwrap();
    for length in last_row + 1..CLEAN.len() - 1 {
        let cut = read(&CLEAN[..length]);
        assert_eq!(cut.waves, read(&CLEAN[..last_row]).waves);
        assert_eq!(
            cut.warnings,
            ["the file was cut short at line 5; what comes before was read"]
        );
    }
}

#[test]
fn broken_tables_name_the_line_and_the_cause() {
    assert_refused(
        CLEAN.replace("250,1,1", "250,1,2"),
        Broken,
        "line 3: `2` in column `E` is not a level",
    );
    assert_refused(
        CLEAN.replace("250,1,1", "250,1"),
        Broken,
        "line 3: the row has 2 cells where 3 are needed",
    );
    assert_refused(
        CLEAN.replace("-0.000001000", "soon"),
        Broken,
        "line 2: `soon` is not a time",
    );
    assert_refused(
        CLEAN.replace("0.000001500", "0.0000001"),
        Broken,
        "line 4: time goes backwards at `0.0000001`",
    );
    assert_refused(
        CLEAN.replace("0.000001500", "\x1b[2J"),
        Broken,
        r"line 4: `\u{1b}[2J` is not a time",
    );
    assert_refused(
        CLEAN.replace("0.000001500", "#DIV/0!"),
        Broken,
        "line 4: `#DIV/0!` is not a time",
    );
    assert_refused(
        CLEAN.replace("0.000001500", "####"),
        Broken,
        "line 4: `####` is not a time",
    );
    assert_refused(
        "Time [s],RS,Time [s],E\n0,0,0,0\n",
        Unsupported,
        "a column of times of its own",
    );
    assert_refused("Time [s],RS,E\n", Broken, "line 1: the capture is empty");
    assert_refused(
        "Time [s],Volts\n0,3.3\n1,2.9\n",
        Unsupported,
        "no column holds logic levels",
    );
    assert_refused(
        "RS,E\n0,0\n0,1\n",
        Unsupported,
        "neither a column of times nor a sample rate",
    );
    assert_refused(
        CLEAN.replace("[s]", "[min]"),
        Unsupported,
        "neither a column of times",
    );
    assert_refused(
        "; Samplerate: fast\nRS,E\n0,0\n",
        Broken,
        "line 1: `fast` cannot be the sample rate",
    );
}
