#include "common/log.h"

#include "common/clock.h"
#include "iadp/log.h"

#include <stdarg.h>
#include <stdio.h>

void log_line(const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *c = text; *c != '\0'; c++) {
        if ((unsigned char)*c < ' ' || *c == 0x7F) {
            *c = ' ';
        }
    }
    char stamp[CLOCK_STAMP_CAPACITY];
    clock_stamp(stamp);
    iadp_log(stderr, "%s %s", stamp, text);
}
