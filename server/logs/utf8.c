#include "logs/utf8.h"

#include <locale.h>
#include <pthread.h>
#include <string.h>
#include <wctype.h>

size_t utf8_read(const char *text, size_t size, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned char lead = (unsigned char)text[0];
    *code = lead;
    if (lead < 0x80) {
        return 1;
    }
    size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || length > size) {
        return 0;
    }
    uint32_t value = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (text[i] & 0x3F);
    }
    if (value < least[length] || value > 0x10FFFF || (value >= 0xD800 && value < 0xE000)) {
        return 0;
    }
    *code = value;
    return length;
}

bool utf8_is_valid(const char *text) {
    uint32_t code = 0;
    size_t length = 1;
    for (size_t left = strlen(text); left > 0 && length > 0; left -= length, text += length) {
        length = utf8_read(text, left, &code);
    }
    return length > 0;
}

void utf8_copy(char *copy, size_t capacity, const char *text, size_t length) {
    size_t at = 0;
    while (at < length) {
        uint32_t code = 0;
        size_t size = utf8_read(text + at, length - at, &code);
        if (at + (size > 0 ? size : 1) >= capacity) {
            break;
        }
        if (size == 0 || code < ' ') {
            copy[at++] = size == 0 ? '?' : ' ';
        } else {
            memcpy(copy + at, text + at, size);
            at += size;
        }
    }
    copy[at] = '\0';
}

static locale_t unicode_locale;
static pthread_once_t locale_once = PTHREAD_ONCE_INIT;

static void open_locale(void) {
    unicode_locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
}

/* The next character that counts, in capitals; 0 at the end. */
static uint32_t next_folded(const char **text) {
    uint32_t code = ' ';
    while (code == ' ' || code == '_' || code == '\n' || code == '\r' || code == 0xA0) {
        size_t length = utf8_read(*text, 4, &code); /* a NUL ends any character */
        *text += length > 0 ? length : 1;
        code = utf8_narrow(code);
    }
    if (code < 0x80) {
        return code >= 'a' && code <= 'z' ? code - 'a' + 'A' : code;
    }
    pthread_once(&locale_once, open_locale);
    return unicode_locale != (locale_t)0 ? towupper_l(code, unicode_locale) : code;
}

/* What is left of `text` after a beginning that is like `start`; or NULL. */
static const char *after_alike(const char *text, const char *start) {
    for (uint32_t code = next_folded(&start); code != 0; code = next_folded(&start)) {
        if (code != next_folded(&text)) {
            return NULL;
        }
    }
    return text;
}

bool utf8_begins_alike(const char *text, const char *start) {
    return after_alike(text, start) != NULL;
}

bool utf8_is_alike(const char *a, const char *b) {
    const char *rest = after_alike(a, b);
    return rest != NULL && next_folded(&rest) == 0;
}
