/* An ATmega328P under simavr, wired to a motor as in the Arduino example, with its serial line on a
 * pseudo-terminal: virtual_uno FIRMWARE.elf PORT. Each letter on stdin is an event (see `obey`),
 * and is answered with a line of JSON. The board's time never runs ahead of the wall clock's. */
#include "../dice.h"
#include "iadp/protocol.h"

#include <avr_adc.h>
#include <avr_uart.h>
#include <fcntl.h>
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

enum {
    DDRB = 0x24,
    PORTB = 0x25,
    TCCR1A = 0x80,
    OCR1AL = 0x88,
    SLICE_CYCLES = 4000,
    HERTZ = 16000000
};

static const double slice = (double)SLICE_CYCLES / HERTZ;

static struct {
    avr_t *avr;
    const char *path;
    int terminal, far_end; /* -1 while unplugged */
    uint64_t one_error_in, errors, dice;
    double time, boots_at, heard_at, driven_at;
    double angle, speed, volts;
} uno;

static uint8_t over_the_line(uint8_t byte) {
    if (uno.one_error_in > 0 && roll(&uno.dice) % uno.one_error_in == 0) {
        uno.errors++;
        return (uint8_t)(byte ^ 1U << roll(&uno.dice) % 8);
    }
    return byte;
}

static void transmit(avr_irq_t *irq, uint32_t value, void *unused) {
    (void)irq;
    (void)unused;
    uint8_t byte = over_the_line((uint8_t)value);
    uno.errors += write(uno.terminal, &byte, 1) != 1;
}

/* As on a real board, a boot loader is deaf for a while, after some noise on the line. */
static void reset(void) {
    avr_reset(uno.avr);
    uno.avr->data[DDRB] = 0;
    uno.boots_at = uno.time + 0.1;
    transmit(NULL, 0xF0, NULL);
}

static void plug_in(void) {
    struct termios raw = {0};
    cfmakeraw(&raw);
    uno.terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (unlockpt(uno.terminal) != 0 || tcsetattr(uno.terminal, TCSANOW, &raw) != 0 ||
        symlink(ptsname(uno.terminal), uno.path) != 0) {
        perror("pseudo-terminal");
        _exit(1);
    }
    uno.far_end = open(uno.path, O_RDWR | O_NOCTTY);
}

/* The board keeps its power, which is the dangerous case. */
static void unplug(void) {
    unlink(uno.path);
    close(uno.far_end);
    close(uno.terminal);
    uno.terminal = uno.far_end = -1;
}

static void hang(void) {
    const uint8_t jump_to_itself[] = {0xFF, 0xCF};
    uno.avr->pc = uno.avr->flashend - 1;
    memcpy(uno.avr->flash + uno.avr->pc, jump_to_itself, 2);
}

static void obey(char event) {
    if (event == 'r') {
        reset();
    } else if (event == 'u') {
        unplug();
    } else if (event == 'p') {
        plug_in();
    } else if (event == 'h') {
        hang();
    } else if (event == 'c' || event == 'n' || event == 'g') {
        uno.one_error_in = event == 'c' ? 0 : event == 'n' ? 300 : 1; /* clean, noisy, garbage */
    }
    printf("{\"time\":%.6f,\"angle\":%.6f,\"volts\":%.6f,\"errors\":%d,\"heard_at\":%.6f,"
           "\"driven_at\":%.6f}\n",
           uno.time, uno.angle, uno.volts, (int)uno.errors, uno.heard_at, uno.driven_at);
    fflush(stdout);
}

static void turn_motor(void) {
    const uint8_t *io = uno.avr->data;
    double duty = io[TCCR1A] & 0x80 ? io[OCR1AL] / 255.0 : (io[PORTB] & 2) / 2.0;
    uno.volts = io[DDRB] & 2 ? (io[PORTB] & 1 ? -6 : 6) * duty : 0;
    uno.driven_at = uno.volts != 0 ? uno.time : uno.driven_at;
    uno.speed += (2 * uno.volts - uno.speed) * slice / 0.05;
    uno.angle = fmin(fmax(uno.angle + uno.speed * slice, -2.5), 2.5);
    avr_raise_irq(avr_io_getirq(uno.avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0),
                  (uint32_t)(2500 + 1000 * uno.angle));
}

static void run_slice(void) {
    uint8_t bytes[3]; /* what 115200 baud carries in a slice */
    ssize_t count = read(uno.terminal, bytes, sizeof bytes);
    uno.time += slice;
    if (uno.time >= uno.boots_at) {
        for (ssize_t i = 0; i < count; i++) {
            avr_raise_irq(avr_io_getirq(uno.avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT),
                          over_the_line(bytes[i]));
            uno.heard_at = uno.one_error_in == 1 ? uno.heard_at : uno.time;
        }
        for (avr_cycle_count_t from = uno.avr->cycle; uno.avr->cycle - from < SLICE_CYCLES;) {
            if (avr_run(uno.avr) >= cpu_Done) {
                _exit(1);
            }
        }
    }
    turn_motor();
}

static void ignore_log(avr_t *avr, const int level, const char *format, va_list arguments) {
    (void)avr;
    (void)level;
    (void)format;
    (void)arguments;
}

int main(int argc, char **argv) {
    static elf_firmware_t firmware;
    avr_global_logger_set(ignore_log);
    if (argc != 3 || elf_read_firmware(argv[1], &firmware) != 0) {
        return 2;
    }
    uno.avr = avr_make_mcu_by_name("atmega328p");
    avr_init(uno.avr);
    avr_load_firmware(uno.avr, &firmware);
    uno.avr->frequency = HERTZ;
    uno.avr->vcc = uno.avr->avcc = uno.avr->aref = 5000;
    avr_ioctl(uno.avr, AVR_IOCTL_UART_SET_FLAGS('0'), &(uint32_t){0});
    avr_irq_register_notify(avr_io_getirq(uno.avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT),
                            transmit, NULL);
    uno.path = argv[2];
    uno.angle = 1;
    plug_in();
    reset();
    fcntl(STDIN_FILENO, F_SETFL, O_NONBLOCK);
    for (double due = iadp_now();;) {
        char event;
        ssize_t count = read(STDIN_FILENO, &event, 1);
        if (count == 0) {
            _exit(0); /* simavr frees nothing */
        }
        if (count > 0) {
            obey(event);
        }
        run_slice();
        due = fmax(due + slice, iadp_now() - 0.002);
        double ahead = due - iadp_now();
        if (ahead > 0) {
            nanosleep(&(struct timespec){.tv_nsec = (long)(1e9 * ahead)}, NULL);
        }
    }
}
