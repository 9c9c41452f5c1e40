use textlcd_spec::part::{Datasheet, LedFeed, Limits};
use textlcd_spec::*;

fn sheet(module: Module) -> &'static Datasheet {
    Datasheet::of(module).unwrap()
}

fn row(limits: Limits) -> String {
    let cells = [limits.min, limits.typical, limits.max];
    cells
        .map(|cell| cell.map_or("-".into(), |value| value.to_string()))
        .join(" ")
}

#[test]
fn pins_are_in_the_order_of_the_pin_tables() {
    let pins = |module| {
        sheet(module)
            .pins
            .iter()
            .map(|pin| pin.name)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let parallel = "VSS VDD V0 RS R/W E DB0 DB1 DB2 DB3 DB4 DB5 DB6 DB7";
    assert_eq!(pins(WH1602A_GBB_CT), format!("{parallel} A K"));
    assert_eq!(pins(RC1602B_BIW_ESV), format!("{parallel} VEE NC"));
    assert_eq!(pins(MC21605G12W_VNMLR), format!("{parallel} VEE K"));
    assert_eq!(
        pins(RC1602B4_LLH_JWV),
        "VSS VDD V0 RS NC NC NC NC NC NC NC CSB SCLK SID VEE K"
    );
}

#[test]
fn ratings_are_the_datasheets() {
    #[rustfmt::skip]
    let modules = [
        // VDD, IDD, VDD-V0 at 25 °C, LED current, LED voltage; VIH on the typical supply
        (WH1602A_GBB_CT, ["4.5 5 5.5", "1 1.2 1.5", "3.6 3.7 3.8", "104 130 156", "3.9 4.1 4.3"], 3.5, LedFeed::Pins),
        (RC1602B_BIW_ESV, ["3 3.3 3.6", "1 1.2 1.5", "3.6 3.7 3.8", "- 32 40", "3.4 3.5 3.6"], 2.31, LedFeed::Pads),
        (RC1602B4_LLH_JWV, ["4.5 5 5.5", "1 1.2 1.5", "6.2 6.5 6.8", "48 60 72", "4.9 5 5.1"], 2.5, LedFeed::Supply),
        (MC21605G12W_VNMLR, ["4.5 5 5.5", "- 2 -", "6.6 6.8 7", "- 45 60", "4.9 5 5.1"], 2.5, LedFeed::Supply),
    ];
    for (module, rows, input_high, feed) in modules {
        let sheet = sheet(module);
        let (_, lcd) = *sheet
            .lcd_volts
            .iter()
            .find(|(celsius, _)| *celsius == 25.0)
            .unwrap();
        let led = sheet.backlight;
        assert_eq!(
            [
                sheet.supply_volts,
                sheet.supply_milliamps,
                lcd,
                led.milliamps,
                led.volts
            ]
            .map(row),
            rows
        );
        assert!(
            (sheet.input_high.volts(sheet.supply_volts.typical.unwrap()) - input_high).abs() < 1e-9
        );
        assert_eq!(led.feed, feed);
        assert_eq!(sheet.has_negative_rail(), module != WH1602A_GBB_CT);
    }
}

#[test]
fn only_the_known_modules_have_a_datasheet() {
    assert!(
        Module::KNOWN
            .iter()
            .all(|&module| Datasheet::of(module).is_some())
    );
    assert_eq!(Datasheet::of(Module::generic(Geometry::SIZE_16X2)), None);
    assert!(Datasheet::of(WH1602A_GBB_CT.with_rom(Rom::A00)).is_some());
}
