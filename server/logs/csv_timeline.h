/* Turns the rows' own times into seconds from the first row, which always advance. */
#ifndef SERVER_LOGS_CSV_TIMELINE_H
#define SERVER_LOGS_CSV_TIMELINE_H

#include "logs/csv_record.h"

enum {
    TIMELINE_KEPT_STEPS = 1024
};

/* Set the first three, and leave the rest zero. */
typedef struct {
    double per_second; /* units of the time column; 0 if there is none */
    double period;     /* s; for rows without a time */
    bool may_reset;

    size_t count;  /* of rows so far */
    double t;      /* of the last */
    bool restarts; /* the last began a new recording */
    bool has_fractions, has_stamps;
    size_t missed; /* the reader counts here the bad rows, which took their period too */
    /* The rest is private. */
    csv_record last, origin;
    double base, step, days, largest;
    double steps[TIMELINE_KEPT_STEPS]; /* an even selection */
    size_t kept, thinning;
} csv_timeline;

typedef enum {
    TIMELINE_ADVANCED,
    TIMELINE_BAD_ROW,
    TIMELINE_WENT_BACK
} timeline_result;

/* Only a row that advances changes the timeline. */
timeline_result timeline_add(csv_timeline *line, const csv_record *record, size_t row,
                             iadp_error *error);

typedef struct {
    double usual;             /* the median; NAN if there are no steps */
    double shortest, longest; /* but for a tenth on each side */
} timeline_steps;

timeline_steps timeline_summarise(csv_timeline *line);

#endif
