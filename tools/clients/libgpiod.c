/* Shows "Hello" through Debian's libgpiod, which speaks version 1 of the kernel's interface. */
#include <gpiod.h>
#include <unistd.h>

static struct gpiod_line_bulk lines;

static void nibble(int rs, int bits)
{
    for (int phase = 0; phase < 3; phase++) {
        const int levels[] = {rs, phase == 1, bits & 1, bits >> 1 & 1, bits >> 2 & 1, bits >> 3 & 1};
        gpiod_line_set_value_bulk(&lines, levels);
    }
}

static void send(int rs, int byte)
{
    nibble(rs, byte >> 4);
    nibble(rs, byte);
    usleep(3000);
}

int main(void)
{
    unsigned offsets[] = {25, 24, 23, 17, 18, 22};
    struct gpiod_chip *chip = gpiod_chip_open_by_name("gpiochip0");
    if (!chip || gpiod_chip_get_lines(chip, offsets, 6, &lines) || gpiod_line_request_bulk_output(&lines, "lcd", NULL))
        return 1;
    for (int wake = 0; wake < 4; wake++) {
        nibble(0, wake < 3 ? 3 : 2);
        usleep(5000);
    }
    for (const char *byte = "\x28\x0c\x01\x06"; *byte; byte++)
        send(0, *byte);
    for (const char *code = "Hello"; *code; code++)
        send(1, *code);
    return 0;
}
