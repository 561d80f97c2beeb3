/* Numbers as text, whatever the locale. */
#ifndef IADP_LINK_NUMBER_H
#define IADP_LINK_NUMBER_H

#include "iadp/json.h"

#include <stdint.h>

/* Writes the digits without a terminator, and returns their count (at most 20). */
size_t iadp_format_count(uint64_t value, char *text);

/* Reads the JSON number at `text`, correctly rounded. Returns where it ends, or NULL. */
const char *iadp_read_number(const char *text, const char *end, double *value);

/* For messages: iadp_show(x).text lasts until the end of the full expression. */
typedef struct {
    char text[IADP_NUMBER_CAPACITY];
} iadp_shown;

iadp_shown iadp_show(double value);

#endif
