/* JSON's strings: escapes and UTF-8. */
#include "json/scan.h"

#include <stdint.h>
#include <string.h>

size_t iadp_utf8_length(const char *at, const char *end) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t code = (unsigned char)*at;
    if (code < 0x80) {
        return 1;
    }
    size_t length = code >= 0xF0 ? 4 : code >= 0xE0 ? 3 : 2;
    if (code < 0xC0 || code > 0xF4 || (size_t)(end - at) < length) {
        return 0;
    }
    code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80) {
            return 0;
        }
        code = code << 6 | (at[i] & 0x3F);
    }
    bool surrogate = code >= 0xD800 && code < 0xE000;
    return code >= least[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

/* The value of \uXXXX, or -1. */
static int32_t read_unit(const char *at, const char *end) {
    if (end - at < 6 || at[0] != '\\' || at[1] != 'u') {
        return -1;
    }
    int32_t unit = 0;
    for (int i = 2; i < 6; i++) {
        int letter = at[i] | 0x20;
        if (at[i] >= '0' && at[i] <= '9') {
            unit = 16 * unit + at[i] - '0';
        } else if (letter >= 'a' && letter <= 'f') {
            unit = 16 * unit + letter - 'a' + 10;
        } else {
            return -1;
        }
    }
    return unit;
}

/* Returns the escape's length, or 0 if it is malformed. An unrepresentable `code` is 0. */
static size_t read_escape(const char *at, const char *end, int32_t *code) {
    static const char letters[] = "\"\\/bfnrt";
    const char *letter = end - at > 1 ? memchr(letters, at[1], sizeof letters - 1) : NULL;
    if (letter != NULL) {
        *code = (unsigned char)"\"\\/\b\f\n\r\t"[letter - letters];
        return 2;
    }
    *code = read_unit(at, end);
    if (*code < 0xD800 || *code >= 0xE000) {
        return *code < 0 ? 0 : 6;
    }
    int32_t low = read_unit(at + 6, end);
    bool paired = *code < 0xDC00 && low >= 0xDC00 && low < 0xE000;
    *code = paired ? 0x10000 + (*code - 0xD800) * 0x400 + low - 0xDC00 : 0;
    return paired ? 12 : 6;
}

static bool scan_unusual(iadp_scan *scan, iadp_span *span) {
    if ((unsigned char)*scan->at < 0x20) {
        return iadp_scan_fail(scan, "a string holds a control character that is not escaped");
    }
    size_t length = 0;
    if (*scan->at == '\\') {
        int32_t code = 0;
        length = read_escape(scan->at, scan->end, &code);
        span->escaped = true;
        span->unrepresentable |= code == 0;
    } else {
        length = iadp_utf8_length(scan->at, scan->end);
    }
    scan->at += length;
    return length > 0 || iadp_scan_fail(scan, *scan->at == '\\' ? "an escape is malformed"
                                                                : "the text is not valid UTF-8");
}

bool iadp_scan_string(iadp_scan *scan, iadp_span *span) {
    *span = (iadp_span){.text = ""};
    if (iadp_scan_peek(scan) != '"') {
        return iadp_scan_fail(scan, "expected a name in double quotes");
    }
    span->text = ++scan->at;
    while (scan->at < scan->end) {
        unsigned char next = (unsigned char)*scan->at;
        if (next == '"') {
            span->length = (size_t)(scan->at++ - span->text);
            return true;
        }
        if (next >= 0x20 && next < 0x80 && next != '\\') {
            scan->at++;
        } else if (!scan_unusual(scan, span)) {
            break;
        }
    }
    return iadp_scan_fail(scan, "a string is not closed");
}

static size_t encode_utf8(int32_t code, char *bytes) {
    static const int32_t marks[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, code >>= 6) {
        bytes[i] = (char)(0x80 | (code & 0x3F));
    }
    bytes[0] = (char)(marks[length] | code);
    return length;
}

bool iadp_span_decode(const iadp_span *span, char *text, size_t capacity) {
    if (!span->escaped && span->length < capacity) {
        memcpy(text, span->text, span->length);
        text[span->length] = '\0';
        return true;
    }
    const char *end = span->text + span->length;
    size_t used = 0;
    text[0] = '\0';
    for (const char *at = span->text; at < end;) {
        char bytes[4];
        const char *source = at;
        size_t length = iadp_utf8_length(at, end);
        if (*at == '\\') {
            int32_t code = 0;
            at += read_escape(at, end, &code);
            length = encode_utf8(code > 0 ? code : 0xFFFD, bytes);
            source = bytes;
        } else {
            at += length;
        }
        if (used + length >= capacity) {
            return false;
        }
        memcpy(text + used, source, length);
        used += length;
        text[used] = '\0';
    }
    return true;
}
