//! Inference on the parallel bus.

use fastrand::Rng;
use itertools::Itertools;
use textlcd_capture::Topic;
use textlcd_spec::Geometry;

use crate::support::{hosts::Parallel, *};

fn greeting(host: Parallel) -> Wave {
    let start = if host.width == 4 {
        Program::four_bit()
    } else {
        Program::eight_bit()
    };
    host.run(&start.frame(ROWS))
}

fn frames(host: Parallel) -> Wave {
    host.run(
        &Program::default()
            .frame(["Good morning", "Press any key"])
            .frame(ROWS)
            .frame(ROWS),
    )
}

fn numbered(wave: Wave) -> Wave {
    wave.renamed(|index, _| format!("D{index}"))
}

#[test]
fn names_are_understood_in_any_style() {
    let styles: [fn(&str) -> String; 5] = [
        str::to_owned,
        str::to_lowercase,
        |name| format!("LCD_{}", name.replace('D', "DB").replace('E', "EN")),
        |name| format!("{}_o", name.replace("RW", "R/W")),
        |name| {
            name.strip_prefix('D')
                .map_or(format!("lcd{name}"), |bit| format!("lcd_data [{bit}]"))
        },
    ];
    // Codes in no language leave the names as the only clue.
    let codes: Vec<u8> = (0..16).map(|n| 0xA1 + n * 13 % 64).collect();
    for (style, host) in styles
        .into_iter()
        .cartesian_product([Parallel::FOUR, Parallel::EIGHT])
    {
        let wave = host.run(&Program::default().send(&[0x80]).text(&codes));
        let report = check(
            &wave
                .shuffled(&mut Rng::with_seed(1))
                .renamed(|_, name| style(name)),
        );
        assert_eq!(report.snapshot.codes()[0], codes, "{}", report.pins);
    }
}

#[test]
fn four_lines_numbered_from_0_are_the_high_nibble() {
    let renumber = |name: &str| {
        name.strip_prefix('D')
            .map(|bit| format!("LCDData{}", bit.parse::<u8>().unwrap() - 4))
    };
    let wave = greeting(Parallel::FOUR).renamed(|_, name| renumber(name).unwrap_or(name.into()));
    assert!(
        assert_shows(&wave, &ROWS)
            .pins
            .ends_with("D6=LCDData2,D7=LCDData3")
    );
}

#[test]
fn four_data_lines_are_found_in_all_24_orders_with_or_without_an_initialisation() {
    for wave in [greeting(Parallel::FOUR), frames(Parallel::FOUR)] {
        for order in wave.tracks[3..].iter().cloned().permutations(4) {
            let tracks = [&wave.tracks[..3], &order].concat();
            assert_shows(&numbered(Wave { tracks, ..wave }), &ROWS);
        }
    }
}

#[test]
fn eight_data_lines_are_found_in_any_order_with_or_without_an_initialisation() {
    let mut rng = Rng::with_seed(2);
    for wave in [greeting(Parallel::EIGHT), frames(Parallel::EIGHT)] {
        for _ in 0..12 {
            assert_eq!(
                assert_shows(&wave.clone().anonymous(&mut rng), &ROWS).bus,
                "parallel8"
            );
        }
    }
}

#[test]
fn traffic_overrules_names_on_the_wrong_channels() {
    let mut rng = Rng::with_seed(3);
    for host in [Parallel::FOUR, Parallel::EIGHT] {
        for _ in 0..10 {
            assert_reads(&greeting(host).mislabelled(&mut rng), &ROWS);
        }
    }
}

#[test]
fn two_crossed_data_wires_are_pointed_out() {
    for (host, [one, other]) in [
        (Parallel::FOUR, ["D5", "D6"]),
        (Parallel::EIGHT, ["D0", "D1"]),
    ] {
        let cross = |name: &str| {
            if name == one {
                other
            } else if name == other {
                one
            } else {
                name
            }
            .to_owned()
        };
        let report = assert_reads(&greeting(host).renamed(|_, name| cross(name)), &ROWS);
        assert_eq!(causes(&report), ["crossed-wires"]);
        let note = note(&report, Topic::CrossedWires).unwrap();
        assert!(
            note.contains(&format!("{one} and {other} swapped")),
            "{note}"
        );
        assert!(
            note.contains(&format!("{one}={one},{other}={other}")),
            "{note}"
        );
    }
}

#[test]
fn text_in_no_language_does_not_overrule_good_names() {
    let mut rng = Rng::with_seed(4);
    for (host, codes) in [Parallel::FOUR, Parallel::EIGHT]
        .into_iter()
        .cartesian_product([0x21..=0x7E, 0x00..=0xFF, 0xA0..=0xE6])
    {
        for length in [1, 3, 8, 16] {
            let text: Vec<_> = (0..length).map(|_| rng.u8(codes.clone())).collect();
            let program = (0..20).fold(Program::default(), |program, _| {
                program.send(&[0x80]).text(&text)
            });
            let report = check(&host.run(&program));
            assert_eq!(
                report.snapshot.codes()[0][..length],
                text,
                "{}",
                report.pins
            );
        }
    }
}

#[test]
fn unrelated_channels_are_left_out() {
    let mut rng = Rng::with_seed(5);
    for host in [Parallel::FOUR, Parallel::EIGHT] {
        for _ in 0..4 {
            let wave = greeting(host)
                .with_signal("clock", || 2 * US)
                .with_signal("led", || 20 * MS)
                .with_signal("noise", || rng.i64(US..200 * US))
                .with_signal("spare", || 1_000 * MS)
                .with_uart("slow", 9_600)
                .with_uart("fast", 115_200);
            assert_shows(&wave.anonymous(&mut rng), &ROWS);
        }
    }
}

#[test]
fn traffic_is_found_after_more_changes_than_are_remembered() {
    let wave = greeting(Parallel::FOUR)
        .delayed(600 * MS)
        .with_signal("clock", || US);
    assert_eq!(rows(&check(&wave.anonymous(&mut Rng::with_seed(6)))), ROWS);
}

#[test]
fn a_long_capture_is_replayed_to_its_end() {
    let count = |program: Program, n| program.frame(["Count", &format!("{n}")]);
    let wave = Parallel::FOUR.run(&(0..=2_000).fold(Program::four_bit(), count));
    assert_shows(&numbered(wave), &["Count", "2000"]);
}

#[test]
fn rw_may_be_absent_or_used_for_reads() {
    let mut rng = Rng::with_seed(7);
    assert_shows(
        &greeting(Parallel::FOUR).without("RW").anonymous(&mut rng),
        &ROWS,
    );
    for (host, start) in [
        (Parallel::FOUR, Program::four_bit()),
        (Parallel::EIGHT, Program::eight_bit()),
    ] {
        let poll = |(code, address)| {
            [
                Step::Read(false, 0x80 | address),
                Step::Read(false, address),
                Step::Write(true, code),
            ]
        };
        let wave = host.run(&start.then(ROWS[0].bytes().zip(0..).flat_map(poll)));
        for _ in 0..6 {
            let pins = assert_shows(&wave.clone().anonymous(&mut rng), &[ROWS[0], ""]).pins;
            assert!(pins.contains("RW="), "{pins}");
        }
    }
}

#[test]
fn lines_that_never_move_are_placed() {
    let text_only =
        Parallel::EIGHT.run(&Program::default().text("the pump is running and the water is warm"));
    assert_shows(&numbered(text_only), &["the pump is runn", "m"]);
    let start_only = check(&numbered(Parallel::FOUR.run(&Program::four_bit())));
    assert!(start_only.snapshot.display_on() && start_only.findings.is_empty());
    assert!(note(&start_only, Topic::NoText).is_some());
}

#[test]
fn grounded_low_lines_do_not_make_the_bus_wider() {
    let idle = |wave: Wave, name| wave.with_signal(name, || 1_000 * MS);
    let wave = ["D0", "D1", "D2", "D3"]
        .into_iter()
        .fold(greeting(Parallel::FOUR), idle);
    assert_eq!(assert_shows(&wave, &ROWS).bus, "parallel4");
}

#[test]
fn a_capture_may_begin_at_any_edge() {
    for wave in [frames(Parallel::FOUR), frames(Parallel::EIGHT)] {
        for cut in wave.edge_times().into_iter().take(60) {
            let report = assert_shows(&wave.clone().from(cut), &ROWS);
            assert!(report.is_mid_stream && note(&report, Topic::MidStream).is_some());
        }
    }
}

#[test]
fn a_capture_may_begin_within_the_initialisation() {
    let wave = greeting(Parallel::FOUR);
    for cut in wave.edge_times().into_iter().take(44) {
        let report = check(&wave.clone().from(cut));
        assert_eq!(
            (rows(&report), report.has_errors()),
            (ROWS.map(String::from).to_vec(), false),
            "from {cut} ns"
        );
    }
}

#[test]
fn a_second_enable_drives_the_lower_half_of_a_40x4() {
    let both = Program::four_bit()
        .then([Step::Chip(1)])
        .then(Program::four_bit().0);
    let program = both
        .then([Step::Chip(0)])
        .frame(ROWS)
        .then([Step::Chip(1)])
        .frame(["third row", "and the fourth"]);
    let wave = Parallel::FOUR.run(&program);
    let wide = Check {
        size: Some(Geometry::SIZE_40X4),
        ..Check::default()
    };
    let mut rng = Rng::with_seed(8);
    for (wave, is_named) in (0..6)
        .map(|_| (wave.clone().anonymous(&mut rng), false))
        .chain([(wave.clone(), true)])
    {
        let report = wide.wave(&wave);
        assert_eq!(
            rows(&report),
            [ROWS[0], ROWS[1], "third row", "and the fourth"]
        );
        // Only their names can say for sure which E is the upper half's.
        let other_reading = note(&report, Topic::Ambiguous);
        assert_eq!(
            other_reading.is_some_and(|note| note.contains("--pins 'RS=")),
            !is_named
        );
    }
    assert!(
        note(&assert_shows(&wave, &ROWS), Topic::OffGlass)
            .unwrap()
            .contains("--module 40x4")
    );
}

#[test]
fn a_simulation_has_many_signals_that_look_alike() {
    let mut wave = greeting(Parallel::EIGHT).renamed(|_, name| format!("lcd_{name}"));
    for stage in 1..=3 {
        let earlier = greeting(Parallel::EIGHT).delayed(-100 * stage);
        wave.tracks.extend(
            earlier
                .renamed(|_, name| format!("stage{stage}_{name}"))
                .tracks,
        );
    }
    for bit in 0..600 {
        wave = wave.with_signal(&format!("count{} [{}]", bit / 12, bit % 12), || {
            (50 * US) << (bit % 12)
        });
    }
    wave.tracks.reverse();
    assert!(
        assert_shows(&wave, &ROWS)
            .pins
            .starts_with("RS=lcd_RS,RW=lcd_RW,E=lcd_E,D0=lcd_D0")
    );
}

#[test]
fn whole_ports_are_searched_bit_by_bit() {
    let places = [
        ("RS", "B [4]"),
        ("E", "B [3]"),
        ("RW", "B [0]"),
        ("D4", "D [5]"),
        ("D5", "D [4]"),
        ("D6", "D [3]"),
        ("D7", "D [2]"),
    ];
    let wave = greeting(Parallel::FOUR).renamed(|_, name| {
        format!(
            "PORT{}",
            places.iter().find(|place| place.0 == name).unwrap().1
        )
    });
    let report = assert_shows(
        &wave
            .with_uart("PORTD [1]", 9_600)
            .with_signal("PORTB [5]", || 10 * MS),
        &ROWS,
    );
    assert_eq!(
        report.pins,
        "RS=PORTB[4],E=PORTB[3],D4=PORTD[5],D5=PORTD[4],D6=PORTD[3],D7=PORTD[2]"
    );
}
