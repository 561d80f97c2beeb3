#include "experience.h"

#include "numbers.h"
#include "random.h"

void iadp_plus_experience_clear(plus_experience *experience) {
    experience->count = 0;
    iadp_plus_experience_break(experience);
}

void iadp_plus_experience_break(plus_experience *experience) {
    experience->filled = 0;
}

static double distance(size_t n, const double *entry, const double *spread) {
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
        sum += spread[i] > 0 ? entry[i] * entry[i] / spread[i] : 0;
    }
    return sum;
}

/* A free place, or else the nearer to the setpoint of two taken at random. */
static double *make_room(plus_experience *experience, size_t n, const double *spread) {
    if (experience->count < PLUS_EXPERIENCE) {
        return experience->entries[experience->count++];
    }
    double *a = experience->entries[(size_t)(plus_uniform(&experience->random) * PLUS_EXPERIENCE)];
    double *b = experience->entries[(size_t)(plus_uniform(&experience->random) * PLUS_EXPERIENCE)];
    return distance(n, a, spread) < distance(n, b, spread) ? a : b;
}

void iadp_plus_experience_add(plus_experience *experience, const plus_shape *shape,
                              const double *entry, size_t length, const double *spread) {
    size_t width = plus_entry_width(shape);
    if (experience->filled == 0) {
        experience->length = length;
        experience->weight = 0;
        memset(experience->sum, 0, width * sizeof(double));
    }
    /* A window that tapers at both ends averages the noise out of dx/dt too. */
    experience->filled++;
    double weight = (double)(experience->filled * (experience->length + 1 - experience->filled));
    iadp_add_scaled(width, weight, entry, experience->sum);
    experience->weight += weight;
    if (experience->filled == experience->length) {
        double *kept = make_room(experience, shape->n, spread);
        for (size_t k = 0; k < width; k++) {
            kept[k] = experience->sum[k] / experience->weight;
        }
        experience->filled = 0;
    }
}
