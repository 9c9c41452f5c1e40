use textlcd_spec::{Expander, Polarity, Wiring, WiringError};

#[test]
fn every_known_wiring_is_possible_and_has_its_own_name() {
    for &(name, wiring) in Wiring::KNOWN {
        assert_eq!(wiring.validate(), Ok(()));
        assert_eq!(wiring.name(), Some(name));
        assert_eq!(Wiring::named(&name.to_uppercase()), Some(wiring));
    }
}

#[test]
fn the_usual_backpack_has_its_data_on_the_high_bits() {
    let usual = Wiring::usual(Expander::Pcf8574);
    assert_eq!(
        (usual.rs(), usual.rw(), usual.e(), usual.data()),
        (0, Some(1), 2, [4, 5, 6, 7])
    );
    assert_eq!(
        (usual.backlight_mask(), usual.backlight_polarity()),
        (0x08, Polarity::ActiveHigh)
    );
}

#[test]
fn the_sainsmart_shield_has_its_lines_on_port_b_and_its_light_on_gpa5() {
    let shield = Wiring::named("sainsmart-shield").unwrap();
    assert_eq!(shield.expander(), Expander::Mcp23017);
    assert_eq!(
        (shield.rs(), shield.rw(), shield.e(), shield.data()),
        (15, Some(14), 13, [12, 11, 10, 9])
    );
    assert_eq!(
        (shield.backlight_mask(), shield.backlight_polarity()),
        (0x0020, Polarity::ActiveLow)
    );
}

#[test]
fn a_second_enable_takes_over_the_bit_of_rw() {
    let wiring = Wiring::YWROBOT.with_e2(1);
    assert_eq!(
        (wiring.e2(), wiring.rw(), wiring.validate()),
        (Some(1), None, Ok(()))
    );
}

#[test]
fn an_impossible_wiring_names_the_bit() {
    let light = |bit| Wiring::YWROBOT.with_backlight(bit, Polarity::ActiveHigh);
    assert_eq!(
        Wiring::YWROBOT.with_rw(8).validate(),
        Err(WiringError::NoSuchBit(8))
    );
    assert_eq!(
        Wiring::YWROBOT.with_rw(4).validate(),
        Err(WiringError::SharedBit(4))
    );
    assert_eq!(light(2).validate(), Err(WiringError::SharedBit(2)));
    assert_eq!(light(9).validate(), Err(WiringError::NoSuchBit(9)));
    assert_eq!(light(200).validate(), Err(WiringError::NoSuchBit(200)));
}
