//! A status display: writers that share a row, a slow script and a marquee.

use textlcd_sim::EventKind;

use crate::sharing::{rows, send, serve_until_shown};
use crate::{PCF8574, backpack_at};

#[test]
fn two_writers_share_a_row_and_keep_each_other_s_icons() {
    let mut machine = backpack_at(0x27);
    machine.show(
        PCF8574,
        &["--markup", "--row", "0", "--width", "10", "{bell}Pump on"],
    );
    let bell = machine.bench.snapshot().dots(0, 0).to_vec();
    let mut clock = machine.spawn(&[
        "stream", "--device", PCF8574, "--markup", "--row", "0", "--col", "10",
    ]);
    send(&mut clock, "{clock}12:19\n");
    machine.serve_until(|machine| rows(machine)[0].ends_with("12:19"));
    machine.show(
        PCF8574,
        &["--row", "0", "--col", "1", "--width", "9", "Off"],
    );
    send(&mut clock, "{sun}9:20\n");
    machine.finish(clock);

    let screen = machine.bench.snapshot();
    assert_eq!(screen.codes()[0][1..10], *b"Off      ");
    assert_eq!(screen.codes()[0][11..], *b"9:20 ");
    assert_eq!(screen.dots(0, 0).to_vec(), bell);
    assert_ne!(screen.dots(0, 10).to_vec(), bell);
}

#[test]
fn a_row_that_comes_late_is_not_blanked_and_one_that_is_left_out_is() {
    for new_frame in ["\x0c", "\x1b[H\x1b[J"] {
        let mut machine = backpack_at(0x27);
        let mut stream = machine.spawn(&["stream", "--device", PCF8574, "--heal", "0"]);
        send(&mut stream, "1\nsteady\n");
        serve_until_shown(&mut machine, ["1", "steady"]);
        machine.bench.take_events();
        for count in ["2", "3"] {
            send(&mut stream, &format!("{new_frame}{count}\n"));
            serve_until_shown(&mut machine, [count, "steady"]);
            send(&mut stream, "steady\n");
        }
        let events = machine.bench.take_events().into_iter();
        let text = events.filter(|event| event.kind == EventKind::WriteData);
        assert_eq!(Vec::from_iter(text.map(|event| event.byte)), b"23");

        send(&mut stream, &format!("{new_frame}4\n"));
        serve_until_shown(&mut machine, ["4", ""]);
    }
}

#[test]
fn frames_has_each_step_of_a_running_marquee_from_the_first() {
    let mut machine = backpack_at(0x27);
    let mut stream = machine.spawn(&[
        "stream",
        "--device",
        PCF8574,
        "--marquee",
        "--width",
        "4",
        "--row",
        "0",
        "--frames",
    ]);
    send(&mut stream, "abcdefgh");
    serve_until_shown(&mut machine, ["cdef", ""]);
    let printed = machine.finish(stream).stdout;
    assert_eq!(
        Vec::from_iter(printed.split_whitespace().take(3)),
        ["abcd", "bcde", "cdef"]
    );
}

#[test]
fn a_marquee_moves_while_the_input_is_silent() {
    let mut machine = backpack_at(0x27);
    let mut stream = machine.spawn(&[
        "stream",
        "--device",
        PCF8574,
        "--marquee",
        "--interval",
        "20ms",
    ]);
    send(&mut stream, "Too long for sixteen columns\nshort");
    serve_until_shown(&mut machine, ["long for sixteen", "short"]);
    assert_eq!(machine.finish(stream).status, Some(0));
}
