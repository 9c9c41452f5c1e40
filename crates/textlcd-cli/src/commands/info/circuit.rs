//! The circuit around a module, worked out from its datasheet.

use serde::Serialize;
use textlcd_spec::part::{Datasheet, LedFeed, Limits};
use textlcd_spec::{Module, Port};

use crate::values::parse_volts;

const ROOM_CELSIUS: f64 = 25.0;
/// The next rail up, for LEDs that need more than the logic supply.
const SPARE_RAIL_VOLTS: f64 = 5.0;
/// What an input stands above its own supply before its protection diode conducts.
const DIODE_VOLTS: f64 = 0.3;

/// What the user's circuit is like.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::Args)]
pub struct Conditions {
    /// The module's supply, VDD [default: its typical one]
    #[arg(long, value_name = "VOLTS", value_parser = parse_volts)]
    pub supply: Option<f64>,

    /// The air around the module [default: 25]
    #[arg(long, value_name = "CELSIUS", value_parser = parse_celsius, allow_hyphen_values = true)]
    temperature: Option<f64>,

    /// The logic level of the host [default: 3.3]
    #[arg(long, value_name = "VOLTS", value_parser = parse_volts)]
    host: Option<f64>,

    /// The rail that feeds the backlight [default: the supply, or 5 if that is too low]
    #[arg(long, value_name = "VOLTS", value_parser = parse_volts)]
    led_supply: Option<f64>,
}

fn parse_celsius(text: &str) -> Result<f64, &'static str> {
    let text = text
        .trim()
        .trim_end_matches(['c', 'C', '°'])
        .replace(',', ".");
    let celsius = text
        .trim()
        .parse()
        .ok()
        .filter(|celsius| (-100.0..=200.0).contains(celsius));
    celsius.ok_or("give -100 to 200 °C, such as 25")
}

#[derive(Debug, Serialize)]
pub struct Circuit {
    pub supply_volts: f64,
    pub temperature_celsius: f64,
    pub contrast: Contrast,
    pub led: Led,
    pub host: Host,
    #[serde(skip)]
    pub warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct Contrast {
    /// VDD - V0.
    pub lcd_volts: f64,
    pub v0_volts: f64,
    pub basis: Basis,
    pub needs_negative_rail: bool,
    pub has_negative_rail: bool,
}

/// Where a figure for VDD - V0 comes from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Basis {
    /// The datasheet's typical figure for this temperature.
    Typical,
    /// Its limit for this temperature, where it has no typical figure.
    Limit,
    /// A straight line between two temperatures that it has.
    Interpolated,
    /// It has nothing near; the figure is that of its nearest temperature.
    NotStated,
}

#[derive(Debug, Serialize)]
pub struct Led {
    pub supply_volts: f64,
    pub resistor_on_board: bool,
    /// `None` also where the supply is too low to leave anything for one.
    pub resistor: Option<Resistor>,
}

#[derive(Debug, Serialize)]
pub struct Resistor {
    /// For the typical current at the typical LED voltage.
    pub ohms: f64,
    pub watts: f64,
    /// The next E24 value that is safe even for the lowest LED voltage.
    pub fit_ohms: f64,
    pub fit_milliamps: f64,
    /// A usual rating with twice what the fitted resistor can dissipate.
    pub fit_watts: f64,
}

#[derive(Debug, Serialize)]
pub struct Host {
    pub volts: f64,
    pub input_high_volts: f64,
    pub meets_input_high: bool,
    pub exceeds_input_maximum: bool,
    /// Whether the module's outputs stay within what the host's inputs stand. `None` if it has none.
    pub can_read: Option<bool>,
}

impl Circuit {
    pub fn new(module: Module, sheet: &Datasheet, conditions: Conditions) -> Self {
        let supply = conditions.supply.unwrap_or(figure(sheet.supply_volts));
        let celsius = conditions.temperature.unwrap_or(ROOM_CELSIUS);
        let host = conditions.host.unwrap_or(3.3);
        let input_high_volts = rounded(sheet.input_high.volts(supply));
        Self {
            supply_volts: supply,
            temperature_celsius: celsius,
            contrast: Contrast::new(sheet, supply, celsius),
            led: Led::new(sheet, supply, conditions.led_supply),
            host: Host {
                volts: host,
                input_high_volts,
                meets_input_high: host >= input_high_volts,
                exceeds_input_maximum: host > rounded(supply + sheet.input_headroom_volts),
                can_read: (module.port() == Port::Parallel)
                    .then(|| supply <= rounded(host + DIODE_VOLTS)),
            },
            warnings: warnings(sheet, supply, celsius),
        }
    }
}

impl Contrast {
    fn new(sheet: &Datasheet, supply: f64, celsius: f64) -> Self {
        let colder = sheet.lcd_volts.iter().rfind(|(at, _)| *at <= celsius);
        let warmer = sheet.lcd_volts.iter().find(|(at, _)| *at >= celsius);
        let (lcd_volts, basis) = match (colder, warmer) {
            (Some(&(at, volts)), _) if at == celsius => (
                figure(volts),
                volts.typical.map_or(Basis::Limit, |_| Basis::Typical),
            ),
            (Some(&(cold, from)), Some(&(warm, to))) => {
                let share = (celsius - cold) / (warm - cold);
                (
                    figure(from) + (figure(to) - figure(from)) * share,
                    Basis::Interpolated,
                )
            }
            _ => (
                colder.or(warmer).map_or(0.0, |&(_, volts)| figure(volts)),
                Basis::NotStated,
            ),
        };
        let v0_volts = rounded(supply - lcd_volts);
        Self {
            lcd_volts: rounded(lcd_volts),
            v0_volts,
            basis,
            needs_negative_rail: v0_volts < 0.0,
            has_negative_rail: sheet.has_negative_rail(),
        }
    }
}

impl Led {
    fn new(sheet: &Datasheet, supply: f64, led_supply: Option<f64>) -> Self {
        let Limits { min, max, .. } = sheet.backlight.volts;
        if sheet.backlight.feed == LedFeed::Supply {
            return Self {
                supply_volts: supply,
                resistor_on_board: true,
                resistor: None,
            };
        }
        let volts = figure(sheet.backlight.volts);
        let is_enough = |rail: f64| rail > max.unwrap_or(volts);
        let rail = led_supply.unwrap_or(if is_enough(supply) {
            supply
        } else {
            SPARE_RAIL_VOLTS
        });
        let resistor = is_enough(rail).then(|| {
            let amps = figure(sheet.backlight.milliamps) / 1000.0;
            let most_amps = sheet
                .backlight
                .milliamps
                .max
                .map_or(amps, |most| most / 1000.0);
            let (drop, most_drop) = (rail - volts, rail - min.unwrap_or(volts));
            let fit_ohms = next_e24((drop / amps).max(most_drop / most_amps));
            Resistor {
                ohms: rounded(drop / amps),
                watts: (drop * amps * 1000.0).round() / 1000.0,
                fit_ohms,
                fit_milliamps: (drop / fit_ohms * 1000.0).round(),
                fit_watts: next_rating(2.0 * most_drop * most_drop / fit_ohms),
            }
        });
        Self {
            supply_volts: rail,
            resistor_on_board: false,
            resistor,
        }
    }
}

fn warnings(sheet: &Datasheet, supply: f64, celsius: f64) -> Vec<String> {
    let outside = |value: f64, limits: Limits, unit: &str, range: &str| {
        let (min, max) = limits.min.zip(limits.max)?;
        let is_outside = !(min..=max).contains(&value);
        is_outside
            .then(|| format!("{value} {unit} is outside the {range} of {min} to {max} {unit}."))
    };
    let most = sheet.absolute_supply_volts;
    let warnings = [
        outside(supply, sheet.supply_volts, "V", "supply range"),
        (supply > most).then(|| {
            format!(
                "{supply} V is above the absolute maximum of {most} V, and can destroy the module."
            )
        }),
        outside(celsius, sheet.operating_celsius, "°C", "operating range"),
    ];
    warnings.into_iter().flatten().collect()
}

/// The typical value, or else the limit that is given.
pub fn figure(limits: Limits) -> f64 {
    limits
        .typical
        .or(limits.max)
        .or(limits.min)
        .unwrap_or_default()
}

/// To a hundredth, which also rids a sum of its binary dust and of a negative zero.
pub fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

fn next_e24(ohms: f64) -> f64 {
    const E24: [u8; 24] = [
        10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82,
        91,
    ];
    let mut values =
        (-1..4).flat_map(|decade| E24.map(|value| rounded(f64::from(value) * 10f64.powi(decade))));
    values.find(|&value| value >= rounded(ohms)).unwrap_or(ohms)
}

fn next_rating(watts: f64) -> f64 {
    let mut ratings = [0.125, 0.25, 0.5, 1.0, 2.0, 3.0, 5.0].into_iter();
    ratings
        .find(|&rating| rating >= watts)
        .unwrap_or(watts.ceil())
}
