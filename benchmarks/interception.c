/* Times some system calls: one that is not caught, two that are passed on, and one for the display. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#define TIME(name, call)                                                \
    do {                                                                \
        const double start = microseconds();                            \
        for (int round = 0; round < 50000; round++)                     \
            if ((call) < 0)                                             \
                return 1;                                               \
        printf("  %-28s %.2f\n", name, (microseconds() - start) / 5e4); \
    } while (0)

static double microseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e6 + now.tv_nsec / 1e3;
}

int main(void)
{
    const int null = open("/dev/null", O_WRONLY), bus = open("/dev/i2c-99", O_RDWR);
    TIME("getppid", getppid());
    TIME("write to another file", write(null, "", 1));
    TIME("open and close another file", close(open("/usr/bin/env", O_RDONLY)));
    if (ioctl(bus, I2C_SLAVE, 0x27) == 0)
        TIME("write a byte to the display", write(bus, "\x08", 1));
    return 0;
}
