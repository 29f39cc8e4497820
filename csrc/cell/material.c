// A yarn is replaced by empty space and a surface current. In a straight yarn, harmonic m then has the admittance
// (slope − m)/(jωμ0·radius), with `slope` the ρ·A′/A just outside. Its static part, −χ·m, is the magnetisation, which
// depends on the yarn's whole shape. What is left is the conduction, which is local.
#include "cell/material.h"

#include "cell/mesh.h"
#include "numeric/cylinder.h"

#define LEAST_CONDUCTIVITY 1e-15 // S/m; it stands for 0
#define LEAST_SUSCEPTIBILITY 1e-9
#define SLOWEST 1e-4 // ωμσ·radius·thickness, below which the conduction is lost in rounding and is scaled instead

bool is_magnetic(Material material) { return cabs(material.mu_r - 1) > 1e-3; }

// The slopes outside the yarn for each sort, where γ·radius = z. `core` is in radii.
static void outer_slopes(double complex mu_r, double core, double complex z, size_t order, double complex *slopes) {
  // E around the yarn varies as harmonic 1, and (1 + slope)/μ is continuous.
  double complex circling[2] = {1, 2 * mu_r - 1};
  if (core > 0) {
    for (size_t m = 0; m <= order; m++) slopes[m] = mu_r * (double)m;
    tube_slopes((int)order, z * core, z, slopes);
    tube_slopes(1, z * core, z, circling);
  } else {
    solid_slopes((int)order, z, slopes);
    circling[1] = slopes[1];
  }
  for (size_t m = 0; m <= order; m++) slopes[m] /= mu_r;
  slopes[order + 1] = (circling[1] + 1) / mu_r;
}

// The same at zero frequency.
static double complex static_slope(double complex mu_r, double core, size_t sort, size_t order) {
  if (sort > order) return 2 / (1 + (mu_r - 1) * (1 - core * core));
  const double complex echo = pow(core, 2 * (double)sort) * (mu_r - 1) / (mu_r + 1);
  return (double)sort * (1 + echo) / (1 - echo) / mu_r;
}

// Equation (9).
void material_response(Material material, double radius, double omega, size_t order, double complex *impedance,
                       double complex *reluctance) {
  const bool perfect = isinf(material.conductivity);
  const double complex mu_r = material.mu_r;
  const double core = greater(0, 1 - material.coating / radius);
  const double speed = omega * MU0 * cabs(mu_r) * greater(material.conductivity, LEAST_CONDUCTIVITY) * radius * radius;
  const double slowed = lesser(1, speed * (1 - core) / SLOWEST);
  double complex slopes[MAX_ORDER + 2];
  if (!perfect) outer_slopes(mu_r, core, csqrt(speed / slowed * (mu_r / cabs(mu_r)) * I), order, slopes);
  reluctance[0] = -1 / LEAST_SUSCEPTIBILITY;
  for (size_t sort = 0; sort < sorts_of(order); sort++) {
    const double complex still = static_slope(mu_r, core, sort, order);
    impedance[sort] = 0;
    if (!perfect) {
      // The real part is of the second order in the speed, unless the permeability is lossy.
      const double complex conduction = slopes[sort] - still;
      const double real = (cimag(mu_r) == 0 ? slowed : 1) * creal(conduction);
      impedance[sort] = radius / (slowed * (real + cimag(conduction) * I));
    }
    if (sort == 0) continue;
    const double complex susceptibility = 1 - still / (sort > order ? 2 : (double)sort);
    reluctance[sort] = -1 / (perfect || !is_magnetic(material) ? LEAST_SUSCEPTIBILITY : susceptibility);
    // Where unlike sorts couple, the most magnetic one counts.
    if (cabs(reluctance[sort]) < cabs(reluctance[0])) reluctance[0] = reluctance[sort];
  }
}
