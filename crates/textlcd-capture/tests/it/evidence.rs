//! Faults that a capture shows only indirectly, and what it fails to show.

use crate::support::{
    hosts::{Board, Message, Parallel, i2c, trace},
    *,
};

fn started(host: Parallel) -> Program {
    match host.width {
        4 => Program::four_bit(),
        _ => Program::eight_bit(),
    }
}

#[test]
fn text_that_is_sent_with_rw_high_is_contention() {
    for host in [Parallel::FOUR, Parallel::EIGHT] {
        let start = started(host).text("Hi");
        for from in [0, host.run(&start).now] {
            let mut wave = host.run(&start.clone().text("Pump"));
            wave.track("RW").levels = vec![(0, '0'), (from, '1')];
            let report = check(&wave);
            // With R/W high from the start, four wires never get the module into 4-bit mode, so
            // the second half of a byte comes while it is busy with the first.
            let first = if (host.width, from) == (4, 0) { 1 } else { 0 };
            assert_eq!(rules(&report)[first], "bus-contention", "from {from} ns");
        }
    }
}

#[test]
fn reading_back_is_no_contention_even_if_the_text_comes_early() {
    for host in [Parallel::FOUR, Parallel::EIGHT] {
        let start = started(host).text("Pump").send(&[0x80]);
        let mut wave = host.run(&start.clone().text("Pump"));
        wave.track("RW").levels = vec![(0, '0'), (host.run(&start).now, '1')];
        assert_shows(&wave, &["Pump", ""]);
    }
}

#[test]
fn a_slip_in_the_last_text_through_a_backpack_is_found_and_a_cut_is_none() {
    let findings = |program: Program| {
        let messages = Board::USUAL.on_pcf8574(0x27, &program);
        rules(&check(&i2c(2_500, &messages)))
    };
    let (start, half) = (Program::four_bit().text("Hello, "), [Step::Nibble(true, 5)]);
    let slipped = start.clone().then(half).text("world");
    assert_eq!(findings(slipped), ["nibble-slip"]);
    assert_eq!(findings(start.text("world").then(half)), [""; 0]);
}

#[test]
fn bytes_that_a_trace_lacks_are_not_held_against_the_host() {
    let short = |program: &Program| Board::USUAL.on_pcf8574(0x27, program);
    let long = |address, text: &str, padding| {
        let bytes = short(&Program::default().text(text)).into_iter();
        let bytes = bytes.flat_map(|message| match message {
            Message::To(_, bytes) => bytes,
            _ => Vec::new(),
        });
        vec![Message::To(
            address,
            bytes.chain(vec![0x09; padding]).collect(),
        )]
    };
    let report = |middle: Vec<Message>, end: Program| {
        let messages = [short(&Program::four_bit()), middle, short(&end)].concat();
        Check::default().file(trace(&messages)).unwrap()
    };
    let second_row = || Program::default().send(&[0xC0]).text("Pump");
    for padding in 0..6 {
        let cut = report(long(0x27, "Boiler at 61.5 C", padding), second_row());
        assert_eq!((rules(&cut), cut.warnings.len()), (vec![], 1));
        assert!(rows(&cut)[0].starts_with("Boiler"));
        assert!(padding > 0 || rows(&cut)[1] == "Pump");
    }
    let elsewhere = report(
        long(0x50, "Boiler at 61.5 C", 0),
        second_row().send(&[0xB0]),
    );
    assert_eq!(rules(&elsewhere), ["bad-address"]);
}
