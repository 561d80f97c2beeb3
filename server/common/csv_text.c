#include "common/csv_text.h"

#include <string.h>

void csv_add_text(text_buffer *text, const char *field) {
    char first = field[strspn(field, " ")];
    bool formula = first != '\0' && strchr("=+-@\t\r\n", first) != NULL;
    /* Semicolons and tabs too, because some spreadsheets split at them. */
    bool quoted = strpbrk(field, "\",;\t\r\n") != NULL;
    text_append(text, "\"", quoted);
    text_append(text, "'", formula);
    for (const char *c = field; *c != '\0'; c++) {
        text_append(text, "\"", *c == '"');
        text_append(text, c, 1);
    }
    text_append(text, "\"", quoted);
}
