/* What each fuzz target defines, and how it states a property. */
#ifndef IADP_TESTS_FUZZ_H
#define IADP_TESTS_FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define require(property) ((property) ? (void)0 : broken(#property, __FILE__, __LINE__))

static inline _Noreturn void broken(const char *property, const char *file, int line) {
    fprintf(stderr, "%s:%d: this does not hold: %s\n", file, line, property);
    abort();
}

#endif
