//! Inference on SPI.

use fastrand::Rng;
use itertools::Itertools;

use crate::support::{
    hosts::{Board, Message, serial, spi},
    *,
};

fn greeting() -> Wave {
    spi(503, &serial(&Program::eight_bit().frame(ROWS)))
}

fn shifted(board: Board, program: &Program) -> Wave {
    let messages = board.run(program, |outputs| {
        outputs
            .iter()
            .map(|&bits| Message::To(0, vec![bits as u8]))
            .collect()
    });
    spi(503, &messages).without("RS")
}

#[test]
fn an_rw1063_is_found_with_or_without_names_or_a_select_line() {
    assert_eq!(
        assert_shows(&greeting(), &ROWS).pins,
        "CSB=CSB,SCLK=SCLK,SID=SID,RS=RS"
    );
    let mut rng = Rng::with_seed(1);
    for wave in [greeting(), greeting().without("CSB")] {
        for _ in 0..6 {
            assert_eq!(
                assert_reads(&wave.clone().mislabelled(&mut rng), &ROWS).bus,
                "spi"
            );
            let busy = wave
                .clone()
                .with_uart("TX", 115_200)
                .with_signal("led", || 7 * MS);
            assert_eq!(assert_shows(&busy.anonymous(&mut rng), &ROWS).bus, "spi");
        }
    }
}

#[test]
fn clocks_for_another_device_are_ignored() {
    let mut rng = Rng::with_seed(2);
    let card = spi(
        503,
        &(0..200)
            .map(|_| Message::To(0, vec![rng.u8(..); 4]))
            .collect_vec(),
    );
    let mut wave = greeting().delayed(card.now);
    for name in ["SCLK", "SID"] {
        let own = wave.track(name).levels.split_off(1);
        wave.track(name).levels = [card.clone().track(name).levels.clone(), own].concat();
    }
    wave.tracks.push(
        card.renamed(|_, name| format!("card_{name}"))
            .track("card_CSB")
            .clone(),
    );
    assert_shows(&wave.anonymous(&mut rng), &ROWS);
}

#[test]
fn a_74hc595_is_found_with_its_wiring() {
    let program = Program::four_bit().frame(ROWS);
    for (rs, e, data, high, ending) in [
        (1, 2, [6, 5, 4, 3], 0x80, "wiring=adafruit-spi"),
        (6, 4, [0, 1, 2, 3], 0x00, "wiring=new-liquidcrystal"),
        (
            7,
            0,
            [2, 5, 1, 6],
            0x00,
            "bus=74hc595,RS=P7,E=P0,D4=P2,D5=P5,D6=P1,D7=P6",
        ),
    ] {
        let wave = shifted(
            Board {
                rs,
                e: [e, e],
                data,
                high,
            },
            &program,
        )
        .anonymous(&mut Rng::with_seed(3));
        let report = assert_shows(&wave, &ROWS);
        assert!(report.pins.ends_with(ending), "{}", report.pins);
    }
}

#[test]
fn a_capture_may_begin_at_any_edge() {
    let frames = Program::default().frame(["Ready", "Set"]).frame(ROWS);
    let native = spi(503, &serial(&frames));
    let adafruit = Board {
        rs: 1,
        e: [2, 2],
        data: [6, 5, 4, 3],
        high: 0x80,
    };
    for (wave, step) in [
        (native.clone(), 1),
        (native.without("CSB"), 1),
        (shifted(adafruit, &frames), 7),
    ] {
        for cut in wave.edge_times().into_iter().step_by(step).take(40) {
            assert!(assert_shows(&wave.clone().from(cut), &ROWS).is_mid_stream);
        }
    }
}
