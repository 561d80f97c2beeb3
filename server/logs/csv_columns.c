#include "logs/csv_columns.h"

#include "logs/units.h"
#include "logs/utf8.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const TIME_NAMES[] = {"time",   "t",       "timestamp", "tout", "millis",
                                         "micros", "seconds", "second",    NULL};

typedef struct {
    csv_columns *columns;
    const csv_row *row;
    iadp_error *error;
    bool failed;
} search;

static size_t place_in(const char *choice) {
    size_t digits = choice != NULL && choice[0] == '@' ? strspn(choice + 1, "0123456789") : 0;
    size_t place = digits > 0 && choice[1 + digits] == '\0' ? strtoul(choice + 1, NULL, 10) : 0;
    return place >= 1 && place <= CSV_MAX_CELLS ? place - 1 : CSV_ABSENT;
}

static bool has_no_time(const csv_options *options) {
    return options->time != NULL && strcmp(options->time, "none") == 0;
}

bool csv_columns_need_no_header(const csv_options *options) {
    bool placed = options->n > 0 &&
                  (place_in(options->time) != CSV_ABSENT || has_no_time(options)) &&
                  (options->attempt == NULL || place_in(options->attempt) != CSV_ABSENT);
    for (size_t k = 0; k < options->n + options->m; k++) {
        placed = placed && place_in(options->signals[k]) != CSV_ABSENT;
    }
    return placed;
}

/* 0 if the cell is not that name; higher the more exactly it is. */
static int likeness(const char *cell, const char *name) {
    if (cell[0] == '\0' || !utf8_begins_alike(cell, name)) {
        return 0;
    }
    if (strcmp(cell, name) == 0) {
        return 4;
    }
    iadp_label label;
    units_split_heading(cell, &label);
    return strcmp(label.name, name) == 0 ? 3
           : utf8_is_alike(cell, name)   ? 2
                                         : utf8_is_alike(label.name, name);
}

static bool is_taken(const csv_columns *columns, size_t cell) {
    for (size_t role = 0; role < CSV_ROLES; role++) {
        if (columns->index[role] == cell) {
            return true;
        }
    }
    return false;
}

/* The cell most like `name`, and in `rival` one that is just as like it. */
static size_t best_cell(const search *self, const char *name, bool only_free, size_t *rival) {
    size_t best = *rival = CSV_ABSENT;
    int most = 0;
    for (size_t cell = 0; cell < self->row->filled; cell++) {
        int score = likeness(self->row->cells[cell], name);
        if (score == 0 || score < most || (only_free && is_taken(self->columns, cell))) {
            continue;
        }
        *rival = score == most ? cell : CSV_ABSENT;
        best = score == most ? best : cell;
        most = score;
    }
    return best;
}

/* Only the first failure is told, but the search goes on, to count what the row does have. */
static iadp_error *first_error(search *self, iadp_error *unused) {
    bool first = !self->failed;
    self->failed = true;
    return first ? self->error : unused;
}

static void fail_missing(search *self, const char *field, const char *what) {
    if (self->failed) {
        return;
    }
    char list[200] = "";
    for (size_t cell = 0, used = 0; cell < self->row->filled; cell++, used = strlen(list)) {
        char name[40];
        utf8_copy(name, sizeof name, self->row->cells[cell], strlen(self->row->cells[cell]));
        bool fits = used + sizeof name + 8 < sizeof list;
        snprintf(list + used, sizeof list - used, "%s%s", cell ? ", " : "", fits ? name : "...");
        if (!fits) {
            break;
        }
    }
    self->failed = true;
    iadp_fail_field(self->error, field, "%s. The header, in row %zu, has: %s.", what,
                    self->row->number, list);
}

/* Gives the role the cell that `choice` means. False if there is none. */
static bool assign(search *self, size_t role, const char *field, const char *choice, bool implied) {
    iadp_error unused;
    size_t rival = CSV_ABSENT;
    size_t cell = place_in(choice);
    if (cell == CSV_ABSENT) {
        cell = best_cell(self, choice, implied, &rival);
        self->columns->named += cell != CSV_ABSENT;
    }
    if (rival != CSV_ABSENT) {
        iadp_fail_field(first_error(self, &unused), field,
                        "is ambiguous: in row %zu, columns %zu and %zu are both called \"%s\". "
                        "Choose one by its place, as @%zu.",
                        self->row->number, cell + 1, rival + 1, choice, cell + 1);
    } else if (cell != CSV_ABSENT && is_taken(self->columns, cell)) {
        iadp_fail_field(first_error(self, &unused), field,
                        "chooses \"%s\", column %zu, which is chosen already.", choice, cell + 1);
    }
    self->columns->index[role] = cell;
    return cell != CSV_ABSENT;
}

static void require(search *self, size_t role, const char *field, const char *choice) {
    if (!assign(self, role, field, choice, false)) {
        iadp_error what;
        iadp_fail(&what, "needs a column \"%s\", and the file has none", choice);
        fail_missing(self, field, what.message);
    }
}

/* In samples.csv, the m inputs are followed by their commands, which begin at `first`. */
static bool has_commands_at(const csv_row *row, size_t first, size_t m) {
    for (size_t j = 0; j < m; j++) {
        const char *cell = csv_cell(row, first + j);
        if (strncasecmp(cell, "command.", 8) != 0 ||
            !utf8_is_alike(cell + 8, csv_cell(row, first - m + j))) {
            return false;
        }
    }
    return true;
}

static bool is_own_header(const csv_row *row, size_t *n, size_t *m) {
    for (*n = 1; *n <= IADP_MAX_STATES && utf8_is_alike(csv_cell(row, 0), "t"); ++*n) {
        for (*m = 1; *m <= IADP_MAX_INPUTS; ++*m) {
            if (has_commands_at(row, 1 + *n + *m, *m)) {
                return true;
            }
        }
    }
    return false;
}

static void find_signals(search *self, const csv_options *options) {
    csv_columns *columns = self->columns;
    size_t n = 0;
    size_t m = 0;
    columns->is_own = is_own_header(self->row, &n, &m);
    for (size_t k = 0; k < options->n + options->m; k++) {
        require(self, k, k < options->n ? "states" : "inputs", options->signals[k]);
    }
    if (options->n == 0 && columns->is_own) {
        columns->n = n;
        columns->m = m;
        for (size_t k = 0; k < n + m; k++) {
            columns->index[k] = 1 + k;
        }
    } else if (options->n == 0) {
        fail_missing(self, "states",
                     "and inputs are needed, to choose the columns: as in states=angle,rate&"
                     "inputs=torque. Or give a plant whose names they have");
    }
}

static void find_time(search *self, const csv_options *options) {
    if (options->time != NULL) {
        if (!has_no_time(options)) {
            require(self, CSV_TIME, "time", options->time);
        }
        return;
    }
    for (const char *const *name = TIME_NAMES; *name != NULL; name++) {
        if (assign(self, CSV_TIME, "time", self->columns->is_own ? "@1" : *name, true)) {
            return;
        }
    }
    fail_missing(self, "time",
                 "is needed, since no column is called time or t: name one, or give time=none and "
                 "the period in seconds");
}

bool csv_columns_find(csv_columns *columns, const csv_row *row, const csv_options *options,
                      iadp_error *error) {
    search self = {.columns = columns, .row = row, .error = error};
    *columns = (csv_columns){.n = options->n, .m = options->m};
    for (size_t role = 0; role < CSV_ROLES; role++) {
        columns->index[role] = CSV_ABSENT;
    }
    find_signals(&self, options);
    find_time(&self, options);
    if (options->attempt != NULL) {
        require(&self, CSV_ATTEMPT, "attempt", options->attempt);
    } else {
        assign(&self, CSV_ATTEMPT, "attempt", "attempt", true);
    }
    return !self.failed;
}

static bool is_name_used(const iadp_label *labels, size_t role) {
    for (size_t earlier = 0; earlier < role; earlier++) {
        if (strcmp(labels[earlier].name, labels[role].name) == 0) {
            return true;
        }
    }
    return false;
}

/* To whoever chose "omega_m" by that whole name, the m is no unit. */
static void drop_subscript(iadp_label *label, const char *heading) {
    size_t length = strlen(heading);
    if (length > 2 && heading[length - 2] == '_' && utf8_is_alike(heading, label->name)) {
        label->unit[0] = '\0';
    }
}

void csv_columns_label(const csv_columns *columns, const csv_row *header,
                       const csv_options *options, iadp_label labels[CSV_ROLES]) {
    memset(labels, 0, CSV_ROLES * sizeof *labels);
    for (size_t role = 0; role < CSV_ROLES; role++) {
        iadp_label *label = &labels[role];
        if (columns->index[role] == CSV_ABSENT) {
            continue;
        }
        const char *heading = header != NULL ? csv_cell(header, columns->index[role]) : "";
        const char *choice = role < options->n + options->m ? options->signals[role] : NULL;
        if (columns->is_own) {
            utf8_copy(label->name, sizeof label->name, heading, strlen(heading));
        } else {
            units_split_heading(heading, label);
        }
        if (choice != NULL && place_in(choice) == CSV_ABSENT) {
            utf8_copy(label->name, sizeof label->name, choice, strlen(choice));
            drop_subscript(label, heading);
        }
        if (label->name[0] == '\0' || is_name_used(labels, role)) {
            snprintf(label->name, sizeof label->name, "column %zu", columns->index[role] + 1);
        }
    }
    /* A column called "millis" says its unit too. */
    iadp_label *time = &labels[CSV_TIME];
    if (time->unit[0] == '\0' && !isnan(units_divisor(time->name, "s"))) {
        memcpy(time->unit, time->name, sizeof time->unit);
    }
}
