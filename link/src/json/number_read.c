#include "json/number.h"

#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static locale_t c_locale;
static pthread_once_t locale_once = PTHREAD_ONCE_INIT;

static void open_locale(void) {
    c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

static bool convert_any(const char *text, size_t length, double *value) {
    char room[64];
    char *copy = length < sizeof room ? room : malloc(length + 1);
    if (copy == NULL) {
        return false;
    }
    memcpy(copy, text, length);
    copy[length] = '\0';
    pthread_once(&locale_once, open_locale);
    *value = strtod_l(copy, NULL, c_locale);
    if (copy != room) {
        free(copy);
    }
    return true;
}

/* digits / 10^places by one integer division, which covers what sensors send. */
static bool convert_common(uint64_t digits, long places, double *value) {
    if (digits == 0 || places == 0) {
        *value = (double)digits;
        return true;
    }
#ifdef __SIZEOF_INT128__
    if (places > 0 && places <= 27) {
        uint64_t divisor = 1;
        for (long i = 0; i < places; i++) {
            divisor *= 5;
        }
        int up = __builtin_clzll(digits);
        int down = __builtin_clzll(divisor);
        __uint128_t dividend = (__uint128_t)(digits << up) << 62;
        uint64_t quotient = (uint64_t)(dividend / (divisor << down));
        /* The lowest bit stands for the remainder, so that the conversion rounds correctly. */
        quotient |= (__uint128_t)quotient * (divisor << down) != dividend;
        *value = ldexp((double)quotient, down - up - 62 - (int)places);
        return true;
    }
#endif
    return false;
}

typedef struct {
    uint64_t value;
    bool overflowed;
} tally;

/* Returns NULL if there is no digit. */
static const char *read_digits(const char *at, const char *end, tally *digits) {
    const char *first = at;
    for (; at < end && *at >= '0' && *at <= '9'; at++) {
        digits->overflowed |= digits->value >= UINT64_C(1000000000000000000);
        digits->value = digits->value * 10 + (uint64_t)(*at - '0');
    }
    return at > first ? at : NULL;
}

const char *iadp_read_number(const char *text, const char *end, double *value) {
    bool negative = text < end && *text == '-';
    const char *first = text + negative;
    tally digits = {0};
    const char *at = read_digits(first, end, &digits);
    if (at == NULL || (*first == '0' && at - first > 1)) {
        return NULL;
    }
    long places = 0;
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        at = read_digits(fraction, end, &digits);
        if (at == NULL) {
            return NULL;
        }
        places = at - fraction;
    }
    if (at < end && (*at == 'e' || *at == 'E')) {
        at++;
        bool shrinks = at < end && *at == '-';
        tally exponent = {0};
        at = read_digits(at + (shrinks || (at < end && *at == '+')), end, &exponent);
        if (at == NULL) {
            return NULL;
        }
        digits.overflowed |= exponent.overflowed || exponent.value > 999;
        places += (shrinks ? 1 : -1) * (long)(exponent.value % 1000);
    }
    if (digits.overflowed || !convert_common(digits.value, places, value)) {
        return convert_any(text, (size_t)(at - text), value) ? at : NULL;
    }
    *value = negative ? -*value : *value;
    return at;
}
