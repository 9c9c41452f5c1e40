"""Small drivers of our own, each of which defines `send(rs, byte)` and starts the display."""

FOUR_BIT = """
    import time
    def send(rs, byte):
        nibble(rs, byte >> 4)
        nibble(rs, byte & 15)
        time.sleep(0.003 if byte < 4 and not rs else 0.0001)
    def text(codes):
        for code in codes:
            send(1, code)
    for wake in 3, 3, 3, 2:
        nibble(0, wake)
        time.sleep(0.005)
    for byte in 0x28, 0x0C, 0x01, 0x06:
        send(0, byte)
"""

GPIOD = """
    import gpiod
    from gpiod.line import Direction, Value
    RS, E, *DATA = LINES
    lines = gpiod.request_lines("/dev/gpiochip0", {LINES: gpiod.LineSettings(direction=Direction.OUTPUT)})
    def nibble(rs, bits):
        lines.set_values({RS: Value(rs)} | {line: Value(bits >> n & 1) for n, line in enumerate(DATA)})
        lines.set_value(E, Value.ACTIVE)
        lines.set_value(E, Value.INACTIVE)
"""

# Adafruit's backpack has RS on Q1, E on Q2, D7 to D4 on Q3 to Q6, and the light on Q7.
SHIFT_REGISTER = """
    import spidev
    spi = spidev.SpiDev()
    spi.open(0, 0)
    spi.max_speed_hz = 1_000_000
    def nibble(rs, bits):
        outputs = 0x80 | rs << 1 | int(f"{bits:04b}"[::-1], 2) << 3
        for e in 0, 4, 0:
            spi.xfer2([outputs | e])
"""

NATIVE_SPI = """
    import time, gpiod, spidev
    from gpiod.line import Direction, Value
    lines = gpiod.request_lines("/dev/gpiochip0", {"GPIO25": gpiod.LineSettings(direction=Direction.OUTPUT)})
    spi = spidev.SpiDev()
    spi.open(0, 1)
    spi.mode, spi.max_speed_hz = MODE, 1_000_000
    def send(rs, byte):
        lines.set_value(25, Value(rs))
        spi.writebytes([byte])
        time.sleep(0.002)
    for byte in 0x38, 0x0C, 0x01, 0x06:
        send(0, byte)
"""

NATIVE_I2C = """
    import time, smbus2
    bus = smbus2.SMBus(1)
    def start(*instructions):
        for byte in instructions:
            bus.write_byte_data(0x3E, 0x00, byte)
            time.sleep(0.2 if byte >> 4 == 6 else 0.003)
    def text(codes):
        bus.write_i2c_block_data(0x3E, 0x40, list(codes))
"""

RPLCD = """
    import time
    from RPLCD.i2c import CharLCD
    def display(address=0x27, expander="PCF8574"):
        return CharLCD(expander, address, cols=16, rows=2, charmap="A00")
"""
