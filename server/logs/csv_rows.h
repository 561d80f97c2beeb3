/* Splits text into rows and cells. It knows nothing of what they mean. */
#ifndef SERVER_LOGS_CSV_ROWS_H
#define SERVER_LOGS_CSV_ROWS_H

#include "logs/decoder.h"

enum {
    CSV_MAX_CELLS = 1024
};

typedef struct {
    size_t number;                    /* of the line that it begins on, from 1 */
    size_t count;                     /* of its cells */
    size_t filled;                    /* the same, without the empty ones at its end */
    const char *cells[CSV_MAX_CELLS]; /* without quotes, and without blanks around them */
    bool is_comment;                  /* it began with #, % or //, which is left out */
    bool is_too_long;                 /* in bytes or in cells, and so is incomplete */
    bool is_unfinished;               /* the file ends without a line break after it */
    bool ends_in_quote;
} csv_row;

typedef struct {
    decoder text;
    csv_row row;
    size_t consumed; /* bytes */
    /* The rest is private. */
    char delimiter;
    size_t line;
    char store[DECODER_LOOKAHEAD + CSV_MAX_CELLS + 1];
} csv_rows;

/* Goes to the top of the opened `text`. A space as the delimiter stands for any run of blanks. */
void csv_rows_begin(csv_rows *self, char delimiter);

/* Fills `row` with the next one that is not blank. False at the end of the file. */
bool csv_rows_next(csv_rows *self);

/* A cell, or "" where the row is too short for it. */
static inline const char *csv_cell(const csv_row *row, size_t index) {
    return index < row->count ? row->cells[index] : "";
}

#endif
