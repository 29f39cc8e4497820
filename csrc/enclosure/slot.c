// The voltage across a slot is a sum of modes, sin(nπ·x/length), whose coupling to each other is left out. A mode has
// the admittance G + jB of both sides of the wall, as the complement of a strip dipole, and the bridge adds Y. In a
// diffuse field it passes (λ²/8π)·G²/|G + jB + Y|², and absorbs that times 2·Re Y/G. Admittances are times Z0.
#include "enclosure/slot.h"

#include <gsl/gsl_sf_expint.h>

enum { MODES = 20, DIRECTIONS = 16 };

#define EULER 0.57721566490153286
#define SHORTEST 0.05       // k·length, below which G would be lost to rounding, and follows its power law
#define LONGEST (12.3 * PI) // k·length, past which the rest of the slot counts as part of an endless one

// McDonald's approximations (IEEE Trans. MTT 33(11), 1985 and 35(1), 1987).
#define SLENDERNESS 0.660
Polarizability rectangle_polarizability(double length, double width) {
  const double ratio = width / length, narrow = PI / 16 * length * width * width;
  return (Polarizability){.along = 0.132 * length * length * length / log1p(SLENDERNESS / ratio),
                          .across = narrow * (1 + 0.3221 * ratio),
                          .electric = narrow * (1 - 0.5663 * ratio + 0.1398 * ratio * ratio)};
}

// Cin(x) = ∫(1 − cos t)/t from 0 to x
static double entire_cosine_integral(double x) {
  return fabs(x) < 1e-3 ? x * x / 4 : EULER + log(fabs(x)) - gsl_sf_Ci(fabs(x));
}

// ln(2·length/radius) of the wire that a mode takes the slot for, whose radius is a quarter of the width. Each half
// wave is widened as in McDonald's formula, which keeps a stubby slot inductive. The first mode has the slot's whole
// static polarizability, which is (4/π³)·length³/(that logarithm − Cin(π) − Si(π)/π).
static double wire_logarithm(int n, double length, double width) {
  if (n > 1) return log(8 * (length / width + n / SLENDERNESS));
  const double along = rectangle_polarizability(1, width / length).along;
  return 4 / (PI * PI * PI * along) + entire_cosine_integral(PI) + gsl_sf_Si(PI) / PI;
}

// With x = k·length, m = nπ and R the distance to the wire's surface over the length, it is
// (j/πx)·∫[(x² − m²)(1 − t)·cos mt + (x² + m²)·sin(mt)/m]·e^(−jxt)/R dt from 0 to 1. `far_end` is e^(−jx).
static cplx mode_admittance(int n, double x, cplx far_end, double logarithm) {
  const double m = n * PI;
  const double si_sum = gsl_sf_Si(x + m), si_difference = gsl_sf_Si(x - m);
  const double cin_sum = entire_cosine_integral(x + m), cin_difference = entire_cosine_integral(x - m);
  const cplx cosine = cx(logarithm - (cin_sum + cin_difference) / 2, -(si_sum + si_difference) / 2);
  const cplx sine = cx((si_sum - si_difference) / 2, -(cin_sum - cin_difference) / 2);
  const cplx ends = cx_scale(x, cx_times_j(cx_shift(1, n % 2 ? far_end : cx_neg(far_end))));
  const cplx integral = cx_add(cx_add(cx_scale(x * x - m * m, cosine), cx_scale((x * x + m * m) / m, sine)), ends);
  return cx_scale(1 / (PI * x), cx_times_j(integral));
}

// `area` is the cross-section of a matched mode, and `broadside` stands in for G under the plane wave.
static void add_mode(Passage *sum, double area, cplx own, cplx bridge, double broadside) {
  const double conductance = greater(own.re, 0), common = area * conductance / cx_norm(cx_add(own, bridge));
  sum->passed += common * conductance;
  sum->absorbed += common * 2 * bridge.re;
  sum->entering += common * broadside;
}

static void add_both(SlotPassage *sum, double area, cplx own, cplx bridge, double broadside) {
  add_mode(&sum->bridged, area, own, bridge, broadside);
  add_mode(&sum->open, area, own, cx(0, 0), broadside);
}

static void add_modes(SlotPassage *sum, double k, Slot slot) {
  const double x = k * slot.length, computed = greater(x, SHORTEST), shrink = x / computed;
  const cplx far_end = cx(cos(computed), -sin(computed)), bridge = cx_scale(slot.length / 2, slot.bridge);
  for (int n = 1; n <= MODES; n++) {
    const cplx own = mode_admittance(n, computed, far_end, wire_logarithm(n, slot.length, slot.width));
    const double broadside = n % 2 ? 16 * x * x / (PI * PI * PI * n * n) : 0;
    add_both(sum, PI / (2 * k * k), cx(own.re * shrink * shrink, own.im / shrink), bridge, broadside);
  }
}

// For each metre of an endless slot, under a wave whose wavenumber across the slot is κ.
static cplx endless_admittance(double k, double kappa, double width) {
  return cx_scale(kappa * kappa / k, cx(1, 2 / PI * (log(8 / (kappa * width)) - EULER)));
}

// An endless slot has length/π modes for each unit of the wavenumber along it, k·sin θ.
static void add_endless(SlotPassage *sum, double k, Slot slot) {
  for (int step = 0; step < DIRECTIONS; step++) {
    const double kappa = k * cos(PI / 2 * (step + 0.5) / DIRECTIONS);
    const double modes = slot.length * kappa / (2 * DIRECTIONS);
    add_both(sum, modes * PI / (2 * k * k), endless_admittance(k, kappa, slot.width), slot.bridge, 0);
  }
  SlotPassage square_on = {0};
  add_both(&square_on, slot.length, endless_admittance(k, k, slot.width), slot.bridge, 2);
  sum->bridged.entering += square_on.bridged.entering;
  sum->open.entering += square_on.open.entering;
}

SlotPassage slot_passage(double k, Slot slot) {
  SlotPassage sum = {0};
  const double resonant = lesser(slot.length, LONGEST / k);
  add_modes(&sum, k, (Slot){resonant, lesser(slot.width, resonant), slot.bridge});
  if (slot.length > resonant) add_endless(&sum, k, (Slot){slot.length - resonant, slot.width, slot.bridge});
  return sum;
}
