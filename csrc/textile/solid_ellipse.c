// The skin effect in an ellipse, by Ritz's method. Each harmonic varies with depth as in air, plus a few profiles that
// vanish on the outline. These are hyperbolic functions whose rates follow the skin depth at several places round the
// outline, so the same few serve from direct current to the thinnest skin. Their integrals are closed forms, and cos 2θ
// couples a harmonic to the next alone.
#include "textile/ellipse.h"

#include <string.h>

enum {
  FEW_PROFILES = 3,
  MANY_PROFILES = 6,
  MAX_TRIALS = MANY_PROFILES + 1,
  MAX_FRONT = 2 * MANY_PROFILES + MAX_HARMONICS
};

// e^(−rate·depth) ± echo·e^(rate·depth), which has its symmetry about the line between the foci.
typedef struct {
  cplx rate, echo;
} Profile;

// Of one harmonic. The first is the field in air. `scale` makes each 1 on the outline.
typedef struct {
  Profile profile[MAX_TRIALS];
  cplx scale[MAX_TRIALS];
} Trials;

typedef struct {
  cplx at[MAX_TRIALS][MAX_TRIALS];
} TrialMatrix;

// The upper triangle of the unknowns not yet eliminated: this harmonic's profiles, the next one's, and the outline.
typedef struct {
  cplx at[MAX_FRONT][MAX_FRONT];
} Front;

INLINE void choose_trials(const Ellipse *shape, size_t profiles, size_t k, int parity, cplx square, Trials *trials) {
  const double n = harmonic_order(k, parity), m = fabs(shape->squash), spacing = greater(2, 1 / shape->focal_depth);
  // The profiles' rates span the skin depths from the yarn's middle to its ends. This is the step in (γR)² between two.
  const double step = lesser(greater((1 + m) / (1 - m), 2.5), profiles == FEW_PROFILES ? 9 : 4);
  cplx local_square = cx_scale((1 + m) * (1 + m), square);
  for (size_t i = profiles + 1; i-- > 0;) {
    const double static_square = n * n * (1 + 0.4 * (double)i) + (double)(i * i) * spacing * spacing;
    const cplx rate = i == 0 ? cx(n, 0) : cx_sqrt(cx_shift(static_square, local_square));
    const cplx path = cx_scale(2 * shape->focal_depth, rate);
    const cplx echo = i > 0 && path.re > 40 + 4 * shape->focal_depth
                          ? cx(0, 0)
                          : cx_scale(exp(-path.re), cx(cos(path.im), -sin(path.im)));
    trials->profile[i] = (Profile){rate, echo};
    trials->scale[i] = cx_inverse(cx_shift(1, cx_scale(focal_symmetry(shape, parity), echo)));
    local_square = cx_scale(1 / step, local_square);
  }
}

// (first − second)/rate, where second = first·e^(−2·rate·length).
INLINE cplx decay_integral(cplx rate, cplx first, cplx second, double length) {
  if (cx_norm(rate) * length * length < 1e-10) return cx_scale(length, cx_add(first, second));
  return cx_div(cx_sub(first, second), rate);
}

// The integral of a·b over the depth.
INLINE cplx overlap(const Ellipse *shape, double symmetry, Profile a, Profile b) {
  const cplx direct = decay_integral(cx_add(a.rate, b.rate), cx(1, 0), cx_mul(a.echo, b.echo), shape->focal_depth);
  const cplx crossed = decay_integral(cx_sub(a.rate, b.rate), b.echo, a.echo, shape->focal_depth);
  return cx_add(direct, cx_scale(symmetry, crossed));
}

// Takes the field in air off each other trial, which then vanishes on the outline.
INLINE void pin_to_outline(size_t profiles, TrialMatrix *matrix) {
  for (size_t i = 1; i <= profiles; i++)
    for (size_t j = 0; j <= profiles; j++) matrix->at[i][j] = cx_sub(matrix->at[i][j], matrix->at[0][j]);
  for (size_t i = 0; i <= profiles; i++)
    for (size_t j = 1; j <= profiles; j++) matrix->at[i][j] = cx_sub(matrix->at[i][j], matrix->at[i][0]);
}

// The energy of one harmonic's trials, less that of the field in air.
INLINE void own_energy(const Ellipse *shape, size_t profiles, size_t k, int parity, cplx square, const Trials *trials,
                       TrialMatrix *out) {
  const double n = harmonic_order(k, parity), m = shape->squash, symmetry = focal_symmetry(shape, parity);
  const double mean_cosine = parity == ODD && k == 0 ? -0.5 : 0; // of 2θ, weighted by the harmonic's square
  cplx slope[MAX_TRIALS];
  TrialMatrix stiffness;
  for (size_t i = 0; i <= profiles; i++) {
    const Profile a = trials->profile[i];
    const Profile faster = {cx_shift(2, a.rate), cx_scale(m * m, a.echo)};
    const Profile slower = {cx_shift(-2, a.rate), cx_scale(1 / (m * m), a.echo)};
    slope[i] = cx_mul(a.rate, cx_shift(-1, cx_scale(2, trials->scale[i])));
    for (size_t j = i; j <= profiles; j++) {
      const Profile b = trials->profile[j];
      const cplx scale = cx_mul(trials->scale[i], trials->scale[j]);
      const cplx plain = cx_mul(scale, overlap(shape, symmetry, a, b));
      const cplx radial =
          cx_add(overlap(shape, symmetry, faster, b), cx_scale(m * m, overlap(shape, symmetry, slower, b)));
      const cplx mass = cx_sub(cx_mul(scale, radial), cx_scale(2 * m * mean_cosine, plain));
      out->at[i][j] = out->at[j][i] = cx_mul(square, mass);
      stiffness.at[i][j] = cx_sub(cx_sub(slope[i], slope[0]), cx_mul(cx_shift(-n * n, cx_square(a.rate)), plain));
    }
  }
  pin_to_outline(profiles, out);
  for (size_t i = 1; i <= profiles; i++)
    for (size_t j = i; j <= profiles; j++) out->at[i][j] = cx_add(out->at[i][j], stiffness.at[i][j]);
}

// The energy that harmonic k shares with the next.
INLINE void shared_energy(const Ellipse *shape, size_t profiles, size_t k, int parity, cplx square, const Trials *own,
                          const Trials *next, TrialMatrix *out) {
  const cplx strength = cx_scale(-shape->squash * (parity == EVEN && k == 0 ? sqrt(2) : 1), square);
  for (size_t i = 0; i <= profiles; i++) {
    for (size_t j = 0; j <= profiles; j++) {
      const cplx plain = overlap(shape, focal_symmetry(shape, parity), own->profile[i], next->profile[j]);
      out->at[i][j] = cx_mul(strength, cx_mul(cx_mul(own->scale[i], next->scale[j]), plain));
    }
  }
  pin_to_outline(profiles, out);
}

INLINE void add_entry(Front *front, size_t i, size_t j, cplx value) {
  cplx *entry = i < j ? &front->at[i][j] : &front->at[j][i];
  *entry = cx_add(*entry, value);
}

// Where trial i of harmonic k lies in the front, if its profiles start at `first`.
INLINE size_t place(size_t profiles, size_t i, size_t k, size_t first) {
  return i == 0 ? 2 * profiles + k : first + i - 1;
}

// Eliminates this harmonic's profiles, and moves the next one's into their place.
INLINE void advance(size_t profiles, Front *front, size_t size) {
  for (size_t p = 0; p < profiles; p++) {
    const cplx *pivot_row = front->at[p], inverse = cx_inverse(pivot_row[p]);
    for (size_t i = p + 1; i < size; i++) {
      const cplx factor = cx_mul(pivot_row[i], inverse);
      for (size_t j = i; j < size; j++) front->at[i][j] = cx_sub(front->at[i][j], cx_mul(factor, pivot_row[j]));
    }
  }
  for (size_t p = 0; p < profiles; p++) {
    cplx *own = front->at[p], *next = front->at[profiles + p];
    for (size_t j = p; j < profiles; j++) own[j] = next[profiles + j];
    for (size_t j = profiles; j < 2 * profiles; j++) own[j] = cx(0, 0);
    for (size_t j = 2 * profiles; j < size; j++) own[j] = next[j];
    for (size_t j = 0; j < size; j++) next[j] = cx(0, 0);
  }
}

INLINE void solve(const Ellipse *shape, size_t profiles, int parity, cplx square, HarmonicMatrix *excess) {
  const size_t count = shape->harmonics;
  Front front;
  Trials own, next;
  TrialMatrix energy;
  memset(front.at, 0, (2 * profiles + count) * sizeof front.at[0]);
  choose_trials(shape, profiles, 0, parity, square, &next);
  for (size_t k = 0; k < count; k++) {
    own = next;
    own_energy(shape, profiles, k, parity, square, &own, &energy);
    for (size_t i = 0; i <= profiles; i++)
      for (size_t j = i; j <= profiles; j++)
        add_entry(&front, place(profiles, i, k, 0), place(profiles, j, k, 0), energy.at[i][j]);
    const bool has_next = k + 1 < count;
    if (has_next) {
      choose_trials(shape, profiles, k + 1, parity, square, &next);
      shared_energy(shape, profiles, k, parity, square, &own, &next, &energy);
      for (size_t i = 0; i <= profiles; i++)
        for (size_t j = 0; j <= profiles; j++)
          add_entry(&front, place(profiles, i, k, 0), place(profiles, j, k + 1, profiles), energy.at[i][j]);
    }
    advance(profiles, &front, 2 * profiles + k + 1 + has_next);
  }
  for (size_t k = 0; k < count; k++)
    for (size_t l = k; l < count; l++)
      excess->at[k][l] = excess->at[l][k] = front.at[2 * profiles + k][2 * profiles + l];
}

// Each call has a constant number of profiles, so that its loops unroll.
VECTORISED void solid_ellipse_slopes(const Ellipse *shape, int parity, cplx square, HarmonicMatrix *excess) {
  if (shape->is_close)
    solve(shape, MANY_PROFILES, parity, square, excess);
  else
    solve(shape, FEW_PROFILES, parity, square, excess);
}
