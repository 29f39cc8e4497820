// Random and quasi-random points, and their statistics. Each function returns false if memory ran out.
#ifndef EMSHIELD_SAMPLING_H
#define EMSHIELD_SAMPLING_H

#include <stdbool.h>
#include <stddef.h>

typedef enum { NORMAL, LOGNORMAL, UNIFORM } Family;

// Uniform from `low` to `high`, or about `centre` (the mean, or the median) and truncated to them.
typedef struct {
  Family family;
  double centre, spread, low, high;
} Distribution;

enum { MAX_DIMENSIONS = 16 };

// The share of the untruncated distribution that lies from `low` to `high`.
double share_within(Distribution distribution);

// The value under which a share of the truncated distribution lies.
double value_at_share(Distribution distribution, double share);

// One thread draws, so a seed gives the same numbers whatever the thread count.
bool draw(Distribution distribution, unsigned long seed, size_t count, double *out);

// Normal about `centre`, with the semi-axes in the rows of `axes`, and cut off at the faces of the unit cube.
// out[k] takes coordinate k.
bool draw_correlated(size_t dimensions, const double *centre, const double *axes, unsigned long seed, size_t count,
                     double *const *out);

// The Sobol sequence in the unit cube; out[k] takes coordinate k.
bool quasi_random(size_t dimensions, size_t count, double *const *out);

// For each row: out[0] takes its mean, out[1] its standard deviation, and out[2 + k] the quantile fractions[k].
bool describe_rows(const double *values, size_t length, size_t rows, const double *fractions, size_t fraction_count,
                   double *const *out);

// At each frequency, about the margin that all but the share `failing` of some draws keep. It is the expectile that a
// normal distribution has at that quantile, since that has no kinks. `margins` holds each draw's band in turn, with −∞
// for a draw that has no result; too many of those give −∞.
enum { MAX_FEW_DRAWS = 255 };
void kept_margins(const double *margins, size_t band, size_t draws, double failing, double *out);

#endif
