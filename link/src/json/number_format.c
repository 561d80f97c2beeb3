/* The shortest decimal that reads back as a double, by Giulietti's Schubfach method: scale the
 * double's rounding interval by a power of ten so that it holds at most one multiple of ten and at
 * least one integer, and take that multiple, or else the integer nearest the value. */
#include "json/number.h"

#include <math.h>
#include <pthread.h>
#include <string.h>

enum {
    LEAST_POWER = -292,
    GREATEST_POWER = 324,
    LIMBS = 32
};

typedef struct {
    uint64_t high, low;
} wide;

typedef struct {
    uint64_t digits;
    int exponent;
} decimal;

/* The leading 128 bits of each power of ten, rounded up. */
static wide powers[GREATEST_POWER - LEAST_POWER + 1];
static pthread_once_t powers_once = PTHREAD_ONCE_INIT;

static wide leading_bits(const uint32_t *limbs, bool exact) {
    int top = LIMBS - 1;
    while (limbs[top] == 0) {
        top--;
    }
    int length = 32 * top + 32 - __builtin_clz(limbs[top]);
    wide bits = {0, 0};
    for (int i = length - 1; i >= length - 128; i--) {
        bits.high = bits.high << 1 | bits.low >> 63;
        bits.low = bits.low << 1 | (i >= 0 ? limbs[i / 32] >> (i % 32) & 1 : 0);
    }
    if (!exact || length > 128) {
        bits.low++;
        bits.high += bits.low == 0;
    }
    return bits;
}

/* Ten's powers have the same leading bits as five's. */
static void compute_powers(void) {
    uint32_t rising[LIMBS] = {1};
    for (int power = 0; power <= GREATEST_POWER; power++) {
        powers[power - LEAST_POWER] = leading_bits(rising, true);
        uint64_t carry = 0;
        for (int i = 0; i < LIMBS; i++) {
            carry += (uint64_t)rising[i] * 5;
            rising[i] = (uint32_t)carry;
            carry >>= 32;
        }
    }
    uint32_t falling[LIMBS] = {[LIMBS - 1] = 1U << 31};
    for (int power = -1; power >= LEAST_POWER; power--) {
        uint64_t rest = 0;
        for (int i = LIMBS - 1; i >= 0; i--) {
            rest = rest << 32 | falling[i];
            falling[i] = (uint32_t)(rest / 5);
            rest %= 5;
        }
        powers[power - LEAST_POWER] = leading_bits(falling, false);
    }
}

static wide multiply(uint64_t a, uint64_t b) {
#ifdef __SIZEOF_INT128__
    __uint128_t product = (__uint128_t)a * b;
    return (wide){(uint64_t)(product >> 64), (uint64_t)product};
#else
    const uint64_t half = UINT32_MAX;
    uint64_t first = (a >> 32) * (b & half) + ((a & half) * (b & half) >> 32);
    uint64_t second = (a & half) * (b >> 32) + (first & half);
    return (wide){(a >> 32) * (b >> 32) + (first >> 32) + (second >> 32), a * b};
#endif
}

/* The top 64 bits of the product, made odd if anything was cut off. */
static uint64_t scale(wide power, uint64_t factor) {
    wide upper = multiply(power.high, factor);
    uint64_t middle = upper.low + multiply(power.low, factor).high;
    return (upper.high + (middle < upper.low)) | (middle > 1);
}

static decimal shortest(double magnitude) {
    uint64_t bits;
    memcpy(&bits, &magnitude, sizeof bits);
    uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1);
    int biased = (int)(bits >> 52);
    uint64_t significand = biased ? fraction | UINT64_C(1) << 52 : fraction;
    int binary = (biased ? biased : 1) - 1075;
    bool narrow_below = fraction == 0 && biased > 1;

    /* In fixed point: log10(2), log10(4/3) and log2(10). */
    int exponent = (binary * 1262611 - (narrow_below ? 524031 : 0)) >> 22;
    int shift = binary + ((-exponent * 1741647) >> 19) + 1;
    pthread_once(&powers_once, compute_powers);
    wide power = powers[-exponent - LEAST_POWER];

    /* In quarters. An odd significand loses ties, so its interval is open. */
    uint64_t open = significand & 1;
    uint64_t lower = scale(power, (4 * significand - 2 + narrow_below) << shift) + open;
    uint64_t centre = scale(power, 4 * significand << shift);
    uint64_t upper = scale(power, (4 * significand + 2) << shift) - open;

    uint64_t tens = centre / 40;
    bool below = lower <= 40 * tens;
    bool above = 40 * tens + 40 <= upper;
    if (tens > 0 && below != above) {
        return (decimal){tens + above, exponent + 1};
    }
    uint64_t units = centre / 4;
    below = lower <= 4 * units;
    above = 4 * units + 4 <= upper;
    if (below == above) {
        above = centre % 4 + units % 2 > 2;
    }
    return (decimal){units + above, exponent};
}

#define DECADE(d) d "0" d "1" d "2" d "3" d "4" d "5" d "6" d "7" d "8" d "9"
static const char pairs[] = DECADE("0") DECADE("1") DECADE("2") DECADE("3") DECADE("4") DECADE("5")
    DECADE("6") DECADE("7") DECADE("8") DECADE("9");

/* Writes backwards from `end`, and returns the first digit. */
static char *write_digits(uint64_t value, char *end) {
    for (; value >= 10000; value /= 10000) {
        size_t four = value % 10000;
        end -= 4;
        memcpy(end, pairs + 2 * (four / 100), 2);
        memcpy(end + 2, pairs + 2 * (four % 100), 2);
    }
    do {
        *--end = (char)('0' + value % 10);
        value /= 10;
    } while (value > 0);
    return end;
}

static char *append(char *at, const char *text, size_t length) {
    memcpy(at, text, length);
    return at + length;
}

size_t iadp_format_count(uint64_t value, char *text) {
    char room[20];
    const char *first = write_digits(value, room + sizeof room);
    return (size_t)(append(text, first, (size_t)(room + sizeof room - first)) - text);
}

static char *lay_out(decimal number, char *at) {
    for (; number.digits % 10000 == 0; number.digits /= 10000) {
        number.exponent += 4;
    }
    for (; number.digits % 10 == 0; number.digits /= 10) {
        number.exponent++;
    }
    char room[20];
    const char *digits = write_digits(number.digits, room + sizeof room);
    size_t count = (size_t)(room + sizeof room - digits);
    int point = (int)count + number.exponent;
    if (point > 16 || point < -3) {
        *at++ = digits[0];
        if (count > 1) {
            *at++ = '.';
            at = append(at, digits + 1, count - 1);
        }
        at = append(at, "e-", point < 0 ? 2 : 1);
        return at + iadp_format_count((uint64_t)(point < 0 ? 1 - point : point - 1), at);
    }
    if (point <= 0) {
        return append(append(at, "0.000", (size_t)(2 - point)), digits, count);
    }
    /* Whole numbers took the short way, so a fraction follows. */
    at = append(at, digits, (size_t)point);
    *at++ = '.';
    return append(at, digits + point, count - (size_t)point);
}

size_t iadp_format_number(double value, char text[IADP_NUMBER_CAPACITY]) {
    char *at = text;
    double magnitude = fabs(value);
    if (signbit(value) && !isnan(value)) {
        *at++ = '-';
    }
    if (!isfinite(value)) {
        at = append(at, isnan(value) ? "nan" : "inf", 3);
    } else if (value == 0 && signbit(value)) {
        at = append(at, "0.0", 3); /* Python reads -0 as the integer 0 */
    } else if (magnitude < 1e16 && magnitude == (double)(int64_t)magnitude) {
        at += iadp_format_count((uint64_t)magnitude, at);
    } else {
        at = lay_out(shortest(magnitude), at);
    }
    *at = '\0';
    return (size_t)(at - text);
}

iadp_shown iadp_show(double value) {
    iadp_shown shown;
    iadp_format_number(value, shown.text);
    return shown;
}
