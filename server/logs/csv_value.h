/* What a cell may hold: a number, or a time that says its own unit. */
#ifndef SERVER_LOGS_CSV_VALUE_H
#define SERVER_LOGS_CSV_VALUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    double value;          /* finite */
    char mark;             /* the decimal mark in it, or 0 */
    bool might_be_grouped; /* as in 1,234, where the mark could as well part thousands */
} csv_number;

/* `mark` is the decimal mark, '.' or ',', and then the other one may part thousands. With 0, either
 * is taken as a decimal mark. */
bool csv_read_number(const char *cell, char mark, csv_number *number);

typedef struct {
    uint64_t date;            /* a hash: only a change of date matters, so its order does not */
    double seconds, fraction; /* since midnight; apart, so that differences lose nothing */
} csv_stamp;

/* Such as 14:03:07.25, with or without a date before it and a zone after it; or 250 ms. */
bool csv_read_stamp(const char *cell, csv_stamp *stamp);

/* Whether the cell is one or the other, by any convention. */
bool csv_is_value(const char *cell);

/* Adds text to a hash, which starts from 0. */
uint64_t csv_hash(uint64_t hash, const char *text, size_t length);

#endif
