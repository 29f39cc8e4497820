// Plain jersey as a network of resistors: each loop is two legs and two heads, with a contact at the end of each leg.
#include "textile/jersey.h"
#include "runtime/model.h"

enum { WALE_PITCH, COURSE_PITCH, LOOP_LENGTH, DIAMETER, YARN_RESISTANCE, CONTACT_RESISTANCE, SHEET_RESISTANCE };
enum { ALONG_WALES, ALONG_COURSES, CONTACT, OPENING };
enum { SHORT_LOOP, BELOW_YARN, LONG_LOOP };

static void jersey(const Block *b) {
  for (size_t i = 0; i < b->count; i++) {
    const double aspect = input(b, WALE_PITCH)[i] / input(b, COURSE_PITCH)[i], per_metre = input(b, YARN_RESISTANCE)[i];
    const double leg = jersey_leg(input(b, COURSE_PITCH)[i], input(b, DIAMETER)[i]);
    const double head = input(b, LOOP_LENGTH)[i] / 2 - leg, measured = input(b, SHEET_RESISTANCE)[i];
    const double implied = 2 * measured / aspect - per_metre * leg;
    const double contact = measured > 0 ? greater(implied, 0) : input(b, CONTACT_RESISTANCE)[i];
    const double both = 1 / (1 / (per_metre * leg) + 1 / contact); // along a course, they are in parallel
    b->out[ALONG_WALES][i] = (per_metre * leg + contact) / 2 * aspect;
    b->out[ALONG_COURSES][i] = 2 * (per_metre * head + both) / aspect;
    b->out[CONTACT][i] = contact;
    b->out[OPENING][i] = greater(input(b, WALE_PITCH)[i] / 2, input(b, COURSE_PITCH)[i]);
    b->outside[SHORT_LOOP][i] = head <= 0;
    const double stitch = input(b, WALE_PITCH)[i] + input(b, COURSE_PITCH)[i];
    b->outside[LONG_LOOP][i] = input(b, LOOP_LENGTH)[i] > 5 * stitch; // jersey has about 2.5
    b->outside[BELOW_YARN][i] = measured > 0 && implied < -1e-12 * per_metre * leg;
  }
}

const Model jersey_model = {
    .name = "jersey",
    .inputs =
        INPUTS({"wale_pitch", "m", "distance from one column of loops to the next", POSITIVE},
               {"course_pitch", "m", "distance from one row of loops to the next", POSITIVE},
               {"loop_length", "m", "length of the yarn in one loop", POSITIVE},
               {"diameter", "m", "diameter of the yarn", POSITIVE},
               {"yarn_resistance", "ohm/m", "resistance per length of yarn", UP_TO_INFINITY},
               {"contact_resistance", "ohm", "where two loops interlock", UP_TO_INFINITY, DEFAULT(0)},
               {"sheet_resistance", "ohm/sq", "measured along the wales; 0 if it was not", NON_NEGATIVE, DEFAULT(0)}),
    .outputs =
        OUTPUTS({"wale_resistance", "ohm/sq", "sheet resistance along the wales", .may_be_infinite = true},
                {"course_resistance", "ohm/sq", "sheet resistance along the courses", .may_be_infinite = true},
                {"contact_resistance", "ohm", "given, or from the measured sheet resistance", .may_be_infinite = true},
                {"opening", "m", "the longer side of the opening between two legs and two courses"}),
    .limits = LIMITS({"'loop_length' must exceed the loop's two legs, 2·√(course_pitch² + diameter²)", true},
                     {"'sheet_resistance' is less than the yarn alone gives along the wales, with perfect contacts: "
                      "about half the yarn's resistance per length times 'wale_pitch'",
                      true},
                     {"'loop_length' is far more than fits one stitch of these pitches; check its unit"}),
    .kernel = jersey,
};
