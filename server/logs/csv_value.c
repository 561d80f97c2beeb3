#include "logs/csv_value.h"

#include "logs/units.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum {
    MAX_NUMBER_BYTES = 400 /* any double, written out in full */
};

static size_t count_digits(const char *text) {
    size_t count = 0;
    while (text[count] >= '0' && text[count] <= '9') {
        count++;
    }
    return count;
}

static bool take(const char **at, const char *text) {
    size_t length = **at == text[0] ? strlen(text) : 0;
    bool found = length > 0 && strncmp(*at, text, length) == 0;
    *at += found ? length : 0;
    return found;
}

static size_t copy_digits(const char **at, char **out) {
    size_t count = count_digits(*at);
    memcpy(*out, *at, count);
    *at += count;
    *out += count;
    return count;
}

static void copy_sign(const char **at, char **out) {
    if (take(at, "-") || take(at, "\u2212")) {
        *(*out)++ = '-';
    } else {
        take(at, "+");
    }
}

/* Passes a separator of thousands, if three digits follow it. */
static bool take_separator(const char **at, char mark) {
    const char *next = *at;
    bool found = (mark != 0 && take(&next, mark == '.' ? "," : ".")) || take(&next, "'") ||
                 take(&next, "\u2019") || take(&next, "\u00A0") || take(&next, "\u202F") ||
                 (mark != 0 && take(&next, " "));
    found = found && count_digits(next) == 3;
    *at = found ? next : *at;
    return found;
}

/* Reads the rest of the cell, which is nothing or an exponent. Fortran writes a D for the E. */
static bool read_exponent(const char *at, long *exponent) {
    if (*at == '\0') {
        return true;
    }
    if (strchr("eEdD", *at++) == NULL) {
        return false;
    }
    bool shrinks = take(&at, "-") || take(&at, "\u2212");
    at += !shrinks && *at == '+';
    size_t length = count_digits(at);
    if (length == 0 || length > 4 || at[length] != '\0') {
        return false;
    }
    *exponent = strtol(at, NULL, 10) * (shrinks ? -1 : 1);
    return true;
}

/* Where a number has both marks, the later is the decimal one. */
static char evident_mark(const char *cell) {
    const char *point = strrchr(cell, '.');
    const char *comma = strrchr(cell, ',');
    return (char)(point == NULL || comma == NULL ? 0 : point > comma ? '.' : ',');
}

/* The digits go to strtod without a decimal mark, so the locale has no say. */
bool csv_read_number(const char *cell, char mark, csv_number *number) {
    char plain[MAX_NUMBER_BYTES + 16];
    char *out = plain;
    const char *at = cell;
    if (strlen(cell) > MAX_NUMBER_BYTES) {
        return false;
    }
    mark = (char)(mark != 0 ? mark : evident_mark(cell));
    copy_sign(&at, &out);
    bool may_group = *at != '0';
    size_t whole = copy_digits(&at, &out);
    may_group = may_group && whole >= 1 && whole <= 3;
    while (may_group && take_separator(&at, mark)) {
        whole += copy_digits(&at, &out);
    }
    bool marked = mark != 0 ? *at == mark : *at == '.' || *at == ',';
    number->mark = (char)(marked ? *at++ : 0);
    size_t places = marked ? copy_digits(&at, &out) : 0;
    number->might_be_grouped = may_group && whole <= 3 && places == 3 && *at == '\0';

    long exponent = 0;
    if (whole + places == 0 || !read_exponent(at, &exponent)) {
        return false;
    }
    snprintf(out, 16, "e%d", (int)(exponent - (long)places));
    number->value = strtod(plain, NULL);
    return isfinite(number->value);
}

uint64_t csv_hash(uint64_t hash, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ (unsigned char)text[i]) * UINT64_C(0x100000001B3);
    }
    return hash + 1;
}

/* Reads one or two digits, or gives -1. */
static int take_field(const char **at) {
    size_t length = count_digits(*at);
    if (length < 1 || length > 2) {
        return -1;
    }
    int value = length == 1 ? (*at)[0] - '0' : ((*at)[0] - '0') * 10 + (*at)[1] - '0';
    *at += length;
    return value;
}

static double take_fraction(const char **at) {
    char text[24] = "0.";
    size_t length = **at == '.' || **at == ',' ? count_digits(*at + 1) : 0;
    csv_number number = {0};
    if (length > 0 && length < sizeof text - 2) {
        memcpy(text + 2, *at + 1, length);
        *at += 1 + length;
        csv_read_number(text, '.', &number);
    }
    return number.value;
}

/* What may follow the seconds. A zone is passed over: the date beside it is local too. */
static bool read_suffix(const char *at, int *hours) {
    take(&at, " ");
    if (strcasecmp(at, "AM") == 0 || strcasecmp(at, "PM") == 0) {
        *hours = *hours % 12 + (at[0] == 'P' || at[0] == 'p' ? 12 : 0);
        return true;
    }
    bool is_offset = (*at == '+' || *at == '-') && strspn(at + 1, "0123456789:") == strlen(at + 1);
    return *at == '\0' || is_offset || strcmp(at, "Z") == 0 || strcmp(at, "UTC") == 0;
}

/* As MATLAB writes a timetable's time: 0.25 sec. */
static bool read_duration(const char *cell, csv_stamp *stamp) {
    char digits[MAX_NUMBER_BYTES];
    size_t length = strspn(cell, "0123456789.eE+-");
    if (length == 0 || length >= sizeof digits || cell[length] == '\0' || cell[length] == ',') {
        return false;
    }
    snprintf(digits, length + 1, "%s", cell);
    double divisor = units_divisor(cell + length, "s");
    csv_number number;
    if (isnan(divisor) || !csv_read_number(digits, '.', &number)) {
        return false;
    }
    *stamp = (csv_stamp){.date = 1, .seconds = number.value / divisor}; /* a day with no end */
    return true;
}

bool csv_read_stamp(const char *cell, csv_stamp *stamp) {
    const char *at = strchr(cell, ':');
    if (at == NULL) {
        return read_duration(cell, stamp);
    }
    if (count_digits(cell) == 0) {
        return false;
    }
    while (at > cell && count_digits(at - 1) > 0) {
        at--;
    }
    if (at > cell && at[-1] != ' ' && at[-1] != 'T') {
        return false;
    }
    stamp->date = at > cell ? csv_hash(0, cell, (size_t)(at - cell - 1)) : 0;
    int hours = take_field(&at);
    int minutes = take(&at, ":") ? take_field(&at) : -1;
    int seconds = take(&at, ":") ? take_field(&at) : -1;
    stamp->fraction = take_fraction(&at);
    bool ok = hours >= 0 && minutes >= 0 && minutes < 60 && seconds >= 0 && seconds <= 60 &&
              read_suffix(at, &hours);
    stamp->seconds = hours * 3600 + minutes * 60 + seconds;
    return ok;
}

bool csv_is_value(const char *cell) {
    csv_number number;
    csv_stamp stamp;
    return csv_read_number(cell, '.', &number) || csv_read_number(cell, ',', &number) ||
           csv_read_stamp(cell, &stamp);
}
