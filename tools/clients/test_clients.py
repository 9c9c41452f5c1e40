"""Other people's libraries and programs show their text with no false alarm."""

import socket
import subprocess
from pathlib import Path

import hosts
import pytest

HERE = Path(__file__).parent


@pytest.mark.parametrize(
    ("expander", "address", "device"),
    [
        ("PCF8574", 0x27, "sim:pcf8574"),
        ("PCF8574", 0x3F, "sim:pcf8574,address=0x3f"),
        ("MCP23008", 0x20, "sim:mcp23008"),
    ],
)
def test_rplcd(python, expander, address, device):
    script = f"""
        lcd = display({address}, "{expander}")
        lcd.create_char(0, [31] * 8)
        lcd.write_string("Boiler 61°C\\r\\n\\0\\0 half")
    """
    python(hosts.RPLCD, script, options=f"--device {device}").assert_shows("Boiler 61°C", "██ half")


@pytest.mark.parametrize(
    ("device", "module", "kind", "light"),
    [
        ("mcp23008", "character_lcd_i2c", "Character_LCD_I2C", "backlight = True"),
        ("mcp23017", "character_lcd_rgb_i2c", "Character_LCD_RGB_I2C", "color = [100, 0, 0]"),
    ],
)
def test_adafruit(python, monkeypatch, device, module, kind, light):
    monkeypatch.setenv("BLINKA_FORCEBOARD", "GENERIC_LINUX_PC")
    monkeypatch.setenv("BLINKA_FORCECHIP", "GENERIC_X86")
    script = f"""
        from adafruit_extended_bus import ExtendedI2C
        from adafruit_character_lcd.{module} import {kind}
        lcd = {kind}(ExtendedI2C(1), 16, 2)
        lcd.{light}
        lcd.message = "Hello\\nCircuitPython"
    """
    python(script, options=f"--device sim:{device}").assert_shows("Hello", "CircuitPython")


@pytest.mark.parametrize("user", ["root", "nobody"])
def test_lcdproc(run, tmp_path, user):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    (drivers,) = Path("/usr/lib").glob("*/lcdproc")
    settings = tmp_path / "LCDd.conf"
    settings.write_text(
        f"[server]\nDriverPath={drivers}/\nDriver=hd44780\nBind=127.0.0.1\nPort={port}\nUser={user}\n"
        'ServerScreen=blank\nHeartbeat=off\nHello="Hello"\nHello="LCDproc"\n'
        "[hd44780]\nConnectionType=i2c\nDevice=/dev/i2c-1\nPort=0x27\nSize=16x2\nBacklight=yes\nBacklightInvert=yes\n"
        "i2c_line_RS=0x01\ni2c_line_RW=0x02\ni2c_line_EN=0x04\ni2c_line_BL=0x08\n"
        "i2c_line_D4=0x10\ni2c_line_D5=0x20\ni2c_line_D6=0x40\ni2c_line_D7=0x80\n"
    )
    ran = run("/usr/sbin/LCDd", "-f", "-c", settings, options="--for 3s")
    ran.assert_shows("Hello", "LCDproc")
    assert ran.report["program_exit"] is None


def test_i2c_tools(run):
    script = """
        i2cdetect -l; i2cdetect -y 1; i2cdetect -F 1
        i2cset -y 1 0x3c 0 0x38; i2cset -y 1 0x3c 0 0x0c
        i2ctransfer -y 1 w2@0x3c 0 0x80 w3 0x40 72 105
    """
    ran = run("sh", "-ec", "PATH=$PATH:/usr/sbin\n" + script, options="--device sim:i2c")
    ran.assert_shows("Hi", "")
    assert "i2c-1\ti2c" in ran.printed
    assert ran.printed.count("--") == 111
    assert "-- 3c --" in ran.printed


def test_a_backpack_reads_back_its_outputs(run):
    ran = run("sh", "-c", "/usr/sbin/i2cset -y 1 0x27 0xf0; /usr/sbin/i2cget -y 1 0x27")
    assert (ran.printed, ran.causes, ran.status) == ("0xf0\n", [], 0)


def test_gpiod(python):
    script = 'text(b"Hello"); assert gpiod.is_gpiochip_device("/dev/gpiochip0")'
    wired = python(
        "LINES = 26, 19, 13, 6, 5, 11",
        hosts.GPIOD,
        hosts.FOUR_BIT,
        script,
        options="--device sim:parallel4,rs=26,e=19,d4=13,d5=6,d6=5,d7=GPIO11",
    )
    wired.assert_shows("Hello", "")


def test_libgpiod_and_its_tools(run, tmp_path):
    subprocess.run(["cc", HERE / "libgpiod.c", "-lgpiod", "-o", tmp_path / "lcd"], check=True)
    ran = run("sh", "-ec", f"gpiodetect; gpiofind GPIO24; {tmp_path}/lcd; gpioinfo", options="--device sim:parallel4")
    ran.assert_shows("Hello", "")
    assert ran.printed.startswith("gpiochip0 [textlcd] (54 lines)\ngpiochip0 24\n")


def test_spidev(python):
    python(hosts.SHIFT_REGISTER, hosts.FOUR_BIT, 'text(b"Hello")', options="--device sim:74hc595").assert_shows(
        "Hello", ""
    )
    script = 'for code in b"Hello": send(1, code)'
    python("MODE = 3", hosts.NATIVE_SPI, script, options="--device sim:spi").assert_shows("Hello", "")


def test_a_static_program_with_a_thread_and_a_child(run, tmp_path):
    subprocess.run(["cc", "-static", "-pthread", HERE / "static.c", "-o", tmp_path / "lcd"], check=True)
    run(tmp_path / "lcd").assert_shows("A thread", "A child")


def test_the_relatives_at_0x3e(python):
    st7032 = python(
        hosts.NATIVE_I2C,
        'start(0x38, 0x39, 0x14, 0x70, 0x56, 0x6C, 0x38, 0x0C, 0x01); text(b"Hi")',
        options="--device sim:i2c,address=0x3e",
    )
    st7032.assert_shows("Hi", "")
    assert st7032.report["controller"] == "st7032"
    script = """
        start(0x28, 0x0C, 0x01)
        text(b"Hi")
        for write in (0, 0), (8, 0xAA), (4, 255), (3, 128), (2, 0):
            bus.write_byte_data(0x62, *write)
    """
    grove = python(hosts.NATIVE_I2C, script, options="--module JHD1313")
    grove.assert_shows("Hi", "")
    assert grove.report["backlight_colour"] == "#ff8000"
    assert "--module 'Grove LCD RGB V4'" in python(hosts.NATIVE_I2C, script, options="--controller aip31068").notes
