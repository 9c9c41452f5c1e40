//! Inference on I2C: the bus, the address, the protocol and the backpack.

use fastrand::Rng;
use itertools::Itertools;
use textlcd_capture::Topic;
use textlcd_spec::{Geometry, Port, RC1602B4_LLH_JWV, WH1602A_GBB_CT};

use crate::support::{
    hosts::{Board, Message, i2c, native},
    *,
};

const STANDARD: i64 = 2_500;

fn greeting() -> Program {
    Program::four_bit().frame(ROWS)
}

fn usual(address: u8) -> Vec<Message> {
    Board::USUAL.on_pcf8574(address, &greeting())
}

/// Writes each output to a register of an MCP, after making its pins outputs.
fn on_mcp(board: Board, directions: &[u8], outputs: impl Fn(u16) -> Vec<u8>) -> Vec<Message> {
    let writes = board.run(&greeting(), |all| {
        all.iter()
            .map(|&bits| Message::To(0x20, outputs(bits)))
            .collect()
    });
    [vec![Message::To(0x20, directions.to_vec())], writes].concat()
}

fn board(rs: u8, e: u8, data: [u8; 4], high: u16) -> Board {
    Board {
        rs,
        e: [e, e],
        data,
        high,
    }
}

#[test]
fn sda_and_scl_are_found_either_way_round() {
    let mut wave = i2c(STANDARD, &usual(0x27)).renamed(|index, _| format!("D{index}"));
    assert_eq!(
        assert_shows(&wave, &ROWS).pins,
        "SDA=D0,SCL=D1,address=0x27,wiring=ywrobot"
    );
    wave.tracks.reverse();
    let misnamed = assert_shows(
        &wave.renamed(|index, _| ["SDA", "SCL"][index].into()),
        &ROWS,
    );
    assert!(
        note(&misnamed, Topic::CrossedWires)
            .unwrap()
            .contains("SDA and SCL swapped")
    );
}

#[test]
fn every_known_wiring_is_recognised() {
    let pcf8574 = |board: Board| board.on_pcf8574(0x20, &greeting());
    let mcp23008 = |board| on_mcp(board, &[0x00, 0x00], |bits| vec![0x09, bits as u8]);
    let plate = board(15, 13, [12, 11, 10, 9], 0);
    for (name, messages) in [
        ("ywrobot", pcf8574(Board::USUAL)),
        ("lcm1602", pcf8574(board(0, 2, [4, 5, 6, 7], 0))),
        ("mjkdz", pcf8574(board(6, 4, [0, 1, 2, 3], 0))),
        ("lcdxio", pcf8574(board(4, 6, [0, 1, 2, 3], 0))),
        ("adafruit-i2c", mcp23008(board(1, 2, [3, 4, 5, 6], 0x80))),
        ("wide-hk", mcp23008(board(4, 7, [0, 1, 2, 3], 0x40))),
        ("jeelabs", mcp23008(board(4, 6, [0, 1, 2, 3], 0x80))),
        ("elecfreaks", mcp23008(board(7, 6, [5, 4, 3, 2], 0x02))),
        ("mlt-blue", mcp23008(board(1, 3, [4, 5, 6, 7], 0x01))),
        (
            "adafruit-rgb",
            on_mcp(plate, &[0x00, 0x1F, 0x00], |bits| {
                vec![0x12, bits as u8, (bits >> 8) as u8]
            }),
        ),
        (
            "adafruit-rgb",
            on_mcp(plate, &[0x01, 0x00], |bits| vec![0x13, (bits >> 8) as u8]),
        ),
    ] {
        let report = assert_shows(&i2c(STANDARD, &messages), &ROWS);
        assert_eq!(
            report.pins,
            format!("SDA=SDA,SCL=SCL,address=0x20,wiring={name}")
        );
    }
}

#[test]
fn unknown_wirings_are_worked_out() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..8 {
        let mut bits = [0, 1, 2, 3, 4, 5, 6, 7];
        rng.shuffle(&mut bits);
        let [rs, e, d4, d5, d6, d7, light, _] = bits;
        let board = board(rs, e, [d4, d5, d6, d7], 1 << light);
        for (bus, messages) in [
            ("pcf8574", board.on_pcf8574(0x3F, &greeting())),
            (
                "mcp23008",
                on_mcp(board, &[0x00, 0x00], |bits| vec![0x0A, bits as u8]),
            ),
        ] {
            let pins = assert_shows(&i2c(STANDARD, &messages), &ROWS).pins;
            let expected = format!(
                "bus={bus},RS=P{rs},E=P{e},D4=P{d4},D5=P{d5},D6=P{d6},D7=P{d7},BL=P{light}"
            );
            assert!(pins.ends_with(&expected), "{pins} for {expected}");
        }
    }
}

#[test]
fn the_native_protocol_is_told_from_a_backpack_at_the_same_address() {
    for address in 0x3C..=0x3F {
        let own_port = i2c(
            STANDARD,
            &native(address, &Program::eight_bit().frame(ROWS)),
        );
        assert_eq!(assert_shows(&own_port, &ROWS).bus, "i2c");
        assert_eq!(
            assert_shows(&i2c(STANDARD, &usual(address)), &ROWS).bus,
            "pcf8574"
        );
    }
}

#[test]
fn the_display_is_found_among_other_devices() {
    let mut rng = Rng::with_seed(2);
    let mut picture = || {
        Message::To(
            0x3C,
            [0x40]
                .into_iter()
                .chain((0..128).map(|_| rng.u8(..)))
                .collect(),
        )
    };
    let earlier = (0..40).map(|_| picture()).collect_vec();
    let clock = [
        Message::To(0x68, vec![0x00, 0x59, 0x23]),
        Message::To(0x21, vec![0x55]),
    ];
    let shared = usual(0x27)
        .into_iter()
        .interleave_shortest(clock.into_iter().cycle());
    let wave =
        i2c(STANDARD, &earlier.into_iter().chain(shared).collect_vec()).with_uart("TX", 9_600);
    assert!(
        assert_shows(&wave.anonymous(&mut rng), &ROWS)
            .pins
            .contains("address=0x27")
    );
}

#[test]
fn a_second_display_is_pointed_out_and_can_be_chosen() {
    let second = Board::USUAL.on_pcf8574(0x26, &Program::four_bit().text("Menu"));
    let wave = i2c(STANDARD, &[usual(0x27), second].concat());
    assert!(
        note(&assert_shows(&wave, &ROWS), Topic::OtherDisplay)
            .unwrap()
            .contains("--pins address=0x26")
    );
    assert_eq!(
        rows(
            &Check {
                pins: "address=0x26",
                ..Check::default()
            }
            .wave(&wave)
        ),
        ["Menu", ""]
    );
}

#[test]
fn glitches_of_one_sample_are_filtered() {
    let mut wave = i2c(STANDARD, &usual(0x27)).sampled(500);
    for (name, every) in [("SCL", 37), ("SDA", 23)] {
        let levels = &mut wave.track(name).levels;
        let glitch = |&(time, level): &(i64, char)| {
            [
                (time + 1_000, if level == '1' { '0' } else { '1' }),
                (time + 1_500, level),
            ]
        };
        levels.extend(levels.clone().iter().step_by(every).flat_map(glitch));
        levels.sort_unstable();
    }
    assert_shows(&wave, &ROWS);
}

#[test]
fn a_clock_of_two_samples_is_not_filtered_away() {
    assert_shows(&i2c(STANDARD, &usual(0x27)).sampled(2_500), &ROWS);
}

#[test]
fn a_capture_may_begin_at_any_edge() {
    let frames = Program::default().frame(["Ready", "Set"]).frame(ROWS);
    let in_bursts = Board::USUAL.run(&frames, |outputs| {
        vec![Message::To(
            0x27,
            outputs.iter().map(|&bits| bits as u8).collect(),
        )]
    });
    for messages in [
        Board::USUAL.on_pcf8574(0x27, &frames),
        in_bursts,
        native(0x3C, &frames),
    ] {
        let wave = i2c(STANDARD, &messages);
        for cut in wave.edge_times().into_iter().step_by(23).take(24) {
            assert!(assert_shows(&wave.clone().from(cut), &ROWS).is_mid_stream);
        }
    }
}

#[test]
fn a_capture_may_begin_after_an_mcp_was_set_up() {
    let messages = on_mcp(board(1, 2, [3, 4, 5, 6], 0x80), &[0x00, 0x00], |bits| {
        vec![0x09, bits as u8]
    });
    assert_shows(&i2c(STANDARD, &messages[1..]), &ROWS);
}

#[test]
fn a_40x4_has_its_second_enable_in_place_of_rw() {
    let lower = Program::four_bit().frame(["third row", "and the fourth"]);
    let wave = i2c(
        STANDARD,
        &Board::USUAL.on_pcf8574(0x27, &greeting().then([Step::Chip(1)]).then(lower.0)),
    );
    let report = Check {
        size: Some(Geometry::SIZE_40X4),
        ..Check::default()
    }
    .wave(&wave);
    assert_eq!(
        rows(&report),
        [ROWS[0], ROWS[1], "third row", "and the fourth"]
    );
    assert!(assert_shows(&wave, &ROWS).pins.contains("E2=P1"));
}

#[test]
fn writes_that_nothing_answers_are_a_finding() {
    let clock = Message::To(0x68, vec![0x00]);
    let scan = (0x08..0x78).map(Message::Unanswered).collect_vec();
    for messages in [
        vec![Message::Unanswered(0x3F)],
        vec![clock, Message::Unanswered(0x27), Message::Unanswered(0x27)],
        scan,
    ] {
        assert_eq!(
            rules(&check(
                &i2c(STANDARD, &messages).anonymous(&mut Rng::with_seed(3))
            )),
            ["no-ack"]
        );
    }
}

#[test]
fn a_scan_before_the_traffic_is_no_fault() {
    let probe = |address| {
        if address == 0x27 {
            Message::To(address, vec![])
        } else {
            Message::Unanswered(address)
        }
    };
    let scan = (0x08..0x78).map(probe).collect_vec();
    assert!(refusal(&i2c(STANDARD, &scan)).contains("0x27"));
    assert_shows(&i2c(STANDARD, &[scan, usual(0x27)].concat()), &ROWS);
}

#[test]
fn backpack_traffic_to_a_native_module_is_the_wrong_protocol() {
    let module = Some(RC1602B4_LLH_JWV.with_port(Port::I2c));
    let report = Check {
        module,
        ..Check::default()
    }
    .wave(&i2c(STANDARD, &usual(0x3E)));
    assert_eq!(rules(&report)[0], "wrong-protocol");
    assert!(
        note(&check(&i2c(STANDARD, &usual(0x3E))), Topic::Hardware)
            .unwrap()
            .contains("--module")
    );
}

#[test]
fn native_traffic_to_a_backpack_is_the_wrong_protocol() {
    let to = |address| {
        i2c(
            STANDARD,
            &native(address, &Program::eight_bit().frame(ROWS)),
        )
    };
    assert_eq!(rules(&check(&to(0x27)))[0], "wrong-protocol");
    let parallel = Check {
        module: Some(WH1602A_GBB_CT),
        ..Check::default()
    };
    assert_eq!(rules(&parallel.wave(&to(0x3F)))[0], "wrong-protocol");
}
