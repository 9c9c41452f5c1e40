//! Traffic that is not for a character LCD is refused, and described.

use fastrand::Rng;
use itertools::Itertools;

use crate::support::{
    hosts::{Message, Parallel, i2c, spi},
    *,
};

const SSD1306_START: [u8; 25] = [
    0xAE, 0xD5, 0x80, 0xA8, 0x3F, 0xD3, 0x00, 0x40, 0x8D, 0x14, 0x20, 0x00, 0xA1, 0xC8, 0xDA, 0x12,
    0x81, 0xCF, 0xD9, 0xF1, 0xDB, 0x40, 0xA4, 0xA6, 0xAF,
];
const SSD1306_WINDOW: [u8; 6] = [0x21, 0x00, 0x7F, 0x22, 0x00, 0x07];
/// "Hello 12" as columns of dots.
const PICTURE: [u8; 48] = [
    0x7F, 0x08, 0x08, 0x08, 0x7F, 0, 0x38, 0x54, 0x54, 0x54, 0x18, 0, 0x00, 0x41, 0x7F, 0x40, 0x00,
    0, 0x00, 0x41, 0x7F, 0x40, 0x00, 0, 0x38, 0x44, 0x44, 0x44, 0x38, 0, 0, 0, 0, 0, 0, 0, 0x00,
    0x42, 0x7F, 0x40, 0x00, 0, 0x42, 0x61, 0x51, 0x49, 0x46, 0,
];

fn idle(ns: i64) -> Wave {
    Wave {
        now: ns,
        ..Wave::default()
    }
}

#[test]
fn an_oled_is_no_lcd() {
    let picture = [&PICTURE[..], &[0; 80]].concat();
    for commands in [&SSD1306_START[..], &SSD1306_WINDOW, &[0xB0, 0x00, 0x10]] {
        let messages = [
            Message::To(0x3C, [&[0x00], commands].concat()),
            Message::To(0x3C, [&[0x40], &picture[..]].concat()),
        ];
        assert!(refusal(&i2c(2_500, &messages)).contains("another kind of device at 0x3c"));
        let wave = spi(
            500,
            &[
                Message::To(0, commands.to_vec()),
                Message::To(1, picture.clone()),
            ],
        );
        assert!(
            refusal(&wave.renamed(|index, _| ["CS", "SCK", "MOSI", "DC"][index].into()))
                .contains("SCK")
        );
    }
}

#[test]
fn an_expander_that_drives_leds_is_no_backpack() {
    let mut rng = Rng::with_seed(1);
    let patterns: [Vec<u8>; 7] = [
        (0..=255).collect(),
        (0..=255).rev().collect(),
        (0..64).map(|n| 1 << (n % 8)).collect(),
        (0..64).map(|n| !(1 << (n % 8))).collect(),
        (0..64).map(|n| [0x55, 0xAA][n % 2]).collect(),
        (0..64)
            .map(|n| [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F][n % 10])
            .collect(),
        (0..400).map(|_| rng.u8(..)).collect(),
    ];
    for pattern in patterns {
        let messages = pattern
            .iter()
            .flat_map(|&leds| [Message::To(0x20, vec![leds]), Message::Rest(MS)]);
        assert!(refusal(&i2c(2_500, &messages.collect_vec())).contains("0x20"));
    }
}

#[test]
fn a_clock_chip_and_an_eeprom_of_text_are_no_lcd() {
    let messages = [
        Message::To(0x68, vec![0x00, 0x30, 0x59, 0x23, 0x01, 0x28, 0x06, 0x24]),
        Message::To(0x50, [&[0x40], &b"the settings of the pump"[..]].concat()),
        Message::Unanswered(0x76),
    ];
    assert!(
        refusal(&i2c(2_500, &messages)).contains("device at 0x50, 0x68, and no answer at 0x76")
    );
}

#[test]
fn counters_noise_and_uarts_are_no_lcd() {
    let counter = (0..12).fold(idle(20 * MS), |wave, bit| {
        wave.with_signal(&format!("D{bit}"), || US << bit)
    });
    assert!(refusal(&counter).contains("D0 (a pulse every 2"));
    for seed in 0..10 {
        let mut rng = Rng::with_seed(seed);
        let noise = (0..8).fold(idle(MS << (seed % 5)), |wave, bit| {
            wave.with_signal(&format!("D{bit}"), || rng.i64(US..(20 * US) << (bit % 3)))
        });
        refusal(&noise.with_uart("TX", 115_200));
    }
}

#[test]
fn a_strobed_bus_of_random_bytes_is_no_lcd() {
    let mut rng = Rng::with_seed(2);
    for (host, length) in [Parallel::FOUR, Parallel::EIGHT]
        .into_iter()
        .cartesian_product([100, 1_000])
    {
        let mut strobe = |width| match width {
            4 => Step::Nibble(rng.bool(), rng.u8(..16)),
            _ => Step::Write(rng.bool(), rng.u8(..)),
        };
        let program = Program((0..length).map(|_| strobe(host.width)).collect());
        refusal(&host.run(&program).anonymous(&mut rng));
    }
}

#[test]
fn a_named_enable_that_never_pulses_is_pointed_out() {
    let mut wave = Parallel::FOUR.run(&Program::four_bit().frame(ROWS));
    wave.track("E").levels.truncate(1);
    let causes = check(&wave).diagnosis.causes;
    assert!(
        causes[0].message.starts_with("E never pulses"),
        "{causes:?}"
    );

    // With the data lines still as well, nothing shows that a display is there.
    for track in wave.tracks.iter_mut().filter(|track| track.name != "RS") {
        track.levels.truncate(1);
    }
    assert!(refusal(&wave).contains("no pulse on E"));
}

#[test]
fn a_bus_that_lacks_a_data_line_is_refused_with_the_count() {
    let mut rng = Rng::with_seed(3);
    let whole = Parallel::FOUR
        .run(&Program::four_bit().frame(ROWS))
        .without("RW");
    for pin in ["D4", "D5", "D6", "D7"] {
        let named = whole.clone().without(pin);
        for wave in [named.clone().anonymous(&mut rng), named] {
            let message = refusal(&wave);
            let says = |words| message.contains(words);
            assert!(
                says("three data lines") && says("missing-probe"),
                "{pin}: {message}"
            );
        }
    }
}
