// Fields inside round wires and tubes, as ratios of Bessel functions: the functions themselves overflow.
#ifndef EMSHIELD_CYLINDER_H
#define EMSHIELD_CYLINDER_H

#include "numeric/vector.h"

#include <complex.h>

enum { CYLINDER_MAX_ORDER = 160 };

// z² of a conductor whose |z|² is x. It is jx, turned by the phase of a lossy permeability.
INLINE cplx skin_square(double x, cplx mu_r) { return cx_scale(x, cx_times_j(cx_scale(1 / cx_abs(mu_r), mu_r))); }

// z·I0(z)/I1(z) for z² = jx and finite x ≥ 0: the argument that a good conductor gives.
void block_skin_ratio(size_t count, const double *x, cblock *out);

// z·I(n + 1)/I(n) for z² = jx, 0 ≤ x ≤ 1e100, and each n from 0 to `order`, which is at least 1.
void block_skin_harmonics(size_t count, const double *x, int order, cblock *out);

// The slope ρ·u′/u at the surface of a solid cylinder, z = γ·radius, for each harmonic from 0 to `order`.
void solid_slopes(int order, double complex z, double complex *slopes);

// Carries the slopes from a tube's inner surface to its outer one. `inner` and `outer` are γ times the radii.
void tube_slopes(int order, double complex inner, double complex outer, double complex *slopes);

#endif
