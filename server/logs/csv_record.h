/* Reads the chosen cells of one row, and keeps the evidence of how the file writes its numbers. */
#ifndef SERVER_LOGS_CSV_RECORD_H
#define SERVER_LOGS_CSV_RECORD_H

#include "logs/csv_layout.h"
#include "logs/csv_value.h"

typedef struct {
    double values[CSV_MAX_SIGNALS];
    bool is_stamp; /* the time is a stamp, and not a bare number */
    csv_stamp stamp;
    double time;
    uint64_t attempt; /* a hash of its cell */
} csv_record;

typedef struct {
    size_t row; /* the first that has the mark, or 0 */
    char text[32];
    bool is_certain; /* it stood where it cannot part thousands */
} csv_mark_use;

typedef struct {
    char mark; /* the decimal mark that the user gave, or 0 */
    csv_mark_use point, comma;
    size_t places; /* characters after the mark in the last chosen column; 0 if they vary */
    bool has_places;
} csv_style;

/* Fails, naming the row, if it is no whole sample. */
bool csv_record_read(csv_record *record, const csv_row *row, const csv_layout *layout,
                     csv_style *style, iadp_error *error);

/* Whether a row with no line break after it may have lost the end of a chosen number. */
bool csv_record_may_be_cut(const csv_row *row, const csv_layout *layout, const csv_style *style);

/* Fails if the numbers so far leave a doubt about the decimal mark. */
bool csv_style_check(const csv_style *style, char delimiter, iadp_error *error);

#endif
