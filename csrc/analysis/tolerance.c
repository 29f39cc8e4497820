// A tolerance's value at a given rank, about centres that differ from point to point.
#include "analysis/sampling.h"
#include "runtime/model.h"

static void tolerance(const Block *b) {
  enum { FAMILY, SHARE, CENTRE, SPREAD, LOW, HIGH };
  for (size_t i = 0; i < b->count; i++) {
    const Distribution distribution = {(Family)choice(b, FAMILY), input(b, CENTRE)[i], input(b, SPREAD)[i],
                                       input(b, LOW)[i], input(b, HIGH)[i]};
    b->out[0][i] = value_at_share(distribution, input(b, SHARE)[i]);
  }
}

const Model tolerance_model = {
    .name = "tolerance",
    .inputs = INPUTS({"family", "", "the kind of distribution", CHOICES("normal", "lognormal", "uniform")},
                     {"share", "", "the share of the distribution that lies under the value", {0, 1, true}},
                     {"centre", "", "the mean, or a lognormal's median", ANY_FINITE},
                     {"spread", "", "the standard deviation, or that of a lognormal's logarithm", NON_NEGATIVE},
                     {"low", "", "where it is cut off below", ANY_FINITE},
                     {"high", "", "where it is cut off above", ANY_FINITE}),
    .outputs = OUTPUTS({"value", "", "the quantile"}),
    .kernel = tolerance,
};
