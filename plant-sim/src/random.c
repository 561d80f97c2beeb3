#include "random.h"

#include <math.h>

static uint64_t next(sim_random *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

sim_random sim_random_seeded(uint64_t seed, sim_stream stream) {
    /* Hashing twice also keeps these streams apart from a controller's on the same seed. */
    sim_random random = {.state = seed};
    random.state = next(&random) + stream;
    random.state = next(&random);
    return random;
}

double sim_random_uniform(sim_random *random) {
    return (double)(next(random) >> 11) * 0x1p-53;
}

/* Marsaglia's polar method, which gives two at a time. */
double sim_random_normal(sim_random *random) {
    if (random->has_spare) {
        random->has_spare = false;
        return random->spare;
    }
    double a, b, square;
    do {
        a = 2 * sim_random_uniform(random) - 1;
        b = 2 * sim_random_uniform(random) - 1;
        square = a * a + b * b;
    } while (square >= 1 || square == 0);
    const double scale = sqrt(-2 * log(square) / square);
    random->spare = b * scale;
    random->has_spare = true;
    return a * scale;
}
