#include "logs/csv_timeline.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static const double DAY = 86400;

/* A later date counts as the next day, whichever it is: any long gap is as good as another. */
static double days_at(const csv_timeline *line, const csv_record *record) {
    const csv_stamp *now = &record->stamp;
    const csv_stamp *last = &line->last.stamp;
    bool is_new_day =
        now->date != last->date || (now->date == 0 && now->seconds < last->seconds - DAY / 2);
    return line->days + (record->is_stamp && is_new_day);
}

static double time_of(const csv_timeline *line, const csv_record *record) {
    const csv_record *origin = &line->origin;
    if (line->per_second == 0) {
        return (double)(line->count + line->missed) * line->period;
    }
    if (record->is_stamp) {
        double whole = days_at(line, record) * DAY + record->stamp.seconds - origin->stamp.seconds;
        return line->base + whole + (record->stamp.fraction - origin->stamp.fraction);
    }
    return line->base + (record->time - origin->time) / line->per_second;
}

static void keep_step(csv_timeline *line) {
    if (line->kept == TIMELINE_KEPT_STEPS) {
        line->kept /= 2;
        line->thinning++;
        for (size_t i = 0; i < line->kept; i++) {
            line->steps[i] = line->steps[2 * i];
        }
    }
    if (line->count % ((size_t)1 << line->thinning) == 0) {
        line->steps[line->kept++] = line->step;
    }
}

static void accept(csv_timeline *line, const csv_record *record, double t, bool restarts) {
    if (line->count > 0 && !restarts) {
        line->step = t - line->t;
        keep_step(line);
    }
    line->has_stamps = record->is_stamp;
    line->has_fractions |= record->time != floor(record->time);
    double own = line->per_second > 0 ? fabs(record->time) / line->per_second : 0;
    line->largest = fmax(line->largest, fmax(own, t));
    line->last = *record;
    line->t = t;
    line->restarts = restarts;
    line->count++;
}

static void begin_recording(csv_timeline *line, const csv_record *record) {
    line->base = line->count == 0 ? 0 : nextafter(line->t + line->step, INFINITY);
    line->origin = *record;
    line->days = 0;
    accept(line, record, line->base, line->count > 0);
}

timeline_result timeline_add(csv_timeline *line, const csv_record *record, size_t row,
                             iadp_error *error) {
    if (line->count == 0) {
        begin_recording(line, record);
        return TIMELINE_ADVANCED;
    }
    double t = time_of(line, record);
    bool is_new_attempt = record->attempt != line->last.attempt;
    if (record->is_stamp != line->last.is_stamp || !(fabs(t) < 1e12)) {
        iadp_fail(error, "Row %zu has a time quite unlike those above it.", row);
        return TIMELINE_BAD_ROW;
    }
    if (t > line->t) {
        line->days = days_at(line, record);
        accept(line, record, t, is_new_attempt);
    } else if (is_new_attempt || (t < line->t && line->may_reset)) {
        begin_recording(line, record);
    } else if (t == line->t) {
        iadp_fail(error,
                  "Row %zu has the same time as the row before. If the times are too coarse and "
                  "the rows are evenly spaced, give time=none and the period in seconds.",
                  row);
        return TIMELINE_BAD_ROW;
    } else {
        iadp_fail(error,
                  "Row %zu goes back in time, by %g s. Sort the rows by time; or, if a new "
                  "recording begins there, give time_resets=true.",
                  row, line->t - t);
        return TIMELINE_WENT_BACK;
    }
    return TIMELINE_ADVANCED;
}

static int compare_numbers(const void *a, const void *b) {
    double left = *(const double *)a;
    double right = *(const double *)b;
    return (left > right) - (left < right);
}

/* The number of fewest decimals within `slack` of `value`. */
static double roundest(double value, double slack) {
    double scale = 1;
    for (int places = 0; places < 16; places++) {
        double rounded = round(value * scale) / scale;
        if (rounded > 0 && fabs(rounded - value) <= slack) {
            return rounded;
        }
        scale *= 10;
    }
    return value;
}

timeline_steps timeline_summarise(csv_timeline *line) {
    size_t count = line->kept;
    if (count == 0) {
        return (timeline_steps){NAN, NAN, NAN};
    }
    qsort(line->steps, count, sizeof line->steps[0], compare_numbers);
    /* A step is a difference of two rounded times, and so no more exact than they are. */
    return (timeline_steps){roundest(line->steps[count / 2], 2 * DBL_EPSILON * line->largest),
                            line->steps[count / 10], line->steps[count - 1 - count / 10]};
}
