//! A [`Circuit`] in words.

use textlcd_spec::part::{Datasheet, LedFeed};

use super::circuit::{Basis, Circuit, figure, rounded};

pub fn contrast(sheet: &Datasheet, circuit: &Circuit) -> String {
    let contrast = &circuit.contrast;
    let (v0, lcd) = (contrast.v0_volts, contrast.lcd_volts);
    let basis = match contrast.basis {
        Basis::Typical => "the datasheet's typical figure",
        Basis::Limit => "the datasheet's limit, as it has no typical figure here",
        Basis::Interpolated => "interpolated from the typical figure at 25 °C towards a limit",
        Basis::NotStated => "not stated for this temperature, so taken from the nearest that is",
    };
    let (rail, low_end) = match (contrast.needs_negative_rail, contrast.has_negative_rail) {
        (false, _) => ("No negative rail is needed", "ground"),
        (true, true) => ("That needs the negative rail", "VEE (pin 15)"),
        (true, false) => (
            "That needs a negative rail, which this module lacks",
            "one of your own",
        ),
    };
    let most = sheet.absolute_lcd_volts;
    let limit = if contrast.needs_negative_rail {
        format!(" Keep VDD - V0 within its absolute maximum of {most} V.")
    } else {
        String::new()
    };
    format!(
        "V0 = {v0} V, for {lcd} V across the glass ({basis}). {rail}: put a trimmer \
         between VDD and {low_end}, with its wiper on pin 3.{limit}"
    )
}

pub fn backlight(sheet: &Datasheet, circuit: &Circuit) -> String {
    let (rail, volts, milliamps) = (
        circuit.led.supply_volts,
        figure(sheet.backlight.volts),
        figure(sheet.backlight.milliamps),
    );
    if circuit.led.resistor_on_board {
        let other = if rail == volts {
            String::new()
        } else {
            format!(" Its current at {rail} V is not stated.")
        };
        return format!(
            "Ground pin 16, and add no resistor. The LED is fed from VDD and rated {milliamps} mA \
             at {volts} V, which implies a resistor on the board.{other}"
        );
    }
    let Some(resistor) = &circuit.led.resistor else {
        return format!(
            "{rail} V leaves no room for a resistor above the LED's {volts} V. Use a higher rail, or a driver that sets {milliamps} mA."
        );
    };
    let (anode, cathode) = match sheet.backlight.feed {
        LedFeed::Pads => ("pad A", "pad K"),
        _ => ("pin 15", "pin 16"),
    };
    let supply = circuit.supply_volts;
    let too_low = if supply <= volts {
        format!(" The {supply} V supply is too low for it.")
    } else {
        String::new()
    };
    format!(
        "Fit {} Ω rated {} W from {rail} V to {anode}, for {} mA, and ground {cathode}. The LED's \
         {milliamps} mA at {volts} V take exactly {} Ω and {} W.{too_low}",
        resistor.fit_ohms,
        resistor.fit_watts,
        resistor.fit_milliamps,
        resistor.ohms,
        resistor.watts
    )
}

pub fn host(sheet: &Datasheet, circuit: &Circuit) -> String {
    let (host, supply) = (&circuit.host, circuit.supply_volts);
    let (volts, needed) = (host.volts, host.input_high_volts);
    let writing = if host.exceeds_input_maximum {
        let most = rounded(supply + sheet.input_headroom_volts);
        format!(
            "A {volts} V host exceeds the inputs' absolute maximum of {most} V: use a level shifter."
        )
    } else if host.meets_input_high {
        format!("A {volts} V host meets the {needed} V that the inputs need.")
    } else {
        format!(
            "A {volts} V host does not meet the {needed} V that the inputs need: use a level shifter."
        )
    };
    match host.can_read {
        Some(false) => format!(
            "{writing} A read drives up to {supply} V into the host, so ground R/W unless its pins stand that."
        ),
        _ => writing,
    }
}
