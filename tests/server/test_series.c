/* Series through a real database, with decimation checked against a plain scan of the rows. */
#include "check.h"
#include "store/database.h"
#include "store/decimate.h"
#include "store/series_writer.h"

#include <stdlib.h>

enum {
    ROWS = 70001,
    WIDTH = 3
};

static uint32_t scramble(uint32_t x) {
    x = (x ^ x >> 16) * 0x45d9f3bU;
    x = (x ^ x >> 16) * 0x45d9f3bU;
    return x ^ x >> 16;
}

/* Time is the row's number; then noise; then a column that is mostly missing. */
static void make_row(int64_t index, double row[WIDTH]) {
    row[0] = (double)index;
    row[1] = scramble((uint32_t)index + 1);
    row[2] = index % 5000 == 17 ? (double)index : NAN;
}

static int store_series(void **state) {
    failure why = {0};
    sqlite3 *db = database_open_writer(":memory:", false, &why);
    assert_true(sql_run(db, "PRAGMA foreign_keys = OFF", ""));
    series_writer *writer = series_writer_create(db, 1, SERIES_SAMPLES, WIDTH, "[]");
    series_writer *weights = series_writer_create(db, 1, SERIES_WEIGHTS, WIDTH, "[]");
    for (int64_t i = 0; i < ROWS; i++) {
        double row[WIDTH];
        make_row(i, row);
        assert_true(series_writer_append(writer, row) && series_writer_append(weights, row));
        assert_true(scramble((uint32_t)i) % 997 != 0 || series_writer_flush(writer));
    }
    assert_true(series_writer_flush(writer) && series_writer_flush(weights));
    series_writer_destroy(weights);
    series_writer_destroy(writer);
    *state = db;
    return 0;
}

static int close_database(void **state) {
    return sqlite3_close(*state);
}

static void every_row_reads_back(void **state) {
    failure why = {0};
    series_reader reader;
    assert_true(series_reader_open(&reader, *state, 1, SERIES_SAMPLES, &why));
    assert_int_equal(reader.rows, ROWS);
    for (int64_t i = 0; i < ROWS; i++) {
        double row[WIDTH];
        make_row(i, row);
        assert_memory_equal(series_reader_row(&reader, 0, i, &why), row, sizeof row);
    }
    assert_null(series_reader_row(&reader, 0, ROWS, &why));
    series_reader_close(&reader);
}

static void check_bucket(const double *pair) {
    double low[WIDTH] = {0, INFINITY, INFINITY};
    double high[WIDTH] = {0, -INFINITY, -INFINITY};
    for (int64_t i = (int64_t)pair[0]; i <= (int64_t)pair[WIDTH]; i++) {
        double row[WIDTH];
        make_row(i, row);
        low[0] = row[1] < low[1] ? row[0] : low[0];
        high[0] = row[1] > high[1] ? row[0] : high[0];
        for (size_t c = 1; c < WIDTH; c++) {
            low[c] = fmin(low[c], row[c]);
            high[c] = fmax(high[c], row[c]);
        }
    }
    assert_near(pair[1], low[0] < high[0] ? low[1] : high[1], 0);
    assert_near(pair[WIDTH + 1], low[0] < high[0] ? high[1] : low[1], 0);
    if (low[2] == INFINITY) {
        assert_true(isnan(pair[2]) && isnan(pair[WIDTH + 2]));
    } else {
        assert_near(pair[2], low[2], 0);
        assert_near(pair[WIDTH + 2], high[2], 0);
    }
}

static void buckets_tile_any_range_and_hold_its_extremes_in_order(void **state) {
    failure why = {0};
    series_reader reader;
    assert_true(series_reader_open(&reader, *state, 1, SERIES_SAMPLES, &why));
    for (uint32_t trial = 0; trial < 100; trial++) {
        size_t points = 2 + scramble(trial) % (trial % 2 ? 20 : 2000);
        int64_t first = scramble(trial + 1000) % (ROWS - 3000);
        int64_t last = first + 2500 + scramble(trial + 2000) % (ROWS - 2500 - first);
        row_range range;
        row_table table;
        assert_true(series_reader_range(&reader, (double)first - 0.5, (double)last, &range, &why));
        assert_true(decimate_keeping_peaks(&reader, range, points, &table, &why));
        assert_int_equal(table.rows, points / 2 * 2);
        double next = (double)first;
        for (size_t row = 0; row < table.rows; row += 2) {
            const double *pair = table.values + row * WIDTH;
            assert_near(pair[0], next, 0);
            check_bucket(pair);
            next = pair[WIDTH] + 1;
        }
        assert_near(next, (double)last + 1, 0);
        free(table.values);
    }
    series_reader_close(&reader);
}

static void an_even_choice_has_whole_rows_and_both_ends(void **state) {
    failure why = {0};
    series_reader reader;
    assert_true(series_reader_open(&reader, *state, 1, SERIES_WEIGHTS, &why));
    for (uint32_t trial = 0; trial < 100; trial++) {
        size_t points = 2 + scramble(trial) % (trial % 2 ? 20 : 3000);
        row_range range = {trial * 7, ROWS - trial};
        double step = (double)(range.end - range.first - 1) / (double)(points - 1);
        row_table table;
        assert_true(decimate_evenly(&reader, range, points, &table, &why));
        assert_int_equal(table.rows, points);
        for (size_t i = 0; i < points; i++) {
            const double *got = table.values + i * WIDTH;
            double whole[WIDTH];
            make_row((int64_t)got[0], whole);
            assert_memory_equal(got, whole, sizeof whole);
            bool is_end = i == 0 || i == points - 1;
            assert_near(got[0], (double)range.first + step * (double)i, is_end ? 1e-6 : step + 1);
            assert_true(i == 0 || got[0] > got[-WIDTH]);
        }
        free(table.values);
    }
    series_reader_close(&reader);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_reads_back),
        cmocka_unit_test(buckets_tile_any_range_and_hold_its_extremes_in_order),
        cmocka_unit_test(an_even_choice_has_whole_rows_and_both_ends)};
    return cmocka_run_group_tests(tests, store_series, close_database);
}
