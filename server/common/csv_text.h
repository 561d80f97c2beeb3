/* Writing users' text into CSV. */
#ifndef SERVER_COMMON_CSV_TEXT_H
#define SERVER_COMMON_CSV_TEXT_H

#include "common/text.h"

/* Adds one field, quoted where it has to be. Text that a spreadsheet would run as a formula gets an
 * apostrophe in front. */
void csv_add_text(text_buffer *text, const char *field);

#endif
