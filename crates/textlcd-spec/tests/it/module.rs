use textlcd_spec::*;

#[test]
fn the_four_modules_are_as_their_datasheets_say() {
    let summary = |module: Module| {
        let (port, rom) = (module.port().name(), module.rom());
        format!(
            "{module} {} {} {} {port} {rom}",
            module.geometry(),
            module.controller(),
            module.supply()
        )
    };
    assert_eq!(
        summary(RC1602B4_LLH_JWV),
        "RC1602B4-LLH-JWV 16x2 RW1063 5 V spi rw1063"
    );
    assert_eq!(
        summary(RC1602B_BIW_ESV),
        "RC1602B-BIW-ESV 16x2 ST7066U 3.3 V parallel 0b"
    );
    assert_eq!(
        summary(WH1602A_GBB_CT),
        "WH1602A-GBB-CT# 16x2 ST7066U 5 V parallel 0t"
    );
    assert_eq!(
        summary(MC21605G12W_VNMLR),
        "MC21605G12W-VNMLR 16x2 RW1063 5 V parallel rw1063"
    );
}

#[test]
fn dimensions_are_those_of_the_general_specification() {
    let um = |size: Size| (size.width_um, size.height_um);
    for &module in Module::KNOWN {
        let face = module.dimensions();
        let board = if module == WH1602A_GBB_CT {
            (84_000, 44_000)
        } else {
            (80_000, 36_000)
        };
        assert_eq!(um(face.board), board);
        assert_eq!(um(face.view_area), (66_000, 16_000));
        assert_eq!(um(face.active_area), (56_200, 11_500));
        assert_eq!(
            (um(face.character), um(face.character_pitch)),
            ((2950, 5550), (3550, 5950))
        );
        assert_eq!((um(face.dot), um(face.dot_pitch)), ((550, 650), (600, 700)));
    }
}

#[test]
fn a_serial_port_brings_the_only_controller_that_has_one() {
    let module = Module::generic(Geometry::SIZE_20X4).with_port(Port::I2c);
    assert_eq!(module.controller(), Controller::Rw1063);
}
