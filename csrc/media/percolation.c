// The conductivity of a filled insulator, above the loading at which the filler first forms a network.
#include "media/physics.h"

static void percolation(const Block *b) {
  enum { LOADING, THRESHOLD, EXPONENT, SCALE, MATRIX };
  EACH (i, b->count) {
    const double excess = fmax(input(b, LOADING)[i] - input(b, THRESHOLD)[i], 0);
    b->out[0][i] = input(b, MATRIX)[i] + input(b, SCALE)[i] * pow(excess, input(b, EXPONENT)[i]);
  }
}

const Model percolation_model = {
    .name = "percolation",
    .inputs =
        INPUTS({"loading", "", "the filler's share φ, such as \"3 %\"", {0, 1, false}},
               {"threshold", "", "the share φc at which conduction sets in", {0, 1, false}},
               {"exponent", "", "the exponent t, which is about 2 in a volume and 1.3 in a film", POSITIVE},
               {"scale", "S/m", "the conductivity σ0, for shares that are fractions and not percentages", POSITIVE},
               {"matrix", "S/m", "the conductivity without a network, which is added", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS({"conductivity", "S/m", "matrix + σ0·(φ − φc)^t"}),
    .kernel = percolation,
};
