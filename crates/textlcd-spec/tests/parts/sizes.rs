//! Names of other makes, with the sizes that they are sold as.

use textlcd_spec::part::size_in_name;

fn size(name: &str) -> Option<(u8, u8)> {
    size_in_name(name).map(|size| (size.cols(), size.rows()))
}

#[test]
fn a_seller_s_name_gives_its_size() {
    for (names, cols, rows) in [
        (
            "1602|1602A|lcd1602|JHD162A|16*2|2x16|GDM1602K|CFAH1602B-TMI-JT|NHD-0216K1Z-FL-YBW",
            16,
            2,
        ),
        (
            "LCD2004|2004A-V1.2|JHD204A|NHD-0420DZ-FL-YBW|I2C 20x4 LCD|HD44780 2004|4×20",
            20,
            4,
        ),
        ("0802A|JHD802|NHD-0208AZ", 8, 2),
        ("LCD1601|JHD161A|NHD-0116AZ", 16, 1),
        ("PCF8574 4004|NHD-0440WH", 40, 4),
    ] {
        for name in names.split('|') {
            assert_eq!(size(name), Some((cols, rows)), "{name}");
        }
    }
}

#[test]
fn other_numbers_are_no_sizes() {
    for name in
        "|x|HD44780|ST7920|SSD1306|LCD12864|128x64|Nokia 5110|1603|16x3|XYZ123|1602\x1b".split('|')
    {
        assert_eq!(size(name), None, "{name}");
    }
}
