#include "replay/comparison.h"

#include <math.h>
#include <string.h>

static uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

void comparison_add(comparison *tally, const past_sample *sample, const double *replayed,
                    size_t m) {
    bool differs = false;
    for (size_t j = 0; j < m; j++) {
        double again = replayed != NULL ? replayed[j] : NAN;
        if (replayed != NULL && bits_of(again) == bits_of(sample->command[j])) {
            continue;
        }
        if (tally->differing == 0 && !differs) {
            tally->first.sample = (int64_t)sample->reading.seq;
            tally->first.t = sample->reading.sample.t;
            tally->first.input = j;
            tally->first.stored = sample->command[j];
            tally->first.replayed = again;
        }
        differs = true;
        tally->largest = fmax(tally->largest, fabs(again - sample->command[j]));
    }
    tally->compared++;
    tally->differing += differs;
}

static cJSON *first_json(const comparison *tally, const char *input) {
    if (tally->differing == 0) {
        return cJSON_CreateNull();
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "sample", (double)tally->first.sample);
    cJSON_AddNumberToObject(json, "t", tally->first.t);
    cJSON_AddStringToObject(json, "input", input);
    cJSON_AddNumberToObject(json, "stored", tally->first.stored);
    cJSON_AddNumberToObject(json, "replayed", tally->first.replayed);
    cJSON_AddNumberToObject(json, "difference", tally->first.replayed - tally->first.stored);
    return json;
}

static void summarise(const comparison *tally, const char *input, iadp_error *summary) {
    long long compared = tally->compared;
    if (tally->differing == 0) {
        iadp_fail(summary, "All %lld commands are the same, bit for bit.", compared);
        return;
    }
    iadp_error how;
    if (isnan(tally->first.replayed)) {
        iadp_fail(&how, "the replay had already ended");
    } else {
        iadp_fail(&how, "\"%s\" is off by %g", input, tally->first.replayed - tally->first.stored);
    }
    iadp_fail(summary, "%lld of %lld commands differ, first at sample %lld (t = %g s), where %s.",
              (long long)tally->differing, compared, (long long)tally->first.sample, tally->first.t,
              how.message);
}

cJSON *comparison_json(const comparison *tally, const iadp_description *description, int64_t run,
                       const char *recorded_by) {
    const char *input = description->inputs[tally->first.input].name;
    iadp_error summary;
    summarise(tally, input, &summary);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "run", (double)run);
    cJSON_AddBoolToObject(json, "identical", tally->differing == 0);
    cJSON_AddStringToObject(json, "summary", summary.message);
    cJSON_AddNumberToObject(json, "samples", (double)tally->compared);
    cJSON_AddNumberToObject(json, "differing", (double)tally->differing);
    cJSON_AddNumberToObject(json, "largest_difference", tally->largest);
    cJSON_AddItemToObject(json, "first_difference", first_json(tally, input));
    cJSON_AddStringToObject(json, "recorded_by", recorded_by);
    cJSON_AddStringToObject(json, "replayed_by", IADP_VERSION);
    return json;
}
