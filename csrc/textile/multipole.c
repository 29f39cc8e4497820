// The field along the yarns' axis (E for te, H for tm) is, around each yarn, Σ (a_n·I_n(γρ) + b_n·K_n(γρ))·e^(jnφ)
// with γ = jk0. The yarn's surface ties b_n to a_n, and a_n is the incident wave plus that from all other yarns:
//   a_n = incident_n + Σ (−1)^m·S(n − m)·b_m.
// The row is its own mirror image, so the sums and the differences of the harmonics ±n form two separate systems.
#include "textile/multipole.h"

#include "media/physics.h"
#include "numeric/cylinder.h"
#include "numeric/lattice.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_sf_bessel.h>
#include <stdlib.h>

enum { HARMONICS = CYLINDER_MAX_ORDER + 1 };
#define CLOSEST_GRAZING 1e-13 // the lattice sums diverge at exact grazing, though the powers do not

// The unknowns are a_n/K_n(γ·radius), which are of one size at every order and frequency.
typedef struct {
  double complex inverse_k; // 1/K_n(γ·radius), times 2^exponent
  int exponent;
  double complex response; // b_n·K_n over the unknown
  double loss;             // power into the yarn over |unknown|²
} Harmonic;

typedef struct {
  int order;
  Harmonic harmonics[HARMONICS];
  double complex sums[2 * HARMONICS];
  int sum_exponents[2 * HARMONICS];
  double complex outgoing[2][HARMONICS]; // (−1)^n·(b_n ± b_−n), even and odd; b_0 once
} Expansion;

static double complex complex_of(cplx z) { return z.re + z.im * I; }
static double norm(double complex z) { return creal(z) * creal(z) + cimag(z) * cimag(z); }

// ρ·u′/u just outside the yarn's surface, for each harmonic. Across a surface u′/μ (te) or u′/ε (tm) is continuous.
static void surface_slopes(const Grating *g, int order, double complex *slopes) {
  const bool coated = g->coating < g->radius;
  const double complex own_eps = coated ? 1 : g->eps_r;
  const double complex eps = complex_of(total_permittivity(g->k0, g->conductivity, cx(creal(own_eps), cimag(own_eps))));
  const double complex gamma = g->k0 * csqrt(-eps * g->mu_r), contrast = g->along ? g->mu_r : eps;
  if (coated) {
    const double core = g->radius - g->coating;
    solid_slopes(order, g->k0 * core * csqrt(-g->eps_r), slopes);
    for (int n = 0; n <= order; n++) slopes[n] *= contrast / (g->along ? 1 : g->eps_r);
    tube_slopes(order, gamma * core, gamma * g->radius, slopes);
  } else {
    solid_slopes(order, gamma * g->radius, slopes);
  }
  for (int n = 0; n <= order; n++) slopes[n] /= contrast;
}

static void describe_yarn(const Grating *g, Expansion *e) {
  const bool perfect = isinf(g->conductivity);
  const double x = g->k0 * g->radius;
  const double complex z = x * I;
  double complex regular[HARMONICS], inside[HARMONICS] = {0};
  solid_slopes(e->order, z, regular);
  if (!perfect) surface_slopes(g, e->order, inside);

  // K_0 and K_1 of jx from the Hankel functions, DLMF 10.27.8
  double complex k = -PI / 2 * (gsl_sf_bessel_Y0(x) + gsl_sf_bessel_J0(x) * I);
  double complex k_ratio = -PI / 2 * (gsl_sf_bessel_J1(x) - gsl_sf_bessel_Y1(x) * I) / k;
  int exponent = 0;
  for (int n = 0; n <= e->order; n++) {
    const double complex outgoing = n - z * k_ratio, product = 1 / (regular[n] - outgoing); // I_n·K_n
    const bool shorted = perfect && g->along;
    e->harmonics[n] = (Harmonic){
        .inverse_k = 1 / k,
        .exponent = exponent,
        .response = shorted ? -product : -product * (regular[n] - inside[n]) / (outgoing - inside[n]),
        .loss = cimag(inside[n]) / norm(outgoing - inside[n]),
    };
    const int shift = ilogb(cabs(k * k_ratio));
    k *= k_ratio * ldexp(1, -shift);
    exponent += shift;
    k_ratio = 1 / k_ratio + 2 * (n + 1) / z;
  }
}

// The matrix takes two of these for each entry, and ldexp is slow.
static double power_of_two(int exponent) {
  if (abs(exponent) > 1022) return ldexp(1, exponent);
  return ((Bits){.bits = (unsigned long long)(exponent + 1023) << 52}).value;
}

static double complex lattice_term(const Expansion *e, int l, int n, int m) {
  return e->sums[l] * power_of_two(e->sum_exponents[l] - e->harmonics[n].exponent - e->harmonics[m].exponent);
}

// Solves the even or the odd system, and returns Σ loss·|unknown|², or NaN.
static double solve_parity(Expansion *e, int odd, double direction) {
  const size_t size = (size_t)(e->order + 1 - odd);
  double complex unknowns[HARMONICS], *matrix = malloc((size * size + 1) * sizeof *matrix);
  if (!matrix) return NAN;
  for (int n = odd; n <= e->order; n++) {
    const Harmonic *row = &e->harmonics[n];
    const double complex incident = (n % 2 ? -2 : 2) * (odd ? -sin(n * direction) * I : cos(n * direction));
    unknowns[n - odd] = incident * row->inverse_k * ldexp(1, -row->exponent);
    for (int m = odd; m <= e->order; m++) {
      const Harmonic *column = &e->harmonics[m];
      const double complex mirrored = m > 0 ? lattice_term(e, n + m, n, m) : 0; // from harmonic −m
      const double complex coupling = lattice_term(e, abs(n - m), n, m) + (odd ? -mirrored : mirrored);
      matrix[(size_t)(n - odd) * size + (size_t)(m - odd)] =
          (n == m) - (m % 2 ? -1 : 1) * coupling * row->inverse_k * column->inverse_k * column->response;
    }
  }
  size_t pivots[HARMONICS];
  gsl_permutation permutation = {size, pivots};
  gsl_matrix_complex_view a = gsl_matrix_complex_view_array((double *)matrix, size, size);
  gsl_vector_complex_view b = gsl_vector_complex_view_array((double *)unknowns, size);
  int sign = 0;
  const bool solved = gsl_linalg_complex_LU_decomp(&a.matrix, &permutation, &sign) == GSL_SUCCESS &&
                      gsl_linalg_complex_LU_svx(&a.matrix, &permutation, &b.vector) == GSL_SUCCESS;
  free(matrix);

  double loss = 0;
  for (int n = odd; n <= e->order; n++) {
    const Harmonic *h = &e->harmonics[n];
    const double once = n == 0 ? 0.5 : 1;
    e->outgoing[odd][n] =
        (n % 2 ? -once : once) * unknowns[n - odd] * h->response * h->inverse_k * ldexp(1, -h->exponent);
    loss += 0.5 * once * h->loss * norm(unknowns[n - odd]);
  }
  return solved ? loss : NAN;
}

// k0·pitch·(1 ± sinθ), which is a multiple of 2π where a diffraction order grazes.
typedef struct {
  double reduced; // to (−π, π]
  double turns;   // of 2π that were taken off
} Phase;

static Phase reduce(double phase, double *grazing) {
  const double turns = round(phase / (2 * PI)), reduced = phase - 2 * PI * turns;
  if (turns == 0) return (Phase){reduced, turns};
  *grazing = fmin(*grazing, fabs(reduced) / phase);
  return (Phase){copysign(fmax(fabs(reduced), CLOSEST_GRAZING * phase), reduced), turns};
}

// Sums the power of the diffraction orders q, which leave at sin θ_q = sin θ + 2πq/x.
static void add_orders(const Expansion *e, double x, Phase ahead, Phase behind, Scattering *result) {
  const double incident = sqrt((ahead.reduced + 2 * PI * ahead.turns) * (behind.reduced + 2 * PI * behind.turns));
  for (int q = -(int)ahead.turns; q <= (int)behind.turns; q++) {
    const double plus = ahead.reduced + 2 * PI * (ahead.turns + q);
    const double minus = behind.reduced + 2 * PI * (behind.turns - q);
    if (plus <= 0 || minus <= 0) continue;
    const double normal = sqrt(plus * minus), direction = atan2(normal, 0.5 * (plus - minus)); // x·cos θ_q
    double complex even = 0, odd = 0;
    double size = 0;
    for (int n = 0; n <= e->order; n++) {
      const double sign = n % 2 ? -1 : 1;
      even += sign * cos(n * direction) * e->outgoing[0][n];
      odd += sign * sin(n * direction) * e->outgoing[1][n] * I;
      size += cabs(e->outgoing[0][n]) + cabs(e->outgoing[1][n]);
    }
    const double complex factor = -PI / normal * I;
    result->transmittance += normal / incident * norm((q == 0) + factor * (even + odd));
    result->reflectance += normal / incident * norm(factor * (even - odd));
    result->rounding += 16 * DBL_EPSILON * (1 + x) * PI * size / sqrt(normal * incident);
  }
}

Scattering scatter(const Grating *g, int order) {
  const double x = g->k0 * g->pitch, sine = sin(g->angle), cosine = cos(g->angle);
  Scattering result = {.grazing = 1};
  const Phase ahead = reduce(x * (1 + sine), &result.grazing);
  const Phase behind = reduce(x * cosine * cosine / (1 + sine), &result.grazing);
  Expansion expansion;
  expansion.order = order;
  expansion.outgoing[1][0] = 0;
  describe_yarn(g, &expansion);
  lattice_sums(2 * order, x, ahead.reduced, behind.reduced, expansion.sums, expansion.sum_exponents);
  const double direction = PI / 2 - g->angle;
  const double loss = solve_parity(&expansion, 0, direction) + solve_parity(&expansion, 1, direction);
  if (isnan(loss)) return (Scattering){NAN, NAN, NAN, NAN, 1};
  result.absorptance = 2 * PI * loss / (x * cosine);
  add_orders(&expansion, x, ahead, behind, &result);
  return result;
}
