#include "port.h"

#include "iadp/protocol.h"
#include "socket.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/serial.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

static bool find_speed(int baud, speed_t *speed, iadp_error *error) {
    static const struct {
        int baud;
        speed_t speed;
    } rates[] = {{9600, B9600},     {19200, B19200},     {38400, B38400},    {57600, B57600},
                 {115200, B115200}, {230400, B230400},   {460800, B460800},  {500000, B500000},
                 {921600, B921600}, {1000000, B1000000}, {2000000, B2000000}};
    iadp_fail(error, "%d baud is not supported; use one of", baud);
    for (size_t i = 0; i < sizeof rates / sizeof *rates; i++) {
        if (rates[i].baud == baud) {
            *speed = rates[i].speed;
            return true;
        }
        iadp_fail(error, "%s %d", error->message, rates[i].baud);
    }
    return false;
}

static bool configure(serial_port *port, speed_t speed, iadp_error *error) {
    if (flock(port->file, LOCK_EX | LOCK_NB) != 0) {
        return iadp_fail(error, "%s is in use; close the other bridge or the serial monitor",
                         port->path);
    }
    struct termios line;
    if (tcgetattr(port->file, &line) != 0) {
        return iadp_fail(error, "%s is not a serial port", port->path);
    }
    cfmakeraw(&line);
    cfsetspeed(&line, speed);
    line.c_cflag = (line.c_cflag | CLOCAL | CREAD) & ~(tcflag_t)(CRTSCTS | CSTOPB);
    line.c_iflag &= ~(tcflag_t)IXOFF;
    if (tcsetattr(port->file, TCSANOW, &line) != 0) {
        return iadp_fail(error, "cannot set up %s: %s", port->path, strerror(errno));
    }
    tcflush(port->file, TCIOFLUSH);
    /* Without this, an FTDI adapter holds short messages back for 16 ms. */
    struct serial_struct serial;
    port->low_latency = ioctl(port->file, TIOCGSERIAL, &serial) == 0;
    if (port->low_latency) {
        serial.flags |= ASYNC_LOW_LATENCY;
        port->low_latency = ioctl(port->file, TIOCSSERIAL, &serial) == 0;
    }
    return true;
}

bool port_open(serial_port *port, iadp_error *error) {
    speed_t speed = B0;
    if (!find_speed(port->baud, &speed, error)) {
        return false;
    }
    port->file = open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port->file < 0) {
        return iadp_fail(error, "cannot open %s: %s; %s", port->path, strerror(errno),
                         errno == EACCES ? "join the group dialout and log in again"
                                         : "plug the board in, and look in /dev/serial/by-id");
    }
    port->decoder = (iadp_frame_decoder){0};
    if (!configure(port, speed, error)) {
        port_close(port);
    }
    return port->file >= 0;
}

void port_close(serial_port *port) {
    if (port->file >= 0) {
        /* Closing would wait for output that a dead board never takes. */
        tcflush(port->file, TCOFLUSH);
        close(port->file);
    }
    port->file = -1;
}

static bool lose(serial_port *port, iadp_error *error) {
    port_close(port);
    return iadp_fail(error, "the serial port %s is gone (unplugged?)", port->path);
}

bool port_send(serial_port *port, iadp_frame *request, iadp_error *error) {
    if (port->file < 0) {
        return iadp_fail(error, "there is no port");
    }
    uint8_t wire[IADP_FRAME_WIRE];
    request->id = ++port->id;
    size_t length = iadp_frame_encode(request, wire);
    return write(port->file, wire, length) >= 0 || errno == EAGAIN || errno == EINTR ||
           lose(port, error);
}

/* Answers to earlier requests, which came too late, are passed over by their id. */
static bool await(serial_port *port, const iadp_frame *request, double deadline, iadp_frame *answer,
                  iadp_error *error) {
    bool answered = false;
    do {
        struct pollfd watched = {.fd = port->file, .events = POLLIN};
        struct timespec timeout = iadp_timespec(deadline - iadp_now());
        if (ppoll(&watched, 1, &timeout, NULL) <= 0) {
            continue;
        }
        uint8_t bytes[512];
        ssize_t count = read(port->file, bytes, sizeof bytes);
        if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) {
            return lose(port, error);
        }
        for (ssize_t i = 0; i < count; i++) {
            iadp_frame frame;
            if (iadp_frame_decode(&port->decoder, bytes[i], &frame) && frame.id == request->id &&
                frame.type == (request->type | IADP_FRAME_ANSWER)) {
                *answer = frame;
                answered = true;
            }
        }
    } while (!answered && iadp_now() < deadline);
    return answered || iadp_fail(error, "the board on %s does not answer", port->path);
}

bool port_ask(serial_port *port, iadp_frame request, int tries, double timeout, iadp_frame *answer,
              iadp_error *error) {
    for (int i = 0; i < tries && port_send(port, &request, error); i++) {
        if (await(port, &request, iadp_now() + timeout, answer, error)) {
            return true;
        }
    }
    return false;
}
