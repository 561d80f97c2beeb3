#include "doubt.h"

#include "numbers.h"

/* A model is trusted with a small doubt soon, or with a fair one later; times are settling times.
 */
static const double SMALL = 0.05, SOON = 0.5, FAIR = 0.2, LATER = 2;
static const double SETTLED = 0.003, SHORTEST = 3;
/* Doubt that disturbances cause does not go away, so from about here more of it is accepted. */
static const double WEARY = 5.5;
/* A new model is taken unless its doubt is above both this and that many times the least. */
static const double HARMLESS = 0.02, MUCH_WORSE = 1.5;
static const double CLEAR_RESPONSE = 0.04, INPUT_MEMORY = 0.7;

void iadp_plus_doubt_raise(plus_doubt *doubt) {
    doubt->mean = 1;
    doubt->least = 1;
    doubt->input = doubt->responded ? doubt->input : 1;
    for (size_t k = 0; k < PLUS_DOUBTS; k++) {
        doubt->last[k] = 1;
    }
}

void iadp_plus_doubt_add(plus_doubt *doubt, double of_cost, double of_input, double maturity) {
    doubt->last[doubt->studies++ % PLUS_DOUBTS] = of_cost;
    doubt->mean = 0;
    for (size_t k = 0; k < PLUS_DOUBTS; k++) {
        doubt->mean += doubt->last[k];
    }
    doubt->mean /= PLUS_DOUBTS;
    doubt->input += (1 - INPUT_MEMORY) * (fmin(of_input, 1) - doubt->input);
    doubt->responded |= doubt->input < CLEAR_RESPONSE;
    if (doubt->responded && doubt->mean < FAIR && maturity > LATER) {
        doubt->least = fmin(doubt->least, doubt->mean);
    }
    doubt->trusted |=
        doubt->least < 1 || (doubt->responded && doubt->mean < SMALL && maturity > SOON);
}

bool iadp_plus_doubt_favours_last(const plus_doubt *doubt) {
    return doubt->mean <= fmax(MUCH_WORSE * doubt->least, HARMLESS);
}

bool iadp_plus_doubt_settled(const plus_doubt *doubt, double maturity) {
    double weariness = 1 + maturity * maturity / (WEARY * WEARY);
    return maturity >= SHORTEST && doubt->least < fmin(SETTLED * weariness * weariness, 1);
}

double iadp_plus_doubt_richness(const plus_doubt *doubt) {
    return iadp_clamp(log(1 / fmin(doubt->mean, doubt->least)) / log(1 / SETTLED), 0, 1);
}
