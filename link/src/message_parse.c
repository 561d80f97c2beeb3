#include "message.h"

#include <math.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t length;
} word;

#define WORD(text) \
    { text, sizeof(text) - 1 }

/* The index of the span among `words`, or `count`. */
static size_t find_word(iadp_span span, const word *words, size_t count) {
    char decoded[16];
    if (span.escaped) {
        if (!iadp_span_decode(&span, decoded, sizeof decoded)) {
            return count;
        }
        span.text = decoded;
        span.length = strlen(decoded);
    }
    size_t i = 0;
    while (i < count && (words[i].length != span.length || words[i].text[0] != span.text[0] ||
                         memcmp(words[i].text, span.text, span.length) != 0)) {
        i++;
    }
    return i;
}

/* Each reader takes one value of any type, so that a mistyped member spoils only itself. */
static double read_number(iadp_scan *scan) {
    double value = NAN;
    if (iadp_scan_at_number(scan)) {
        iadp_scan_number(scan, &value);
    } else {
        iadp_scan_skip(scan);
    }
    return value;
}

static iadp_span read_string(iadp_scan *scan) {
    iadp_span span = {.text = ""};
    if (iadp_scan_peek(scan) != '"') {
        iadp_scan_skip(scan);
    } else if (!iadp_scan_string(scan, &span)) {
        span = (iadp_span){.text = ""};
    }
    return span;
}

/* Reads plain digits exactly, since a seed has more bits than a double. */
static bool read_count(iadp_scan *scan, uint64_t *count) {
    iadp_scan_peek(scan);
    const char *at = scan->at;
    double value = read_number(scan);
    if (!(value >= 0 && value <= 0x1p64) || value != floor(value)) {
        return false;
    }
    if (value < 0x1p53) {
        *count = (uint64_t)value;
        return true;
    }
    for (*count = 0; at < scan->at; at++) {
        if (*at < '0' || *at > '9' || __builtin_mul_overflow(*count, 10, count) ||
            __builtin_add_overflow(*count, *at - '0', count)) {
            return false;
        }
    }
    return true;
}

static iadp_list read_list(iadp_scan *scan, double *values, size_t capacity) {
    iadp_list list = {.present = iadp_scan_peek(scan) != 'n'};
    if (!iadp_scan_enter(scan, '[')) {
        iadp_scan_skip(scan);
        return list;
    }
    for (list.usable = true; iadp_scan_element(scan); list.count++) {
        double value = read_number(scan);
        list.usable &= isfinite(value) != 0;
        if (list.count < capacity) {
            values[list.count] = value;
        }
    }
    return list;
}

#define READ_LIST(scan, array) read_list(scan, array, sizeof(array) / sizeof(double))

static iadp_message_type read_type(iadp_scan *scan) {
    static const word types[] = {WORD("sample"),      WORD("command"), WORD("describe"),
                                 WORD("description"), WORD("start"),   WORD("stop"),
                                 WORD("stopped"),     WORD("fault")};
    size_t index = find_word(read_string(scan), types, IADP_MESSAGE_FAULT);
    return index < IADP_MESSAGE_FAULT ? (iadp_message_type)(index + 1) : IADP_MESSAGE_OTHER;
}

static void read_run(iadp_scan *scan, iadp_message *message) {
    message->has_run = iadp_scan_peek(scan) != 'n';
    iadp_span span = read_string(scan);
    if (span.unrepresentable || !iadp_span_decode(&span, message->run, sizeof message->run)) {
        message->run[0] = '\0';
    }
}

static void read_terms(iadp_scan *scan, iadp_message *message) {
    static const word keys[] = {WORD("f"), WORD("g"), WORD("k")};
    iadp_model_terms *terms = &message->reading.sample.terms;
    if (!iadp_scan_enter(scan, '{')) {
        iadp_scan_skip(scan);
        return;
    }
    for (iadp_span key; iadp_scan_member(scan, &key);) {
        size_t index = find_word(key, keys, 3);
        if (index == 0) {
            message->f = READ_LIST(scan, terms->f);
        } else if (index == 1) {
            message->g = READ_LIST(scan, terms->g);
        } else if (index == 2) {
            message->k = READ_LIST(scan, terms->k);
        } else {
            iadp_scan_skip(scan);
        }
    }
}

enum {
    TYPE,
    RUN,
    SEQ,
    T,
    X,
    U,
    DX,
    TRUTH,
    LATE,
    ROUND_TRIP,
    TERMS,
    SEED,
    TEXT,
    KEY_COUNT
};

static void read_member(iadp_scan *scan, size_t key, iadp_message *message) {
    iadp_reading *reading = &message->reading;
    switch (key) {
    case TYPE:
        message->type = read_type(scan);
        break;
    case RUN:
        read_run(scan, message);
        break;
    case SEQ:
        message->has_seq = read_count(scan, &reading->seq);
        break;
    case T:
        reading->sample.t = read_number(scan);
        break;
    case X:
        message->x = READ_LIST(scan, reading->sample.x);
        break;
    case U:
        message->u = READ_LIST(scan, reading->sample.u);
        break;
    case DX:
        message->dx = READ_LIST(scan, reading->sample.dx);
        break;
    case TRUTH:
        message->truth = READ_LIST(scan, reading->truth);
        break;
    case LATE:
        reading->late = read_count(scan, &reading->late) ? reading->late : 0;
        break;
    case ROUND_TRIP:
        reading->round_trip = read_number(scan);
        break;
    case TERMS:
        read_terms(scan, message);
        break;
    case SEED:
        message->has_seed = read_count(scan, &message->seed);
        break;
    case TEXT:
        message->text = read_string(scan);
        break;
    default:
        iadp_scan_skip(scan);
    }
}

bool iadp_message_parse(const char *text, size_t length, iadp_message *message, iadp_error *error) {
    static const word keys[KEY_COUNT] = {
        WORD("type"),  WORD("run"),  WORD("seq"),    WORD("t"),    WORD("x"),
        WORD("u"),     WORD("dx"),   WORD("truth"),  WORD("late"), WORD("round_trip"),
        WORD("terms"), WORD("seed"), WORD("message")};
    *message = (iadp_message){.text.text = "", .reading = {.sample.t = NAN, .round_trip = NAN}};
    iadp_scan scan = iadp_scan_begin(text, length);
    if (!iadp_scan_enter(&scan, '{')) {
        iadp_scan_skip(&scan);
        return iadp_scan_finish(&scan, error);
    }
    unsigned seen = 0;
    for (iadp_span name; iadp_scan_member(&scan, &name);) {
        size_t key = find_word(name, keys, KEY_COUNT);
        if (key < KEY_COUNT && (seen >> key & 1)) {
            iadp_scan_fail(&scan, "a key is repeated");
        }
        seen |= 1U << key;
        read_member(&scan, key, message);
    }
    return iadp_scan_finish(&scan, error);
}

static bool fits(const iadp_list *list, size_t count) {
    return list->usable && list->count == count;
}

bool iadp_list_check(const iadp_list *list, size_t count, const char *owner, const char *name,
                     iadp_error *error) {
    if (fits(list, count)) {
        return true;
    }
    if (list->usable) {
        return iadp_fail(error, "the %s's %s has length %zu, but the description calls for %zu",
                         owner, name, list->count, count);
    }
    return iadp_fail(error, "the %s's %s %s; it must be a list of %zu finite number%s", owner, name,
                     !list->present    ? "is missing"
                     : list->count > 0 ? "has an entry that is not a finite number"
                                       : "is not a list",
                     count, count == 1 ? "" : "s");
}

bool iadp_message_check_sample(iadp_message *message, size_t n, size_t m, iadp_error *error) {
    iadp_reading *reading = &message->reading;
    if (!message->has_seq) {
        return iadp_fail(error, "the sample's seq is missing or not a whole number from 0");
    }
    if (!isfinite(reading->sample.t)) {
        return iadp_fail(error, "the sample's t is missing or not a finite number");
    }
    reading->sample.has_dx = message->dx.present;
    reading->has_truth = message->truth.present;
    /* Our own additions are ignored where they do not fit: the names may mean something else. */
    reading->sample.has_terms =
        fits(&message->f, n) && fits(&message->g, n * m) && fits(&message->k, n);
    if (!isfinite(reading->round_trip) || reading->round_trip < 0) {
        reading->round_trip = NAN;
    }
    return iadp_list_check(&message->x, n, "sample", "x", error) &&
           iadp_list_check(&message->u, m, "sample", "u", error) &&
           (!message->dx.present || iadp_list_check(&message->dx, n, "sample", "dx", error)) &&
           (!reading->has_truth || iadp_list_check(&message->truth, n, "sample", "truth", error));
}
