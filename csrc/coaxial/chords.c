// The current runs along x, and changes sign under a half turn, so only modes of even order take part. A chord with
// |y| < INNER joins the two conductors and one beyond does not, so each of the two regions has its own polynomials.
// With ρ = ln(r/INNER), a mode's potential u(ρ)·e^(jmθ) obeys −u″ + m²·u = kc²·r²·u. It is solved by Rayleigh and
// Ritz's method, in cosines of ρ for te and in sines for tm.
#include "coaxial/chords.h"
#include "numeric/constants.h"

#include <complex.h>
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_integration.h>
#include <gsl/gsl_sf_legendre.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define INNER 0.0165 // m: the radii of ASTM D4935's line
#define OUTER 0.038
#define GROWTH 1.5 // from one cut-off to the next, past those that are a mode's own

enum { ORDERS = 25, WAVES = 20 }; // m = 0, 2, 4 …, and the modes of each order and kind
enum { RADII = 40, ANGLES = 56 }; // Gauss points; the angles are those of one region
enum { OWN_CUT_OFFS = 7 };        // the lowest modes, which are kept as they are
enum { TE_MODE, TM_MODE, KINDS };

typedef enum { JOINING, PASSING, RADIAL, AZIMUTHAL } Family;

// A product of two Legendre polynomials, of these degrees. The last two families are x/r² and y/r².
typedef struct {
  Family family;
  int along, across;
} Shape;

// clang-format off
static const Shape SHAPE[SHAPES] = {
    {JOINING, 0, 0}, {JOINING, 0, 2}, {JOINING, 0, 4}, {JOINING, 0, 6}, {JOINING, 1, 0}, {JOINING, 1, 2},
    {JOINING, 1, 4}, {JOINING, 2, 0}, {JOINING, 2, 2}, {JOINING, 3, 0},
    {PASSING, 1, 0}, {PASSING, 1, 1}, {PASSING, 1, 2}, {PASSING, 1, 3}, {PASSING, 3, 0}, {PASSING, 3, 1},
    {RADIAL, 0, 0},
    {JOINING, 0, 1}, {JOINING, 0, 3}, {JOINING, 0, 5}, {JOINING, 1, 1}, {JOINING, 1, 3}, {JOINING, 2, 1},
    {PASSING, 0, 0}, {PASSING, 0, 1}, {PASSING, 0, 2}, {PASSING, 0, 3}, {PASSING, 2, 0}, {PASSING, 2, 1},
    {PASSING, 4, 0}, {AZIMUTHAL, 0, 0},
};
// clang-format on

typedef struct {
  double cut_off;
  double complex overlap[SHAPES];
} Mode;

// The shapes round one circle, by order: ∫ e^(−jmθ)·dθ of J·cos θ, of J·sin θ and of ∂J/∂x.
typedef struct {
  double rho, radius, weight;
  double complex radial[ORDERS][SHAPES], azimuthal[ORDERS][SHAPES], divergence[ORDERS][SHAPES];
} Ring;

static Mode modes[ORDERS][KINDS][WAVES];
static double steps[SHAPES][SHAPES]; // what the modes miss of the Gram matrix
static Chords chords;
static bool is_ready;

static double legendre_slope(int degree, double x) {
  double slope = 0;
  for (int n = degree - 1; n >= 0; n -= 2) slope += (2 * n + 1) * gsl_sf_legendre_Pl(n, x);
  return slope;
}

// The current and its divergence, on the half of the ring from the chord y = −INNER on. The polynomials across the
// chords are in variables that crowd to |y| = INNER, as the current does.
static double shape_at(Shape shape, Family region, double x, double y, double *divergence) {
  const double r_squared = x * x + y * y;
  if (shape.family == RADIAL || shape.family == AZIMUTHAL) {
    *divergence = INNER * (shape.family == RADIAL ? y * y - x * x : -2 * x * y) / (r_squared * r_squared);
    return INNER * (shape.family == RADIAL ? x : y) / r_squared;
  }
  *divergence = 0;
  if (shape.family != region) return 0;
  const double stretch = (region == JOINING ? 2 : 1) / OUTER, along = stretch * x - (region == JOINING);
  const double place = region == JOINING ? asin(y / INNER) * 2 / PI : 2 * sqrt((y - INNER) / (OUTER - INNER)) - 1;
  const double across = gsl_sf_legendre_Pl(shape.across, place);
  *divergence = stretch * legendre_slope(shape.along, along) * across;
  return gsl_sf_legendre_Pl(shape.along, along) * across;
}

// Also adds the ring's part of the Gram matrix.
static void sample_ring(Ring *ring, const gsl_integration_glfixed_table *rule, double gram[SHAPES][SHAPES]) {
  const double r = ring->radius, edge = asin(INNER / r);
  for (size_t point = 0; point < 2 * (size_t)ANGLES; point++) {
    const Family region = point < ANGLES ? JOINING : PASSING;
    double theta = 0, weight = 0, current[SHAPES];
    gsl_integration_glfixed_point(region == JOINING ? -edge : edge, region == JOINING ? edge : PI - edge,
                                  point % ANGLES, &theta, &weight, rule);
    const double cosine = cos(theta), sine = sin(theta);
    const double complex step = cexp(-2 * I * theta);
    double complex wave[ORDERS] = {2 * weight}; // the other half of the ring gives as much
    for (int order = 1; order < ORDERS; order++) wave[order] = wave[order - 1] * step;
    for (int f = 0; f < SHAPES; f++) {
      double divergence = 0;
      current[f] = shape_at(SHAPE[f], region, r * cosine, r * sine, &divergence);
      for (int order = 0; current[f] != 0 && order < ORDERS; order++) {
        ring->radial[order][f] += current[f] * cosine * wave[order];
        ring->azimuthal[order][f] += current[f] * sine * wave[order];
        ring->divergence[order][f] += divergence * wave[order];
      }
    }
    for (int f = 0; f < SHAPES; f++)
      for (int g = 0; g < SHAPES; g++) gram[f][g] += 2 * weight * ring->weight * r * r * current[f] * current[g];
  }
}

// The trial potentials of one order and kind are scaled so that their gradients are orthonormal. The eigenvalues of
// their mass matrix are then 1/kc². A tm overlap is taken through the divergence, so that it is exactly 0 for a
// current that leaves no charge: at low frequency the least charge would stop it.
static bool find_modes(const Ring *rings, int order, int kind, gsl_eigen_symmv_workspace *workspace) {
  const double length = log(OUTER / INNER), m = 2 * order;
  double mass[WAVES][WAVES] = {{0}}, vectors[WAVES][WAVES], values[WAVES];
  double complex overlap[WAVES][SHAPES] = {{0}};
  for (const Ring *ring = rings; ring < rings + RADII; ring++) {
    const double r = ring->radius;
    double u[WAVES];
    for (int n = 0; n < WAVES; n++) {
      const double k = (n + (kind == TM_MODE)) * PI / length;
      // The constant of order 0 has no field, but the others must be orthogonal to it.
      const double scale = 1 / sqrt(PI * length * (k > 0 ? k * k + m * m : fmax(2 * m * m, 1e-6)));
      const double slope = -scale * k * sin(k * ring->rho);
      u[n] = scale * (kind == TE_MODE ? cos(k * ring->rho) : sin(k * ring->rho));
      for (int f = 0; f < SHAPES; f++)
        overlap[n][f] -= ring->weight * r *
                         (kind == TE_MODE ? slope * ring->azimuthal[order][f] - I * (m * u[n] * ring->radial[order][f])
                                          : r * u[n] * ring->divergence[order][f]);
    }
    for (int n = 0; n < WAVES; n++)
      for (int p = 0; p < WAVES; p++) mass[n][p] += 2 * PI * ring->weight * r * r * u[n] * u[p];
  }
  gsl_matrix_view mass_view = gsl_matrix_view_array(*mass, WAVES, WAVES);
  gsl_matrix_view vectors_view = gsl_matrix_view_array(*vectors, WAVES, WAVES);
  gsl_vector_view values_view = gsl_vector_view_array(values, WAVES);
  if (gsl_eigen_symmv(&mass_view.matrix, &values_view.vector, &vectors_view.matrix, workspace)) return false;
  for (int p = 0; p < WAVES; p++) {
    Mode *mode = &modes[order][kind][p];
    mode->cut_off = 1 / sqrt(values[p]);
    for (int n = 0; n < WAVES; n++)
      for (int f = 0; f < SHAPES; f++) mode->overlap[f] += vectors[n][p] * overlap[n][f];
  }
  return true;
}

static double next_cut_off(double past) {
  double least = INFINITY;
  for (int order = 0; order < ORDERS; order++)
    for (int kind = 0; kind < KINDS; kind++)
      for (int p = 0; p < WAVES; p++)
        if (modes[order][kind][p].cut_off > past) least = fmin(least, modes[order][kind][p].cut_off);
  return least;
}

// Far below cut-off a mode's impedance goes as 1/kc for te and as kc for tm, so it is shared linearly in that.
static void add_mode(const Mode *mode, int kind, double complex factor, Couplings *couplings) {
  int upper = 2;
  while (upper < CUT_OFFS - 1 && chords.cut_off[upper] < mode->cut_off) upper++;
  const double low = chords.cut_off[upper - 1], high = chords.cut_off[upper];
  const double kc = fmin(fmax(mode->cut_off, low), high);
  const double share = (kc - low) / (high - low) * (kind == TE_MODE ? high / kc : 1);
  double(*table)[SHAPES][SHAPES] = kind == TE_MODE ? couplings->te : couplings->tm;
  for (int f = 0; f < SHAPES; f++) {
    const double complex first = factor * mode->overlap[f];
    for (int g = 0; g < SHAPES; g++) {
      const double both = creal(first) * creal(mode->overlap[g]) + cimag(first) * cimag(mode->overlap[g]);
      table[upper - 1][f][g] += (1 - share) * both;
      table[upper][f][g] += share * both;
    }
  }
}

void chords_couple(double turn, Couplings *couplings) {
  memset(couplings, 0, sizeof *couplings);
  const double aligned = exp(-2 * ORDERS * fabs(sin(turn))); // the steps are narrower than the highest order
  for (int f = 0; f < SHAPES; f++) {
    for (int g = 0; g < SHAPES; g++) {
      couplings->te[0][f][g] = chords.tem[f] * chords.tem[g];
      couplings->te[CUT_OFFS - 1][f][g] = aligned * steps[f][g];
    }
  }
  for (int order = 0; order < ORDERS; order++) {
    const double complex factor = (order > 0 ? 2 : 1) * cexp(2 * turn * order * I); // for m and −m
    for (int kind = 0; kind < KINDS; kind++)
      for (int p = 0; p < WAVES; p++) add_mode(&modes[order][kind][p], kind, factor, couplings);
  }
}

// What the modes miss of the shapes is their steps, which belong to the highest te modes.
static void find_steps(const Couplings *couplings, double gram[SHAPES][SHAPES]) {
  for (int f = 0; f < SHAPES; f++) {
    for (int g = 0; g < SHAPES; g++) {
      steps[f][g] = gram[f][g];
      for (int k = 0; k < CUT_OFFS; k++) steps[f][g] -= couplings->te[k][f][g] + couplings->tm[k][f][g];
    }
  }
}

static bool fill_tables(Ring *rings, const gsl_integration_glfixed_table *radii,
                        const gsl_integration_glfixed_table *angles, gsl_eigen_symmv_workspace *workspace) {
  const double length = log(OUTER / INNER);
  double gram[SHAPES][SHAPES] = {{0}};
  for (size_t k = 0; k < RADII; k++) {
    Ring *ring = &rings[k];
    gsl_integration_glfixed_point(0, length, k, &ring->rho, &ring->weight, radii);
    ring->radius = INNER * exp(ring->rho);
    sample_ring(ring, angles, gram);
    for (int f = 0; f < SHAPES; f++)
      chords.tem[f] += ring->weight * ring->radius * creal(ring->radial[0][f]) / sqrt(2 * PI * length);
  }
  for (int f = 0; f < SHAPES; f++) {
    const Shape shape = SHAPE[f];
    chords.is_fine[f] = shape.family == JOINING ? 2 * shape.along + shape.across >= 6 : shape.along + shape.across >= 4;
  }
  for (int order = 0; order < ORDERS; order++)
    for (int kind = 0; kind < KINDS; kind++)
      if (!find_modes(rings, order, kind, workspace)) return false;
  for (int k = 1; k < CUT_OFFS; k++) {
    const double last = chords.cut_off[k - 1];
    chords.cut_off[k] = k <= OWN_CUT_OFFS ? next_cut_off(last + 1) : GROWTH * last;
  }
  chords_couple(0, &chords.parallel);
  find_steps(&chords.parallel, gram);
  chords_couple(0, &chords.parallel);
  return true;
}

static void prepare(void) {
  Ring *rings = calloc(RADII, sizeof *rings);
  gsl_integration_glfixed_table *radii = gsl_integration_glfixed_table_alloc(RADII);
  gsl_integration_glfixed_table *angles = gsl_integration_glfixed_table_alloc(ANGLES);
  gsl_eigen_symmv_workspace *workspace = gsl_eigen_symmv_alloc(WAVES);
  is_ready = rings && radii && angles && workspace && fill_tables(rings, radii, angles, workspace);
  gsl_eigen_symmv_free(workspace);
  if (angles) gsl_integration_glfixed_table_free(angles);
  if (radii) gsl_integration_glfixed_table_free(radii);
  free(rings);
}

const Chords *chords_of_holder(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, prepare);
  return is_ready ? &chords : NULL;
}
