// A coating of even thickness on an ellipse. The slopes are carried outwards from the core through confocal layers,
// of which a thin coating takes one. At each of a few places round the outline, a layer is an exact line through its
// metal and then its core. What the field's change along the layer adds is lumped at the layer's faces.
#include "numeric/cylinder.h"
#include "textile/ellipse.h"

#define LAYER_STEP 0.5 // the first layer's depth times the highest order
#define LAYER_GROWTH 1.15

enum { AREA_STEPS = 64, MAX_LAYERS = 64 };

// The middles of equal steps in θ along a quarter of the outline, one for each harmonic.
typedef struct {
  double cosine[MAX_HARMONICS];      // of 2θ
  double metal_depth[MAX_HARMONICS]; // how deep the coating reaches
} Places;

// A layer as a π-network, at each place.
typedef struct {
  cplx outer[MAX_HARMONICS], series[MAX_HARMONICS], inner[MAX_HARMONICS];
  double metal; // its mean share of the layer
} Layer;

// Ramanujan's second formula, which is within 0.04 % at any flatness.
double ellipse_perimeter(double half_width, double half_height) {
  const double sum = half_width + half_height, m = (half_width - half_height) / sum;
  return PI * sum * (1 + 3 * m * m / (10 + sqrt(4 - 3 * m * m)));
}

// Sums the strips along the outline's normals, each of which ends where it meets the major axis.
double ellipse_metal_share(double half_width, double half_height, double coating) {
  const double major = greater(half_width, half_height), minor = lesser(half_width, half_height) / major;
  if (coating / major >= minor) return 1;
  const double angle = 0.5 * PI / AREA_STEPS;
  const cplx turn = cx(cos(angle), sin(angle));
  cplx direction = cx(cos(0.5 * angle), sin(0.5 * angle));
  double area = 0;
  for (int k = 0; k < AREA_STEPS; k++) {
    const double arc = sqrt(cx_norm(cx(minor * direction.re, direction.im))); // per unit of θ
    const double depth = lesser(coating / major, minor * arc);
    area += depth * (arc - 0.5 * depth * minor / (arc * arc));
    direction = cx_mul(direction, turn);
  }
  return 2 * area / (AREA_STEPS * minor);
}

// The area over R², per unit of depth and of θ.
INLINE double area_scale(double m, double cosine, double depth) {
  const double square = exp(-2 * depth);
  return square + m * m / square - 2 * m * cosine;
}

// The area over R² between two depths, per unit of θ.
static double area_between(double m, double cosine, double top, double bottom) {
  const double thickness = bottom - top, middle = exp(-(top + bottom));
  return (middle + m * m / middle) * sinh(thickness) - 2 * m * cosine * thickness;
}

// Returns the factor on the conductivity that makes the places' metal add up to the coating's.
static double find_places(const Ellipse *shape, double coating, Places *places) {
  const double m = shape->squash, major = 1 + fabs(m), minor = 1 - fabs(m), count = (double)shape->harmonics;
  double area = 0;
  for (size_t j = 0; j < shape->harmonics; j++) {
    const double cosine = cos(PI * ((double)j + 0.5) / count), arc = sqrt(1 + m * m - 2 * m * cosine);
    // The coating takes the same share of the way to the major axis as it does along the normal.
    const double taken = minor * lesser(coating * major / (minor * arc), 1), rest = major - taken;
    const double shrink = 2 * taken / (major + taken + sqrt(rest * rest + 4 * fabs(m) * taken));
    places->cosine[j] = cosine;
    places->metal_depth[j] = -log1p(-shrink);
    area += area_between(m, cosine, 0, places->metal_depth[j]);
  }
  return ellipse_metal_share(major, minor, coating) * major * minor * count / (2 * area);
}

// cosh z − 1 and sinh z/z, from z².
INLINE void line_terms(cplx square, cplx *cosh_less_one, cplx *sinh_over) {
  if (cx_norm(square) < 1e-4) {
    cplx even = cx(1, 0), odd = cx(1, 0); // the ascending series up to z⁸, from the inside out
    for (int n = 8; n >= 2; n -= 2) {
      even = cx_shift(n > 2, cx_scale(1.0 / (n * (n - 1)), cx_mul(square, even)));
      odd = cx_shift(1, cx_scale(1.0 / (n * (n + 1)), cx_mul(square, odd)));
    }
    *cosh_less_one = even;
    *sinh_over = odd;
    return;
  }
  const cplx z = cx_sqrt(square);
  const double growth = exp(z.re), c = cos(z.im), s = sin(z.im);
  const double even = 0.5 * (growth + 1 / growth), odd = 0.5 * (growth - 1 / growth);
  *cosh_less_one = cx(even * c - 1, odd * s);
  *sinh_over = cx_div(cx(odd * c, even * s), z);
}

INLINE void describe_layer(const Ellipse *shape, const Places *places, double top, double bottom, double x, cplx mu_r,
                           Layer *layer) {
  layer->metal = 0;
  for (size_t j = 0; j < shape->harmonics; j++) {
    const double end = greater(lesser(places->metal_depth[j], bottom), top), metal = end - top, core = bottom - end;
    const double conduction = metal > 0 ? x * area_between(shape->squash, places->cosine[j], top, end) : 0;
    cplx cosh_less_one, sinh_over;
    line_terms(skin_square(conduction * metal, mu_r), &cosh_less_one, &sinh_over);
    const cplx shunt = cx_scale(conduction / cx_abs(mu_r), cx_times_j(sinh_over));
    // The line tapers, as the map's scale falls with depth. This is its first-order effect.
    const double upper = area_scale(shape->squash, places->cosine[j], top);
    const double lower = area_scale(shape->squash, places->cosine[j], end);
    const cplx taper =
        cx_scale(0.5 * (upper - lower) / (upper + lower), cx_sub(cosh_less_one, cx_shift(-1, sinh_over)));
    const cplx outer = cx_add(cosh_less_one, taper), inner = cx_sub(cosh_less_one, taper);
    layer->series[j] = cx_add(cx_scale(core, cx_shift(1, inner)), cx_mul(cx_scale(metal, mu_r), sinh_over));
    layer->outer[j] = cx_div(cx_add(outer, cx_scale(core, shunt)), layer->series[j]);
    layer->inner[j] = cx_div(inner, layer->series[j]);
    layer->metal += metal / ((bottom - top) * (double)shape->harmonics);
  }
}

// The means over the places of value·cos 2kθ, for k under twice their number.
INLINE void cosine_means(size_t count, const Places *places, const cplx *values, cplx *means) {
  for (size_t k = 0; k <= count; k++) means[k] = cx(0, 0);
  for (size_t j = 0; j < count; j++) {
    double before = places->cosine[j] / (double)count, here = 1 / (double)count;
    for (size_t k = 0; k < count; k++) {
      means[k] = cx_add(means[k], cx_scale(here, values[j]));
      const double next = 2 * places->cosine[j] * here - before;
      before = here;
      here = next;
    }
  }
  for (size_t k = 1; k < count; k++) means[2 * count - k] = cx_neg(means[k]);
}

// The entry between harmonics k and l of a function of θ.
INLINE cplx entry_of(const cplx *means, int parity, size_t k, size_t l) {
  const cplx near = means[k > l ? k - l : l - k];
  if (parity == ODD) return cx_sub(near, means[k + l + 1]);
  return cx_scale((k == 0 ? sqrt(0.5) : 1) * (l == 0 ? sqrt(0.5) : 1), cx_add(near, means[k + l]));
}

INLINE void add_shunt(size_t count, int parity, const cplx *means, const cplx *lumped, HarmonicMatrix *slopes) {
  for (size_t k = 0; k < count; k++) {
    for (size_t l = 0; l < count; l++) slopes->at[k][l] = cx_add(slopes->at[k][l], entry_of(means, parity, k, l));
    slopes->at[k][k] = cx_add(slopes->at[k][k], lumped[k]);
  }
}

// The slopes D become (1 + D·Z)⁻¹·D.
INLINE void add_series(size_t count, int parity, const cplx *means, const cplx *lumped, HarmonicMatrix *slopes) {
  HarmonicMatrix left;
  for (size_t k = 0; k < count; k++)
    for (size_t l = 0; l < count; l++) left.at[k][l] = cx(k == l, 0);
  for (size_t p = 0; p < count; p++) {
    cplx series[MAX_HARMONICS];
    for (size_t l = 0; l < count; l++) series[l] = entry_of(means, parity, p, l);
    series[p] = cx_add(series[p], lumped[p]);
    for (size_t k = 0; k < count; k++)
      for (size_t l = 0; l < count; l++) left.at[k][l] = cx_add(left.at[k][l], cx_mul(slopes->at[k][p], series[l]));
  }
  for (size_t p = 0; p < count; p++) {
    const cplx inverse = cx_inverse(left.at[p][p]);
    for (size_t l = p + 1; l < count; l++) left.at[p][l] = cx_mul(inverse, left.at[p][l]);
    for (size_t l = 0; l < count; l++) slopes->at[p][l] = cx_mul(inverse, slopes->at[p][l]);
    for (size_t k = 0; k < count; k++) {
      if (k == p) continue;
      const cplx factor = left.at[k][p];
      for (size_t l = p + 1; l < count; l++) left.at[k][l] = cx_sub(left.at[k][l], cx_mul(factor, left.at[p][l]));
      for (size_t l = 0; l < count; l++) slopes->at[k][l] = cx_sub(slopes->at[k][l], cx_mul(factor, slopes->at[p][l]));
    }
  }
}

// The lumped terms make a layer without conduction exact.
INLINE void cross_layer(size_t count, const Places *places, const Layer *layer, double thickness, cplx mu_r,
                        HarmonicMatrix slopes[2]) {
  cplx outer[2 * MAX_HARMONICS], series[2 * MAX_HARMONICS], inner[2 * MAX_HARMONICS];
  cosine_means(count, places, layer->outer, outer);
  cosine_means(count, places, layer->series, series);
  cosine_means(count, places, layer->inner, inner);
  const cplx mean_inverse_mu = cx_shift(1 - layer->metal, cx_scale(layer->metal, cx_inverse(mu_r)));
  const cplx mean_mu = cx_inverse(mean_inverse_mu);
  for (int parity = EVEN; parity <= ODD; parity++) {
    cplx lumped_shunt[MAX_HARMONICS], lumped_series[MAX_HARMONICS];
    for (size_t k = 0; k < count; k++) {
      const double n = harmonic_order(k, parity), growth = expm1(n * thickness);
      lumped_shunt[k] = cx_scale(n * growth / (growth + 2), mean_inverse_mu);
      lumped_series[k] = cx_scale(n > 0 ? 0.5 * growth * (growth + 2) / (n * (growth + 1)) - thickness : 0, mean_mu);
    }
    add_shunt(count, parity, inner, lumped_shunt, &slopes[parity]);
    add_series(count, parity, series, lumped_series, &slopes[parity]);
    add_shunt(count, parity, outer, lumped_shunt, &slopes[parity]);
  }
}

VECTORISED void coated_ellipse_slopes(const Ellipse *shape, double coating, double x, cplx mu_r,
                                      HarmonicMatrix slopes[2]) {
  const size_t count = shape->harmonics;
  Places places;
  const double matched_x = x * find_places(shape, coating, &places), deepest = highest(count, places.metal_depth);
  double faces[MAX_LAYERS + 1] = {0}, step = LAYER_STEP / harmonic_order(count, EVEN);
  size_t layers = 0;
  for (; layers < MAX_LAYERS && faces[layers] < deepest; layers++) {
    faces[layers + 1] = lesser(faces[layers] + step, deepest);
    step *= LAYER_GROWTH;
  }
  for (int parity = EVEN; parity <= ODD; parity++)
    for (size_t k = 0; k < count; k++)
      for (size_t l = 0; l < count; l++)
        slopes[parity].at[k][l] = cx(k == l ? air_slope(shape, k, parity, faces[layers]) : 0, 0);
  for (; layers > 0; layers--) {
    Layer layer;
    describe_layer(shape, &places, faces[layers - 1], faces[layers], matched_x, mu_r, &layer);
    cross_layer(count, &places, &layer, faces[layers] - faces[layers - 1], mu_r, slopes);
  }
}
