/* Starts a backpack's display, and then writes one row from a thread and one from a child process. */
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

static int bus;

static void nibble(int rs, int bits)
{
    const unsigned char low = (bits & 15) << 4 | 0x08 | rs, outputs[] = {low, low | 0x04, low};
    if (write(bus, outputs, sizeof outputs) != sizeof outputs)
        exit(1);
}

static void send(int rs, int byte)
{
    nibble(rs, byte >> 4);
    nibble(rs, byte);
    usleep(rs ? 0 : 3000);
}

static void *print(void *text)
{
    for (const char *code = text; *code; code++)
        send(1, *code);
    return NULL;
}

int main(void)
{
    pthread_t thread;
    bus = dup(open("/dev/i2c-3", O_RDWR));
    if (ioctl(bus, I2C_SLAVE, 0x27))
        return 1;
    for (int wake = 0; wake < 4; wake++) {
        nibble(0, wake < 3 ? 3 : 2);
        usleep(5000);
    }
    for (const char *byte = "\x28\x0c\x01\x06"; *byte; byte++)
        send(0, *byte);
    pthread_create(&thread, NULL, print, "A thread");
    pthread_join(thread, NULL);
    if (fork() == 0) {
        send(0, 0xC0);
        print("A child");
    }
    wait(NULL);
    return 0;
}
