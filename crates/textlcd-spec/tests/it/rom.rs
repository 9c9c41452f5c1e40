use textlcd_spec::Rom;

fn codes(rom: Rom, text: &str) -> Vec<u8> {
    text.chars()
        .map(|character| rom.encode(character).unwrap())
        .collect()
}

fn picture(rom: Rom, code: u8) -> [String; 11] {
    rom.dots(code)
        .map(|row| format!("{row:05b}").replace('0', ".").replace('1', "#"))
}

#[test]
fn text_gets_the_codes_of_each_makers_chart() {
    assert_eq!(
        codes(Rom::ST_0T, "Привет"),
        [0xA8, 0x70, 0xB8, 0xB3, 0x65, 0xBF]
    );
    assert_eq!(
        codes(Rom::A00, "¥→°ｱﾝアäµΩ█"),
        [0x5C, 0x7E, 0xDF, 0xB1, 0xDD, 0xB1, 0xE1, 0xE4, 0xF4, 0xFF]
    );
    assert_eq!(
        codes(Rom::A02, "\\~Бéÿ🔔"),
        [0x5C, 0x7E, 0x80, 0xE9, 0xFF, 0x98]
    );
    assert_eq!(
        codes(Rom::ST_0B, "±Çüé°ω"),
        [0x10, 0x80, 0x81, 0x82, 0xB2, 0xF4]
    );
}

#[test]
fn a_character_that_a_rom_lacks_has_no_code() {
    for character in [
        '\\',
        '~',
        'Ä',
        'ц',
        '\0',
        '\n',
        '\u{141}',
        '\u{10041}',
        char::MAX,
    ] {
        assert_eq!(Rom::A00.encode(character), None, "{character:?}");
    }
    for character in ['\\', '{', '|', '}', '~', '¥', '¢'] {
        assert_eq!(Rom::ST_0T.encode(character), None, "{character:?}");
    }
}

#[test]
fn every_meaning_encodes_to_a_code_of_that_meaning() {
    for &rom in Rom::KNOWN {
        for meaning in (0..=255).filter_map(|code| rom.decode(code)) {
            if let Ok(character) = meaning.parse() {
                assert_eq!(
                    rom.encode(character).and_then(|code| rom.decode(code)),
                    Some(meaning)
                );
            }
        }
    }
}

#[test]
fn letters_with_two_forms_encode_as_ascii() {
    assert_eq!(Rom::A00.decode(0xE7), Some("g"));
    assert_eq!(codes(Rom::A00, "gjpqy"), b"gjpqy");
}

#[test]
fn cgram_codes_and_blanks_have_no_meaning() {
    assert_eq!(
        [0x00, 0x0F, 0x10, 0xFE].map(|code| Rom::A00.decode(code)),
        [None; 4]
    );
    assert_eq!(Rom::A02.dots(0x07), [0; 11]);
}

#[test]
fn the_rw1063_redraws_descenders_to_fit_eight_rows() {
    assert_eq!(
        picture(Rom::A00, 0xE7),
        [
            ".....", ".....", ".####", "#...#", "#...#", "#...#", ".####", "....#", "....#",
            ".###.", "....."
        ]
    );
    assert_eq!(
        picture(Rom::RW1063, 0xE7),
        [
            ".####", "#...#", "#...#", "#...#", ".####", "....#", "....#", ".###.", ".....",
            ".....", "....."
        ]
    );
    assert_eq!(
        Rom::RW1063.dots(0xFF),
        [31, 31, 31, 31, 31, 31, 31, 31, 0, 0, 0]
    );
}

#[test]
fn names_are_read_in_any_case() {
    assert_eq!("0T".parse(), Ok(Rom::ST_0T));
    let error = "a01".parse::<Rom>().unwrap_err().to_string();
    assert!(
        error.ends_with("a00, 0a, rw1063, a02, 0b, 0t, 0d"),
        "{error}"
    );
}
