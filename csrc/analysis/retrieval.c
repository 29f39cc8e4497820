#include "analysis/retrieval.h"

#include "numeric/constants.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

enum { WINDOW = 11, SAMPLES = 48, MAX_TURNS = 500 };
#define TURN (2 * PI)
#define WEAK 0.03        // of S21: under this, a rough trace is noise and not a resonance
#define RIVAL 3.0        // a branch whose fault is within this factor of the least is not ruled out
#define DISPERSION 0.005 // radians of fault for each neper of loss, which a true branch may have
#define LOST 0.2         // relative noise at which the phase can no longer be followed
#define UNDETERMINED 0.1 // an error, as a share of the value

// How far ln S21 lies from the line through its neighbours, as the noise of one point.
static double kink(const RetrievedPoint *point) {
  const double span = point[1].frequency - point[-1].frequency;
  const double share = span > 0 ? (point->frequency - point[-1].frequency) / span : 0.5;
  const double complex before = clog(point->transmission / point[-1].transmission);
  const double complex after = clog(point[1].transmission / point->transmission);
  return cabs((1 - share) * before - share * after) / sqrt(1.5);
}

static size_t clamp(size_t value, size_t low, size_t high) { return value < low ? low : value > high ? high : value; }

// The median kink about a point, or half of its own if that is more.
static double relative_noise(size_t count, const RetrievedPoint *points, size_t index) {
  if (count < 5 || cabs(points[index].transmission) > WEAK) return 0;
  const size_t window = clamp(WINDOW, 1, count - 2), half = window / 2;
  const size_t first = clamp(index, 1 + half, count - 1 - window + half) - half;
  double kinks[WINDOW];
  for (size_t k = 0; k < window; k++) kinks[k] = kink(points + first + k);
  return fmax(gsl_stats_median(kinks, 1, window), kink(points + clamp(index, 1, count - 2)) / 2);
}

// The same logarithm, on the turn nearest to a phase.
static double complex nearest(double complex logarithm, double phase) {
  return logarithm + I * TURN * round((phase - cimag(logarithm)) / TURN);
}

static double complex *followed(const Specimen *specimen, RetrievedPoint *point) {
  return specimen->magnetic ? &point->passage : &point->seen.log_transmission;
}

// A slab leads by at most a quarter turn, which places the first point. The mean slope so far places each later one,
// so that the wide steps at the top of a logarithmic sweep lose no turn.
static void unwrap(const Specimen *specimen, size_t count, RetrievedPoint *points) {
  double complex *first = followed(specimen, points);
  *first = nearest(*first, -PI / 2);
  for (size_t i = 1; i < count; i++) {
    const double phase = cimag(*followed(specimen, points + i - 1));
    const double span = points[i - 1].frequency - points[0].frequency;
    const double ahead = span > 0 ? fmin((points[i].frequency - points[i - 1].frequency) / span, 1) : 0;
    double complex *next = followed(specimen, points + i);
    *next = nearest(*next, phase + ahead * (phase - cimag(*first)));
  }
}

static RetrievedPoint delayed(const Specimen *specimen, RetrievedPoint point, int turns) {
  *followed(specimen, &point) -= I * TURN * turns;
  return point;
}

static double proven_gain(double complex value, double error) {
  return fmax(cimag(value) - 5 * error, 0) / cabs(value);
}

// What else speaks against a material, weighed as radians: gain, or with μ = 1 a reflection that was not seen.
static double objection(const Specimen *specimen, const Observation *seen, Material material) {
  if (specimen->magnetic) {
    double eps_error = 0, mu_error = 0;
    magnetic_errors(seen, material, &eps_error, &mu_error);
    return fmax(proven_gain(material.eps, eps_error), proven_gain(material.mu, mu_error));
  }
  if (isnan(creal(seen->reflection))) return 0;
  const double complex expected = reflection_of(seen, material);
  // A slab that is out of place may flip the sign.
  return 4 * fmin(cabs(expected - seen->reflection), cabs(expected + seen->reflection));
}

// The test of the group delay, in integral form: the RMS phase by which a branch departs from a plausible ε·μ. That is
// one with a constant real part, or one that falls as its loss demands: d ln|εμ|/d ln f = (2/π)·arg εμ, after Bode.
static double branch_fault(const Specimen *specimen, size_t count, const RetrievedPoint *points, int turns) {
  const size_t samples = clamp(count, 1, SAMPLES);
  double real_part[SAMPLES], real_weight[SAMPLES], log_excess[SAMPLES], log_weight[SAMPLES];
  double objections = 0, causal_fall = 0, last_angle = 0, last_frequency = points->frequency;
  for (size_t k = 0; k < samples; k++) {
    const size_t index = (size_t)(((double)k + 0.5) * (double)count / (double)samples);
    const RetrievedPoint point = delayed(specimen, points[index], turns);
    const Observation *seen = &point.seen;
    const Material material =
        specimen->magnetic ? magnetic_material(seen, point.passage) : material_from_transmission(seen);
    const double complex product = material.eps * material.mu;
    const double angle = carg(I * product) - PI / 2; // from −3π/2, which two lossy constants can pass −π towards
    const double radians_per_unit = seen->free_space * seen->free_space / (2 * cabs(propagation(seen, material)));
    causal_fall += (angle + last_angle) / PI * log(point.frequency / last_frequency);
    last_angle = angle;
    last_frequency = point.frequency;
    real_part[k] = creal(product);
    real_weight[k] = pow(radians_per_unit, 2);
    log_excess[k] = log(cabs(product)) - causal_fall;
    log_weight[k] = pow(radians_per_unit * cabs(product), 2);
    objections += pow(objection(specimen, seen, material), 2);
  }
  const double departure = fmin(gsl_stats_wtss(real_weight, 1, real_part, 1, samples),
                                gsl_stats_wtss(log_weight, 1, log_excess, 1, samples));
  const double fault = isnan(specimen->guess)
                           ? sqrt((departure + objections) / (double)samples)
                           : cabs(csqrt(gsl_stats_mean(real_part, 1, samples)) - csqrt(specimen->guess));
  return isnan(fault) ? INFINITY : fault;
}

// A generous bound: the phase delay passes the group delay only by way of dispersion, which comes with loss.
static int most_turns(const Specimen *specimen, size_t count, RetrievedPoint *points) {
  RetrievedPoint *last = points + count - 1;
  const double span = last->frequency - points->frequency;
  const double fall = cimag(*followed(specimen, points) - *followed(specimen, last));
  const double by_delay = span > 0 ? 2 * fall * points->frequency / span : 0;
  const double by_guess = points->seen.free_space * sqrt(fmax(specimen->guess, 1));
  return (int)fmin(3 + (fmax(by_delay, by_guess) + fabs(log(cabs(points->transmission)))) / TURN, MAX_TURNS);
}

// Of branches that differ by less than the accuracy can tell, the thinnest is taken.
static int choose_branch(const Specimen *specimen, size_t count, RetrievedPoint *points, bool *ambiguous) {
  const int most = most_turns(specimen, count, points);
  double faults[MAX_TURNS + 1] = {0}, least = INFINITY;
  for (int turns = 0; turns <= most; turns++) {
    faults[turns] = branch_fault(specimen, count, points, turns);
    least = fmin(least, faults[turns]);
  }
  const double doubt = specimen->accuracy + DISPERSION * fabs(log(cabs(points->transmission)));
  int chosen = 0, rivals = 0;
  for (int turns = most; turns >= 0; turns--) {
    if (faults[turns] <= least + specimen->accuracy / 10) chosen = turns;
    rivals += faults[turns] <= RIVAL * least + doubt;
  }
  *ambiguous = rivals > 1 && isnan(specimen->guess);
  return chosen;
}

static void solve(const Specimen *specimen, RetrievedPoint *point) {
  const Observation *seen = &point->seen;
  if (specimen->magnetic) {
    point->material = magnetic_material(seen, point->passage);
    magnetic_errors(seen, point->material, &point->eps_error, &point->mu_error);
  } else {
    point->material = dielectric_material(seen);
    point->eps_error = dielectric_error(seen, point->material);
    point->mu_error = 0;
  }
  const bool solved = cabs(point->material.eps) < 1e100 && cabs(point->material.mu) < 1e100;
  if (!solved) point->material = (Material){1, 1};
  if (!solved || point->lost || isnan(point->eps_error + point->mu_error)) {
    point->eps_error = INFINITY;
    point->mu_error = specimen->magnetic ? INFINITY : 0;
  }
}

// Noise breaks the thread of the phase, so each stretch between lost points has a branch of its own.
// One that does not settle it is lost too.
static void retrieve_stretch(const Specimen *specimen, size_t count, RetrievedPoint *points, bool is_whole) {
  bool ambiguous = !is_whole && count < WINDOW;
  unwrap(specimen, count, points);
  const int turns = points->lost || ambiguous ? 0 : choose_branch(specimen, count, points, &ambiguous);
  Specimen unguided = *specimen;
  unguided.guess = NAN;
  const double fault = points->lost ? INFINITY : branch_fault(&unguided, count, points, turns);
  for (size_t i = 0; i < count; i++) {
    points[i] = delayed(specimen, points[i], turns);
    points[i].fault = fault;
    points[i].ambiguous = ambiguous;
    points[i].lost = points[i].lost || (ambiguous && !is_whole);
    solve(specimen, points + i);
  }
}

void retrieve(const Specimen *specimen, size_t count, RetrievedPoint *points) {
  for (size_t i = 0; i < count; i++) {
    RetrievedPoint *point = points + i;
    const double noise = relative_noise(count, points, i);
    point->lost = point->lost || noise > LOST;
    point->seen = (Observation){.free_space = TURN * point->frequency / LIGHT_SPEED * specimen->thickness,
                                .cutoff = PI / specimen->width * specimen->thickness,
                                .reflection = point->reflection,
                                .log_transmission = clog(point->transmission),
                                .reflection_error = specimen->accuracy,
                                .transmission_error = fmax(specimen->accuracy, noise)};
    if (specimen->magnetic) point->passage = log_passage(&point->seen);
  }
  for (size_t first = 0, length = 0; first < count; first += length) {
    length = 1;
    while (!points[first].lost && first + length < count && !points[first + length].lost) length++;
    retrieve_stretch(specimen, length, points + first, length == count);
  }
}

bool is_undetermined(const RetrievedPoint *point) {
  return point->eps_error > UNDETERMINED * cabs(point->material.eps) ||
         point->mu_error > UNDETERMINED * cabs(point->material.mu);
}

bool has_doubt(const RetrievedPoint *point, Doubt doubt) {
  const double complex eps = point->material.eps, mu = point->material.mu;
  switch (doubt) {
  case LOST_IN_NOISE:
    return point->lost;
  case AMBIGUOUS:
    return point->ambiguous;
  case GAIN:
    return cimag(eps) > 2 * point->eps_error || cimag(mu) > 2 * point->mu_error;
  case MU_UNDER_ONE:
    return 1 - creal(mu) > 2 * (point->mu_error + fabs(cimag(mu)));
  case HIDDEN_EPS:
    return point->eps_error > fabs(creal(eps));
  case HIDDEN_LOSS:
    return point->eps_error > fabs(cimag(eps));
  default:
    return false;
  }
}

// Beside the fault of its branch, gain speaks against a point, and so does a negative μ′ with a negative ε′: that is
// how an ordinary slab looks in the other time convention.
double implausibility(size_t count, const RetrievedPoint *points) {
  double sum = 0, counted = 0;
  for (const RetrievedPoint *point = points; point < points + count; point++) {
    if (point->lost) continue;
    const Material material = point->material;
    const bool is_backward = creal(material.eps) < -point->eps_error && creal(material.mu) < -point->mu_error;
    sum += point->fault + proven_gain(material.eps, point->eps_error) + is_backward;
    counted++;
  }
  return counted > 0 && !isnan(sum) ? sum / counted : INFINITY;
}
