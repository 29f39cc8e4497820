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

INLINE Factors factors(double along) { return (Factors){along, (1 - along) / 2}; }

// The factor along an axis that is `length` diameters long (Landau and Lifshitz, Electrodynamics of Continuous Media,
// §4).
static double depolarization(double length) {
  const double square = 1 - 1 / (length * length), e = sqrt(fabs(square)); // of the eccentricity; negative if oblate
  double sum = 1.0 / 3 + square * (1.0 / 5 + square * (1.0 / 7 + square / 9)); // near a sphere, where the rest cancels
  if (fabs(square) > 1e-3) sum = ((square > 0 ? acosh(length) : atan(e)) - e) / (square * e);
  return sum / (length * length);
}

// The loading from which Bruggeman's mixture of a conductor in an insulator conducts.
INLINE double threshold(Factors n) { return 9 / (9 + 2 * (1 / n.along + 2 / n.across)); }

// The field within a particle over that in the medium around it, along an axis with the factor n.
INLINE cplx inner_field(cplx medium, cplx particle, double n) {
  return cx_div(medium, cx_add(cx_scale(1 - n, medium), cx_scale(n, particle)));
}

// The mean flux density over the mean field, with each particle in the pure host.
INLINE cplx maxwell_garnett(cplx host, cplx filler, double loading, Factors n) {
  const cplx sum = cx_add(inner_field(host, filler, n.along), cx_scale(2, inner_field(host, filler, n.across)));
  const cplx in_filler = cx_scale(loading / 3, sum);
  return cx_div(cx_add(cx_scale(1 - loading, host), cx_mul(in_filler, filler)), cx_shift(1 - loading, in_filler));
}

typedef struct {
  cplx larger, smaller;
} Roots;

// Of x² + b·x + c, without cancellation.
INLINE Roots quadratic_roots(cplx b, cplx c) {
  const cplx root = cx_sqrt(cx_sub(cx_square(b), cx_scale(4, c)));
  const cplx larger = cx_scale(-0.5, cx_add(b, cx_scale(b.re * root.re + b.im * root.im >= 0 ? 1 : -1, root)));
  return (Roots){larger, cx_div(c, cx_select(cx_norm(larger) > 0, larger, cx(1, 0)))};
}

// Its direction starts from z^(1/4 + 1/16), and each of Halley's steps triples the digits. atan2 does not vectorise.
INLINE cplx cube_root(cplx z) {
  const double size = sqrt(cx_norm(z));
  const cplx direction = cx_scale(1 / size, z), quarter = cx_sqrt(cx_sqrt(direction));
  cplx root = cx_mul(quarter, cx_sqrt(cx_sqrt(quarter)));
#pragma GCC unroll 3
  for (int step = 0; step < 3; step++) {
    const cplx cube = cx_mul(root, cx_square(root));
    root = cx_mul(root, cx_div(cx_add(cube, cx_scale(2, direction)), cx_add(cx_scale(2, cube), direction)));
  }
  return cx_scale(exp(log(size) / 3), root);
}

INLINE cplx larger_of(cplx a, cplx b) { return cx_select(cx_norm(a) > cx_norm(b), a, b); }

// Of x³ + a·x² + b·x + c, by Cardano's formula, which loses the digits of roots that are decades smaller.
INLINE cplx largest_root(cplx a, cplx b, cplx c) {
  const cplx shift = cx_scale(-1.0 / 3, a), p = cx_sub(cx_scale(1.0 / 3, b), cx_square(shift));
  const cplx q = cx_add(c, cx_mul(shift, cx_sub(b, cx_scale(2, cx_square(shift)))));
  const cplx u = cube_root(quadratic_roots(q, cx_neg(cx_mul(p, cx_square(p)))).larger), v = cx_neg(cx_div(p, u));
  const cplx middle = cx_sub(shift, cx_scale(0.5, cx_add(u, v))), half = cx_scale(sqrt(0.75), cx_times_j(cx_sub(u, v)));
  return larger_of(cx_add(shift, cx_add(u, v)), larger_of(cx_add(middle, half), cx_sub(middle, half)));
}

// Just one of Bruggeman's roots lies in a half-plane that holds both constituents, and that one has no gain.
INLINE cplx passive_of(cplx host, cplx filler, cplx root, cplx other) {
  const cplx halfway = cx_mul(cx_sqrt(host), cx_sqrt(filler));
  const cplx inwards = cx_select(cx_norm(halfway) > 0, halfway, cx_add(host, filler));
  return cx_select(cx_mul(cx_sub(root, other), cx_conj(inwards)).re > 0, root, other);
}

// From the constant term on.
typedef struct {
  cplx terms[4];
} Cubic;

// Adds share·(value − ε)·(first + first_slope·ε)·(second + second_slope·ε).
INLINE void add_product(Cubic *sum, double share, cplx value, cplx first, double first_slope, cplx second,
                        double second_slope) {
  const cplx constant = cx_scale(share, cx_mul(first, second));
  const cplx linear = cx_add(cx_scale(share * second_slope, first), cx_scale(share * first_slope, second));
  const double square = share * first_slope * second_slope;
  sum->terms[0] = cx_add(sum->terms[0], cx_mul(value, constant));
  sum->terms[1] = cx_add(sum->terms[1], cx_sub(cx_mul(value, linear), constant));
  sum->terms[2] = cx_add(sum->terms[2], cx_sub(cx_scale(square, value), linear));
  sum->terms[3].re -= square;
}

// Σ share·(value − ε)/(n·value + (1 − n)·ε) = 0, over the filler's axes and over the host, whose grains are spheres.
INLINE cplx bruggeman_of_spheroids(cplx host, cplx filler, double loading, Factors n) {
  const cplx along = cx_scale(n.along, filler), across = cx_scale(n.across, filler), grain = cx_scale(1.0 / 3, host);
  Cubic sum = {{{0, 0}}};
  add_product(&sum, loading / 3, filler, across, 1 - n.across, grain, 2.0 / 3);
  add_product(&sum, 2 * loading / 3, filler, along, 1 - n.along, grain, 2.0 / 3);
  add_product(&sum, 1 - loading, host, along, 1 - n.along, across, 1 - n.across);
  const double monic = 1 / sum.terms[3].re;
  const cplx a = cx_scale(monic, sum.terms[2]), b = cx_scale(monic, sum.terms[1]), c = cx_scale(monic, sum.terms[0]);
  const cplx largest = largest_root(a, b, c), product = cx_neg(cx_div(c, largest)); // of the other two
  const Roots others = quadratic_roots(cx_div(cx_sub(product, b), largest), product);
  return passive_of(host, filler, largest, passive_of(host, filler, others.larger, others.smaller));
}

// The same where all factors are a third, which leaves a quadratic.
INLINE cplx bruggeman_of_spheres(cplx host, cplx filler, double loading) {
  const cplx b = cx_add(cx_scale(0.5 - 1.5 * loading, filler), cx_scale(1.5 * loading - 1, host));
  const Roots roots = quadratic_roots(b, cx_scale(-0.5, cx_mul(host, filler)));
  return passive_of(host, filler, roots.larger, roots.smaller);
}

INLINE void take_constituent(const Block *b, int value, int conductivity, cblock *out) {
  EACH (i, b->count) {
    const double k0 = wavenumber(input(b, FREQUENCY)[i]);
    const cplx total = total_permittivity(k0, input(b, conductivity)[i], at(b->in[value], i));
    put(out, i, cx(total.re, lesser(total.im, LEAST_LOSS * total.re)));
  }
}

// The factor along the axis, at each point.
static void take_factors(const Block *b, double *along) {
  const size_t count = distinct(b, 1U << SHAPE | 1U << ASPECT_RATIO);
  for (size_t i = 0; i < count; i++) {
    const double ratio = choice(b, SHAPE) == SPHERE ? 1 : input(b, ASPECT_RATIO)[i];
    along[i] = depolarization(choice(b, SHAPE) == FIBRE ? ratio : 1 / ratio);
  }
  block_spread(count, b->count, along);
}

VECTORISED static void mixture(const Block *b) {
  const double *loading = input(b, LOADING), *along = b->kept[0];
  cblock host, filler, value;
  take_constituent(b, HOST, HOST_CONDUCTIVITY, &host);
  take_constituent(b, FILLER, FILLER_CONDUCTIVITY, &filler);
  take_factors(b, b->kept[0]);
  if (choice(b, LAW) == MAXWELL_GARNETT) {
    EACH (i, b->count) {
      put(&value, i, maxwell_garnett(get(&host, i), get(&filler, i), loading[i], factors(along[i])));
      const bool is_contrasted = cx_norm(get(&filler, i)) > CONTRAST * CONTRAST * cx_norm(get(&host, i));
      const double crowding = loading[i] / threshold(factors(along[i]));
      b->outside[0][i] = (is_contrasted & (crowding > 1)) ? crowding : 0;
    }
  } else if (choice(b, SHAPE) == SPHERE) {
    EACH (i, b->count) put(&value, i, bruggeman_of_spheres(get(&host, i), get(&filler, i), loading[i]));
  } else {
    EACH (i, b->count)
      put(&value, i, bruggeman_of_spheroids(get(&host, i), get(&filler, i), loading[i], factors(along[i])));
  }
  EACH (i, b->count) {
    const bool has_loss = host.im[i] + filler.im[i] < 0; // without any, an imaginary part is rounding
    put_output(b, 0, i, cx(value.re[i], has_loss ? lesser(0, value.im[i]) : 0));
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
