// The permittivity or permeability of spheroids that lie at random in a host (Sihvola, Electromagnetic Mixing Formulas
// and Applications, 1999). Both laws are static, so the particles must be far under a wavelength and a skin depth.
#include "media/physics.h"

#define CONTRAST 10.0   // of the filler over the host, from which it matters whether particles touch
#define LEAST_LOSS 1e-9 // of a negative value: without any, Bruggeman's roots cannot be told apart

enum { FREQUENCY, LAW, SHAPE, ASPECT_RATIO, LOADING, HOST, HOST_CONDUCTIVITY, FILLER, FILLER_CONDUCTIVITY };
enum { MAXWELL_GARNETT, BRUGGEMAN };
enum { SPHERE, FIBRE, FLAKE };

// A spheroid's depolarization factors: one along its axis, and two across it.
typedef struct {
  double along, across;
} Factors;

// Landau and Lifshitz, Electrodynamics of Continuous Media, eq. 4.32 and 4.34; `length` is the axis over the diameter.
static Factors depolarization(double length) {
  const double square = 1 - 1 / (length * length), e = sqrt(fabs(square)); // of the eccentricity; negative if oblate
  double sum = 1.0 / 3 + square * (1.0 / 5 + square * (1.0 / 7 + square / 9)); // near a sphere, where the rest cancels
  if (fabs(square) > 1e-3) sum = ((square > 0 ? acosh(length) : atan(e)) - e) / (square * e);
  const double along = sum / (length * length);
  return (Factors){along, (1 - along) / 2};
}

// The loading from which Bruggeman's mixture of a conductor in an insulator conducts.
static double threshold(Factors n) { return 9 / (9 + 2 * (1 / n.along + 2 / n.across)); }

// The field within a particle over that in the medium around it, along an axis with the factor n.
INLINE cplx inner_field(cplx medium, cplx particle, double n) {
  return cx_div(medium, cx_add(cx_scale(1 - n, medium), cx_scale(n, particle)));
}

// The mean flux density over the mean field, with each particle in the pure host.
static cplx maxwell_garnett(cplx host, cplx filler, double loading, Factors n) {
  const cplx sum = cx_add(inner_field(host, filler, n.along), cx_scale(2, inner_field(host, filler, n.across)));
  const cplx in_filler = cx_scale(loading / 3, sum);
  return cx_div(cx_add(cx_scale(1 - loading, host), cx_mul(in_filler, filler)), cx_shift(1 - loading, in_filler));
}

// The roots of x² + b·x + c, without cancellation.
static void quadratic_roots(cplx b, cplx c, cplx *roots) {
  const cplx root = cx_sqrt(cx_sub(cx_square(b), cx_scale(4, c)));
  roots[0] = cx_scale(-0.5, b.re * root.re + b.im * root.im >= 0 ? cx_add(b, root) : cx_sub(b, root));
  roots[1] = cx_norm(roots[0]) > 0 ? cx_div(c, roots[0]) : roots[0];
}

// The roots of x³ + a·x² + b·x + c. They may lie decades apart, so Cardano's formula gives only the largest.
static void cubic_roots(cplx a, cplx b, cplx c, cplx *roots) {
  const cplx shift = cx_scale(-1.0 / 3, a), p = cx_add(cx_scale(1.0 / 3, b), cx_neg(cx_square(shift)));
  const cplx q = cx_add(c, cx_mul(shift, cx_sub(b, cx_scale(2, cx_square(shift)))));
  cplx cubes[2];
  quadratic_roots(q, cx_neg(cx_mul(p, cx_square(p))), cubes);
  const double size = cbrt(sqrt(cx_norm(cubes[0]))), angle = atan2(cubes[0].im, cubes[0].re) / 3;
  cplx u = cx(size * cos(angle), size * sin(angle)), largest = shift;
  for (int k = 0; k < 3 && size > 0; k++, u = cx_mul(u, cx(-0.5, sqrt(0.75)))) {
    const cplx root = cx_add(shift, cx_sub(u, cx_div(p, u)));
    if (k == 0 || cx_norm(root) > cx_norm(largest)) largest = root;
  }
  const cplx product = cx_neg(cx_div(c, largest)); // of the other two
  quadratic_roots(cx_div(cx_sub(product, b), largest), product, roots);
  roots[2] = largest;
}

// Just one root lies in a half-plane that holds both constituents, and that one has no gain.
static cplx passive_root(cplx host, cplx filler, size_t count, const cplx *roots) {

  const cplx halfway = cx_mul(cx_sqrt(host), cx_sqrt(filler));
  const cplx middle = cx_norm(halfway) > 0 ? halfway : cx_add(host, filler);
  cplx found = roots[0];
  for (size_t k = 1; k < count; k++)
    if (cx_mul(cx_sub(roots[k], found), cx_conj(middle)).re > 0) found = roots[k];
  return found;
}

// A polynomial in the mixture's value, from its constant term on, times constant + slope·value.
static void multiply(cplx *terms, cplx constant, double slope) {
  for (size_t k = 3; k > 0; k--) terms[k] = cx_add(cx_mul(constant, terms[k]), cx_scale(slope, terms[k - 1]));
  terms[0] = cx_mul(constant, terms[0]);
}

// Σ share·(value − ε)/(n·value + (1 − n)·ε) = 0, over the filler's axes and over the host, whose grains are spheres.
static cplx bruggeman_of_spheroids(cplx host, cplx filler, double loading, Factors n) {
  const cplx values[] = {filler, filler, host};
  const double shares[] = {loading / 3, 2 * loading / 3, 1 - loading}, factors[] = {n.along, n.across, 1.0 / 3};
  cplx sum[4] = {{0}}, roots[3];
  for (size_t k = 0; k < 3; k++) {
    cplx terms[4] = {cx_scale(shares[k], values[k]), cx(-shares[k], 0)};
    for (size_t other = 0; other < 3; other++)
      if (other != k) multiply(terms, cx_scale(factors[other], values[other]), 1 - factors[other]);
    for (size_t power = 0; power < 4; power++) sum[power] = cx_add(sum[power], terms[power]);
  }
  cubic_roots(cx_div(sum[2], sum[3]), cx_div(sum[1], sum[3]), cx_div(sum[0], sum[3]), roots);
  return passive_root(host, filler, 3, roots);
}

// The same where all factors are a third, which leaves a quadratic.
static cplx bruggeman_of_spheres(cplx host, cplx filler, double loading) {
  const cplx b = cx_add(cx_scale(0.5 - 1.5 * loading, filler), cx_scale(1.5 * loading - 1, host));
  cplx roots[2];
  quadratic_roots(b, cx_scale(-0.5, cx_mul(host, filler)), roots);
  return passive_root(host, filler, 2, roots);
}

static cplx constituent(const Block *b, int value, int conductivity, size_t i) {
  const double k0 = wavenumber(input(b, FREQUENCY)[i]);
  const cplx total = total_permittivity(k0, input(b, conductivity)[i], at(b->in[value], i));
  return cx(total.re, fmin(total.im, LEAST_LOSS * total.re));
}

static void mixture(const Block *b) {
  const bool is_bruggeman = choice(b, LAW) == BRUGGEMAN;
  const int shape = choice(b, SHAPE);
  Factors n = {1.0 / 3, 1.0 / 3};
  for (size_t i = 0; i < b->count; i++) {
    const double *ratio = input(b, ASPECT_RATIO), loading = input(b, LOADING)[i];
    if (shape != SPHERE && (i == 0 || ratio[i] != ratio[i - 1]))
      n = depolarization(shape == FIBRE ? ratio[i] : 1 / ratio[i]);
    const cplx host = constituent(b, HOST, HOST_CONDUCTIVITY, i);
    const cplx filler = constituent(b, FILLER, FILLER_CONDUCTIVITY, i);
    const cplx value = !is_bruggeman     ? maxwell_garnett(host, filler, loading, n)
                       : shape == SPHERE ? bruggeman_of_spheres(host, filler, loading)
                                         : bruggeman_of_spheroids(host, filler, loading, n);
    const bool has_loss = host.im < 0 || filler.im < 0;
    put_output(b, 0, i, cx(value.re, has_loss && value.im < 0 ? value.im : 0)); // the rest is rounding
    const bool is_contrasted = cx_norm(filler) > CONTRAST * CONTRAST * cx_norm(host);
    if (!is_bruggeman && is_contrasted && loading > threshold(n)) b->outside[0][i] = loading / threshold(n);
  }
}

const Model mixture_model = {
    .name = "mixture",
    .inputs =
        INPUTS(FREQUENCY_INPUT, {"law", "", "the mixing law", CHOICES("maxwell_garnett", "bruggeman")},
               {"shape", "", "the shape of the filler's particles", CHOICES("sphere", "fibre", "flake")},
               {"aspect_ratio", "", "a fibre's length over its diameter, or a flake's diameter over its thickness",
                .range = {1, 1e6, false}, .only_with = "shape"},
               {"loading", "", "the filler's share by volume, such as \"28 %\"", {0, 1, false}},
               {"host", "", "the host's relative permittivity or permeability", ANY_FINITE, .is_complex = true},
               {"host_conductivity", "S/m", "the host's conductivity", NON_NEGATIVE, DEFAULT(0)},
               {"filler", "", "the filler's relative permittivity or permeability", ANY_FINITE, .is_complex = true},
               {"filler_conductivity", "S/m", "the filler's conductivity", NON_NEGATIVE, DEFAULT(0)}),
    .outputs = OUTPUTS({"value", "", "the mixture's relative permittivity or permeability", .is_complex = true}),
    .limits = LIMITS({"the loading is {} times that at which such particles form a network, but Maxwell Garnett's law "
                      "keeps them apart; law = \"bruggeman\" shows how much more they may give"}),
    .kernel = mixture,
};
