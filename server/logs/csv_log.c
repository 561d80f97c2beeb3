#include "logs/csv_log.h"

#include "logs/csv_timeline.h"
#include "logs/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Steps that spread over more than this ratio are unlikely to be the times of the measurements. */
static const double MOST_SPREAD = 4;

typedef struct {
    csv_style style;
    csv_timeline line;
    double last_u[IADP_MAX_INPUTS];
    size_t cut_row, remarks, first_remark, skipped;
    iadp_error first_skipped;
} csv_pass;

struct csv_log {
    const csv_options *options;
    csv_facts facts;
    csv_layout layout;
    double per_second;
    csv_pass pass;
    csv_rows rows;
};

typedef enum {
    ROW_TAKEN,
    ROW_PASSED_OVER,
    ROW_REFUSED,
    ROW_NONE
} row_outcome;

void csv_log_rewind(csv_log *log) {
    const csv_options *options = log->options;
    log->pass = (csv_pass){.style = {.mark = "\0.,"[options->decimal]},
                           .line = {.per_second = log->per_second,
                                    .period = options->period,
                                    .may_reset = options->time_resets}};
    csv_rows_begin(&log->rows, log->layout.delimiter);
}

static row_outcome pass_over_cut_row(csv_log *log, size_t number) {
    log->pass.cut_row = number;
    return ROW_PASSED_OVER;
}

static row_outcome deal_with_bad_row(csv_log *log, iadp_error *error) {
    const csv_row *row = &log->rows.row;
    size_t number = row->number;
    if (row->is_unfinished) {
        return pass_over_cut_row(log, number);
    }
    if (log->options->bad_rows == CSV_BAD_ROWS_SKIP) {
        log->pass.first_skipped = log->pass.skipped++ == 0 ? *error : log->pass.first_skipped;
        log->pass.line.missed += log->pass.line.count > 0;
        return ROW_PASSED_OVER;
    }
    /* An editor may have ended a cut line. */
    if (row->filled < log->layout.fewest_cells && !csv_rows_next(&log->rows)) {
        return pass_over_cut_row(log, number);
    }
    iadp_fail(error, "%s To leave such rows out, give bad_rows=skip.", error->message);
    return ROW_REFUSED;
}

static row_outcome take_sample_row(csv_log *log, csv_record *record, iadp_error *error) {
    const csv_row *row = &log->rows.row;
    csv_pass *pass = &log->pass;
    if (row->is_unfinished && csv_record_may_be_cut(row, &log->layout, &pass->style)) {
        return pass_over_cut_row(log, row->number);
    }
    timeline_result result = csv_record_read(record, row, &log->layout, &pass->style, error)
                                 ? timeline_add(&pass->line, record, row->number, error)
                                 : TIMELINE_BAD_ROW;
    return result == TIMELINE_ADVANCED    ? ROW_TAKEN
           : result == TIMELINE_WENT_BACK ? ROW_REFUSED
                                          : deal_with_bad_row(log, error);
}

static row_outcome take_row(csv_log *log, csv_record *record, iadp_error *error) {
    const csv_row *row = &log->rows.row;
    if (row->number < log->layout.first_row) {
        return ROW_PASSED_OVER;
    }
    switch (csv_layout_classify(&log->layout, row, log->options)) {
    case CSV_ROW_SAMPLE:
        return take_sample_row(log, record, error);
    case CSV_ROW_OTHER_HEADER:
        iadp_fail(error,
                  "Row %zu is the header of another table, with its columns in other places. Send "
                  "one table at a time.",
                  row->number);
        return ROW_REFUSED;
    case CSV_ROW_REMARK:
        log->pass.first_remark = log->pass.remarks++ == 0 ? row->number : log->pass.first_remark;
        return ROW_PASSED_OVER;
    default:
        return ROW_PASSED_OVER;
    }
}

static row_outcome next_record(csv_log *log, csv_record *record, iadp_error *error) {
    row_outcome outcome = ROW_PASSED_OVER;
    while (outcome == ROW_PASSED_OVER) {
        outcome = csv_rows_next(&log->rows) ? take_row(log, record, error) : ROW_NONE;
    }
    return outcome;
}

bool csv_log_read(csv_log *log, iadp_sample *sample, bool *restarts) {
    csv_record record;
    iadp_error unused;
    if (next_record(log, &record, &unused) != ROW_TAKEN) {
        return false;
    }
    csv_pass *pass = &log->pass;
    const double *u = record.values + log->facts.n;
    size_t u_size = log->facts.m * sizeof *u;
    bool follows = pass->line.count > 1 && !pass->line.restarts;
    bool is_shifted = follows && log->options->input_timing == CSV_INPUT_AFTER;
    *sample = (iadp_sample){.t = pass->line.t};
    memcpy(sample->x, record.values, log->facts.n * sizeof(double));
    memcpy(sample->u, is_shifted ? pass->last_u : u, u_size);
    memcpy(pass->last_u, u, u_size);
    *restarts = pass->line.restarts;
    return true;
}

/* The file's own word on the unit is checked later: with stamps it is no matter. */
static bool settle_time_unit(csv_log *log, iadp_error *error) {
    const char *given = log->options->time_unit;
    if (log->layout.columns.index[CSV_TIME] == CSV_ABSENT) {
        return log->options->period > 0 ||
               iadp_fail_field(error, "period",
                               "is needed with time=none: the seconds from one "
                               "row to the next.");
    }
    log->per_second = units_divisor(given != NULL ? given : log->layout.labels[CSV_TIME].unit, "s");
    if (given != NULL && isnan(log->per_second)) {
        return iadp_fail_field(error, "time_unit", "must be s, ms, us, ns, min or h.");
    }
    log->facts.assumes_seconds = isnan(log->per_second) && !log->layout.columns.is_own;
    log->per_second = isnan(log->per_second) ? 1 : log->per_second;
    return true;
}

static bool check_time_unit(csv_log *log, iadp_error *error) {
    static const char remedy[] = "Give s, ms, us, ns, min or h.";
    const iadp_label *time = &log->layout.labels[CSV_TIME];
    log->facts.assumes_seconds &= !log->pass.line.has_stamps;
    if (log->facts.assumes_seconds && time->unit[0] != '\0') {
        return iadp_fail_field(error, "time_unit",
                               "is needed: above row %zu, the unit of \"%s\" is given as \"%s\", "
                               "which is unknown. %s%s",
                               log->layout.first_row, time->name, time->unit, remedy,
                               log->facts.hint);
    }
    return !log->facts.assumes_seconds || log->pass.line.has_fractions ||
           iadp_fail_field(error, "time_unit",
                           "is needed: from row %zu on, \"%s\" has only whole numbers, and no "
                           "unit. %s If it only counts the rows, give time=none and the period.",
                           log->layout.first_row, time->name, remedy);
}

static bool survey(csv_log *log, iadp_error *error) {
    csv_facts *facts = &log->facts;
    const csv_timeline *line = &log->pass.line;
    csv_record record;
    row_outcome outcome = ROW_NONE;
    csv_log_rewind(log);
    while ((outcome = next_record(log, &record, error)) == ROW_TAKEN) {
        facts->recordings += line->count == 1 || line->restarts;
        for (size_t j = 0; j < facts->m; j++) {
            double u = record.values[facts->n + j];
            facts->u_least[j] = line->count == 1 ? u : fmin(facts->u_least[j], u);
            facts->u_most[j] = line->count == 1 ? u : fmax(facts->u_most[j], u);
        }
    }
    facts->samples = line->count;
    facts->duration = line->t;
    /* Thousands read as decimals make the time go back, and then the mark is the true cause. */
    return csv_style_check(&log->pass.style, log->layout.delimiter, error) &&
           outcome != ROW_REFUSED;
}

static bool settle_period(csv_log *log, log_notes *notes, iadp_error *error) {
    timeline_steps steps = timeline_summarise(&log->pass.line);
    if (isnan(steps.usual)) {
        return iadp_fail(error, "The log is too short: no two usable rows follow one another. %s",
                         log->pass.first_skipped.message);
    }
    log->facts.period = log->options->period > 0 ? log->options->period : steps.usual;
    if (steps.longest > MOST_SPREAD * steps.shortest) {
        iadp_fail(notes_add(notes),
                  "The steps in time are very uneven, from %g to %g s. If these are the times at "
                  "which evenly spaced samples arrived, give time=none and the period.",
                  steps.shortest, steps.longest);
    }
    return true;
}

static void add_notes(const csv_log *log, log_notes *notes) {
    const csv_pass *pass = &log->pass;
    if (log->rows.text.guessed) {
        iadp_fail(notes_add(notes), "The file is not Unicode, and was read as Windows-1252. If "
                                    "names or units look wrong, give its encoding.");
    }
    if (pass->remarks > 0) {
        iadp_fail(notes_add(notes), "Rows of plain text were left out: %zu, from row %zu on.",
                  pass->remarks, pass->first_remark);
    }
    if (pass->skipped > 0) {
        iadp_fail(notes_add(notes), "Bad rows were left out: %zu. The first: %s", pass->skipped,
                  pass->first_skipped.message);
    }
    if (pass->cut_row > 0) {
        iadp_fail(notes_add(notes),
                  "Row %zu, the last, was left out, since it may have been cut short. If it is "
                  "whole, end it with a line break.",
                  pass->cut_row);
    }
}

static bool examine(csv_log *log, log_notes *notes, iadp_error *error) {
    if (!csv_layout_find(&log->layout, &log->rows, log->options, error)) {
        return false;
    }
    log->facts.hint = log->rows.text.guessed ? DECODER_GUESS_HINT : "";
    log->facts.n = log->layout.columns.n;
    log->facts.m = log->layout.columns.m;
    memcpy(log->facts.labels, log->layout.labels, sizeof log->facts.labels);
    if (!settle_time_unit(log, error) || !survey(log, error) || !settle_period(log, notes, error) ||
        !check_time_unit(log, error)) {
        return false;
    }
    add_notes(log, notes);
    csv_log_rewind(log);
    return true;
}

csv_log *csv_log_open(const char *bytes, size_t size, const csv_options *options, log_notes *notes,
                      iadp_error *error) {
    csv_log *log = calloc(1, sizeof *log);
    if (log == NULL) {
        iadp_fail(error, "There is no memory to read the file with.");
        return NULL;
    }
    log->options = options;
    if (!decoder_open(&log->rows.text, bytes, size, options->encoding, error) ||
        !examine(log, notes, error)) {
        csv_log_close(log);
        return NULL;
    }
    return log;
}

void csv_log_close(csv_log *log) {
    if (log != NULL) {
        decoder_close(&log->rows.text);
        free(log);
    }
}

const csv_facts *csv_log_facts(const csv_log *log) {
    return &log->facts;
}
