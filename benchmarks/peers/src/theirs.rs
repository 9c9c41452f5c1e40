//! The other drivers, each started as its own examples do, and with its default timing.

use lcd1602_driver::{
    command::DataWidth,
    lcd::{Basic, Ext},
    sender::{I2cSender, ParallelSender, SendCommand},
};
use liquid_crystal::{BusBits, LCD16X2, LiquidCrystal, SendType};
use textlcd_sim::Delay;

use crate::{
    adapters::{LcdHardware, NoBacklight, Old},
    race::Job,
};

pub type Peer = (&'static str, fn(&mut Job));

const ADDRESS: u8 = 0x27;

pub const ON_A_BACKPACK: &[Peer] = &[
    ("i2c-character-display 0.6.0", i2c_character_display),
    ("liquid_crystal 0.2.0", |job| {
        liquid_crystal(
            job,
            liquid_crystal::I2C::new(job.bench.pcf8574(ADDRESS), ADDRESS),
        );
    }),
    ("lcd1602-driver 0.3.0", |job| {
        let mut i2c = job.bench.pcf8574(ADDRESS);
        lcd1602_driver(job, I2cSender::new(&mut i2c, ADDRESS));
    }),
    ("lcd-lcm1602-i2c 0.3.0", lcd_lcm1602_i2c),
    ("hd44780-driver 0.4.0", |job| {
        let (i2c, mut delay) = (Old(job.bench.pcf8574(ADDRESS)), Old(job.bench.delay()));
        hd44780_driver(
            job,
            hd44780_driver::HD44780::new_i2c(i2c, ADDRESS, &mut delay).unwrap(),
        );
    }),
];

pub const ON_FOUR_PINS: &[Peer] = &[
    ("liquid_crystal 0.2.0", |job| {
        let pins = job.bench.parallel4();
        let ([d4, d5, d6, d7], no_e2) = (pins.data, liquid_crystal::dummy::Dummy);
        liquid_crystal(
            job,
            liquid_crystal::Parallel::new(d4, d5, d6, d7, pins.rs, pins.e, no_e2),
        );
    }),
    ("lcd1602-driver 0.3.0", |job| {
        let pins = job.bench.parallel4();
        let [d4, d5, d6, d7] = pins.data;
        let light = None::<NoBacklight>;
        lcd1602_driver(
            job,
            ParallelSender::new_4pin_write_only(pins.rs, pins.e, d4, d5, d6, d7, light),
        );
    }),
    ("lcd 0.4.1", lcd),
    ("hd44780-driver 0.4.0", |job| {
        let (pins, mut delay) = (job.bench.parallel4(), Old(job.bench.delay()));
        let [d4, d5, d6, d7] = pins.data.map(Old);
        let lcd = hd44780_driver::HD44780::new_4bit(
            Old(pins.rs),
            Old(pins.e),
            d4,
            d5,
            d6,
            d7,
            &mut delay,
        );
        hd44780_driver(job, lcd.unwrap());
    }),
];

fn hd44780_driver(
    job: &mut Job,
    mut lcd: hd44780_driver::HD44780<impl hd44780_driver::bus::DataBus>,
) {
    let mut delay = Old(job.bench.delay());
    job.time_each(|row, col, text| {
        lcd.set_cursor_pos(0x40 * row + col, &mut delay).unwrap();
        lcd.write_str(text, &mut delay).unwrap();
    });
}

fn i2c_character_display(job: &mut Job) {
    use i2c_character_display::{CharacterDisplayPCF8574T, LcdDisplayType};
    let (i2c, delay) = (job.bench.pcf8574(ADDRESS), job.bench.delay());
    let mut lcd = CharacterDisplayPCF8574T::new(i2c, LcdDisplayType::Lcd16x2, delay);
    assert!(lcd.init().is_ok());
    job.time_each(|row, col, text| {
        assert!(
            lcd.set_cursor(col, row)
                .and_then(|lcd| lcd.print(text))
                .is_ok()
        )
    });
}

fn lcd(job: &mut Job) {
    use lcd::{DisplayBlink, DisplayCursor, DisplayMode, FunctionDots, FunctionLine};
    let mut lcd = lcd::Display::new(LcdHardware(job.bench.parallel4(), job.bench.delay()));
    lcd.init(FunctionLine::Line2, FunctionDots::Dots5x8);
    lcd.display(
        DisplayMode::DisplayOn,
        DisplayCursor::CursorOff,
        DisplayBlink::BlinkOff,
    );
    job.time_each(|row, col, text| {
        lcd.position(col, row);
        lcd.print(text);
    });
}

fn lcd_lcm1602_i2c(job: &mut Job) {
    let (mut i2c, mut delay) = (job.bench.pcf8574(ADDRESS), job.bench.delay());
    let lcd = lcd_lcm1602_i2c::sync_lcd::Lcd::new(&mut i2c, &mut delay);
    let mut lcd = lcd.with_address(ADDRESS).with_rows(2).init().unwrap();
    job.time_each(|row, col, text| {
        lcd.set_cursor(row, col)
            .and_then(|()| lcd.write_str(text))
            .unwrap()
    });
}

fn lcd1602_driver<const READS: bool>(job: &mut Job, mut sender: impl SendCommand<Delay, READS>) {
    let mut delay = job.bench.delay();
    let config = lcd1602_driver::lcd::Config::default().set_data_width(DataWidth::Bit4);
    let mut lcd = lcd1602_driver::lcd::Lcd::new(&mut sender, &mut delay, config, None);
    job.time_each(|row, col, text| {
        lcd.set_cursor_pos((col, row));
        lcd.write_str_to_cur(text);
    });
}

fn liquid_crystal(job: &mut Job, mut bus: impl liquid_crystal::Interface) {
    let mut delay = job.bench.delay();
    let mut lcd = LiquidCrystal::new(&mut bus, BusBits::Bus4Bits, LCD16X2);
    lcd.begin(&mut delay);
    job.time_each(|row, col, text| {
        lcd.set_cursor(&mut delay, row.into(), col);
        lcd.write(&mut delay, SendType::Text(text));
    });
}
