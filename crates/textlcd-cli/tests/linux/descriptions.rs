//! Descriptions that are refused before any device is touched.

use crate::backpack_at;

#[test]
fn a_bad_description_says_what_would_do() {
    let mut machine = backpack_at(0x27);
    for (device, advice) in [
        ("/dev/i2c-1", "pcf8574:/dev/i2c-1"),
        (
            "pcf8575:/dev/i2c-1",
            "pcf8574, mcp23008, mcp23017, 74hc595, i2c, spi, parallel4, parallel8",
        ),
        ("mcp23008", "mcp23008:/dev/i2c-1"),
        ("parallel4:rs=25,e=24", "parallel4:auto,rs=GPIO25"),
        ("pcf8574:/dev/i2c-1,0x27", "key=value"),
        (
            "pcf8574:/dev/i2c-1,addr=0x27",
            "unknown key `addr`; the keys are address, clock, wiring",
        ),
        (
            "pcf8574:/dev/i2c-1,address=0x27,ADDRESS=0x26",
            "`address` is given twice",
        ),
        ("pcf8574:/dev/i2c-1,address=27", "did you mean 0x27?"),
        ("pcf8574:/dev/i2c-1,address=3f", "did you mean 0x3f?"),
        ("pcf8574:/dev/i2c-1,address=0x4E", "did you mean 0x27?"),
        (
            "pcf8574:/dev/i2c-1,address=0x127",
            "0x20 to 0x27 or 0x38 to 0x3f",
        ),
        (
            "pcf8574:/dev/i2c-1,address=",
            "0x20 to 0x27 or 0x38 to 0x3f",
        ),
        ("i2c:/dev/i2c-1,address=0x27", "0x3c to 0x3f"),
        ("pcf8574:/dev/i2c-1,clock=100", "from 1000 to 3400000 Hz"),
        ("pcf8574:/dev/i2c-1,clock=nan", "such as 100k"),
        ("spi:/dev/spidev0.0,rs=25,clock=2M", "to 1500000 Hz"),
        (
            "pcf8574:/dev/i2c-1,wiring=adafruit-i2c",
            "ywrobot, lcm1602, mjkdz, lcdxio",
        ),
        ("pcf8574:/dev/i2c-1,rs=1", "all of rs, e, d4, d5, d6 and d7"),
        ("pcf8574:/dev/i2c-1,backlight=8", "no bit 8"),
        (
            "pcf8574:/dev/i2c-1,backlight=2",
            "bit 2 is wired to two pins",
        ),
        (
            "pcf8574:/dev/i2c-1,backlight=on",
            "one of the expander's outputs",
        ),
        ("pcf8574:/dev/i2c-1,polarity=up", "`high` or `low`"),
        (
            "74hc595:/dev/spidev0.0,address=0x27",
            "unknown key `address`",
        ),
        ("spi:/dev/spidev0.0", "the GPIO line for rs"),
        (
            "parallel4:auto,rs=A,e=B,d4=C,d5=D",
            "the GPIO line for d6, d7",
        ),
        ("parallel4:auto,rs=,e=B", "name or number"),
        ("parallel4:auto,rs=A,e=B,d0=C", "unknown key `d0`"),
    ] {
        machine
            .run(&["show", "--device", device, "text"])
            .assert_refused(&[device, advice]);
    }
    assert_eq!(machine.calls, 0);
}
