// From a place between 0 and 1 to a value between two bounds: the scales on which fits and designs search.
#include "runtime/model.h"

#define WARP 14.0 // a range from zero is searched in equal ratios over its top six decades, and evenly below

enum { SCALE, LOW, HIGH, PLACE };
enum { VALUE, SLOPE };
enum { EVEN, RATIOS, WARPED, ROOTS };

static void scale(const Block *b) {
  for (size_t i = 0; i < b->count; i++) {
    const double low = input(b, LOW)[i], high = input(b, HIGH)[i], place = input(b, PLACE)[i];
    double value = low * (1 - place) + high * place, slope = high - low;
    if (choice(b, SCALE) == RATIOS) {
      value = pow(low, 1 - place) * pow(high, place);
      slope = value * (log(high) - log(low));
    } else if (choice(b, SCALE) == WARPED) {
      value = high * (sinh(WARP * place) / sinh(WARP));
      slope = high * WARP * (cosh(WARP * place) / sinh(WARP));
    } else if (choice(b, SCALE) == ROOTS) {
      const double root = sqrt(low) * (1 - place) + sqrt(high) * place;
      value = root * root;
      slope = 2 * root * (sqrt(high) - sqrt(low));
    }
    b->out[VALUE][i] = place <= 0 ? low : place >= 1 ? high : lesser(greater(value, low), high);
    b->out[SLOPE][i] = slope;
  }
}

const Model scale_model = {
    .name = "scale",
    .inputs = INPUTS({"scale", "", "how the values are spaced", CHOICES("linear", "log", "warped", "root")},
                     {"low", "", "the value at 0; itself 0 on the warped scale", ANY_FINITE},
                     {"high", "", "the value at 1", ANY_FINITE}, {"place", "", "from 0 to 1", {0, 1, false}}),
    .outputs = OUTPUTS({"value", "", "the value at that place"},
                       {"slope", "", "the value's change per unit of place", .may_be_infinite = true}),
    .kernel = scale,
};
