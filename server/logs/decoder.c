#include "logs/decoder.h"

#include "logs/utf8.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

enum {
    SNIFFED_BYTES = 256 << 10,
    SNIFFED_UNITS = 256
};

static bool begins_with(const decoder *self, const char *mark, size_t length) {
    return self->size >= length && memcmp(self->bytes, mark, length) == 0;
}

static bool check_is_text(const decoder *self, iadp_error *error) {
    static const char *const kinds[][2] = {{"PK\x03\x04", "an Excel workbook or a ZIP archive"},
                                           {"\xD0\xCF\x11\xE0", "an Excel workbook"},
                                           {"MATLAB 5.0 MAT", "a MAT-file"},
                                           {"MATLAB 7.3 MAT", "a MAT-file"},
                                           {"\x1F\x8B", "compressed with gzip"}};
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        if (begins_with(self, kinds[i][0], strlen(kinds[i][0]))) {
            return iadp_fail(error, "The file is %s. Send the table as CSV text.", kinds[i][1]);
        }
    }
    return true;
}

static const char *take_mark(decoder *self) {
    static const struct {
        const char *mark, *encoding;
        size_t length;
    } marks[] = {{"\xEF\xBB\xBF", "UTF-8", 3},
                 {"\xFF\xFE\0\0", "UTF-32LE", 4},
                 {"\0\0\xFE\xFF", "UTF-32BE", 4},
                 {"\xFF\xFE", "UTF-16LE", 2},
                 {"\xFE\xFF", "UTF-16BE", 2}};
    for (size_t i = 0; i < sizeof marks / sizeof marks[0]; i++) {
        if (begins_with(self, marks[i].mark, marks[i].length)) {
            self->bytes += marks[i].length;
            self->size -= marks[i].length;
            return marks[i].encoding;
        }
    }
    return NULL;
}

/* A table is mostly ASCII, so in UTF-16 one byte of most pairs is zero. */
static const char *sniff_utf16(const decoder *self) {
    size_t pairs = self->size / 2 < SNIFFED_UNITS ? self->size / 2 : SNIFFED_UNITS;
    size_t little = 0;
    size_t big = 0;
    for (const char *pair = self->bytes; pair < self->bytes + 2 * pairs; pair += 2) {
        little += pair[0] != 0 && pair[1] == 0;
        big += pair[0] == 0 && pair[1] != 0;
    }
    return 2 * little > pairs ? "UTF-16LE" : 2 * big > pairs ? "UTF-16BE" : NULL;
}

/* By a majority, since a serial line adds stray bytes to good UTF-8. */
static bool looks_like_utf8(const decoder *self) {
    long balance = 0;
    for (size_t at = 0; at < self->size && at < SNIFFED_BYTES;) {
        uint32_t code = 0;
        size_t length = utf8_read(self->bytes + at, self->size - at, &code);
        balance += (length > 1) - (length == 0);
        at += length > 0 ? length : 1;
    }
    return balance >= 0;
}

static const char *choose_encoding(decoder *self, const char *given) {
    const char *encoding = take_mark(self);
    encoding = encoding != NULL ? encoding : given != NULL ? given : sniff_utf16(self);
    self->guessed = encoding == NULL && !looks_like_utf8(self);
    return encoding != NULL ? encoding : self->guessed ? "WINDOWS-1252" : "UTF-8";
}

static bool is_padding(char byte) {
    return byte == '\0' || byte == '\x1A';
}

bool decoder_open(decoder *self, const char *bytes, size_t size, const char *encoding,
                  iadp_error *error) {
    self->bytes = bytes;
    self->size = size;
    self->converts = false;
    if (!check_is_text(self, error)) {
        return false;
    }
    encoding = choose_encoding(self, encoding);
    self->unit = strncasecmp(encoding, "UTF-16", 6) == 0   ? 2
                 : strncasecmp(encoding, "UTF-32", 6) == 0 ? 4
                                                           : 1;
    /* Loggers that lose power leave the rest of a block empty, and DOS ends a file with Ctrl-Z. */
    while (self->unit == 1 && self->size > 0 && is_padding(self->bytes[self->size - 1])) {
        self->size--;
    }
    if (strcasecmp(encoding, "UTF-8") != 0) {
        self->converts = encoding[0] != '\0' && strchr(encoding, '/') == NULL &&
                         (intptr_t)(self->converter = iconv_open("UTF-8", encoding)) != -1;
        if (!self->converts) {
            return iadp_fail_field(error, "encoding",
                                   "is \"%s\", which is unknown here. Give a name from `iconv -l`, "
                                   "such as windows-1250 or shift_jis.",
                                   encoding);
        }
    }
    decoder_rewind(self);
    return true;
}

void decoder_close(decoder *self) {
    if (self->converts) {
        iconv_close(self->converter);
        self->converts = false;
    }
}

void decoder_rewind(decoder *self) {
    self->used = self->at = self->end = 0;
    if (self->converts) {
        iconv(self->converter, NULL, NULL, NULL, NULL);
    }
}

/* What cannot be decoded becomes a question mark, which no number has. */
static void refill(decoder *self) {
    memmove(self->window, self->window + self->at, self->end - self->at);
    char *out = self->window + (self->end - self->at);
    size_t room = sizeof self->window - (self->end - self->at);
    char *in = (char *)self->bytes + self->used;
    size_t left = self->size - self->used;
    while (left > 0 && iconv(self->converter, &in, &left, &out, &room) == (size_t)-1 &&
           errno != E2BIG && room > 0) {
        size_t skipped = self->unit < left ? self->unit : left;
        in += skipped;
        left -= skipped;
        *out++ = '?';
        room--;
    }
    self->used = self->size - left;
    self->at = 0;
    self->end = sizeof self->window - room;
}

const char *decoder_peek(decoder *self, size_t *length) {
    if (self->converts && self->end - self->at < DECODER_LOOKAHEAD && self->used < self->size) {
        refill(self);
    }
    size_t left = (self->converts ? self->end : self->size) - self->at;
    *length = left < DECODER_LOOKAHEAD ? left : DECODER_LOOKAHEAD;
    return (self->converts ? self->window : self->bytes) + self->at;
}

void decoder_skip(decoder *self, size_t length) {
    self->at += length;
}
