/* A file's bytes as UTF-8, a window at a time, so that no second copy of the file is made. */
#ifndef SERVER_LOGS_DECODER_H
#define SERVER_LOGS_DECODER_H

#include "iadp/error.h"

#include <iconv.h>
#include <stddef.h>

enum {
    DECODER_LOOKAHEAD = 64 << 10
};

/* For the end of a message that may be due to a wrong guess. */
#define DECODER_GUESS_HINT " The file was read as Windows-1252; if it is not, give its encoding."

typedef struct {
    bool guessed; /* it is not Unicode and no encoding was given, so Windows-1252 is assumed */
    /* The rest is private. */
    const char *bytes;
    size_t size, used;
    size_t unit; /* bytes in a code unit */
    bool converts;
    iconv_t converter;
    size_t at, end;
    char window[2 * DECODER_LOOKAHEAD];
} decoder;

/* `encoding` is a name that iconv knows, or NULL; a byte-order mark overrules it. The bytes must
 * outlive the decoder. Close it whether or not this succeeds. */
bool decoder_open(decoder *self, const char *bytes, size_t size, const char *encoding,
                  iadp_error *error);
void decoder_close(decoder *self);
void decoder_rewind(decoder *self);

/* The text that comes next: DECODER_LOOKAHEAD bytes, or fewer at the end of the file. */
const char *decoder_peek(decoder *self, size_t *length);
void decoder_skip(decoder *self, size_t length);

#endif
