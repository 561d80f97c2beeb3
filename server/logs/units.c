#include "logs/units.h"

#include "logs/utf8.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *base;
    double per_base;
    const char *spellings[10];
} known_unit;

/* Letter case is ignored, since headers are often in capitals; so mega is left out. */
static const known_unit UNITS[] = {
    {"s", 1, {"s", "sec", "secs", "second", "seconds"}},
    {"s", 1e3, {"ms", "msec", "millis", "millisecond", "milliseconds"}},
    {"s", 1e6, {"us", "\u00B5s", "\u03BCs", "usec", "micros", "microsecond", "microseconds"}},
    {"s", 1e9, {"ns", "nanosecond", "nanoseconds"}},
    {"s", 1.0 / 60, {"min", "minute", "minutes"}},
    {"s", 1.0 / 3600, {"h", "hour", "hours"}},
    {"m", 1, {"m", "meter", "meters", "metre", "metres"}},
    {"m", 1e2, {"cm"}},
    {"m", 1e3, {"mm"}},
    {"m/s", 1, {"m/s", "m/sec", "mps"}},
    {"m/s", 1e2, {"cm/s"}},
    {"m/s", 1e3, {"mm/s"}},
    {"rad", 1, {"rad", "radian", "radians"}},
    {"rad", 1e3, {"mrad"}},
    {"rad", 180 / M_PI, {"deg", "\u00B0", "degree", "degrees"}},
    {"rad/s", 1, {"rad/s", "rad/sec"}},
    {"rad/s", 180 / M_PI, {"deg/s", "\u00B0/s", "deg/sec", "dps"}},
    {"rad/s", 30 / M_PI, {"rpm"}},
    {"V", 1, {"V", "volt", "volts"}},
    {"V", 1e3, {"mV"}},
    {"A", 1, {"A", "amp", "amps", "ampere"}},
    {"A", 1e3, {"mA"}},
    {"N", 1, {"N", "newton", "newtons"}},
    {"N m", 1, {"N m", "N*m", "N.m", "N-m", "N\u00B7m"}},
    {"\u00B0C", 1, {"\u00B0C", "degC"}}};

static const known_unit *find_unit(const char *text) {
    for (const known_unit *unit = UNITS; unit < UNITS + sizeof UNITS / sizeof UNITS[0]; unit++) {
        for (const char *const *spelling = unit->spellings; *spelling != NULL; spelling++) {
            if (utf8_is_alike(text, *spelling)) {
                return unit;
            }
        }
    }
    return NULL;
}

double units_divisor(const char *from, const char *to) {
    if (utf8_is_alike(from, to)) {
        return 1;
    }
    const known_unit *a = find_unit(from);
    const known_unit *b = find_unit(to);
    return a != NULL && b != NULL && strcmp(a->base, b->base) == 0 ? a->per_base / b->per_base
                                                                   : NAN;
}

/* Where the brackets that end `text` open, or NULL. */
static const char *last_brackets(const char *text) {
    size_t length = strlen(text);
    int depth = 0;
    for (const char *at = text + length; at > text && (depth > 0 || *at == '\0');) {
        at--;
        depth += (*at == ')' || *at == ']') - (*at == '(' || *at == '[');
        if (depth == 0 && (*at == '(' || *at == '[')) {
            return at;
        }
    }
    return NULL;
}

void units_read_cell(const char *cell, char unit[IADP_NAME_CAPACITY]) {
    size_t bracket = last_brackets(cell) == cell;
    utf8_copy(unit, IADP_NAME_CAPACITY, cell + bracket, strlen(cell) - 2 * bracket);
    if (strspn(unit, "-= ") == strlen(unit) || strcmp(unit, "1") == 0) {
        unit[0] = '\0';
    }
}

/* Where the unit begins, or NULL. The 1 of x(1) is part of the name. */
static const char *find_unit_in(const char *name) {
    const char *brackets = last_brackets(name);
    if (brackets != NULL) {
        bool is_index = brackets[1 + strspn(brackets + 1, "0123456789,") + 1] == '\0' &&
                        strchr("0123456789", brackets[1]) != NULL;
        return brackets > name && !is_index ? brackets : NULL;
    }
    for (const char *at = strpbrk(name, "_/ "); at != NULL; at = strpbrk(at + 1, "_/ ")) {
        if (at > name && find_unit(at + 1) != NULL) {
            return at + 1;
        }
    }
    return NULL;
}

void units_split_heading(const char *heading, iadp_label *label) {
    char *name = label->name;
    utf8_copy(name, sizeof label->name, heading, strlen(heading));
    const char *unit = find_unit_in(name);
    units_read_cell(unit != NULL ? unit : "", label->unit);
    if (unit != NULL) {
        size_t length = (size_t)(unit - name);
        while (length > 1 && strchr("_/ ", name[length - 1]) != NULL) {
            length--;
        }
        length -= length > 3 && strncmp(name + length - 3, " in", 3) == 0 ? 3 : 0;
        name[length] = '\0';
    }
}
