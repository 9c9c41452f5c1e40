// SPDX-License-Identifier: MIT OR Apache-2.0
/*
 * An imaginary board for the qemu guest: two I2C adapters, an SPI controller
 * and a GPIO chip. The kernel traces I2C by itself. Each change of an SPI or
 * GPIO wire goes to the same trace, as "wire NANOSECONDS NAME LEVEL".
 */
#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#define I2C_BYTE_US 90 /* nine clocks at 100 kHz */

static void wire(const char *name, bool level)
{
	trace_printk("wire %llu %s %d\n", ktime_get_ns(), name, level);
}

/* A PCF8574 backpack, an MCP23008 backpack and a native module. */
static bool answers(u16 address)
{
	return address == 0x27 || address == 0x20 || address == 0x3c;
}

static int i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	for (int i = 0; i < count; i++) {
		udelay(I2C_BYTE_US);
		if (!answers(msgs[i].addr))
			return -ENXIO;
		if (msgs[i].flags & I2C_M_RD)
			memset(msgs[i].buf, 0xff, msgs[i].len);
		for (int byte = 0; byte < msgs[i].len; byte++)
			udelay(I2C_BYTE_US);
	}
	return count;
}

static u32 i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm algorithm = {
	.master_xfer = i2c_xfer,
	.functionality = i2c_functionality,
};

static const struct i2c_adapter_quirks short_writes = {
	.flags = I2C_AQ_NO_ZERO_LEN,
	.max_write_len = 12,
};

static struct i2c_adapter adapters[] = {
	{ .name = "plain", .nr = 1, .algo = &algorithm },
	{ .name = "quirky", .nr = 2, .algo = &algorithm, .quirks = &short_writes },
};

/* Called with the level of the wire, which is low while selected. */
static void spi_set_cs(struct spi_device *spi, bool level)
{
	wire("SCLK", spi->mode & SPI_CPOL);
	wire("CSB", level);
}

/* Modes 0 and 3: data changes while the clock is low. */
static int spi_transfer_one(struct spi_controller *controller, struct spi_device *spi,
			    struct spi_transfer *transfer)
{
	const u8 *bytes = transfer->tx_buf;
	unsigned long half_period = DIV_ROUND_UP(NSEC_PER_SEC / 2, transfer->speed_hz);

	for (unsigned int bit = 0; bit < transfer->len * 8; bit++) {
		wire("SCLK", 0);
		wire("SID", bytes[bit / 8] & (0x80 >> (bit % 8)));
		ndelay(half_period);
		wire("SCLK", 1);
		ndelay(half_period);
	}
	return 0;
}

static const char *const line_names[] = {
	"RS", "RW", "E", "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "LIGHT",
};

static unsigned long levels;

static int gpio_get(struct gpio_chip *chip, unsigned int offset)
{
	return test_bit(offset, &levels);
}

static void gpio_set(struct gpio_chip *chip, unsigned int offset, int level)
{
	assign_bit(offset, &levels, level);
	wire(line_names[offset], level);
}

static int gpio_output(struct gpio_chip *chip, unsigned int offset, int level)
{
	gpio_set(chip, offset, level);
	return 0;
}

static int gpio_input(struct gpio_chip *chip, unsigned int offset)
{
	return 0;
}

static struct gpio_chip chip = {
	.label = "header",
	.base = -1,
	.ngpio = ARRAY_SIZE(line_names),
	.names = line_names,
	.get = gpio_get,
	.set = gpio_set,
	.direction_output = gpio_output,
	.direction_input = gpio_input,
};

static int add_spi(struct device *parent)
{
	/* spidev binds only to names on its own list. */
	struct spi_board_info device = { .modalias = "dh2228fv", .max_speed_hz = 10000000 };
	struct spi_controller *controller = spi_alloc_master(parent, 0);

	if (!controller)
		return -ENOMEM;
	controller->num_chipselect = 1;
	controller->mode_bits = SPI_CPOL | SPI_CPHA;
	controller->set_cs = spi_set_cs;
	controller->transfer_one = spi_transfer_one;
	if (spi_register_controller(controller) || !spi_new_device(controller, &device))
		return -ENODEV;
	return 0;
}

/* There is no way out: the guest powers off with the module loaded. */
static int __init board_init(void)
{
	struct platform_device *board = platform_device_register_simple("board", -1, NULL, 0);

	if (IS_ERR(board))
		return PTR_ERR(board);
	if (i2c_add_numbered_adapter(&adapters[0]) || i2c_add_numbered_adapter(&adapters[1]))
		return -ENODEV;
	if (gpiochip_add_data(&chip, NULL))
		return -ENODEV;
	return add_spi(&board->dev);
}
module_init(board_init);

MODULE_DESCRIPTION("Traced I2C, SPI and GPIO for testing textlcd");
MODULE_LICENSE("Dual MIT/GPL");
