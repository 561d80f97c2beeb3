/* Random tables, written in random dialects and cut at random bytes, are never misread. */
#include "../link/dice.h"
#include "common/text.h"
#include "reading.h"

#include <ctype.h>
#include <iconv.h>
#include <stdio.h>

enum {
    COLUMNS = 5 /* t, angle, rate, torque, and one that is not chosen */
};

typedef struct {
    uint64_t dice;
    const char *delimiter, *ending, *encoding;
    bool has_decimal_comma, has_quotes, has_capitals;
    int notation;
    size_t order[COLUMNS];
    size_t count;
    double values[MAX_ROWS][COLUMNS]; /* as written, by the C library's reading */
    text_buffer text;
} table;

#define PICK(self, ...)                                   \
    ((const char *[]){__VA_ARGS__})[roll(&(self)->dice) % \
                                    (sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))]

static bool one_in(table *self, uint64_t odds) {
    return roll(&self->dice) % odds == 0;
}

static void choose_dialect(table *self) {
    self->delimiter = PICK(self, ",", ", ", ";", "\t", " ", "   ", "|");
    self->ending = PICK(self, "\n", "\r\n", "\r");
    self->encoding = PICK(self, "UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32", "CP1252");
    self->has_quotes = one_in(self, 3);
    self->has_decimal_comma = (self->delimiter[0] != ',' || self->has_quotes) && one_in(self, 2);
    self->has_capitals = one_in(self, 3);
    self->notation = (int)(roll(&self->dice) % 3);
    for (size_t i = 0; i < COLUMNS; i++) {
        size_t other = roll(&self->dice) % (i + 1);
        self->order[i] = self->order[other];
        self->order[other] = i;
    }
}

static void add_row(table *self, char cells[COLUMNS][40]) {
    const char *quote = self->has_quotes ? "\"" : "";
    for (size_t i = 0; i < COLUMNS; i++) {
        text_format(&self->text, "%s%s%s%s", i > 0 ? self->delimiter : "", quote,
                    cells[self->order[i]], quote);
    }
    text_add(&self->text, self->ending);
    if (one_in(self, 10)) {
        text_format(&self->text, "%s%s", PICK(self, "", "  ", "# gain 2,5 at 20 \u00B0C"),
                    self->ending);
    }
}

static void add_header(table *self) {
    char names[COLUMNS][40] = {"time [s]", "angle (\u00B0)", "rate", "torque", "spare"};
    for (size_t i = 0; self->has_capitals && i < COLUMNS; i++) {
        for (char *letter = names[i]; *letter != '\0'; letter++) {
            *letter = (char)toupper((unsigned char)*letter);
        }
    }
    if (one_in(self, 2)) {
        text_format(&self->text, "Rig 2; angle, rate and torque%s", self->ending);
    }
    add_row(self, names);
}

static void write_number(table *self, double value, char cell[40], double *written) {
    if (self->notation == 0) {
        snprintf(cell, 40, "%.17g", value);
    } else {
        snprintf(cell, 40, self->notation == 1 ? "%.6f" : "%.8E", value);
    }
    *written = strtod(cell, NULL);
    char *point = strchr(cell, '.');
    if (point != NULL && self->has_decimal_comma) {
        *point = ',';
    }
}

static void write_table(table *self, size_t count) {
    choose_dialect(self);
    add_header(self);
    double t = 0;
    for (self->count = 0; self->count < count; self->count++) {
        char cells[COLUMNS][40];
        for (size_t i = 0; i < COLUMNS; i++) {
            double size = pow(10, (double)(roll(&self->dice) % 12) - 7);
            double value = size * ((double)(roll(&self->dice) % 2000001) / 1e6 - 1);
            write_number(self, i == 0 ? t : value, cells[i], &self->values[self->count][i]);
        }
        add_row(self, cells);
        t += 0.01 + (double)(roll(&self->dice) % 100) * 1e-4;
    }
}

/* The caller frees it. */
static char *encode(const table *self, size_t *size) {
    size_t left = self->text.length;
    size_t room = *size = 4 * left + 4;
    char *bytes = malloc(room);
    char *in = self->text.data;
    char *out = bytes;
    iconv_t converter = iconv_open(self->encoding, "UTF-8");
    assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
    iconv_close(converter);
    *size -= room;
    return bytes;
}

static void assert_is_prefix(const reading *got, const table *self, size_t size) {
    assert_true(got->count <= self->count);
    for (size_t k = 0; k < got->count; k++) {
        const double *row = self->values[k];
        if (got->rows[k].t != row[0] || got->rows[k].x[0] != row[1] ||
            got->rows[k].x[1] != row[2] || got->rows[k].u != row[3]) {
            fail_msg("Sample %zu was misread from %zu bytes of %s:\n%.2000s", k, size,
                     self->encoding, self->text.data);
        }
    }
}

static void check_table(uint64_t seed, size_t count, size_t cuts) {
    static table self;
    self.dice = seed;
    write_table(&self, count);
    size_t size = 0;
    char *bytes = encode(&self, &size);
    const csv_options options = with_columns((csv_options){0});
    const reading *got = read_bytes(bytes, size, options);
    if (!got->accepted) {
        fail_msg("%s\n%.2000s", got->error.message, self.text.data);
    }
    assert_int_equal(got->count, count);
    assert_is_prefix(got, &self, size);

    /* A twentieth of the file is at most two rows. */
    for (size_t k = 0; k < cuts; k++) {
        size_t kept = size - 1 - roll(&self.dice) % (size / 20);
        got = read_bytes(bytes, kept, options);
        assert_true(got->accepted && got->count + 3 >= count);
        assert_is_prefix(got, &self, kept);
    }
    free(bytes);
    text_free(&self.text);
}

static void short_tables_read_back_whole_or_cut(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 300; seed++) {
        check_table(seed, 16, 10);
    }
}

static void tables_longer_than_the_decoders_window_read_back(void **state) {
    (void)state;
    for (uint64_t seed = 1; seed <= 8; seed++) {
        check_table(seed, MAX_ROWS, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_tables_read_back_whole_or_cut),
        cmocka_unit_test(tables_longer_than_the_decoders_window_read_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
