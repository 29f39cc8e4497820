// The range of a prediction: what its description leaves open, and what its model leaves out.
#include "media/physics.h"

#define ANY_LEVEL                                                                                                      \
  { -DBL_MAX, INFINITY, false }
#define WIDEST_MARGIN 200.0 // dB, for a solver that cannot trust its result

// A margin takes no shield below 0 dB.
VECTORISED static void range_ends(const Block *b) {
  enum { SE, LOW, HIGH, MARGIN, LOSS };
  EACH (i, b->count) {
    const double se = input(b, SE)[i], low = input(b, LOW)[i], high = input(b, HIGH)[i];
    const double margin = lesser(input(b, MARGIN)[i], WIDEST_MARGIN), least = lesser(se, lesser(low, high));
    b->out[0][i] = greater(least - margin - input(b, LOSS)[i], lesser(least, 0));
    b->out[1][i] = greater(se, greater(low, high)) + margin;
  }
}

const Model range_ends_model = {
    .name = "range_ends",
    .inputs = INPUTS({"se", "dB", "the prediction", ANY_LEVEL}, {"low", "dB", "se at the parts' worst", ANY_LEVEL},
                     {"high", "dB", "se at the parts' best", ANY_LEVEL},
                     {"margin", "dB", "a doubt to add on both sides", UP_TO_INFINITY, DEFAULT(0)},
                     {"loss", "dB", "a doubt to take off the low end alone", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS({"se_low", "dB", "the low end of the range", .may_be_infinite = true},
                       {"se_high", "dB", "the high end of the range", .may_be_infinite = true}),
    .kernel = range_ends,
};

VECTORISED static void level_change(const Block *b) {
  EACH (i, b->count) {
    const double first = greater(cx_norm(at(b->in[0], i)), DBL_MIN),
                 second = greater(cx_norm(at(b->in[1], i)), DBL_MIN);
    b->out[0][i] = fabs(power_db(first) - power_db(second));
  }
}

const Model level_change_model = {
    .name = "level_change",
    .inputs = INPUTS({"first", "", "one amplitude", ANY_FINITE, .is_complex = true},
                     {"second", "", "another amplitude", ANY_FINITE, .is_complex = true}),
    .outputs = OUTPUTS({"change", "dB", "how far apart their levels are", .may_be_infinite = true}),
    .kernel = level_change,
};
