"""Faulty programs of our own get their cause."""

import hosts
import pytest


@pytest.mark.parametrize("address", [0x3F, 0x20, 27, 0x4E, 0x50])
def test_a_wrong_address_names_the_right_one(python, address):
    ran = python(hosts.RPLCD, f"display({address})")
    assert (ran.causes, ran.status, ran.report["program_exit"]) == (["no-ack"], 1, 1)
    assert "0x27" in ran.report["diagnosis"][0]["help"]
    assert "Remote I/O error" in ran.printed


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (
            'for speed in 100, 99, 98: lcd.cursor_pos = 0, 0; lcd.write_string(f"Speed {speed}"); time.sleep(0.2)',
            "stale-text",
        ),
        ('for state in "Pump running", "Pump off": lcd.home(); lcd.write_string(state); time.sleep(0.2)', "stale-text"),
        ('for n in range(30): lcd.clear(); lcd.write_string(f"Count {n}"); time.sleep(0.02)', "flicker"),
        ('for code in "Grüße 20°C".encode(): lcd.write(code)', "utf8-text"),
        ('lcd.write_string("Level \\3")', "undefined-glyph"),
        ('lcd.backlight_enabled = False; lcd.write_string("Dark")', "backlight-off"),
    ],
)
def test_mistakes_with_a_library(python, script, cause):
    ran = python(hosts.RPLCD, "lcd = display()", script)
    assert (ran.causes, ran.status) == ([cause], 0)


def test_a_library_for_another_expander(python):
    ran = python(hosts.RPLCD, 'display(0x27, "MCP23008").write_string("Hello, world")')
    assert ran.causes == ["wrong-protocol"]
    assert ran.report["meant"][0].rstrip() == "Hello, world"


def test_lines_in_another_order_or_elsewhere(python):
    def on(lines):
        return python(
            f"LINES = {lines}", hosts.GPIOD, hosts.FOUR_BIT, 'text(b"Tank level 72%")', options="--device sim:parallel4"
        )

    crossed = on("25, 24, 22, 18, 17, 23")
    assert (crossed.causes, crossed.report["meant"][0].rstrip()) == (["crossed-wires"], "Tank level 72%")
    assert "lines 5, 6, 11, 13, 19, 26, which are not wired" in on("26, 19, 13, 6, 5, 11").notes


def test_a_wrong_spi_mode(python):
    ran = python("MODE = 1", hosts.NATIVE_SPI, 'for code in b"Hello": send(1, code)', options="--device sim:spi")
    assert (ran.causes[0], ran.status) == ("serial-timing", 1)


def test_no_wait_after_clear_within_one_transfer(python):
    script = 'start(0x38, 0x0C); bus.write_i2c_block_data(0x3E, 0x80, [0x01, 0x40, *b"Hello, wide world"])'
    ran = python(hosts.NATIVE_I2C, script, options="--controller aip31068")
    assert (ran.causes[0], ran.status) == ("busy", 1)


def test_an_st7032_that_is_started_like_an_hd44780(python):
    ran = python(hosts.NATIVE_I2C, 'start(0x38, 0x0C, 0x01); text(b"Hi")', options="--module AQM0802A --strict")
    assert (ran.causes, ran.status) == (["no-contrast"], 1)


def test_a_program_for_another_bus(python):
    assert "--device sim:74hc595" in python(hosts.SHIFT_REGISTER).notes
