/* A log is refused with a readable message, or gives finite samples whose time advances, as many as
 * were promised and the same on each pass. */
#include "fuzz.h"
#include "logs/csv_log.h"
#include "logs/utf8.h"

#include <math.h>

static double check_pass(csv_log *log) {
    const csv_facts *facts = csv_log_facts(log);
    iadp_sample sample;
    bool restarts = false;
    size_t count = 0;
    size_t recordings = 1;
    double last = -1;
    double sum = 0;
    for (csv_log_rewind(log); csv_log_read(log, &sample, &restarts); count++) {
        require(isfinite(sample.t) && sample.t > last);
        for (size_t k = 0; k < facts->n + facts->m; k++) {
            double value = k < facts->n ? sample.x[k] : sample.u[k - facts->n];
            require(isfinite(value));
            sum += atan(value);
        }
        last = sample.t;
        recordings += restarts;
    }
    require(count == facts->samples && recordings == facts->recordings && last == facts->duration);
    return sum;
}

static void check(const uint8_t *data, size_t size, const csv_options *options) {
    static log_notes notes;
    iadp_error error = {0};
    notes.count = 0;
    csv_log *log = csv_log_open((const char *)data, size, options, &notes, &error);
    if (log == NULL) {
        require(error.message[0] != '\0' && utf8_is_valid(error.message));
        return;
    }
    const csv_facts *facts = csv_log_facts(log);
    require(facts->samples >= 2 && facts->period > 0 && facts->n > 0 && facts->m > 0);
    for (size_t k = 0; k < facts->n + facts->m; k++) {
        require(facts->labels[k].name[0] != '\0' && utf8_is_valid(facts->labels[k].name) &&
                utf8_is_valid(facts->labels[k].unit));
    }
    for (size_t i = 0; i < notes.count; i++) {
        require(utf8_is_valid(notes.texts[i].message));
    }
    double first = check_pass(log);
    require(check_pass(log) == first);
    csv_log_close(log);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const csv_options requests[] = {{0},
                                           {.n = 2, .m = 1, .signals = {"angle", "rate", "torque"}},
                                           {.n = 1,
                                            .m = 1,
                                            .signals = {"@2", "@3"},
                                            .time = "@1",
                                            .time_unit = "ms",
                                            .time_resets = true,
                                            .input_timing = CSV_INPUT_AFTER,
                                            .bad_rows = CSV_BAD_ROWS_SKIP},
                                           {.n = 1,
                                            .m = 1,
                                            .signals = {"angle", "@4"},
                                            .time = "none",
                                            .period = 0.5,
                                            .encoding = "shift_jis",
                                            .decimal = CSV_DECIMAL_COMMA}};
    /* By its size, so that a seed is a plain file. */
    check(data, size, &requests[size % (sizeof requests / sizeof requests[0])]);
    return 0;
}
