/* Files that the build compiles into the program. */
#ifndef SERVER_COMMON_EMBEDDED_H
#define SERVER_COMMON_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *name; /* NULL ends a table */
    const char *data; /* followed by a NUL */
    size_t size;
} embedded_file;

extern const embedded_file embedded_migrations[]; /* in order */
extern const embedded_file embedded_schemas[];
extern const embedded_file embedded_dashboard[];

const embedded_file *embedded_find(const embedded_file *table, const char *name);

#endif
