// The range of a prediction: what its description leaves open, and what its model leaves out.
#include "media/physics.h"

#define ANY_LEVEL                                                                                                      \
  { -DBL_MAX, INFINITY, false }
#define WIDEST_MARGIN 200.0 // dB, for a solver that cannot trust its result

// A margin takes no shield below 0 dB.
VECTORISED static void range_ends(const Block *b) {
  enum { SE, LOW, HIGH, MARGIN };
  EACH (i, b->count) {
    const double se = input(b, SE)[i], low = input(b, LOW)[i], high = input(b, HIGH)[i];
    const double margin = lesser(input(b, MARGIN)[i], WIDEST_MARGIN), least = lesser(se, lesser(low, high));
    b->out[0][i] = greater(least - margin, lesser(least, 0));
    b->out[1][i] = greater(se, greater(low, high)) + margin;
  }
}

const Model range_ends_model = {
    .name = "range_ends",
    .inputs = INPUTS({"se", "dB", "the prediction", ANY_LEVEL}, {"low", "dB", "se at the parts' worst", ANY_LEVEL},
                     {"high", "dB", "se at the parts' best", ANY_LEVEL},
                     {"margin", "dB", "a doubt to add on both sides", UP_TO_INFINITY, DEFAULT(0)}),
    .outputs = OUTPUTS({"se_low", "dB", "the low end of the range", .may_be_infinite = true},
                       {"se_high", "dB", "the high end of the range", .may_be_infinite = true}),
    .kernel = range_ends,
};
