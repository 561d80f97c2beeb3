#include "logs/csv_rows.h"

#include "logs/utf8.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const char *at, *end;
    char delimiter;
    char *out;
    size_t lines; /* breaks passed inside quotes */
} cursor;

static size_t match(const cursor *c, const char *at, const char *text) {
    size_t length = strlen(text);
    return (size_t)(c->end - at) >= length && memcmp(at, text, length) == 0 ? length : 0;
}

/* The length of the blank at `at`, or 0. Joined files have byte-order marks in their middle. */
static size_t blank_at(const cursor *c, const char *at) {
    if (at == c->end || (unsigned char)*at < 0x80) {
        return at < c->end && (*at == ' ' || (*at == '\t' && c->delimiter != '\t'));
    }
    return match(c, at, "\u00A0") + match(c, at, "\u200B") + match(c, at, "\u3000") +
           match(c, at, "\uFEFF");
}

static const char *after_blanks(const cursor *c, const char *at) {
    for (size_t length = 0; (length = blank_at(c, at)) > 0;) {
        at += length;
    }
    return at;
}

static bool ends_row(const cursor *c, const char *at) {
    return at == c->end || *at == '\n' || *at == '\r';
}

static bool ends_cell(const cursor *c, const char *at) {
    return ends_row(c, at) || *at == c->delimiter || (c->delimiter == ' ' && *at == '\t');
}

static void put(cursor *c, char byte) {
    *c->out++ = (char)(byte == '\0' ? '?' : byte);
}

/* NULL unless the cell is properly quoted: a title may well have a stray quote. */
static const char *closing_quote(const cursor *c) {
    if (c->at == c->end || *c->at != '"') {
        return NULL;
    }
    for (const char *at = c->at + 1; at < c->end; at++) {
        if (*at == '"' && !match(c, at++, "\"\"")) {
            return ends_cell(c, at) || ends_cell(c, after_blanks(c, at)) ? at - 1 : NULL;
        }
    }
    return NULL;
}

/* East Asian keyboards type ASCII's characters in a wide form. Returns 0 for any other. */
static char narrowed(const char *at, const char *end) {
    uint32_t code = 0;
    bool is_wide = *at == '\xEF' && utf8_read(at, (size_t)(end - at), &code) == 3;
    return (char)(is_wide && utf8_narrow(code) != code ? utf8_narrow(code) : 0);
}

/* Copies up to `end`, less the blanks on both sides. */
static void copy_trimmed(cursor *c, const char *end, bool quoted) {
    char *kept = c->out;
    for (const char *at = after_blanks(c, c->at); at < end;) {
        size_t blank = blank_at(c, at);
        char narrow = narrowed(at, end);
        if (narrow != 0) {
            put(c, narrow);
            at += 3;
        }
        for (size_t i = 0; narrow == 0 && i < (blank > 0 ? blank : 1); i++) {
            c->lines += *at == '\n' || (*at == '\r' && !match(c, at, "\r\n"));
            put(c, *at);
            at += quoted && *at == '"' ? 2 : 1;
        }
        kept = blank > 0 ? kept : c->out;
    }
    c->out = kept;
    c->at = end;
}

static bool opens_unit(const cursor *c, const char *at) {
    return at < c->end && (*at == '[' || *at == '(');
}

/* Between blanks, "angle [rad]" and "[N m]" are each one cell. */
static const char *end_of_plain_cell(const cursor *c) {
    const char *at = c->at;
    while (c->delimiter != ' ' && !ends_cell(c, at)) {
        at++;
    }
    for (bool inside = false; c->delimiter == ' ' && !ends_row(c, at); at++) {
        inside = opens_unit(c, at) || (inside && *at != ']' && *at != ')');
        if (!inside && ends_cell(c, at) && (opens_unit(c, c->at) || !opens_unit(c, at + 1))) {
            break;
        }
    }
    return at;
}

static const char *read_cell(cursor *c, bool *quoted) {
    char *cell = c->out;
    c->at = after_blanks(c, c->at);
    const char *quote = closing_quote(c);
    *quoted = quote != NULL;
    c->at += *quoted;
    copy_trimmed(c, *quoted ? quote : end_of_plain_cell(c), *quoted);
    c->at = after_blanks(c, c->at + *quoted);
    *c->out++ = '\0';
    /* The apostrophe that keeps a spreadsheet from running text as a formula. */
    return cell + (cell[0] == '\'' && cell[1] != '\0' && strchr("=+-@", cell[1]) != NULL);
}

/* The Arduino serial monitor can put the time of day before each line. */
static void skip_monitor_stamp(cursor *c) {
    static const char shape[] = "00:00:00.000 -> ";
    size_t i = 0;
    while (shape[i] != '\0' && c->at + i < c->end &&
           (shape[i] == '0' ? isdigit((unsigned char)c->at[i]) : c->at[i] == shape[i])) {
        i++;
    }
    c->at += shape[i] == '\0' ? i : 0;
}

static bool skip_comment_mark(cursor *c) {
    static const char *const spreadsheet_errors[] = {"#N/A",  "#DIV/0!", "#VALUE!", "#REF!",
                                                     "#NUM!", "#NAME?",  "#NULL!"};
    c->at = after_blanks(c, c->at);
    if (!match(c, c->at, "#") && !match(c, c->at, "%") && !match(c, c->at, "//")) {
        return false;
    }
    for (size_t i = 0; i < sizeof spreadsheet_errors / sizeof spreadsheet_errors[0]; i++) {
        if (match(c, c->at, spreadsheet_errors[i])) {
            return false;
        }
    }
    for (char mark = *c->at; c->at < c->end && *c->at == mark;) {
        c->at++;
    }
    return true;
}

static void read_cells(cursor *c, csv_row *row) {
    row->count = row->filled = 0;
    for (bool more = true; more && row->count < CSV_MAX_CELLS;) {
        const char *cell = read_cell(c, &row->ends_in_quote);
        row->cells[row->count++] = cell;
        row->filled = cell[0] != '\0' ? row->count : row->filled;
        more = !ends_row(c, c->at);
        c->at += more && c->delimiter != ' ';
    }
    row->is_too_long = !ends_row(c, c->at);
    while (!ends_row(c, c->at)) {
        c->at++;
    }
}

static bool read_row(csv_rows *self) {
    size_t length = 0;
    const char *text = decoder_peek(&self->text, &length);
    if (length == 0) {
        return false;
    }
    cursor c = {.at = text, .end = text + length, .delimiter = self->delimiter, .out = self->store};
    csv_row *row = &self->row;
    row->number = self->line;
    skip_monitor_stamp(&c);
    row->is_comment = skip_comment_mark(&c);
    read_cells(&c, row);
    row->is_too_long |= c.at == c.end && length == DECODER_LOOKAHEAD;
    row->is_unfinished = c.at == c.end && length < DECODER_LOOKAHEAD;

    /* CR CR LF comes of writing CR LF to a text file on Windows. */
    size_t ending = match(&c, c.at, "\r\r\n") + match(&c, c.at, "\r\n");
    size_t used = (size_t)(c.at - text) + (ending > 0 ? ending : c.at < c.end);
    self->line += c.lines + (c.at < c.end);
    self->consumed += used;
    decoder_skip(&self->text, used);
    return true;
}

void csv_rows_begin(csv_rows *self, char delimiter) {
    decoder_rewind(&self->text);
    self->delimiter = delimiter;
    self->line = 1;
    self->consumed = 0;
}

bool csv_rows_next(csv_rows *self) {
    while (read_row(self)) {
        if (self->row.filled > 0) {
            return true;
        }
    }
    return false;
}
