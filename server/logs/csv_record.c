#include "logs/csv_record.h"

#include "logs/utf8.h"

#include <string.h>

static bool check_width(const csv_row *row, const csv_layout *layout, iadp_error *error) {
    if (row->is_too_long) {
        return iadp_fail(error, "Row %zu is too long: a row may have %d cells and %d KiB.",
                         row->number, CSV_MAX_CELLS, DECODER_LOOKAHEAD >> 10);
    }
    bool is_wide = row->filled > layout->most_cells;
    if (!is_wide && row->count >= layout->fewest_cells) {
        return true;
    }
    return iadp_fail(error, "Row %zu has %zu cells, where the %s has %zu.%s", row->number,
                     is_wide ? row->filled : row->count,
                     layout->header_row > 0 ? "header" : "first row", layout->most_cells,
                     row->number != layout->first_row ? ""
                     : is_wide && layout->delimiter == ','
                         ? " If its numbers have decimal commas, save the file with semicolons."
                         : " If the header does not fit the numbers, choose the columns by place, "
                           "as in time=@1&states=@2,@3&inputs=@4.");
}

static bool fail_cell(const csv_row *row, const char *cell, const char *name, iadp_error *error) {
    char text[48];
    csv_number number;
    utf8_copy(text, sizeof text, cell, strlen(cell));
    if (cell[0] == '\0') {
        return iadp_fail(error, "Row %zu has no value for \"%s\".", row->number, name);
    }
    bool with_point = csv_read_number(cell, '.', &number);
    if (with_point || csv_read_number(cell, ',', &number)) {
        return iadp_fail(error, "Row %zu has \"%s\" for \"%s\", which is a number with decimal=%s.",
                         row->number, text, name, with_point ? "point" : "comma");
    }
    return iadp_fail(error, "Row %zu has \"%s\" for \"%s\", which is not a finite number.",
                     row->number, text, name);
}

static void note_mark(csv_style *style, const csv_number *number, const char *cell, size_t row) {
    csv_mark_use *use = number->mark == '.' ? &style->point : &style->comma;
    if (number->mark == 0) {
        return;
    }
    if (use->row == 0) {
        use->row = row;
        utf8_copy(use->text, sizeof use->text, cell, strlen(cell));
    }
    use->is_certain |= !number->might_be_grouped;
}

static bool read_number(const csv_row *row, const csv_layout *layout, size_t role, csv_style *style,
                        double *value, iadp_error *error) {
    const char *cell = csv_cell(row, layout->columns.index[role]);
    csv_number number;
    if (!csv_read_number(cell, style->mark, &number)) {
        return fail_cell(row, cell, layout->labels[role].name, error);
    }
    note_mark(style, &number, cell, row->number);
    *value = number.value;
    return true;
}

static size_t last_chosen(const csv_columns *columns) {
    size_t last = 0;
    for (size_t role = 0; role < CSV_ROLES; role++) {
        size_t index = columns->index[role];
        last = index != CSV_ABSENT && index > last ? index : last;
    }
    return last;
}

static size_t places_in(const char *cell) {
    const char *mark = strpbrk(cell, ".,");
    return mark != NULL ? strlen(mark + 1) : 0;
}

bool csv_record_read(csv_record *record, const csv_row *row, const csv_layout *layout,
                     csv_style *style, iadp_error *error) {
    const csv_columns *columns = &layout->columns;
    csv_style seen = *style; /* a row that fails is no evidence */
    const char *attempt = csv_cell(row, columns->index[CSV_ATTEMPT]);
    csv_number count;
    *record = (csv_record){0};
    record->attempt = csv_read_number(attempt, 0, &count)
                          ? csv_hash(0, (const char *)&count.value, sizeof count.value)
                          : csv_hash(0, attempt, strlen(attempt));
    record->is_stamp = csv_read_stamp(csv_cell(row, columns->index[CSV_TIME]), &record->stamp);
    bool ok = check_width(row, layout, error) &&
              (columns->index[CSV_TIME] == CSV_ABSENT || record->is_stamp ||
               read_number(row, layout, CSV_TIME, &seen, &record->time, error));
    for (size_t k = 0; ok && k < columns->n + columns->m; k++) {
        ok = read_number(row, layout, k, &seen, &record->values[k], error);
    }
    if (ok) {
        size_t places = places_in(csv_cell(row, last_chosen(columns)));
        seen.places = !seen.has_places || places == seen.places ? places : 0;
        seen.has_places = true;
        *style = seen;
    }
    return ok;
}

/* A number is known to be whole only if it has as many places as every one above it. */
bool csv_record_may_be_cut(const csv_row *row, const csv_layout *layout, const csv_style *style) {
    size_t last = last_chosen(&layout->columns);
    if (last + 1 < row->count || row->ends_in_quote) {
        return false;
    }
    return style->places == 0 || places_in(csv_cell(row, last)) != style->places;
}

bool csv_style_check(const csv_style *style, char delimiter, iadp_error *error) {
    static const char remedy[] = "Give decimal=point or decimal=comma; the other mark is then "
                                 "taken to part thousands.";
    const csv_mark_use *point = &style->point;
    const csv_mark_use *comma = &style->comma;
    if (style->mark != 0) {
        return true;
    }
    if (point->row > 0 && comma->row > 0) {
        return iadp_fail(error, "Row %zu has %s, but row %zu has %s. %s", point->row, point->text,
                         comma->row, comma->text, remedy);
    }
    const csv_mark_use *use = comma->row > 0 ? comma : point;
    if (use->row == 0 || use->is_certain || (use == point && delimiter == ',')) {
        return true;
    }
    return iadp_fail(error,
                     "Row %zu has %s, and no number shows whether that mark is a decimal one or "
                     "parts thousands. %s",
                     use->row, use->text, remedy);
}
