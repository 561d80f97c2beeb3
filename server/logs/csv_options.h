/* What a user may say about a CSV file. All zeros leaves everything to be found from the file. */
#ifndef SERVER_LOGS_CSV_OPTIONS_H
#define SERVER_LOGS_CSV_OPTIONS_H

#include "iadp/plant.h"

enum {
    CSV_MAX_SIGNALS = IADP_MAX_STATES + IADP_MAX_INPUTS
};

enum {
    CSV_DELIMITER_AUTO,
    CSV_DELIMITER_TAB,
    CSV_DELIMITER_SEMICOLON,
    CSV_DELIMITER_COMMA,
    CSV_DELIMITER_BAR,
    CSV_DELIMITER_SPACE
};

enum {
    CSV_DECIMAL_AUTO,
    CSV_DECIMAL_POINT,
    CSV_DECIMAL_COMMA
};

enum {
    CSV_INPUT_BEFORE, /* a row's input was in force up to its time, as in a sample */
    CSV_INPUT_AFTER
};

enum {
    CSV_BAD_ROWS_REFUSE,
    CSV_BAD_ROWS_SKIP
};

/* A column is chosen by its name, or by its place as "@3". */
typedef struct {
    size_t n, m;                          /* both 0 for the server's own samples.csv */
    const char *signals[CSV_MAX_SIGNALS]; /* the states, then the inputs */
    const char *time;                     /* "none" if the rows are simply `period` apart */
    const char *attempt;                  /* a column whose change marks a new recording */
    const char *time_unit, *encoding;
    double period; /* s */
    int delimiter, decimal, input_timing, bad_rows;
    bool time_resets; /* a time that goes back marks a new recording */
} csv_options;

#endif
