// Decisions that the Lua layer makes point by point.
#include "runtime/model.h"

static void select_values(const Block *b) {
  enum { FLAG, FLAGGED, OTHERWISE };
  enum { REAL, COMPLEX };
  EACH (i, b->count) {
    const cplx value = cx_select(input(b, FLAG)[i] > 0, at(b->in[FLAGGED], i), at(b->in[OTHERWISE], i));
    b->out[REAL][i] = value.re;
    put_output(b, COMPLEX, i, value);
  }
}

const Model select_model = {
    .name = "select",
    .inputs = INPUTS({"flag", "", "positive or not", ANY_FINITE},
                     {"flagged", "", "the value where the flag is positive", ANY_FINITE, .is_complex = true},
                     {"otherwise", "", "the value elsewhere", ANY_FINITE, .is_complex = true}),
    .outputs = OUTPUTS({"real", "", "the value's real part", .may_be_infinite = true},
                       {"complex", "", "the value", .is_complex = true, .may_be_infinite = true}),
    .kernel = select_values,
};

// A limit that no kernel knows is counted as theirs are. The caller gives the text.
static void tally(const Block *b) {
  EACH (i, b->count) b->outside[0][i] = greater(input(b, 1)[i], 0);
}

const Model tally_model = {
    .name = "tally",
    .inputs = INPUTS({"frequency", "Hz", "frequency of the wave", NON_NEGATIVE, DEFAULT(0)},
                     {"excess", "", "positive past the limit", ANY_FINITE}),
    .limits = LIMITS({""}),
    .kernel = tally,
};
