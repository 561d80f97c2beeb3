/* Runs a fuzz target on seeded mutations of the files in a folder: the same inputs every time. */
#include "../link/dice.h"
#include "fuzz.h"

#include <glob.h>

enum {
    CAPACITY = 4096,
    ROUNDS = 20000
};

typedef struct {
    size_t size;
    uint8_t bytes[CAPACITY];
} input;

static void insert(input *data, size_t at, const uint8_t *bytes, size_t count) {
    uint8_t copy[CAPACITY];
    if (data->size + count <= CAPACITY) {
        memcpy(copy, bytes, count);
        memmove(data->bytes + at + count, data->bytes + at, data->size - at);
        memcpy(data->bytes + at, copy, count);
        data->size += count;
    }
}

static void mutate(input *data, uint64_t *dice) {
    static const char *const pieces[] = {"\"", "\\",   "[",    "]",     "{",       "}",
                                         ",",  ":",    "-",    ".",     "0",       "9",
                                         "e",  "null", "e999", "\\u00", "\\ud83d", "\xC3"};
    size_t at = roll(dice) % (data->size + 1);
    size_t span = roll(dice) % (data->size - at + 1) % 32;
    const char *piece = pieces[roll(dice) % (sizeof pieces / sizeof *pieces)];
    uint64_t kind = roll(dice) % 9;
    if (kind < 2 && at < data->size) {
        data->bytes[at] ^= (uint8_t)(1U << roll(dice) % 8);
    } else if (kind < 4) {
        memmove(data->bytes + at, data->bytes + at + span, data->size - at - span);
        data->size -= span;
    } else if (kind < 6) {
        insert(data, roll(dice) % (data->size + 1), data->bytes + at, span);
    } else if (kind < 8) {
        insert(data, at, (const uint8_t *)piece, strlen(piece));
    } else {
        data->size = at;
    }
}

/* On the heap at its exact size, so that the sanitizer sees any read past the end. */
static void run(const input *data) {
    uint8_t *exact = malloc(data->size + (data->size == 0));
    require(exact != NULL);
    memcpy(exact, data->bytes, data->size);
    LLVMFuzzerTestOneInput(exact, data->size);
    free(exact);
}

int main(int argc, char **argv) {
    require(argc == 2);
    char pattern[4096];
    snprintf(pattern, sizeof pattern, "%s/*", argv[1]);
    glob_t seeds;
    require(glob(pattern, 0, NULL, &seeds) == 0);
    uint64_t dice = 1;
    for (size_t i = 0; i < seeds.gl_pathc; i++) {
        static input seed;
        static input data;
        FILE *file = fopen(seeds.gl_pathv[i], "rb");
        require(file != NULL);
        seed.size = fread(seed.bytes, 1, CAPACITY, file);
        fclose(file);
        run(&seed);
        for (size_t round = 0; round < ROUNDS / seeds.gl_pathc; round++) {
            data = seed;
            for (uint64_t changes = 1 + roll(&dice) % 3; changes > 0; changes--) {
                mutate(&data, &dice);
            }
            run(&data);
        }
    }
    globfree(&seeds);
    return 0;
}
