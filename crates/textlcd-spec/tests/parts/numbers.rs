use textlcd_spec::part::{ParsePartNumberError, PartNumber};
use textlcd_spec::{BacklightColour::*, Glass::*, *};

#[track_caller]
fn part(number: &str) -> PartNumber {
    number.parse().unwrap()
}

fn unknown(number: &str) -> Vec<String> {
    let part = part(number);
    let unknown = part.fields().filter(|field| field.meaning.is_none());
    unknown
        .map(|field| format!("{} {}", field.name, field.code))
        .collect()
}

fn codes(number: &str) -> String {
    let part = part(number);
    let codes: Vec<_> = part
        .fields()
        .map(|field| format!("{}={}", field.name, field.code))
        .collect();
    codes.join(" ")
}

/// Numbers seen in specifications, shops and other drivers.
#[rustfmt::skip]
const SEEN: &[(&str, &str, Glass, BacklightColour)] = &[
    ("WH1602A-GBB-CT#",        "16x2 parallel ST7066U 5 V 0t",     TnPositiveGrey, Green),
    ("WH1602B-YYH-CTK#",       "16x2 parallel ST7066U 5 V 0t",     StnPositiveYellowGreen, YellowGreen),
    ("WH1602A-YYH-JTK#",       "16x2 parallel ST7066U 5 V 0a",     StnPositiveYellowGreen, YellowGreen),
    ("WH1604A-YYH-CTV#",       "16x4 parallel ST7066U 5 V 0t",     StnPositiveYellowGreen, YellowGreen),
    ("WH2002A-YYH-ET#",        "20x2 parallel ST7066U 5 V 0b",     StnPositiveYellowGreen, YellowGreen),
    ("WH2004A-YYH-JT#",        "20x4 parallel ST7066U 5 V 0a",     StnPositiveYellowGreen, YellowGreen),
    ("WH2004G-TGH-JW#",        "20x4 parallel RW1063 5 V rw1063",  StnPositiveGrey, White),
    ("WH1202A-TMI-ET#",        "12x2 parallel ST7066U 5 V 0b",     StnNegativeBlue, White),
    ("RC1602B4-LLH-JWV",       "16x2 spi RW1063 5 V rw1063",       VaNegative, White),
    ("RC1602B-BIW-ESV",        "16x2 parallel ST7066U 3.3 V 0b",   StnNegativeBlue, White),
    ("RC1602B5-LLH-JWV",       "16x2 i2c RW1063 5 V rw1063",       VaNegative, White),
    ("RC1602B-BIW-ESX",        "16x2 parallel ST7066U 5 V 0b",     StnNegativeBlue, White),
    ("RC1602B-GHW-CSX",        "16x2 parallel ST7066U 5 V 0t",     StnPositiveGrey, White),
    ("RC2004A-BIW-ESX",        "20x4 parallel ST7066U 5 V 0b",     StnNegativeBlue, White),
    ("MC21605G12W-VNMLR",      "16x2 parallel RW1063 5 V rw1063",  VaNegative, Red),
    ("MC21605B6W-FPTLA",       "16x2 parallel HD44780U 5 V a00",   FstnPositive, Amber),
    ("MC21605C6W-BNMLWI-V2",   "16x2 i2c RW1063 5 V rw1063",       StnNegativeBlue, White),
    ("MC42005A6W-SPTLYI-V2",   "20x4 i2c RW1063 5 V rw1063",       StnPositiveYellowGreen, YellowGreen),
    ("MC42005A6W-BNMLW3.3-V2", "20x4 parallel HD44780U 3.3 V a00", StnNegativeBlue, White),
    ("MC44005A6W-BNMLW-V2",    "40x4 parallel HD44780U 5 V a00",   StnNegativeBlue, White),
    ("MD24005A6W-FPTLRGB",     "40x2 parallel HD44780U 5 V a00",   FstnPositive, White),
    ("MCCOG42005A6W-BNMLWI",   "20x4 i2c RW1063 5 V rw1063",       StnNegativeBlue, White),
];

#[test]
fn every_number_seen_gives_its_module_with_no_unknown_code() {
    for &(number, summary, glass, backlight) in SEEN {
        let m = part(number).module();
        let found = format!(
            "{} {} {} {} {}",
            m.geometry(),
            m.port().name(),
            m.controller(),
            m.supply(),
            m.rom()
        );
        assert_eq!(
            (&*found, m.glass(), m.backlight()),
            (summary, glass, Some(backlight)),
            "{number}"
        );
        assert_eq!(unknown(number), [""; 0], "{number}");
    }
}

#[test]
fn spelling_does_not_matter() {
    for &(number, ..) in SEEN {
        for typed in [
            number.to_lowercase(),
            format!(" \t{number}\r\n"),
            number.replace('#', ""),
            format!("{}#", number.replace('#', "")),
            number.replace('-', " – "),
            number.replace('-', ""),
        ] {
            assert_eq!(part(&typed).module(), part(number).module(), "{typed:?}");
            assert_eq!(unknown(&typed), [""; 0], "{typed:?}");
        }
    }
}

#[test]
fn the_four_datasheet_modules_are_exact() {
    for (typed, module) in [
        ("W H  1 6 0 2  A－G B B－  CT# ", WH1602A_GBB_CT),
        ("rc1602b4-llh-jwv", RC1602B4_LLH_JWV),
        ("RC1602B-BIW-ESV", RC1602B_BIW_ESV),
        ("MC21605G12W-VNMLR", MC21605G12W_VNMLR),
    ] {
        assert_eq!(part(typed).module(), module);
        assert_eq!(part(typed).to_string(), module.part_number().unwrap());
        assert_eq!(part(typed).assumptions().count(), 0);
    }
}

#[test]
fn each_maker_has_its_own_order_of_fields() {
    assert_eq!(
        codes("WH1602B2-TMI-CTK#"),
        "maker=W type=H columns=16 rows=02 series=B2 backlight=T glass=M polariser=I font=C \
         controller=T option=K RoHS=#"
    );
    assert_eq!(
        codes("RC2004A-G1R-ESX"),
        "maker=R type=C columns=20 rows=04 series=A glass=G polariser=1 backlight=R font=E \
         controller=S option=X"
    );
    assert_eq!(
        codes("MC21609AB12XK3-F2NMLRGBS3.3-V2"),
        "maker=MC rows=2 columns=16 height=09 series=AB view=12 temperature=X font=K bezel=3 \
         glass=F2 mode=N polariser=M backlight=L colour=RGB bus=S supply=3.3 revision=V2"
    );
}

#[test]
fn blanks_in_a_midas_number_have_meanings() {
    let plain = part("MC20805A6WD-SPR");
    assert_eq!(plain.module().backlight(), None);
    let blanks: Vec<_> = plain
        .fields()
        .filter(|field| field.code.is_empty())
        .map(|field| field.meaning)
        .collect();
    assert_eq!(
        blanks,
        [Some("English and Japanese"), Some("none"), Some("parallel")]
    );
    assert_eq!(part("MC21605A6W-SPRI").module().port(), Port::I2c);
    assert_eq!(part("MC21605A6WR-SPTLY").module().rom(), Rom::ST_0T);
}

#[test]
fn an_unknown_code_loses_nothing_else() {
    assert_eq!(unknown("WH2004A-ZMI-CTQV#"), ["backlight Z", "option Q"]);
    let winstar = part("WH2004A-ZMI-CTQV#");
    assert_eq!(
        (winstar.module().glass(), winstar.module().rom()),
        (StnNegativeBlue, Rom::ST_0T)
    );
    assert!(winstar.has_negative_voltage_code());

    assert_eq!(
        unknown("RC1602B5-QLRZ-EZ-017"),
        ["glass Q", "other Z", "controller Z", "other 017"]
    );
    let raystar = part("RC1602B5-QLRZ-EZ-017").module();
    assert_eq!(
        (raystar.port(), raystar.backlight(), raystar.rom()),
        (Port::I2c, Some(Red), Rom::ST_0B)
    );

    assert_eq!(
        unknown("MC42005A6QZ-BNMLQI7-X"),
        ["temperature Q", "font Z", "colour Q", "supply 7", "other X"]
    );
    let midas = part("MC42005A6QZ-BNMLQI7-X").module();
    assert_eq!((midas.port(), midas.glass()), (Port::I2c, StnNegativeBlue));
}

#[test]
fn what_a_number_leaves_open_is_said() {
    let assumed = |number| part(number).assumptions().collect::<Vec<_>>().join(" ");
    assert_eq!(
        assumed("WH2004A-YYH-JT#"),
        "The bus is parallel. The supply is 5 V."
    );
    assert_eq!(
        assumed("MC42005A6W-BNMLW3.3-V2"),
        "The controller behaves like an HD44780U."
    );
    for word in [
        "16x1",
        "bus",
        "controller",
        "supply",
        "font",
        "glass",
        "backlight",
    ] {
        assert!(assumed("WH1601A").contains(word), "{word}");
    }
}

#[test]
fn parts_that_may_not_work_carry_a_warning() {
    let warnings = |number| part(number).warnings().collect::<String>();
    assert!(warnings("MCCOG42005A6W-BNMLWI").contains("row addresses"));
    assert!(warnings("MC21605A6WH-SPTLY").contains("only ASCII"));
    assert_eq!(warnings("MC42005A6W-BNMLWI"), "");
}

#[test]
fn what_cannot_be_driven_is_refused() {
    use ParsePartNumberError::*;
    let error = |number: &str| number.parse::<PartNumber>().unwrap_err();
    for number in [
        "WG12864A-TMI-V#N",
        "RG12864B-BIW-V",
        "MC240064A6W-BNMLW",
        "MCCOG132033A6W-SNTLW",
    ] {
        assert_eq!(error(number), Graphic, "{number}");
    }
    assert_eq!(error("WH1603A-YYH-JT#"), NoSuchGlass { cols: 16, rows: 3 });
    assert_eq!(error("MC28005A6W-SPTLY"), NoSuchGlass { cols: 80, rows: 2 });
    assert_eq!(error("RC0000"), NoSuchGlass { cols: 0, rows: 0 });
    let long = "WH1602A-".repeat(9);
    for number in [
        "",
        "#",
        "W",
        "RG",
        "WH16",
        "WH16022",
        "LCD1602",
        "MC1602",
        "16x2",
        "WH1602é",
        "WH1602\u{1b}",
        &long,
    ] {
        assert_eq!(error(number), UnknownFamily, "{number:?}");
    }
}

#[test]
fn the_fields_of_a_damaged_number_still_cover_all_of_it() {
    let letters = |text: &str| text.replace(['-', '#'], "");
    for &(number, ..) in SEEN {
        for at in 0..=number.len() {
            for stray in ["", "-", "#", "Z", "7", ".", "--QQQQQQQQ"] {
                let (head, tail) = number.split_at(at);
                for damaged in [format!("{head}{stray}"), format!("{head}{stray}{tail}")] {
                    let Ok(part) = damaged.parse::<PartNumber>() else {
                        continue;
                    };
                    let covered: String = part.fields().map(|field| field.code).collect();
                    assert_eq!(letters(&covered), letters(&damaged), "{damaged}");
                }
            }
        }
    }
}
