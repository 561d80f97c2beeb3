#include "logs/csv_layout.h"

#include "logs/csv_value.h"
#include "logs/units.h"

#include <math.h>
#include <string.h>

enum {
    MAX_PREAMBLE_ROWS = 1000,
    MAX_PREAMBLE_BYTES = 128 << 10,
    MEASURED_ROWS = 8
};

/* In the order of CSV_DELIMITER_*, which is that of trying: a decimal comma or a title's spaces
 * may stand in a file that has one of the earlier ones. */
static const char DELIMITERS[] = "?\t;,| ";

/* The failure that came nearest to a header, which is the one to tell. */
typedef struct {
    size_t score;
    iadp_error *error;
} nearest_miss;

static void note_miss(nearest_miss *miss, size_t score, const iadp_error *error) {
    if (score > miss->score) {
        miss->score = score;
        *miss->error = *error;
    }
}

/* The count of cells up to the last that holds a value. */
static size_t width_of_values(const csv_row *row) {
    size_t width = row->filled;
    while (width > 0 && !csv_is_value(row->cells[width - 1])) {
        width--;
    }
    return width;
}

/* Under a header, one value makes a row of numbers, so that a damaged first row is reported. But a
 * row of units may have a 1 for none. */
static bool holds_numbers(const csv_columns *columns, const csv_row *row, bool has_header) {
    bool any = false;
    bool all = true;
    for (size_t role = 0; role < CSV_ROLES; role++) {
        if (columns->index[role] != CSV_ABSENT) {
            const char *cell = csv_cell(row, columns->index[role]);
            bool is_value = csv_is_value(cell);
            any = any || (is_value && strcmp(cell, "1") != 0);
            all = all && is_value;
        }
    }
    return !row->is_comment && (all || (any && has_header));
}

static bool try_header(csv_layout *layout, const csv_row *row, const csv_options *options,
                       nearest_miss *miss) {
    csv_columns columns;
    iadp_error error;
    if (csv_columns_find(&columns, row, options, &error)) {
        layout->columns = columns;
        layout->header_row = row->number;
        return true;
    }
    bool is_text = row->filled > 1 && width_of_values(row) == 0;
    /* Any title is a row of words between blanks. */
    size_t for_shape = !is_text ? 0 : layout->delimiter == ' ' ? 1 : 2;
    note_miss(miss, row->filled > 1 ? 3 * columns.named + for_shape : 0, &error);
    return false;
}

/* The header is the last row before the numbers that has every chosen name. */
static bool try_delimiter(csv_layout *layout, csv_rows *rows, const csv_options *options,
                          nearest_miss *miss) {
    const csv_row *row = &rows->row;
    bool placed = csv_columns_need_no_header(options);
    /* A comment cannot take a plain header's place; but between blanks that may be a mere title. */
    bool is_plain = false;
    csv_rows_begin(rows, layout->delimiter);
    while (rows->consumed < MAX_PREAMBLE_BYTES && csv_rows_next(rows) &&
           row->number <= MAX_PREAMBLE_ROWS) {
        bool has_header = layout->header_row > 0;
        if ((placed || has_header) && holds_numbers(&layout->columns, row, has_header)) {
            layout->first_row = row->number;
            layout->most_cells = row->count;
            return true;
        }
        if (!placed && !(is_plain && row->is_comment) && try_header(layout, row, options, miss)) {
            is_plain = !row->is_comment && layout->delimiter != ' ';
        }
    }
    if (layout->header_row > 0) {
        iadp_error error;
        iadp_fail(&error,
                  "No rows of numbers follow the header in row %zu, parted as its names are.",
                  layout->header_row);
        note_miss(miss, SIZE_MAX, &error);
    }
    return false;
}

static uint64_t hash_of(const csv_row *row) {
    uint64_t hash = 0;
    for (size_t cell = 0; cell < row->filled; cell++) {
        hash = csv_hash(hash, row->cells[cell], strlen(row->cells[cell]));
    }
    return hash;
}

/* Of several rows under the header, the units are the one with a unit of time, or else the first.
 */
static void read_units(csv_layout *layout, const csv_row *row) {
    char unit[IADP_NAME_CAPACITY];
    units_read_cell(csv_cell(row, layout->columns.index[CSV_TIME]), unit);
    bool has_time_unit = !isnan(units_divisor(unit, "s"));
    bool is_remark = row->is_comment || row->count < 2 || layout->units_hash != 0 ||
                     (layout->delimiter == ' ' && row->count != layout->most_cells);
    if (is_remark && !has_time_unit) {
        return;
    }
    layout->units_hash = hash_of(row);
    for (size_t role = 0; role < CSV_ROLES; role++) {
        units_read_cell(csv_cell(row, layout->columns.index[role]), unit);
        if (unit[0] != '\0') {
            memcpy(layout->labels[role].unit, unit, sizeof unit);
        }
    }
}

/* Where columns are chosen by place, the header is the first row of text as wide as the numbers. */
static void read_preamble(csv_layout *layout, csv_rows *rows, const csv_options *options) {
    const csv_row *row = &rows->row;
    csv_columns_label(&layout->columns, NULL, options, layout->labels);
    csv_rows_begin(rows, layout->delimiter);
    while (csv_rows_next(rows) && row->number < layout->first_row) {
        if (layout->header_row == 0 && row->count == layout->most_cells &&
            width_of_values(row) == 0) {
            layout->header_row = row->number;
        }
        if (row->number == layout->header_row) {
            csv_columns_label(&layout->columns, row, options, layout->labels);
            layout->header_hash = hash_of(row);
            layout->most_cells = row->count;
        } else if (layout->header_hash != 0) {
            read_units(layout, row);
        }
    }
}

/* A row that has lost a cell would put its numbers in the wrong columns. Only columns of notes at
 * the end may be left off; and none between blanks, where an empty cell cannot be seen. */
static void measure_rows(csv_layout *layout, csv_rows *rows) {
    size_t measured = 0;
    do {
        size_t width = rows->row.is_comment ? 0 : width_of_values(&rows->row);
        layout->fewest_cells = width > layout->fewest_cells ? width : layout->fewest_cells;
    } while (++measured < MEASURED_ROWS && csv_rows_next(rows));
    if (layout->delimiter == ' ' || layout->fewest_cells > layout->most_cells) {
        layout->fewest_cells = layout->most_cells;
    }
}

static bool check_has_lines(csv_rows *rows, iadp_error *error) {
    csv_rows_begin(rows, '\t');
    if (!csv_rows_next(rows)) {
        return iadp_fail(error, "The file is empty.");
    }
    bool is_one_line = rows->row.number == 1 && (rows->row.is_unfinished || rows->row.is_too_long);
    return !is_one_line ||
           iadp_fail(error, "The file is one line, with no rows under it. With curl, send it by "
                            "--data-binary @FILE, since -d takes the line breaks out.");
}

bool csv_layout_find(csv_layout *layout, csv_rows *rows, const csv_options *options,
                     iadp_error *error) {
    static const csv_row no_row = {0};
    csv_columns placed = {0};
    if (!check_has_lines(rows, error) || (csv_columns_need_no_header(options) &&
                                          !csv_columns_find(&placed, &no_row, options, error))) {
        return false;
    }
    nearest_miss miss = {.error = error};
    iadp_fail(error, placed.n > 0 ? "No row has a number in every chosen column."
                                  : "No row names the columns. Where there is no header, choose "
                                    "them by place, as in time=@1&states=@2,@3&inputs=@4.");
    for (int choice = CSV_DELIMITER_TAB; choice <= CSV_DELIMITER_SPACE; choice++) {
        *layout = (csv_layout){.delimiter = DELIMITERS[choice], .columns = placed};
        if ((options->delimiter == CSV_DELIMITER_AUTO || options->delimiter == choice) &&
            try_delimiter(layout, rows, options, &miss)) {
            read_preamble(layout, rows, options);
            measure_rows(layout, rows);
            return true;
        }
    }
    if (rows->text.guessed) {
        iadp_error told = *error;
        iadp_fail(error, "%s" DECODER_GUESS_HINT, told.message);
        memcpy(error->field, told.field, sizeof told.field);
    }
    return false;
}

static bool is_another_header(const csv_layout *layout, const csv_row *row,
                              const csv_options *options) {
    csv_columns columns;
    iadp_error unused;
    return row->filled > 1 && csv_columns_find(&columns, row, options, &unused) &&
           memcmp(columns.index, layout->columns.index, sizeof columns.index) != 0;
}

csv_row_kind csv_layout_classify(const csv_layout *layout, const csv_row *row,
                                 const csv_options *options) {
    if (width_of_values(row) > 0) {
        return row->is_comment ? CSV_ROW_IDLE : CSV_ROW_SAMPLE;
    }
    uint64_t hash = hash_of(row);
    if (hash == layout->header_hash || hash == layout->units_hash) {
        return CSV_ROW_IDLE;
    }
    bool is_short = layout->delimiter == ' ' ? row->count != layout->most_cells : row->filled == 1;
    if (row->count >= layout->fewest_cells && is_another_header(layout, row, options)) {
        return CSV_ROW_OTHER_HEADER;
    }
    return row->is_comment ? CSV_ROW_IDLE : is_short ? CSV_ROW_REMARK : CSV_ROW_SAMPLE;
}
