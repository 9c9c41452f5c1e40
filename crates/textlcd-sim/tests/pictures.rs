//! Pictures, measured against the datasheets' dimensions.

use embedded_hal::{delay::DelayNs, digital::OutputPin};
use textlcd_sim::picture::{ColourDepth, Palette, Picture, Rgb};
use textlcd_sim::{Bench, Snapshot};
use textlcd_spec::{BacklightColour, Geometry, Glass, Module, RC1602B_BIW_ESV, WH1602A_GBB_CT};

const TWO_LINES: u8 = 0x38;
const TALL_FONT: u8 = 0x34;

/// The module after a Function Set, Display On and `text`.
fn showing(module: Module, function_set: u8, text: &[u8]) -> Snapshot {
    let instructions = [function_set, 0x0C].map(|byte| (false, byte));
    after(
        module,
        instructions
            .into_iter()
            .chain(text.iter().map(|&byte| (true, byte))),
    )
}

/// The module after bytes on its 8-bit bus, each with its level of RS.
fn after(module: Module, writes: impl IntoIterator<Item = (bool, u8)>) -> Snapshot {
    let bench = Bench::new(module);
    let (mut pins, mut delay) = (bench.parallel8(), bench.delay());
    for (rs, byte) in writes {
        pins.rs.set_state(rs.into()).unwrap();
        for (bit, pin) in pins.data.iter_mut().enumerate() {
            pin.set_state((byte >> bit & 1 == 1).into()).unwrap();
        }
        for level in [true, false] {
            delay.delay_us(50);
            pins.e.set_state(level.into()).unwrap();
        }
        delay.delay_us(50);
    }
    bench.snapshot()
}

fn sized(size: &str) -> Module {
    Module::generic(size.parse().unwrap())
}

fn plain(snapshot: &Snapshot, columns: usize) -> String {
    Picture::new(snapshot).terminal(columns, ColourDepth::None)
}

fn without_escapes(line: &str) -> String {
    let mut pieces = line.split('\x1b');
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| text + piece.split_once('m').unwrap().1)
}

#[test]
fn without_colour_the_lit_dots_are_blocks() {
    let snapshot = showing(sized("2x1"), 0x30, b"Hi");
    let wide = "\
╭─────────────╮
│             │
│ █   █   ▀   │
│ █▄▄▄█  ▀█   │
│ █   █   █   │
│ ▀   ▀  ▀▀▀  │
│             │
╰─────────────╯
";
    assert_eq!(plain(&snapshot, 80), wide);
    let narrow = "\
╭────────╮
│        │
│ ▌ ▌ ▘  │
│ ▙▄▌▝▌  │
│ ▌ ▌ ▌  │
│ ▘ ▘▝▀  │
│        │
╰────────╯
";
    assert_eq!(plain(&snapshot, 14), narrow);
    assert_eq!(plain(&snapshot, 10), "╭────╮\n│ Hi │\n╰────╯\n");
}

#[test]
fn every_size_fits_the_terminal_in_lines_of_one_length() {
    for size in [
        "1x1", "8x1", "8x2", "16x1", "16x2", "16x4", "20x4", "24x2", "40x2", "40x4",
    ] {
        // 0xE9 and 0xF8 each mean two characters.
        let snapshot = showing(sized(size), TWO_LINES, b"A\xE9\xF8");
        for columns in [48, 80, 120, 300] {
            for depth in [
                ColourDepth::None,
                ColourDepth::Ansi256,
                ColourDepth::TrueColour,
            ] {
                let drawing = Picture::new(&snapshot).terminal(columns, depth);
                let widths: Vec<_> = drawing
                    .lines()
                    .map(|line| without_escapes(line).chars().count())
                    .collect();
                assert!(
                    widths
                        .iter()
                        .all(|&width| width == widths[0] && width <= columns),
                    "{size}:\n{drawing}"
                );
            }
        }
    }
}

#[test]
fn a_16x2_takes_the_widths_that_the_docs_give() {
    let snapshot = showing(WH1602A_GBB_CT, TWO_LINES, b"A");
    for (columns, width) in [(200, 103), (102, 80), (79, 56), (55, 24)] {
        let drawing = Picture::new(&snapshot).terminal(columns, ColourDepth::TrueColour);
        assert_eq!(
            without_escapes(drawing.lines().next().unwrap())
                .chars()
                .count(),
            width
        );
    }
}

#[test]
fn a_terminal_gets_only_colours_that_it_has_and_is_left_as_it_was() {
    let snapshot = showing(RC1602B_BIW_ESV, TWO_LINES, b"A");
    let Rgb { r, g, b } = Palette::new(RC1602B_BIW_ESV, true).lit;
    let draw = |depth| Picture::new(&snapshot).terminal(80, depth);
    assert!(draw(ColourDepth::TrueColour).contains(&format!("38;2;{r};{g};{b}m")));
    assert!(!draw(ColourDepth::Ansi256).contains(";2;"));
    assert!(
        draw(ColourDepth::Ansi256)
            .lines()
            .all(|line| line.ends_with("\x1b[0m"))
    );
    assert!(!draw(ColourDepth::None).contains('\x1b'));
}

#[test]
fn a_module_that_was_never_initialised_shows_one_row_of_blocks() {
    let snapshot = Bench::new(sized("8x2")).snapshot();
    assert_eq!(
        plain(&snapshot, 16),
        "╭──────────╮\n│ ████████ │\n│          │\n╰──────────╯\n"
    );
}

#[test]
fn the_tall_font_reaches_below_the_line() {
    let lines = |size, function_set| plain(&showing(sized(size), function_set, b"\xE7"), 80);
    assert_eq!(
        lines("8x1", TALL_FONT).lines().count(),
        lines("8x1", 0x30).lines().count() + 1
    );
    // On glass of two rows the tail of the g lands in the second.
    let second_row_is_empty = |drawing: String| {
        drawing
            .lines()
            .skip(6)
            .all(|line| !line.contains(['█', '▀', '▄']))
    };
    assert!(second_row_is_empty(lines("8x2", 0x30)));
    assert!(!second_row_is_empty(lines("8x2", TALL_FONT)));
}

#[test]
fn every_glass_is_legible_when_lit_and_darker_when_not() {
    use {BacklightColour::*, Glass::*};
    let brightness = |Rgb { r, g, b }| (2 * i32::from(r) + 5 * i32::from(g) + i32::from(b)) / 8;
    for glass in [
        TnPositiveGrey,
        TnNegative,
        StnPositiveGrey,
        StnPositiveYellowGreen,
        StnNegativeBlue,
        FstnPositive,
        FstnNegative,
        VaNegative,
    ] {
        for colour in [
            White,
            YellowGreen,
            Green,
            BlueGreen,
            Blue,
            Amber,
            Orange,
            Red,
        ] {
            let module = sized("16x2").with_glass(glass).with_backlight(Some(colour));
            let (on, off) = (Palette::new(module, true), Palette::new(module, false));
            let [ground, unlit, lit] = [on.background, on.unlit, on.lit].map(brightness);
            assert_eq!(lit > ground, glass.is_negative(), "{glass:?} {colour:?}");
            assert!((lit - ground).abs() > 60, "{glass:?} {colour:?}");
            assert!(
                (1..25).contains(&(unlit - ground).abs()),
                "{glass:?} {colour:?}"
            );
            let peak = |Rgb { r, g, b }| r.max(g).max(b);
            let brightest = |palette: Palette| peak(palette.background).max(peak(palette.lit));
            assert!(brightest(off) < brightest(on), "{glass:?} {colour:?}");
            assert_eq!(Palette::new(module.with_backlight(None), true), off);
        }
    }
}

#[test]
fn text_stays_text_in_the_svg() {
    let svg = Picture::new(&showing(WH1602A_GBB_CT, TWO_LINES, b"</text><a>&\xA3")).svg();
    assert!(
        svg.contains("<title>&lt;/text&gt;&lt;a&gt;&amp;Ж / </title>"),
        "{svg}"
    );
    assert!(
        svg.contains(">&lt;/text&gt;&lt;a&gt;&amp;Ж    </text>"),
        "{svg}"
    );
    assert!(!svg.contains("<a>"));
}

#[test]
fn the_caller_can_name_custom_glyphs() {
    let snapshot = after(
        sized("8x2"),
        [(false, TWO_LINES), (true, 0), (false, 0x40), (true, 0x15)],
    );
    let picture =
        Picture::new(&snapshot).with_glyph_names(&|rows| (rows[0] == 0x15).then_some('ő'));
    assert!(picture.svg().contains("<title>ő / </title>"));
}

#[test]
fn the_svg_has_the_datasheets_dots_and_stays_small() {
    let svg = Picture::new(&showing(WH1602A_GBB_CT, TWO_LINES, &[b'8'; 80])).svg();
    // In twentieths of a millimetre: 84 x 44 and a margin of 2; dots of 0.55 x 0.65, 0.6 apart.
    assert!(svg.contains(r#"viewBox="0 0 1760 960""#));
    assert!(svg.contains(r#"stroke-width="13" stroke-dasharray="11 1""#));
    assert!(svg.len() < 40_000, "{}", svg.len());
    let widest = Picture::new(&showing(
        Module::generic(Geometry::SIZE_40X4),
        TWO_LINES,
        b"A",
    ))
    .svg();
    assert!(widest.len() < 60_000, "{}", widest.len());
}

#[cfg(feature = "png")]
#[test]
fn the_png_has_the_datasheets_dots() {
    let file = Picture::new(&showing(WH1602A_GBB_CT, TWO_LINES, &[0xFF; 80])).png();
    assert!(file.len() < 100_000, "{}", file.len());
    let mut reader = png::Decoder::new(std::io::Cursor::new(file))
        .read_info()
        .unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    assert_eq!((frame.width, frame.height), (1760, 960));
    let pixel = |x: usize, y: usize| &bytes[(y * 1760 + x) * 4..][..4];
    assert_eq!(
        [pixel(0, 0)[3], pixel(90, 90)[3], pixel(200, 480)[3]],
        [0, 0, 255],
        "outside, a hole, the bezel"
    );

    // The active area is 56.2 x 11.5 mm, in the middle. Characters are 3.55 x 5.95 mm apart.
    let (left, top) = (880 - 562, 480 - 115);
    let is_dark = |x, y| pixel(x, y)[1] < 80;
    for x in 0..1124 + 40 {
        let is_dot = x < 1124 && x % 71 < 59 && x % 71 % 12 < 11;
        assert_eq!(is_dark(left + x, top + 6), is_dot, "x = {x}");
    }
    for y in 0..230 + 20 {
        let is_dot = y < 230 && y % 119 < 111 && y % 119 % 14 < 13;
        assert_eq!(is_dark(left + 5, top + y), is_dot, "y = {y}");
    }
}
