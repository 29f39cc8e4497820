// Plain jersey as a network of impedances: that of jersey.c, with the yarn's skin effect and the loop's inductances.
// With z the yarn's impedance per length, Rc a contact's, and a = 2·course_pitch/wale_pitch,
//   along the wales:   (z·leg + Rc)/a + jω·WALES
//   along the courses: a·z·loop/2 + jω·(JOINED + MUTUAL²/RING) − (a·z·leg + jω·MUTUAL)²/(a·(z·leg + Rc) + jω·RING).
// The last term is the current round the ring that the legs and the contacts close.
// spec/support/fit_knit.py fitted the inductances, FLAT and the spreads to `cell`.
#include "textile/jersey.h"
#include "textile/two_port.h"

enum { FREQUENCY, RADIUS, CONDUCTIVITY, MU_R, COATING, WALE_PITCH, COURSE_PITCH, LOOP_LENGTH, CONTACT, WORST_CONTACT };
enum {
  ALONG_WALES,
  ALONG_COURSES,
  LOW_WALES,
  LOW_COURSES,
  HIGH_WALES,
  HIGH_COURSES,
  INDUCTANCE,
  SHAPE_DOUBT,
  CONTACT_DOUBT
};
enum { COARSE };
enum { WALES, JOINED, MUTUAL, RING, INDUCTANCES, SPREAD = INDUCTANCES, LONGEST }; // rows of `kept`
enum { TERMS = 8 };

#define RESISTANCE_SPREAD 1.04
#define UPRIGHT_SPREAD 0.3 // more, for the longer legs of a loop that stands out of the plane
#define INDUCTANCE_SPREAD 1.08
#define WHOLE_SPREAD 1.09
#define CONTACT_CAPACITANCE 1e-13 // F, at the most
#define OPEN 1e30                 // ohms, and the inverse of S/m: stands for no conduction

// ln(inductance per square/(μ0·wale_pitch)), by the terms of `shape_loops`.
static const double FITTED[INDUCTANCES][TERMS] = {
    [WALES] = {-2.26, 0.451, -3.201, -0.289, -1.761, 1.64, 4.135, -4.862},
    [JOINED] = {-0.93, 0.348, -1.329, 2.794, 2.295, 0.026, 3.833, -10.897},
    [MUTUAL] = {-0.622, 0.802, -0.59, 2.205, 0.259, 0.941, -1.431, 2.64},
    [RING] = {-1.363, 0.799, -0.125, 1.803, -1.391, 1.142, 1.458, 1.648},
};

// The longest loop that lies flat, by course_pitch, wale_pitch and diameter. A longer one would tangle the next course.
static const double FLAT[] = {3.702, 1.187, -0.36};

// The proportions that were fitted. Beyond them the nearest is taken, and the spread grows with the distance.
// A yarn may be thinner, as the inductance then follows its logarithm.
#define THINNEST 0.025 // diameter/wale_pitch
#define THICKEST 0.225
#define LEAST_ASPECT 0.5 // course_pitch/wale_pitch
#define MOST_ASPECT 1.2
#define LEAST_SLACK 1.8 // loop_length/(wale_pitch + course_pitch)
#define MOST_SLACK 3.0

INLINE double within(double value, double least, double most) { return lesser(greater(value, least), most); }
INLINE double times_apart(double a, double b) { return greater(a / b, b / a); }

static void shape_loops(const Block *b) {
  const size_t shapes = distinct(b, 1 << RADIUS | 1 << WALE_PITCH | 1 << COURSE_PITCH | 1 << LOOP_LENGTH);
  for (size_t i = 0; i < shapes; i++) {
    const double wale = input(b, WALE_PITCH)[i], course = input(b, COURSE_PITCH)[i];
    const double thickness = 2 * input(b, RADIUS)[i] / wale, slack = input(b, LOOP_LENGTH)[i] / (wale + course);
    const double near_thickness = within(thickness, THINNEST, THICKEST);
    const double near_aspect = within(course / wale, LEAST_ASPECT, MOST_ASPECT);
    const double near_slack = within(slack, LEAST_SLACK, MOST_SLACK);
    const double openness = log1p(0.25 / near_thickness), thinner = log1p(0.25 / thickness) / openness;
    const double loop = near_slack * (1 + near_aspect), length = log(loop / near_aspect / 5), fill = 4 * near_thickness;
    const double upright = greater(log(loop / (FLAT[0] * near_aspect + FLAT[1] + FLAT[2] * near_thickness)), 0);
    const double terms[TERMS] = {1,      log(openness), fill,    log(near_aspect / 0.8),
                                 length, fill * length, upright, upright * upright};
    for (int k = 0; k < INDUCTANCES; k++) {
      double sum = 0;
      for (int n = 0; n < TERMS; n++) sum += FITTED[k][n] * terms[n];
      b->kept[k][i] = MU0 * wale * thinner * exp(sum);
    }
    const double beyond =
        times_apart(thinner, 1) * times_apart(course / wale, near_aspect) * times_apart(slack, near_slack);
    b->kept[SPREAD][i] = INDUCTANCE_SPREAD * beyond * beyond;
    b->kept[LONGEST][i] = RESISTANCE_SPREAD + UPRIGHT_SPREAD * upright;
  }
  for (int k = 0; k <= LONGEST; k++) block_spread(shapes, b->count, b->kept[k]);
}

typedef struct {
  cplx wales, courses;
} Admittances;

// `wire` is the yarn's internal impedance per length, and `inductive` scales the loop's inductances.
INLINE Admittances network(const Block *b, size_t i, cplx wire, cplx contact, double inductive) {
  const double omega = 2 * PI * input(b, FREQUENCY)[i] * inductive;
  const double across = 2 * input(b, COURSE_PITCH)[i] / input(b, WALE_PITCH)[i];
  const double leg = jersey_leg(input(b, COURSE_PITCH)[i], 2 * input(b, RADIUS)[i]);
  const double head = input(b, LOOP_LENGTH)[i] / 2 - leg;
  const double joined = omega * b->kept[JOINED][i], mutual = omega * b->kept[MUTUAL][i],
               ring = omega * b->kept[RING][i];
  const cplx wales =
      cx_add(cx_scale(1 / across, cx_add(cx_scale(leg, wire), contact)), cx(0, omega * b->kept[WALES][i]));
  // The same as a T: the heads, in series with the legs and the contacts side by side.
  const cplx heads = cx_add(cx_scale(across * head, wire), cx(0, joined + mutual * (mutual / ring - 1)));
  const cplx legs = cx_add(cx_scale(across * leg, wire), cx(0, mutual));
  const cplx hooks = cx_add(cx_scale(across, contact), cx(0, ring - mutual));
  const cplx courses = cx_add(heads, cx_div(cx_mul(legs, hooks), cx_add(legs, hooks)));
  return (Admittances){cx_inverse(wales), cx_inverse(courses)};
}

// The incident field over that which passes a sheet, squared.
INLINE double attenuation(cplx admittance) { return cx_norm(cx_shift(1, cx_scale(0.5 * Z0, admittance))); }

INLINE cplx worse(cplx a, cplx b) { return cx_select(attenuation(a) < attenuation(b), a, b); }
INLINE cplx better(cplx a, cplx b) { return cx_select(attenuation(a) < attenuation(b), b, a); }

INLINE cplx contact_of(const Block *b, int which, size_t i) { return cx(lesser(input(b, which)[i], OPEN), 0); }

INLINE cplx with_capacitance(const Block *b, size_t i, cplx contact) {
  const double susceptance = 2 * PI * input(b, FREQUENCY)[i] * CONTACT_CAPACITANCE;
  return cx_div(contact, cx(1, susceptance * contact.re));
}

// The contacts' capacitance helps along the wales, and may resonate with the legs along the courses.
VECTORISED static void find_range(const Block *b, const cblock *wire) {
  EACH (i, b->count) {
    const double spread = b->kept[SPREAD][i];
    const cplx longer = cx_scale(b->kept[LONGEST][i], get(wire, i)),
               shorter = cx_scale(1 / RESISTANCE_SPREAD, get(wire, i));
    const cplx contact = contact_of(b, CONTACT, i), worst = contact_of(b, WORST_CONTACT, i);
    const Admittances low = network(b, i, longer, worst, spread), high = network(b, i, shorter, contact, 1 / spread);
    const Admittances low_charged = network(b, i, longer, with_capacitance(b, i, worst), spread);
    const Admittances high_charged = network(b, i, shorter, with_capacitance(b, i, contact), 1 / spread);
    const Admittances known = network(b, i, longer, contact, spread);
    put_output(b, LOW_WALES, i, cx_scale(1 / WHOLE_SPREAD, worse(low.wales, low_charged.wales)));
    put_output(b, LOW_COURSES, i, cx_scale(1 / WHOLE_SPREAD, worse(low.courses, low_charged.courses)));
    put_output(b, HIGH_WALES, i, cx_scale(WHOLE_SPREAD, better(high.wales, high_charged.wales)));
    put_output(b, HIGH_COURSES, i, cx_scale(WHOLE_SPREAD, better(high.courses, high_charged.courses)));
    b->out[SHAPE_DOUBT][i] =
        attenuation(cx_scale(WHOLE_SPREAD * WHOLE_SPREAD, high.courses)) / attenuation(known.courses);
    b->out[CONTACT_DOUBT][i] = attenuation(known.wales) / attenuation(low.wales);
  }
  for (int k = SHAPE_DOUBT; k <= CONTACT_DOUBT; k++)
    EACH (i, b->count) b->out[k][i] = power_db(b->out[k][i]);
}

VECTORISED static void knit(const Block *b) {
  shape_loops(b);
  const double *sigma = input(b, CONDUCTIVITY);
  cblock wire;
  wire_impedance_times_conductivity(
      b->count, (Wires){input(b, FREQUENCY), input(b, RADIUS), sigma, input(b, COATING), b->in[MU_R]}, &wire);
  EACH (i, b->count) {
    put(&wire, i, cx_scale(lesser(1 / sigma[i], OPEN), get(&wire, i)));
    const Admittances found = network(b, i, get(&wire, i), contact_of(b, CONTACT, i), 1);
    put_output(b, ALONG_WALES, i, found.wales);
    put_output(b, ALONG_COURSES, i, found.courses);
    b->out[INDUCTANCE][i] = 0.5 * b->kept[WALES][i]; // as in a square mesh
    const double wale = input(b, WALE_PITCH)[i], detour = input(b, LOOP_LENGTH)[i] - wale;
    b->outside[COARSE][i] = is_coarse(input(b, FREQUENCY)[i], greater(detour, wale)) ? 1 : 0;
  }
  if (wants(b, LOW_WALES)) find_range(b, &wire);
}

#define ADMITTANCE_ALONG(name, help)                                                                                   \
  { name, "S", help, .is_complex = true }

const Model knit_network_model = {
    .name = "knit_network",
    .inputs = INPUTS(FREQUENCY_INPUT, RADIUS_INPUT, YARN_CONDUCTIVITY_INPUT, COMPLEX_MU_R_INPUT, COATING_INPUT,
                     {"wale_pitch", "m", "distance from one column of loops to the next", POSITIVE},
                     {"course_pitch", "m", "distance from one row of loops to the next", POSITIVE},
                     {"loop_length", "m", "length of the yarn in one loop", POSITIVE},
                     {"contact_resistance", "ohm", "resistance where two loops interlock", UP_TO_INFINITY},
                     {"worst_contact", "ohm", "the most that the contact resistance may be", UP_TO_INFINITY}),
    .outputs = OUTPUTS(ADMITTANCE_ALONG("wales", "1/Zt along the wales"),
                       ADMITTANCE_ALONG("courses", "1/Zt along the courses"),
                       ADMITTANCE_ALONG("low_wales", "1/Zt along the wales, at its worst"),
                       ADMITTANCE_ALONG("low_courses", "1/Zt along the courses, at its worst"),
                       ADMITTANCE_ALONG("high_wales", "1/Zt along the wales, at its best"),
                       ADMITTANCE_ALONG("high_courses", "1/Zt along the courses, at its best"),
                       {"inductance", "H", "inductance of the charge term"},
                       {"shape_doubt", "dB", "the part of the range that is due to the loop's shape"},
                       {"contact_doubt", "dB", "the part of the range that is due to unknown contacts"}),
    .limits = LIMITS({"a loop is over a sixth of a wavelength, from where the error grows past the range"}),
    .cost = 4,
    .kernel = knit,
};
