// At a given threshold the law is a straight line, ln σ = ln σ0 + t·ln(φ − φc), so only the threshold is searched for.
#include "analysis/percolation_fit.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

enum { UNKNOWNS = 3, SCAN_STEPS = 40, BISECTIONS = 50 };
#define NEAREST 1e-6 // to the first sample that the threshold may come, as a share of the step from the one before
#define LEAST_EXPONENT 0.1
#define GREATEST_EXPONENT 30.0
#define INSULATING 1e-4       // S/m: an insulator conducts less than this,
#define INSULATING_SHARE 1e-5 // and less than this share of the best sample
#define UNMEASURABLE 1e-8     // of that ceiling: what a conductivity of 0 counts as
#define PLATEAU 3.0           // samples below the threshold conduct alike within this factor

// Leaving out a sample that conducts must lower the squares of ln σ clearly and by a rare chance, as it does in precise
// data, or grossly and by an unlikely one.
#define CLEAR_GAIN 0.1
#define RARE 0.002
#define GROSS_GAIN 2.0
#define UNLIKELY 0.05

// Means, and sums of products about them, of x = ln(φ − φc), u = dx/dφc and y = ln σ.
typedef struct {
  double x, u, y;
  double xx, xu, uu, xy, uy;
} Moments;

typedef struct {
  Moments moments;
  double exponent, log_scale, squares;
} Line;

// `gap` is from the threshold to the first sample.
static Line line_at(const FilledSamples *samples, size_t first, double gap) {
  const double *loading = samples->loading;
  Moments m = {0};
  for (size_t i = first; i < samples->count; i++) { // Welford's updates
    const double excess = loading[i] - loading[first] + gap, count = (double)(i - first + 1);
    const double dx = log(excess) - m.x, du = -1 / excess - m.u, dy = log(samples->conductivity[i]) - m.y;
    const double weight = (count - 1) / count;
    m = (Moments){m.x + dx / count,        m.u + du / count,        m.y + dy / count,        m.xx + weight * dx * dx,
                  m.xu + weight * dx * du, m.uu + weight * du * du, m.xy + weight * dx * dy, m.uy + weight * du * dy};
  }
  Line line = {m, fmin(fmax(m.xy / m.xx, LEAST_EXPONENT), GREATEST_EXPONENT), 0, 0};
  line.log_scale = m.y - line.exponent * m.x;
  for (size_t i = first; i < samples->count; i++) {
    const double fitted = line.log_scale + line.exponent * log(loading[i] - loading[first] + gap);
    line.squares += pow(fitted - log(samples->conductivity[i]), 2);
  }
  return line;
}

// The derivative of the squares by the threshold is 2t·(t·Σxu − Σuy).
static bool wants_wider_gap(Line line) { return line.exponent * line.moments.xu > line.moments.uy; }

// A scan in equal ratios, and then bisection on the slope.
static double best_gap(const FilledSamples *samples, size_t first, double widest) {
  const double ratio = pow(NEAREST, 1.0 / SCAN_STEPS);
  double best = widest, least = INFINITY;
  for (int step = 0; step <= SCAN_STEPS; step++) {
    const double gap = widest * pow(ratio, step), squares = line_at(samples, first, gap).squares;
    if (squares < least) {
      best = gap;
      least = squares;
    }
  }
  double narrow = fmax(best * ratio, NEAREST * widest), wide = fmin(best / ratio, widest);
  for (int step = 0; step < BISECTIONS; step++) {
    const double middle = (narrow + wide) / 2;
    if (wants_wider_gap(line_at(samples, first, middle)))
      narrow = middle;
    else
      wide = middle;
  }
  return wide;
}

// The diagonal of s²·(JᵀJ)⁻¹, where J has the columns t·u, x and 1.
static PowerLaw standard_errors(Line line, size_t count) {
  const Moments m = line.moments;
  const double determinant = m.xx * m.uu - m.xu * m.xu;
  if (count == UNKNOWNS || !(determinant > 0)) return (PowerLaw){INFINITY, INFINITY, INFINITY};
  const double scatter = sqrt(line.squares / (double)(count - UNKNOWNS));
  const double leverage = (m.x * m.x * m.uu - 2 * m.x * m.u * m.xu + m.u * m.u * m.xx) / determinant;
  return (PowerLaw){.threshold = scatter * sqrt(m.xx / determinant) / line.exponent,
                    .exponent = scatter * sqrt(m.uu / determinant),
                    .scale = scatter * sqrt(1 / (double)count + leverage) * exp(line.log_scale)};
}

static double step_below(const FilledSamples *samples, size_t index) {
  return samples->loading[index] - (index > 0 ? samples->loading[index - 1] : 0);
}

bool can_start_at(const FilledSamples *samples, size_t first) {
  size_t loadings = 0;
  for (size_t i = first; i < samples->count; i++) {
    if (!(samples->conductivity[i] > 0)) return false;
    loadings += step_below(samples, i) > 0;
  }
  return loadings >= UNKNOWNS && step_below(samples, first) > 0;
}

size_t count_insulators(const FilledSamples *samples) {
  double best = 0;
  for (size_t i = 0; i < samples->count; i++) best = fmax(best, samples->conductivity[i]);
  const double ceiling = fmin(INSULATING, INSULATING_SHARE * best);
  size_t count = 0;
  double steepest = 0;
  for (size_t i = 0; i + 1 < samples->count && samples->conductivity[i] < ceiling; i++) {
    const double rise = samples->conductivity[i + 1] / fmax(samples->conductivity[i], UNMEASURABLE * ceiling);
    if (rise > steepest) {
      count = i + 1;
      steepest = rise;
    }
  }
  return count;
}

PercolationFit fit_power_law(const FilledSamples *samples, size_t first) {
  const size_t count = samples->count - first;
  const double widest = step_below(samples, first), gap = best_gap(samples, first, widest);
  const Line line = line_at(samples, first, gap);
  return (PercolationFit){.first = first,
                          .law = {samples->loading[first] - gap, line.exponent, exp(line.log_scale)},
                          .errors = standard_errors(line, count),
                          .squares = line.squares,
                          .rms = sqrt(line.squares / (double)count) / log(10),
                          .threshold_is_cut = gap > 0.999 * widest || gap < 1.001 * NEAREST * widest};
}

// Fisher's F test: the chance that scatter alone lowers the squares by `gain` for each of `changed` samples.
static double chance_of(const FilledSamples *samples, const PercolationFit *better, double gain, double changed) {
  const double freedom = (double)(samples->count - better->first - UNKNOWNS);
  if (freedom == 0 || !(gain > 0)) return 1;
  return gsl_cdf_fdist_Q(gain * freedom / fmax(better->squares, 1e-30), changed, freedom);
}

// Whether the samples that `trial` leaves out beyond `best` conduct like the last one that is left out already.
static bool continues_plateau(const FilledSamples *samples, const PercolationFit *trial, const PercolationFit *best) {
  for (size_t i = best->first; i < trial->first; i++)
    if (best->first == 0 || samples->conductivity[i] > PLATEAU * samples->conductivity[best->first - 1]) return false;
  return true;
}

// Fewer samples nearly always fit better, so a lower sum of squares is no reason alone.
static bool is_better(const FilledSamples *samples, const PercolationFit *trial, const PercolationFit *best) {
  const double changed = fabs((double)trial->first - (double)best->first);
  const double gain = (best->squares - trial->squares) / changed, chance = chance_of(samples, trial, gain, changed);
  if (trial->first < best->first) return chance < RARE;
  if (continues_plateau(samples, trial, best)) return gain > 0;
  return (gain > CLEAR_GAIN && chance < RARE) || (gain > GROSS_GAIN && chance < UNLIKELY);
}

// It starts with the threshold as near to the last insulator as can be, and then tries every other place.
PercolationFit fit_percolation(const FilledSamples *samples) {
  size_t start = count_insulators(samples);
  while (start < samples->count && !can_start_at(samples, start)) start++;
  while (start == samples->count || !can_start_at(samples, start)) start--;
  PercolationFit best = fit_power_law(samples, start);
  for (size_t first = 0; first < samples->count; first++) {
    if (first == start || !can_start_at(samples, first)) continue;
    const PercolationFit trial = fit_power_law(samples, first);
    if (is_better(samples, &trial, &best)) best = trial;
  }
  return best;
}
