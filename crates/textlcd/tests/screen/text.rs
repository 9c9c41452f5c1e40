//! Characters to cells. Codes are from the makers' ROM charts.

use textlcd_spec::{Geometry, Module, Rom};

use crate::rig::Rig;

fn rig(rom: Rom) -> Rig {
    Rig::new(Module::generic(Geometry::SIZE_40X2).with_rom(rom))
}

/// The codes of a text without the font.
fn codes(rom: Rom, text: &str) -> Vec<u8> {
    shown(rig(rom), text)
}

/// The codes of a text with the font, when the user has pinned every slot.
fn stand_ins(rom: Rom, text: &str) -> Vec<u8> {
    let mut rig = rig(rom).with_font();
    for slot in 0..8 {
        rig.screen.pin_at(slot, [slot; 8]).unwrap();
    }
    shown(rig, text)
}

/// The codes of a text, less the blanks after them.
fn shown(mut rig: Rig, text: &str) -> Vec<u8> {
    rig.show(&[text]);
    rig.bench.snapshot().codes()[0].trim_ascii_end().to_vec()
}

/// The ROMs that differ in which characters they have.
const ROMS: [Rom; 4] = [Rom::A00, Rom::A02, Rom::ST_0B, Rom::ST_0T];

#[test]
fn characters_of_the_rom_take_its_codes() {
    assert_eq!(codes(Rom::A00, "21°C"), b"21\xDFC");
    assert_eq!(codes(Rom::A02, "äöü ÄÖÜ"), b"\xE4\xF6\xFC \xC4\xD6\xDC");
    assert_eq!(codes(Rom::ST_0B, "äöü ÄÖÜ"), b"\x84\x94\x81 \x8E\x99\x9A");
    assert_eq!(codes(Rom::ST_0T, "цена"), b"\xE5e\xBDa");
    assert_eq!(codes(Rom::A02, "C:\\~🔔"), b"C:\x5C\x7E\x98");
}

#[test]
fn the_usual_suspects_read_right_on_every_rom() {
    for &rom in Rom::KNOWN {
        for text in ["21°C", "äöü ÄÖÜ", "C:\\~", "{a|b}"] {
            let mut rig = rig(rom).with_font();
            rig.show(&[text]);
            assert_eq!(rig.rows()[0], text, "{rom}");
        }
        let mut rig = rig(rom).with_font();
        rig.show(&["цена"]);
        assert_eq!(rig.rows()[0], "цена", "{rom}");
    }
}

/// The dots of the first cell. The Cyrillic ROM's own ring reaches down to the baseline.
fn is_a_raised_ring(rig: &Rig) -> bool {
    let dots = rig.bench.snapshot().dots(0, 0).to_vec();
    dots[0] != 0 && dots[4..].iter().all(|&row| row == 0)
}

#[test]
fn the_font_raises_the_degree_sign_of_the_cyrillic_rom() {
    assert_eq!(shown(rig(Rom::ST_0T), "21°C"), b"21\xEFC");
    let mut rig = rig(Rom::ST_0T);
    rig.show(&["°C ○"]);
    assert!(!is_a_raised_ring(&rig));
    rig.screen.enable_fallback_font();
    rig.screen.flush().unwrap();
    assert!(is_a_raised_ring(&rig));
    assert_eq!(rig.bench.snapshot().codes()[0][3], 0xEF);
    rig.show(&["℃"]);
    assert!(is_a_raised_ring(&rig));
}

#[test]
fn the_degree_sign_gives_its_slot_to_whatever_has_no_look_alike() {
    let mut rig = rig(Rom::ST_0T).with_font();
    for (text, is_raised) in [("°ąćęłńóś", true), ("°ąćęłńóśź", false), ("°ąćęłńóś", true)]
    {
        rig.show(&[text]);
        assert_eq!(is_a_raised_ring(&rig), is_raised, "{text}");
        assert_eq!(rig.screen.stand_ins().count(), 0);
        assert_eq!(rig.traffic(), []);
    }
    rig.screen.pin([1; 8]).unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.bench.snapshot().codes()[0][0], 0xEF);
}

#[test]
fn a_code_point_is_never_cut_to_its_low_byte() {
    // The low bytes are those of A, a slot, and ¥.
    assert_eq!(codes(Rom::A00, "\u{4E41}\u{4E00}\\\u{1F641}"), b"????");
}

#[test]
fn the_font_and_the_rom_cover_these_scripts() {
    let ranges = [
        ' '..='~',
        '\u{A0}'..='\u{AC}',
        '®'..='ſ',
        'Ș'..='ț',
        'Ά'..='Ά',
        'Έ'..='Ί',
        'Ό'..='Ό',
        'Ύ'..='Ρ',
        'Σ'..='ώ',
        'Ѐ'..='џ',
        'Ґ'..='ґ',
        '€'..='€',
        '←'..='↙',
        '▀'..='▟',
    ];
    let characters: Vec<char> = ranges.into_iter().flatten().collect();
    for rom in ROMS {
        let mut rig = rig(rom).with_font();
        for eight in characters.chunks(8) {
            rig.show(&[&String::from_iter(eight)]);
            assert_eq!(String::from_iter(rig.screen.stand_ins()), "", "{rom}");
            let glass = rig.bench.snapshot();
            for (col, character) in (0..).zip(eight) {
                let is_blank = glass.dots(0, col).iter().all(|&row| row == 0);
                assert_eq!(is_blank, character.is_whitespace(), "{character} on {rom}");
            }
        }
    }
}

#[test]
fn the_letters_of_an_alphabet_all_look_different() {
    let latin = ('A'..='Z')
        .chain('a'..='z')
        .chain('À'..='ſ')
        .chain('Ș'..='ț');
    let alphabets: [Vec<char>; 3] = [
        // Đ is the same letter as Ð in print.
        latin.filter(|&letter| letter != 'Đ').collect(),
        ('Ά'..='ώ')
            .filter(|letter| letter.is_alphabetic())
            .collect(),
        ('Ѐ'..='џ').chain('Ґ'..='ґ').collect(),
    ];
    for rom in ROMS {
        let mut rig = rig(rom).with_font();
        for alphabet in &alphabets {
            let mut seen = std::collections::HashMap::new();
            for eight in alphabet.chunks(8) {
                rig.show(&[&String::from_iter(eight)]);
                let glass = rig.bench.snapshot();
                for (col, &letter) in (0..).zip(eight) {
                    let twin = seen.insert(glass.dots(0, col).to_vec(), letter);
                    // A ROM may use one shape for two letters.
                    let is_ours = |&twin: &char| rom.encode(twin).and(rom.encode(letter)).is_none();
                    assert_eq!(twin.filter(is_ours), None, "{letter} on {rom}");
                }
            }
        }
    }
}

#[test]
fn the_font_stands_on_the_line_of_the_rom() {
    let mut rig = rig(Rom::A00).with_font();
    rig.show(&["ć"]);
    let dots = [
        "...#.", "..#..", ".###.", "#...#", "#....", "#...#", ".###.", ".....",
    ];
    rig.bench.assert_glyph(0, 0, dots);

    let mut rig = self::rig(Rom::A02).with_font();
    rig.show(&["ć▀"]);
    let dots = [
        ".....", "...#.", "..#..", ".###.", "#...#", "#....", "#...#", ".###.",
    ];
    rig.bench.assert_glyph(0, 0, dots);
    assert_eq!(
        rig.bench.snapshot().dots(0, 1),
        [31, 31, 31, 31, 0, 0, 0, 0]
    );
}

#[test]
fn decomposed_accents_give_the_same_cells() {
    let pairs = [
        ("äñéÅ", "a\u{308}n\u{303}e\u{301}A\u{30A}"),
        ("șțçąőž", "s\u{326}t\u{326}c\u{327}a\u{328}o\u{30B}z\u{30C}"),
        ("ăżūîè", "a\u{306}z\u{307}u\u{304}i\u{302}e\u{300}"),
        ("йЁїў", "и\u{306}Е\u{308}і\u{308}у\u{306}"),
        ("άΐΏ", "α\u{301}ι\u{308}\u{301}Ω\u{301}"),
    ];
    for rom in ROMS {
        for (composed, decomposed) in pairs {
            assert_eq!(stand_ins(rom, composed), stand_ins(rom, decomposed));
            let (mut whole, mut in_pieces) = (rig(rom).with_font(), rig(rom).with_font());
            whole.show(&[composed]);
            let mut row = in_pieces.screen.row(0);
            for character in decomposed.chars() {
                write!(row, "{character}").unwrap();
            }
            in_pieces.screen.flush().unwrap();
            assert_eq!(whole.glass(), in_pieces.glass(), "{composed} on {rom}");
        }
    }
}

#[test]
fn an_accent_on_a_letter_that_was_cut_changes_nothing() {
    let mut rig = rig(Rom::A02).with_font();
    rig.screen.area(0..1, 0..2).write_str("aaa\u{301}").unwrap();
    rig.screen.flush().unwrap();
    assert_eq!(rig.rows()[0], "aa");
}

#[test]
fn marks_joiners_and_selectors_take_no_cell() {
    let text = "\u{301}\u{FEFF}a\u{20D7}\u{200D}b\u{FE0F}q\u{301}\u{AD}c\u{200B}\u{E0100}\r";
    assert_eq!(codes(Rom::A00, text), b"abqc");
    assert_eq!(codes(Rom::A00, "👍🏽!"), b"?!");
}

#[test]
fn control_characters_never_show_a_slot() {
    let controls = ('\0'..' ').chain('\x7F'..'\u{A0}');
    for rom in ROMS {
        for control in controls
            .clone()
            .filter(|control| !"\t\n\r".contains(*control))
        {
            assert_eq!(codes(rom, &control.to_string()), b"?", "{control:?}");
        }
    }
    assert_eq!(codes(Rom::A00, "a\tb\u{E000}"), b"a b?");
}

#[test]
fn without_a_slot_a_letter_falls_back_to_its_base() {
    assert_eq!(
        stand_ins(Rom::A00, "Łódź Țară Søren İı"),
        b"Lodz Tara Soren Ii"
    );
    assert_eq!(stand_ins(Rom::A00, "ά ё томат €"), b"\xE0 e ToMaT ?");
    assert_eq!(
        stand_ins(Rom::A00, "Ẩn ở Việt, ỹ ẁ nǚ hǎo"),
        b"An o Viet, y w n\xF5 hao"
    );
    assert_eq!(stand_ins(Rom::A02, "жй"), b"\x82\x84");
    assert_eq!(
        stand_ins(Rom::A00, "“a” ‘b’ c—d… «2×3»"),
        b"\"a\" 'b' c-d. <2x3>"
    );
    assert_eq!(stand_ins(Rom::A00, "ゐゑゎゕゖ"), codes(Rom::A00, "ｲｴﾜｶｹ"));
}

#[test]
fn without_the_font_what_the_rom_lacks_is_a_mark() {
    assert_eq!(codes(Rom::A00, "ż z\u{307} €"), b"? z ?");
}

#[test]
fn kana_map_to_the_rom_with_their_voicing_marks() {
    let wanted = b"\xB6\xDE\xBD\xCA\xDF\xDD\xC2\xDE\xB3\xDE\xAF\xB0";
    for text in [
        "ガスパンヅヴッー",
        "がすぱんづゔっー",
        "ｶﾞｽﾊﾟﾝﾂﾞｳﾞｯｰ",
        "カ\u{3099}スは\u{309A}んツ\u{3099}ウ\u{3099}ッー",
    ] {
        assert_eq!(codes(Rom::A00, text), wanted, "{text}");
    }
    let voiced = "ギグゲゴザジズゼゾダヂデドバビブベボヷヺ";
    let plain = "ｷｸｹｺｻｼｽｾｿﾀﾁﾃﾄﾊﾋﾌﾍﾎﾜｦ";
    for (voiced, plain) in voiced.chars().zip(plain.chars()) {
        assert_eq!(
            codes(Rom::A00, &voiced.to_string()),
            codes(Rom::A00, &format!("{plain}ﾞ"))
        );
    }
    assert_eq!(codes(Rom::A00, "ピプペポ"), codes(Rom::A00, "ﾋﾟﾌﾟﾍﾟﾎﾟ"));
    assert_eq!(
        codes(Rom::A00, "ぁかちつとなはほま"),
        codes(Rom::A00, "ｧｶﾁﾂﾄﾅﾊﾎﾏ")
    );
    // A ROM without kana shows one mark for each, however it is spelt.
    assert_eq!(codes(Rom::A02, "ガカ\u{3099}"), b"??");
}

#[test]
fn wide_forms_become_plain() {
    assert_eq!(codes(Rom::A00, "ＡＢ１！　ｚ"), b"AB1! z");
    assert_eq!(codes(Rom::A00, "5\u{202F}℃"), b"5 \xDFC");
}

#[test]
fn text_is_measured_in_cells() {
    let rig = rig(Rom::A00);
    assert_eq!(rig.screen.measure("e\u{301}ガ℃x\u{200D}😀"), 7);
}

#[test]
fn stand_ins_are_reported() {
    let mut rig = rig(Rom::A00).with_font();
    rig.show(&["ąćęłńóśźż 你😀"]);
    assert_eq!(rig.rows()[0], "ąćęłńóśźz ??");
    assert_eq!(String::from_iter(rig.screen.stand_ins()), "ż你\u{FFFD}");
}
