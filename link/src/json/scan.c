#include "json/scan.h"

#include "json/number.h"

#include <string.h>

iadp_scan iadp_scan_begin(const char *text, size_t length) {
    if (length == 0) {
        text = "";
    } else if (length >= 3 && memcmp(text, "\xEF\xBB\xBF", 3) == 0) {
        text += 3;
        length -= 3;
    }
    return (iadp_scan){.begin = text, .at = text, .end = text + length};
}

bool iadp_scan_fail(iadp_scan *scan, const char *problem) {
    if (scan->problem == NULL) {
        scan->problem = scan->at < scan->end ? problem : "the text ends too soon";
    }
    return false;
}

char iadp_scan_peek(iadp_scan *scan) {
    for (; scan->problem == NULL && scan->at < scan->end; scan->at++) {
        char next = *scan->at;
        if (next != ' ' && next != '\n' && next != '\t' && next != '\r') {
            return next;
        }
    }
    return 0;
}

bool iadp_scan_finish(iadp_scan *scan, iadp_error *error) {
    iadp_scan_peek(scan);
    if (scan->at < scan->end) {
        iadp_scan_fail(scan, "trailing text follows the value");
    }
    if (scan->problem == NULL) {
        return true;
    }
    size_t line = 1;
    size_t column = 1;
    for (const char *at = scan->begin; at < scan->at; at++) {
        line += *at == '\n';
        column = *at == '\n' ? 1 : column + ((*at & 0xC0) != 0x80);
    }
    return iadp_fail(error, "not valid JSON at line %zu, column %zu: %s", line, column,
                     scan->problem);
}

static bool take(iadp_scan *scan, char wanted) {
    bool found = iadp_scan_peek(scan) == wanted;
    scan->at += found;
    return found;
}

bool iadp_scan_enter(iadp_scan *scan, char bracket) {
    if (iadp_scan_peek(scan) != bracket) {
        return false;
    }
    if (scan->depth == IADP_JSON_MAX_DEPTH) {
        return iadp_scan_fail(scan, "the nesting is more than 32 levels deep");
    }
    scan->at++;
    scan->depth++;
    scan->just_entered = true;
    return true;
}

static bool next_item(iadp_scan *scan, char closing, const char *problem) {
    bool first = scan->just_entered;
    scan->just_entered = false;
    if (take(scan, closing)) {
        scan->depth--;
        return false;
    }
    return first || take(scan, ',') || iadp_scan_fail(scan, problem);
}

bool iadp_scan_element(iadp_scan *scan) {
    return next_item(scan, ']', "expected a comma or ]");
}

bool iadp_scan_member(iadp_scan *scan, iadp_span *key) {
    return next_item(scan, '}', "expected a comma or }") && iadp_scan_string(scan, key) &&
           (take(scan, ':') || iadp_scan_fail(scan, "expected a colon"));
}

bool iadp_scan_at_number(iadp_scan *scan) {
    char next = iadp_scan_peek(scan);
    return next == '-' || (next >= '0' && next <= '9');
}

static bool starts_with(const iadp_scan *scan, const char *word) {
    size_t length = strlen(word);
    return (size_t)(scan->end - scan->at) >= length && memcmp(scan->at, word, length) == 0;
}

static bool fail_value(iadp_scan *scan, const char *problem) {
    static const char *const words[] = {"NaN", "nan", "Infinity", "-Infinity", "inf", "-inf"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (starts_with(scan, words[i])) {
            problem = "NaN and Infinity are not JSON; numbers must be finite";
        }
    }
    return iadp_scan_fail(scan, problem);
}

bool iadp_scan_number(iadp_scan *scan, double *value) {
    const char *end = iadp_scan_peek(scan) ? iadp_read_number(scan->at, scan->end, value) : NULL;
    if (end == NULL) {
        return fail_value(scan, "a number is malformed");
    }
    scan->at = end;
    return true;
}

static void skip_word(iadp_scan *scan) {
    char next = iadp_scan_peek(scan);
    const char *word = next == 't' ? "true" : next == 'f' ? "false" : "null";
    if (next != 0 && starts_with(scan, word)) {
        scan->at += strlen(word);
    } else {
        fail_value(scan, "expected a value");
    }
}

void iadp_scan_skip(iadp_scan *scan) {
    iadp_span span;
    double number;
    if (iadp_scan_enter(scan, '[')) {
        while (iadp_scan_element(scan)) {
            iadp_scan_skip(scan);
        }
    } else if (iadp_scan_enter(scan, '{')) {
        while (iadp_scan_member(scan, &span)) {
            iadp_scan_skip(scan);
        }
    } else if (iadp_scan_peek(scan) == '"') {
        iadp_scan_string(scan, &span);
    } else if (iadp_scan_at_number(scan)) {
        iadp_scan_number(scan, &number);
    } else {
        skip_word(scan);
    }
}
