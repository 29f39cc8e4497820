// A yarn acts outside as a current on its outline, X·u, where u is the field there and X is what the yarn adds to the
// slopes of air. With G the row's kernel, −ln(2·(cosh(2πz/pitch) − cos(2πy/pitch)))/4π, u = drive − G·X·u.
// A yarn's own part of G is diagonal in the harmonics of ellipse.h. The rest is smooth, and is summed at equal steps.
#include "textile/flat_row.h"

#include "numeric/cylinder.h"

#define CLOSE 1e-3            // the leak under which yarns count as close
#define THINNEST 1e-30        // of a coating over the width, and of x: keeps their products within range
#define THINNEST_SKIN 1e10    // in x; from here the slopes grow as √x
#define OPAQUE_COATING 800    // |γ·coating|², which is 20 skin depths
#define THICKEST_COATING 0.99 // of the lesser half axis; a smaller core only lessens the conductivity
#define LEAST_ROUGH_LEAK 1e-5 // under which a rough solve would be off by several dB
#define ROUGH_SHARE 0.6       // of the harmonics

enum { MAX_STEPS = 3 * MAX_HARMONICS / 2 + 4 };

// A point of the outline, in units of pitch/π.
typedef struct {
  double along, up, sine, cosine, sinh, cosh;
} Point;

// How fast the harmonics fall, in nepers an order. The neighbour's images gather at a point inside it, which is
// taken from the circles that fit the two ends.
static double decay_rate(double fill, double flatness) {
  const double pitch = 2 / fill, gap = 0.5 * pitch - 1, m = (1 - flatness) / (1 + flatness);
  const double image = lesser(0.5 * pitch + sqrt(gap * (gap + 2 * flatness * flatness)), pitch) / (1 + flatness);
  return log(image + sqrt(image * image - m));
}

// |sin z/z|² for z from a to b, with b mirrored across the yarn's upright axis if `side` is −1, and across the row's
// plane if `face` is.
INLINE double neighbours_factor(const Point *a, const Point *b, double side, double face) {
  const double distance = cx_norm(cx(a->along - side * b->along, a->up - face * b->up));
  const cplx sine = cx(a->sine * b->cosine - side * a->cosine * b->sine, a->sinh * b->cosh - face * a->cosh * b->sinh);
  return distance > 0 ? cx_norm(sine) / distance : 1;
}

// The other yarns' part of G, for both parities, between the points of a quarter of the outline.
INLINE void sample_neighbours(const FlatRow *row, size_t steps, const cplx *directions,
                              double kernel[2][MAX_STEPS][MAX_STEPS]) {
  Point points[MAX_STEPS];
  for (size_t i = 0; i < steps; i++) {
    const double along = 0.5 * PI * row->fill * directions[i].re;
    const double up = 0.5 * PI * row->fill * row->flatness * directions[i].im, rise = sinh(up);
    points[i] = (Point){along, up, sin(along), cos(along), rise, sqrt(1 + rise * rise)};
    for (size_t j = 0; j <= i; j++) {
      const Point *a = &points[i], *b = &points[j];
      const double same = log(neighbours_factor(a, b, 1, 1) * neighbours_factor(a, b, -1, 1));
      const double opposite = log(neighbours_factor(a, b, 1, -1) * neighbours_factor(a, b, -1, -1));
      kernel[EVEN][i][j] = kernel[EVEN][j][i] = -(same + opposite) / (4 * PI);
      kernel[ODD][i][j] = kernel[ODD][j][i] = -(same - opposite) / (4 * PI);
    }
  }
}

// From values between points to entries between harmonics.
INLINE void project(size_t count, int parity, size_t steps, const cplx *directions, double kernel[][MAX_STEPS],
                    double out[][MAX_HARMONICS]) {
  double harmonics[MAX_STEPS][MAX_HARMONICS];
  for (size_t i = 0; i < steps; i++) {
    cplx phasor = cx_scale(sqrt(PI) / (double)steps, parity == ODD ? directions[i] : cx(1, 0));
    for (size_t k = 0; k < count; k++) {
      harmonics[i][k] = parity == ODD ? phasor.im : phasor.re * (k == 0 ? sqrt(0.5) : 1);
      phasor = cx_mul(phasor, cx_square(directions[i]));
    }
  }
  for (size_t k = 0; k < count; k++) block_fill(count, 0, out[k]);
  for (size_t i = 0; i < steps; i++) {
    double field[MAX_HARMONICS] = {0};
    for (size_t j = 0; j < steps; j++)
      EACH (l, count) field[l] += kernel[i][j] * harmonics[j][l];
    for (size_t k = 0; k < count; k++)
      EACH (l, count) out[k][l] += harmonics[i][k] * field[l];
  }
}

// In place, of a positive definite matrix.
INLINE void invert(size_t count, double matrix[][MAX_HARMONICS]) {
  for (size_t p = 0; p < count; p++) {
    const double inverse = 1 / matrix[p][p];
    matrix[p][p] = 1;
    EACH (l, count) matrix[p][l] *= inverse;
    for (size_t k = 0; k < count; k++) {
      if (k == p) continue;
      const double factor = matrix[k][p];
      matrix[k][p] = 0;
      EACH (l, count) matrix[k][l] -= factor * matrix[p][l];
    }
  }
}

// Half the height over the pitch. Added to the kernel, it makes G positive definite.
INLINE double half_height(const FlatRow *row) { return 0.5 * row->fill * row->flatness; }

// Ze/2 and Zo, from the first harmonic's current under a drive of 1 in that harmonic.
INLINE cplx even_impedance(const FlatRow *row, cplx current) {
  return cx_shift(-half_height(row), cx_inverse(cx_scale(2 * PI, current)));
}
INLINE cplx odd_impedance(const FlatRow *row, cplx current) {
  return cx_scale(-0.5 * PI * half_height(row) * half_height(row), current);
}

VECTORISED static void solve_shape(FlatRow *row, double fill, double flatness, bool is_rough) {
  const double m = (1 - flatness) / (1 + flatness), rate = decay_rate(fill, flatness);
  // A thin yarn needs more for the current that crowds to its edges.
  const double wanted = ceil(5.5 / rate + 1 + 3 * fabs(m) + 10 * fill * fill * pow(m, 8));
  const size_t count = (size_t)lesser(is_rough ? ceil(ROUGH_SHARE * wanted) : wanted, MAX_HARMONICS),
               steps = 3 * count / 2 + 4;
  row->is_rough = is_rough;
  row->fill = fill;
  row->flatness = flatness;
  row->shape = (Ellipse){m, -0.5 * log(fabs(m)), count, false};

  cplx directions[MAX_STEPS];
  double kernel[2][MAX_STEPS][MAX_STEPS];
  for (size_t i = 0; i < steps; i++) {
    const double angle = 0.5 * PI * ((double)i + 0.5) / (double)steps;
    directions[i] = cx(cos(angle), sin(angle));
  }
  sample_neighbours(row, steps, directions, kernel);
  for (int parity = EVEN; parity <= ODD; parity++) {
    project(count, parity, steps, directions, kernel[parity], row->stiffness[parity]);
    for (size_t k = 0; k < count; k++) {
      const double n = harmonic_order(k, parity), slope = air_slope(&row->shape, k, parity, 0);
      row->air_slopes[parity][k] = slope;
      row->stiffness[parity][k][k] +=
          n > 0 ? 1 / (n + slope) : 2 * PI * half_height(row) - log(0.5 * PI * fill * (1 + flatness));
    }
    invert(count, row->stiffness[parity]);
  }
  row->perfect_even = even_impedance(row, cx(row->stiffness[EVEN][0][0], 0)).re;
  row->perfect_odd = odd_impedance(row, cx(row->stiffness[ODD][0][0], 0)).re;
  row->leak = 0.5 - row->perfect_even / row->perfect_odd;
  row->shape.is_close = row->leak < CLOSE && !is_rough;
}

void flat_row_shape(FlatRow *row, double fill, double flatness, bool is_rough) {
  solve_shape(row, fill, flatness, is_rough);
  if (is_rough && row->leak < LEAST_ROUGH_LEAK) solve_shape(row, fill, flatness, false);
}

// The first harmonic's current under a drive of 1 in it: that entry of X·(G⁻¹ + X)⁻¹·G⁻¹. It overwrites X.
VECTORISED static cplx first_current(const FlatRow *row, int parity, HarmonicMatrix *excess) {
  const size_t count = row->shape.harmonics;
  cplx own[MAX_HARMONICS], drive[MAX_HARMONICS], current = cx(0, 0);
  for (size_t k = 0; k < count; k++) {
    own[k] = excess->at[0][k];
    drive[k] = cx(row->stiffness[parity][0][k], 0);
    for (size_t l = 0; l <= k; l++) excess->at[k][l].re += row->stiffness[parity][k][l];
  }
  for (size_t p = count; p-- > 0;) {
    const cplx *last = excess->at[p], inverse = cx_inverse(last[p]);
    current = cx_add(current, cx_mul(cx_mul(own[p], inverse), drive[p]));
    for (size_t k = 0; k < p; k++) {
      const cplx factor = cx_mul(last[k], inverse);
      own[k] = cx_sub(own[k], cx_mul(factor, own[p]));
      drive[k] = cx_sub(drive[k], cx_mul(factor, drive[p]));
      for (size_t l = 0; l <= k; l++) excess->at[k][l] = cx_sub(excess->at[k][l], cx_mul(factor, last[l]));
    }
  }
  return current;
}

static void solid_excess(const FlatRow *row, int parity, double x, cplx mu_r, HarmonicMatrix *excess) {
  const double solved_x = lesser(x, THINNEST_SKIN);
  const cplx scale = cx_scale(sqrt(x / solved_x), cx_inverse(mu_r));
  solid_ellipse_slopes(&row->shape, parity, skin_square(solved_x, mu_r), excess);
  for (size_t k = 0; k < row->shape.harmonics; k++) {
    for (size_t l = 0; l < row->shape.harmonics; l++) excess->at[k][l] = cx_mul(scale, excess->at[k][l]);
    excess->at[k][k] = cx_add(excess->at[k][k], cx_scale(row->air_slopes[parity][k], cx_shift(-1, scale)));
  }
}

FlatResponse flat_row_respond(const FlatRow *row, double x, cplx mu_r, double coating) {
  const double mean_radius = 0.5 * (1 + row->flatness), own_x = greater(x, THINNEST);
  const double mapped_x = own_x * mean_radius * mean_radius;
  const bool is_opaque = x * coating * coating >= OPAQUE_COATING;
  HarmonicMatrix excess[2];
  if (!is_opaque && coating < THICKEST_COATING * lesser(row->flatness, 1)) {
    coated_ellipse_slopes(&row->shape, greater(coating, THINNEST) / mean_radius, mapped_x, mu_r, excess);
    for (int parity = EVEN; parity <= ODD; parity++)
      for (size_t k = 0; k < row->shape.harmonics; k++) excess[parity].at[k][k].re -= row->air_slopes[parity][k];
  } else {
    const double share = is_opaque ? 1 : ellipse_metal_share(1, row->flatness, coating);
    for (int parity = EVEN; parity <= ODD; parity++) solid_excess(row, parity, share * mapped_x, mu_r, &excess[parity]);
  }
  const cplx inside = cx_inverse(cx_scale(2 * PI, excess[EVEN].at[0][0]));
  return (FlatResponse){cx_scale(PI * own_x / cx_abs(mu_r), cx_times_j(inside)),
                        cx_sub(even_impedance(row, first_current(row, EVEN, &excess[EVEN])), inside),
                        odd_impedance(row, first_current(row, ODD, &excess[ODD]))};
}

bool flat_row_is_smooth(double least_x, double most_x, double coating) {
  const double opaque_x = OPAQUE_COATING / (coating * coating);
  return least_x > THINNEST && most_x < THINNEST_SKIN && (least_x >= opaque_x || most_x < opaque_x);
}

// The electric flux function obeys the equation of the magnetic one, with ε for μ.
cplx flat_row_polarizability(const FlatRow *row, cplx contrast) {
  const cplx inverse_less_one = cx_div(cx_scale(-2, contrast), cx_shift(1, contrast));
  HarmonicMatrix excess;
  for (size_t k = 0; k < row->shape.harmonics; k++)
    for (size_t l = 0; l < row->shape.harmonics; l++)
      excess.at[k][l] = cx_scale(k == l ? row->air_slopes[ODD][k] : 0, inverse_less_one);
  return odd_impedance(row, first_current(row, ODD, &excess));
}
