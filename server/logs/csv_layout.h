/* Works out a file's delimiter, header and units, and where its numbers begin. */
#ifndef SERVER_LOGS_CSV_LAYOUT_H
#define SERVER_LOGS_CSV_LAYOUT_H

#include "logs/csv_columns.h"

typedef struct {
    char delimiter;
    csv_columns columns;
    iadp_label labels[CSV_ROLES];
    size_t header_row; /* 0 if there is none */
    size_t first_row;  /* of numbers */
    size_t fewest_cells, most_cells;
    uint64_t header_hash, units_hash; /* a logger that restarts writes these rows again */
} csv_layout;

bool csv_layout_find(csv_layout *layout, csv_rows *rows, const csv_options *options,
                     iadp_error *error);

/* What a row among the numbers is. */
typedef enum {
    CSV_ROW_SAMPLE, /* or ought to be one */
    CSV_ROW_IDLE,   /* a comment, or the header again */
    CSV_ROW_REMARK, /* a line of plain text */
    CSV_ROW_OTHER_HEADER
} csv_row_kind;

csv_row_kind csv_layout_classify(const csv_layout *layout, const csv_row *row,
                                 const csv_options *options);

#endif
