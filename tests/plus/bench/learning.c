/* Prints the learning table of iadp-plus as Markdown, and fails if one of the targets is missed.
 *
 *   iadp-bench-learning [TEXT [FIRST_SEED]]    only the lines whose names contain TEXT */
#include "table.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    USUAL_SEEDS = 20,
    MOST_SEEDS = 100
};

static int compare(const void *a, const void *b) {
    double x = *(const double *)a;
    double y = *(const double *)b;
    return (x > y) - (x < y);
}

static bool print_line(const table_line *line, uint64_t first_seed) {
    int seeds = line->seeds > 0 ? line->seeds : USUAL_SEEDS;
    int needed = line->needed > 0 ? line->needed : seeds;
    double values[MOST_SEEDS];
    int met = 0;
    int fell = 0;
    for (int k = 0; k < seeds; k++) {
        outcome result = line->measure(line, first_seed + (uint64_t)k);
        values[k] = result.value;
        met += result.value <= line->target;
        fell += result.falls > 0;
    }
    qsort(values, (size_t)seeds, sizeof *values, compare);
    printf("| %s | %g in %d | %d of %d%s | %.4g | %.4g | %d |\n", line->name, line->target, needed,
           met, seeds, met < needed ? ", missed" : "",
           (values[(seeds - 1) / 2] + values[seeds / 2]) / 2, values[seeds - 1], fell);
    fflush(stdout);
    return met >= needed;
}

static bool print_table(const char *title, const table_line *lines, const char *text,
                        uint64_t first_seed) {
    bool met = true;
    printf("| %s | At most | Seeds that meet it | Median | Worst | Seeds with a fall |\n", title);
    puts("|---|---|---|---|---|---|");
    for (const table_line *line = lines; line->name != NULL; line++) {
        met &= strstr(line->name, text) == NULL || print_line(line, first_seed);
    }
    return met;
}

int main(int argc, char **argv) {
    const char *text = argc > 1 ? argv[1] : "";
    uint64_t first_seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    bool met = print_table("Target", TARGETS, text, first_seed);
    puts("");
    print_table("Further case (over LQR, unless stated)", FURTHER, text, first_seed);
    return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
