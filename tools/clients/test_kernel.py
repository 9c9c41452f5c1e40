"""Bad arguments get the errors that i2c-dev.c, spidev.c and gpiolib-cdev.c give."""

PRELUDE = """
    import ctypes, errno, fcntl, os, struct
    libc = ctypes.CDLL(None, use_errno=True)
    kept = []
    def at(data):
        kept.append(ctypes.create_string_buffer(data, len(data)))
        return ctypes.addressof(kept[-1])
    def result(function, *numbers):
        value = function(*map(ctypes.c_ulong, numbers))
        return errno.errorcode[ctypes.get_errno()] if value < 0 else value
    def expect(wanted, fd, request, argument):
        found = result(libc.ioctl, fd, request, at(argument) if isinstance(argument, bytes) else argument)
        assert found == wanted, (hex(request), argument, found)
"""


def passes(ran):
    assert (ran.printed, ran.report["program_exit"]) == ("", 0)


def test_i2c(python):
    script = """
        bus = os.open("/dev/i2c-1", os.O_RDWR)
        def messages(count, length=1, buffer=None, address=0x27):
            message = struct.pack("HHHP", address, 0, length, at(b"\\x08" * length) if buffer is None else buffer)
            return struct.pack("PIxxxx", at(message * count), count)
        def smbus(direction, kind, data):
            return struct.pack("BBIP", direction, 0x08, kind, data)
        expect("EINVAL", bus, 0x703, 0x80)
        expect("EFAULT", bus, 0x705, 0)
        expect("ENOTTY", bus, 0x799, 0)
        expect("EFAULT", bus, 0x707, 2**64 - 8)
        expect(42, bus, 0x707, messages(42))
        expect("EINVAL", bus, 0x707, messages(43))
        expect("EINVAL", bus, 0x707, messages(0))
        expect("EINVAL", bus, 0x707, messages(1, 8193))
        expect("EFAULT", bus, 0x707, messages(1, buffer=8))
        expect("EREMOTEIO", bus, 0x707, messages(1, address=0x28))
        expect(0, bus, 0x703, 0x27)
        expect("EINVAL", bus, 0x720, smbus(2, 1, 0))
        expect("EINVAL", bus, 0x720, smbus(0, 9, 0))
        expect("EINVAL", bus, 0x720, smbus(0, 2, 0))
        expect("EINVAL", bus, 0x720, smbus(0, 8, at(bytes([33] * 34))))
        expect("EFAULT", bus, 0x720, smbus(1, 1, 8))
        assert os.write(bus, b"\\x08" * 9000) == 8192
        assert os.writev(bus, [b"\\x08", b"\\x08\\x08"]) == 3
        assert result(libc.write, bus, 8, 2**62) == "EFAULT"
        assert result(libc.write, os.open("/dev/i2c-1", os.O_RDONLY), at(b"x"), 1) == "EBADF"
        assert result(libc.open, 8, 0) == "EFAULT"
        assert result(libc.open, at(b"a" * 5000 + b"\\0"), 0) == "ENAMETOOLONG"
        # Each open file has its own address, and its own lock.
        other = os.open("/dev/i2c-1", os.O_RDWR)
        assert result(libc.write, other, at(b"x"), 1) == "EREMOTEIO"
        fcntl.flock(bus, fcntl.LOCK_EX)
        assert result(libc.flock, other, fcntl.LOCK_SH | fcntl.LOCK_NB) == "EAGAIN"
        os.close(bus)
        fcntl.flock(other, fcntl.LOCK_EX | fcntl.LOCK_NB)
    """
    passes(python(PRELUDE, script))


def test_spi(python):
    script = """
        spi = os.open("/dev/spidev1.2", os.O_RDWR)
        def transfer(sender, length, bits=0):
            return struct.pack("QQIIHBB4x", sender, 0, length, 0, 0, bits, 0)
        expect(4096, spi, 0x40206B00, transfer(at(bytes(4096)), 4096))
        expect("EMSGSIZE", spi, 0x40206B00, transfer(at(bytes(4097)), 4097))
        expect("EMSGSIZE", spi, 0x40206B00, transfer(0, 2**32 - 1))
        expect("EFAULT", spi, 0x40206B00, transfer(8, 1))
        expect("EINVAL", spi, 0x40206B00, transfer(at(bytes(3)), 3, bits=9))
        expect("EINVAL", spi, 0x40216B00, bytes(33))
        expect(0, spi, 0x40006B00, 0)
        expect("EINVAL", spi, 0x40046B04, bytes(4))
        expect("EINVAL", spi, 0x40046B05, struct.pack("I", 1 << 30))
        expect("ENOTTY", spi, 0x5401, bytes(64))
        assert result(libc.write, spi, at(bytes(4097)), 4097) == "EMSGSIZE"
    """
    passes(python(PRELUDE, script, options="--device sim:74hc595"))


def test_gpio(python):
    script = """
        chip = os.open("/dev/gpiochip0", os.O_RDWR)
        INPUT, OUTPUT, OPEN_DRAIN = 4, 8, 64
        def request(offsets, flags, count=None):
            lines = struct.pack("64I", *offsets, *[0] * (64 - len(offsets)))
            return lines + bytes(32) + struct.pack("Q264xI28x", flags, len(offsets) if count is None else count)
        def take(offsets, flags):
            return struct.unpack_from("i", fcntl.ioctl(chip, 0xC250B407, request(offsets, flags)), 588)[0]
        for bad in request([54], OUTPUT), request([], OUTPUT), request([1], OUTPUT, 65), request([1], INPUT | OUTPUT), request([1], INPUT | OPEN_DRAIN), request([1], 1 << 40):
            expect("EINVAL", chip, 0xC250B407, bad)
        expect("EBUSY", chip, 0xC250B407, request([1, 1], OUTPUT))
        expect("EFAULT", chip, 0xC250B407, 8)
        expect("EINVAL", chip, 0x5401, bytes(64))
        lines = take([2], INPUT)
        assert not os.get_inheritable(lines)
        expect("EBUSY", chip, 0xC250B407, request([2], OUTPUT))
        expect("EPERM", lines, 0xC010B40F, struct.pack("QQ", 1, 1))
        expect("EINVAL", lines, 0xC010B40E, struct.pack("QQ", 0, 2))
        os.close(lines)
        lines = take([2], OUTPUT)
        expect(0, lines, 0xC010B40F, struct.pack("QQ", 1, 1))
        assert fcntl.ioctl(lines, 0xC010B40E, struct.pack("QQ", 0, 1))[0] == 1
        assert not os.path.exists("/dev/gpiochip1")
    """
    passes(python(PRELUDE, script, options="--device sim:parallel4"))
