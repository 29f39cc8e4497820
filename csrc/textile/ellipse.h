// The inside of a yarn of elliptical section, as its outline sees it.
//
// z = R·(w + m/w) maps |w| = 1 on the outline, with R the mean of the half axes and m their difference over their sum.
// With w = e^(−depth + jθ), the yarn reaches from depth 0 to the line between its foci, at −ln|m|/2. The map is
// conformal, so the field obeys u″ + ∂²u/∂θ² = (γR)²·(e^(−2·depth) + m²·e^(2·depth) − 2m·cos 2θ)·u.
// It is a series in cos nθ with n = 2k (EVEN), or in sin nθ with n = 2k + 1 (ODD), each term of unit norm.
#ifndef EMSHIELD_ELLIPSE_H
#define EMSHIELD_ELLIPSE_H

#include "numeric/vector.h"

enum { MAX_HARMONICS = 48 }; // of one parity
enum { EVEN, ODD };

typedef struct {
  double squash;      // m: positive for a yarn that lies flat, negative for one on edge, and never 0
  double focal_depth; // −ln|m|/2
  size_t harmonics;
  bool is_close; // to its neighbours, so that very little passes and the inside must be finer
} Ellipse;

// A symmetric matrix over the harmonics of one parity.
typedef struct {
  cplx at[MAX_HARMONICS][MAX_HARMONICS];
} HarmonicMatrix;

INLINE double harmonic_order(size_t k, int parity) { return 2 * (double)k + parity; }

// 1 if the field is even across the line between the foci, and −1 if it is odd.
INLINE double focal_symmetry(const Ellipse *shape, int parity) { return parity == ODD && shape->squash > 0 ? -1 : 1; }

// The outward slope of harmonic k over its value, at some depth in a yarn of air.
INLINE double air_slope(const Ellipse *shape, size_t k, int parity, double depth) {
  const double n = harmonic_order(k, parity), steepness = tanh(n * greater(shape->focal_depth - depth, 1e-12));
  return focal_symmetry(shape, parity) > 0 ? n * steepness : n / steepness;
}

// The matrix from the field on a solid yarn's outline to its outward slope, less that of a yarn of air.
// `square` is (γR)².
void solid_ellipse_slopes(const Ellipse *shape, int parity, cplx square, HarmonicMatrix *excess);

// The matrices of both parities from the field on a coated yarn's outline to its slope just outside.
// `coating` is over R, and under the lesser half axis. |γR|² is x.
void coated_ellipse_slopes(const Ellipse *shape, double coating, double x, cplx mu_r, HarmonicMatrix slopes[2]);

// The share of an ellipse's area that lies within `coating` of its outline.
double ellipse_metal_share(double half_width, double half_height, double coating);

double ellipse_perimeter(double half_width, double half_height);

#endif
