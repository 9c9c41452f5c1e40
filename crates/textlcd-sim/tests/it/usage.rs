//! The warnings about what the bytes mean.

use textlcd_sim::{Connection, Settings, Severity};
use textlcd_spec::{Geometry, Module, Rom};

use crate::host::{Host, NONE, PLAIN, assert_says, us};

const GLYPH: [u8; 8] = [0x00, 0x0A, 0x1F, 0x1F, 0x0E, 0x04, 0x00, 0x00];

#[test]
fn addresses_past_the_end_of_a_line_do_not_exist() {
    let module = Module::generic(Geometry::SIZE_8X1);
    for (function, good, bad) in [
        (0x38, 0x27, 0x28),
        (0x38, 0x40, 0x3F),
        (0x38, 0x67, 0x68),
        (0x30, 0x4F, 0x50),
    ] {
        let mut host = Host::eight_with(module, Settings::default());
        assert_eq!(host.send(&[function, 0x80 | good]).rules(), NONE);
        assert_eq!(host.send(&[0x80 | bad]).rules(), ["bad-address"]);
    }
    let mut host = Host::eight_with(Module::generic(Geometry::SIZE_20X4), Settings::default());
    let finding = host.send(&[0xA8]).finding();
    assert_says(&finding, &["0x28 does not exist", "0x00, 0x40, 0x14, 0x54"]);
}

fn after_upload(bytes: &[&[u8]]) -> Vec<&'static str> {
    Host::eight().send(&[0x40]).write(bytes.concat()).rules()
}

#[test]
fn text_after_a_glyph_needs_an_address() {
    let mut host = Host::eight();
    host.send(&[0x48]).write(GLYPH).send(&[0x0C]).write("H");
    let first = host.now;
    let finding = host.write("i").send(&[0x80]).write("ok").finding();
    assert_eq!(
        (finding.rule.name(), finding.first_at),
        ("text-in-cgram", first)
    );
    assert_says(&finding, &["'H'", "DDRAM address"]);
    for text in [&b"c"[..], b"12:00:00", b"I \0 Arduino!", b"~ "] {
        assert_eq!(after_upload(&[&GLYPH, text]), ["text-in-cgram"]);
    }
    assert_eq!(after_upload(&[&GLYPH[..7], b"Hi"]), ["text-in-cgram"]);
    for address in [0x01, 0x02, 0x80] {
        let mut host = Host::eight();
        host.send(&[0x40]).write(GLYPH).send(&[address]).write("Hi");
        assert_eq!(host.rules(), NONE);
    }
}

#[test]
fn uploads_are_not_text() {
    assert_eq!(after_upload(&[&GLYPH[..]; 8]), NONE);
    assert_eq!(after_upload(&[&GLYPH, &[0xFF; 8]]), NONE);
    assert_eq!(
        after_upload(&[&GLYPH.map(|row| row | 0x40), &[0x55; 8]]),
        NONE
    );
    assert_eq!(
        after_upload(&[&GLYPH, &[0x3F, 0, 0x3F, 0, 0x3F, 0, 0x3F, 0]]),
        NONE
    );
    assert_eq!(after_upload(&[&GLYPH[..7], &[0x3F]]), NONE);
    assert_eq!(after_upload(&[&GLYPH[..6], &[0x3F, 0x3F]]), NONE);
    assert_eq!(after_upload(&[&Vec::from_iter(0..64)]), NONE);
    assert_eq!(after_upload(&[&[0xC3, 0x9F]]), NONE);
}

fn with_rom(rom: Rom, text: impl AsRef<[u8]>) -> Host {
    let mut host = Host::eight_with(PLAIN.with_rom(rom), Settings::default());
    host.write(text);
    host
}

#[test]
fn utf8_is_noticed() {
    for text in [
        "21°C",
        "21°",
        "5 µA",
        "Grüße",
        "цена",
        "Привет",
        "äöü",
        "3 €",
        "→",
        "こんにちは",
    ] {
        for &rom in Rom::KNOWN {
            assert_eq!(
                with_rom(rom, text).rules(),
                ["utf8-text"],
                "{text} on {rom}"
            );
        }
    }
    for text in ["für", "café", "España"] {
        assert_eq!(with_rom(Rom::A00, text).rules(), ["utf8-text"], "{text}");
    }
    let cut_short = &"цена".as_bytes()[..5];
    assert_eq!(with_rom(Rom::A00, cut_short).rules(), ["utf8-text"]);
    assert_eq!(with_rom(Rom::A00, "°C".repeat(3)).finding().count, 3);
    assert_eq!(with_rom(Rom::A00, "ц".repeat(40)).finding().count, 1);
}

#[test]
fn the_cure_for_utf8_is_the_roms_code_or_a_glyph() {
    let mut host = with_rom(Rom::A00, b"21\xC2");
    let began = host.now;
    let finding = host.write(b"\xB0C").finding();
    assert_eq!(
        (finding.severity, finding.first_at),
        (Severity::Warning, began)
    );
    assert_says(&finding, &["C2 B0", "'°'", "0xDF"]);
    assert_says(
        &with_rom(Rom::A00, "€").finding(),
        &["E2 82 AC", "custom glyph"],
    );
}

#[test]
fn rom_codes_are_not_utf8() {
    let japanese = [
        "ﾃｽﾄ",
        "ﾃｽ",
        "ﾂｰ",
        "ﾊｲ",
        "ﾐｽ 3",
        "ｺﾝﾆﾁﾊ",
        "ﾃﾞｰﾀ OK",
        "ﾆｼ 12",
        "21°C µΩ█",
        "ﾃｽﾄｹ",
    ];
    let russian = ["Привет, мир!", "Выбор", "Крым", "новый", "Выход", "ым"];
    for (rom, texts) in [(Rom::A00, &japanese[..]), (Rom::ST_0T, &russian)] {
        for text in texts {
            let codes = Vec::from_iter(text.chars().map(|c| rom.encode(c).unwrap()));
            assert_eq!(with_rom(rom, codes).rules(), NONE, "{text}");
        }
    }
    for &rom in Rom::KNOWN {
        assert_eq!(with_rom(rom, Vec::from_iter(0..=255)).rules(), NONE);
        assert_eq!(with_rom(rom, b"a\xDF\x80b").rules(), NONE);
    }
    let mut host = with_rom(Rom::A00, b"2\xC2");
    assert_eq!(host.send(&[0xC0]).write(b"\xB0C").rules(), NONE);
}

#[test]
fn a_host_that_mostly_sends_rom_codes_is_believed() {
    // Russian for the ROM 0t, checked against the wrong ROM. The first word is UTF-8 by chance.
    let words: [&[u8]; 3] = [b"B\xC3\xB2op ", b"B\xBA\xBB ", b"B\xC3\xBA\xBB"];
    assert_eq!(
        with_rom(Rom::A00, words[..2].concat()).rules(),
        ["utf8-text"]
    );
    assert_eq!(with_rom(Rom::A00, words.concat()).rules(), NONE);
}

#[test]
fn text_on_a_display_that_is_left_off() {
    let mut host = Host::eight();
    assert_eq!(host.send(&[0x08]).rules(), NONE, "there is no text");
    let off = host.send(&[0x0C]).write("A").send(&[0x08]).now;
    let finding = host.write("B").finding();
    assert_eq!(
        (finding.rule.name(), finding.first_at),
        ("display-off", off)
    );
    assert_eq!(host.send(&[0x0C]).rules(), NONE);

    let mut host = Host::new(PLAIN, Connection::Parallel8, Settings::default());
    let written = host.send(&[0x38, 0x01]).write("A").now;
    assert_eq!(host.wait(us(9)).finding().first_at, written);
}

#[test]
fn one_line_on_glass_that_needs_two() {
    for (geometry, rules) in [
        (Geometry::SIZE_16X2, &["one-line-mode"][..]),
        (Geometry::SIZE_16X1, &["one-line-mode"]),
        (Geometry::SIZE_16X1_LINEAR, &[]),
    ] {
        let mut host = Host::eight_with(Module::generic(geometry), Settings::default());
        let set_at = host.send(&[0x30]).now;
        assert_eq!(host.write("A").rules(), rules);
        assert!(host.lcd.findings().iter().all(|it| it.first_at == set_at));
        assert_eq!(host.send(&[0x38]).rules(), NONE);
    }
    let mut host = Host::new(PLAIN, Connection::Parallel8, Settings::default());
    assert_eq!(
        host.send(&[0x30, 0x01]).rules(),
        NONE,
        "it is not in use yet"
    );
    assert_eq!(host.write("A").rules(), ["one-line-mode", "display-off"]);
}

#[test]
fn a_read_needs_an_address_before_it() {
    let mut host = Host::eight();
    host.send(&[0x80]).read();
    host.read();
    host.write("A").send(&[0x40, 0x06]).read();
    assert_eq!(host.rules(), NONE);
    host.write([0]).read();
    host.read();
    assert_eq!(
        (host.rules(), host.finding().count),
        (vec!["stale-read"], 1)
    );

    let mut host = Host::eight();
    host.read();
    assert_eq!(host.rules(), ["stale-read"]);
}

#[test]
fn errors_come_before_warnings() {
    let mut host = Host::eight();
    host.send(&[0xA8])
        .after(us(40))
        .send(&[0x80])
        .after(us(5))
        .write("A");
    assert_eq!(host.rules(), ["busy", "bad-address", "busy-marginal"]);
}
