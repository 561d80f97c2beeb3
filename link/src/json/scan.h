/* A strict cursor over JSON text, which builds no tree. The first problem sticks: after it, every
 * call fails, so a caller need only look at `problem` once, at the end. */
#ifndef IADP_LINK_SCAN_H
#define IADP_LINK_SCAN_H

#include "iadp/json.h"

typedef struct {
    const char *begin, *at, *end;
    const char *problem; /* or NULL */
    int depth;
    bool just_entered;
} iadp_scan;

/* What stands between a string's quotes, with its escapes. */
typedef struct {
    const char *text;
    size_t length;
    bool escaped;
    bool unrepresentable; /* it holds \u0000 or half a surrogate pair */
} iadp_span;

iadp_scan iadp_scan_begin(const char *text, size_t length);

/* Checks that nothing is left, and puts any problem and its place into `error`. */
bool iadp_scan_finish(iadp_scan *scan, iadp_error *error);
bool iadp_scan_fail(iadp_scan *scan, const char *problem);

/* The first character of the next value, or 0. */
char iadp_scan_peek(iadp_scan *scan);
bool iadp_scan_at_number(iadp_scan *scan);

/* Enters the array or object that is next, if `bracket` opens it. Then each call of the other two
 * moves to a value, which the caller must read or skip, until they return false at the end. */
bool iadp_scan_enter(iadp_scan *scan, char bracket);
bool iadp_scan_element(iadp_scan *scan);
bool iadp_scan_member(iadp_scan *scan, iadp_span *key);

bool iadp_scan_string(iadp_scan *scan, iadp_span *span);
bool iadp_scan_number(iadp_scan *scan, double *value);
void iadp_scan_skip(iadp_scan *scan);

/* Decodes as many whole characters as fit, with U+FFFD for the unrepresentable ones. The result is
 * never longer than the span. Returns whether all fitted. */
bool iadp_span_decode(const iadp_span *span, char *text, size_t capacity);

/* The length of the valid UTF-8 sequence at `at`, or 0. */
size_t iadp_utf8_length(const char *at, const char *end);

#endif
