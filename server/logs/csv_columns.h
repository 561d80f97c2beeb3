/* Finds the chosen columns among the cells of a row that may be the header. */
#ifndef SERVER_LOGS_CSV_COLUMNS_H
#define SERVER_LOGS_CSV_COLUMNS_H

#include "iadp/protocol.h"
#include "logs/csv_options.h"
#include "logs/csv_rows.h"

#define CSV_ABSENT SIZE_MAX

/* After the signals. */
enum {
    CSV_TIME = CSV_MAX_SIGNALS,
    CSV_ATTEMPT,
    CSV_ROLES
};

typedef struct {
    size_t n, m;
    size_t index[CSV_ROLES]; /* of each role's cell, or CSV_ABSENT */
    size_t named;            /* how many were found by their names */
    bool is_own;             /* the header is that of the server's samples.csv */
} csv_columns;

/* Fails if one is missing or could be either of two. `named` is filled even then. */
bool csv_columns_find(csv_columns *columns, const csv_row *row, const csv_options *options,
                      iadp_error *error);

/* Whether the options choose every column by its place, so that no header is needed. */
bool csv_columns_need_no_header(const csv_options *options);

/* Gives each role's name and unit. `header` is NULL where there is none. */
void csv_columns_label(const csv_columns *columns, const csv_row *header,
                       const csv_options *options, iadp_label labels[CSV_ROLES]);

#endif
