// With Γ the reflection at one face and P = e^(−γd): S11 = Γ(1 − P²)/(1 − Γ²P²), S21 = P(1 − Γ²)/(1 − Γ²P²).
#include "analysis/specimen.h"

#include "numeric/constants.h"

#include <math.h>

enum { MAX_STEPS = 60, MAX_HALVINGS = 20 };
#define DIFFERENCE 1e-6 // relative step of a derivative
#define SETTLED 1e-11   // relative step at which a search ends

// The weight of ln S21 against S21² − S11². The second decides under about 10 dB of shielding, and the first over
// 20 dB, where the second holds little but S11's noise.
#define TRANSMISSION_WEIGHT 0.4

typedef struct {
  double complex reflection, log_transmission;
} Response;

static double norm(double complex z) { return creal(z) * creal(z) + cimag(z) * cimag(z); }

double loss_tangent(double complex constant) { return cimag(constant) == 0 ? 0 : -cimag(constant) / creal(constant); }

double conductivity_of(double frequency, Material material) {
  return 0 - 2 * PI * frequency * EPS0 * cimag(material.eps); // 0 − keeps a lossless one from −0
}

// The geometric mean, in which an error in the specimen's place cancels. Its sign is that of the sum.
double complex mean_reflection(double complex s11, double complex s22) {
  if (isnan(creal(s22))) return s11;
  const double complex root = csqrt(s11 * s22);
  return creal(conj(root) * (s11 + s22)) < 0 ? -root : root;
}

double complex mean_transmission(double complex s21, double complex s12) {
  return isnan(creal(s12)) ? s21 : (s21 + s12) / 2;
}

double complex empty_line(double free_space, double cutoff) {
  return I * sqrt((free_space - cutoff) * (free_space + cutoff));
}

// The root's cut lies among active media, so that noise about a lossless one does not cross it.
double complex propagation(const Observation *seen, Material material) {
  const double complex root =
      csqrt(seen->cutoff * seen->cutoff - seen->free_space * seen->free_space * material.eps * material.mu);
  return creal(root) + cimag(root) < 0 ? -root : root;
}

static double complex eps_times_mu(const Observation *seen, double complex gamma) {
  return (seen->cutoff * seen->cutoff - gamma * gamma) / (seen->free_space * seen->free_space);
}

// Each logarithm's argument stays off the negative axis, so the sum counts the turns of the phase.
static Response respond(const Observation *seen, Material material) {
  const double complex gamma = propagation(seen, material);
  const double complex matched = material.mu * empty_line(seen->free_space, seen->cutoff), sum = matched + gamma;
  const double complex face = (matched - gamma) / sum, round_trip = cexp(-2 * gamma);
  const double complex echoes = 1 - face * face * round_trip;
  return (Response){face * (1 - round_trip) / echoes, -gamma + clog(4 * gamma * matched / (sum * sum)) - clog(echoes)};
}

double complex reflection_of(const Observation *seen, Material material) { return respond(seen, material).reflection; }

// Γ is the root of S11·Γ² − (1 + S11² − S21²)·Γ + S11 that lies inside the unit circle.
static double complex face_reflection(const Observation *seen) {
  const double complex r = seen->reflection, b = 1 + r * r - cexp(2 * seen->log_transmission);
  const double complex root = csqrt(b * b - 4 * r * r), larger = norm(b + root) > norm(b - root) ? b + root : b - root;
  return norm(larger) > 0 ? 2 * r / larger : 0;
}

double complex log_passage(const Observation *seen) {
  return clog(cexp(seen->log_transmission) / (1 - seen->reflection * face_reflection(seen)));
}

Material magnetic_material(const Observation *seen, double complex passage) {
  const double complex face = face_reflection(seen);
  const double complex mu = -passage / empty_line(seen->free_space, seen->cutoff) * (1 + face) / (1 - face);
  return (Material){eps_times_mu(seen, passage) / mu, mu};
}

// The two equations for ε where μ = 1. S21² − S11² does not depend on where in the holder the slab sits.
typedef struct {
  double complex transmission, determinant;
} Mismatch;

static double complex determinant_of(double complex reflection, double complex log_transmission) {
  return cexp(2 * log_transmission) - reflection * reflection;
}

static Mismatch mismatch(const Observation *seen, double complex eps) {
  const Response model = respond(seen, (Material){eps, 1});
  Mismatch off = {TRANSMISSION_WEIGHT * (model.log_transmission - seen->log_transmission), 0};
  if (!isnan(creal(seen->reflection)))
    off.determinant = determinant_of(model.reflection, model.log_transmission) -
                      determinant_of(seen->reflection, seen->log_transmission);
  return off;
}

static double squares(Mismatch off) { return norm(off.transmission) + norm(off.determinant); }

static Mismatch slopes(const Observation *seen, double complex eps, Mismatch here) {
  const double step = DIFFERENCE * (1 + cabs(eps));
  const Mismatch beside = mismatch(seen, eps + step);
  return (Mismatch){(beside.transmission - here.transmission) / step, (beside.determinant - here.determinant) / step};
}

// Gauss and Newton's method in one complex unknown, halving any step that does not help.
static double complex descend(const Observation *seen, double complex eps) {
  Mismatch here = mismatch(seen, eps);
  for (int count = 0; count < MAX_STEPS; count++) {
    const Mismatch slope = slopes(seen, eps, here);
    double complex step =
        -(conj(slope.transmission) * here.transmission + conj(slope.determinant) * here.determinant) / squares(slope);
    if (!(cabs(step) > SETTLED * cabs(eps))) break;
    Mismatch there = mismatch(seen, eps + step);
    for (int halvings = 0; !(squares(there) < squares(here)); halvings++) {
      if (halvings == MAX_HALVINGS) return eps;
      step /= 2;
      there = mismatch(seen, eps + step);
    }
    eps += step;
    here = there;
  }
  return eps;
}

// It starts from a slab without reflections, and from a thin sheet: 1/S21 = 1 + (γ² + γ0²)/(2γ0) + γ²/2 with d = 1.
Material material_from_transmission(const Observation *seen) {
  Observation alone = *seen;
  alone.reflection = NAN;
  const double complex empty = empty_line(seen->free_space, seen->cutoff), delay = -seen->log_transmission;
  const double complex starts[] = {fmax(creal(delay), 0) + I * fmax(cimag(delay), cimag(empty)),
                                   I * fmax(cimag(delay), cimag(empty)),
                                   csqrt((cexp(delay) - 1 - empty / 2) * 2 * empty / (1 + empty))};
  double complex best = NAN;
  double least = INFINITY;
  for (unsigned k = 0; k < sizeof starts / sizeof *starts; k++) {
    const double complex eps = descend(&alone, eps_times_mu(seen, starts[k]));
    // Only one root is passive.
    const double fault = sqrt(squares(mismatch(&alone, eps))) + 1e-3 * fmax(cimag(eps), 0) / cabs(eps);
    if (fault < least) {
      best = eps;
      least = fault;
    }
    if (least < 1e-8) break;
  }
  return (Material){best, 1};
}

Material dielectric_material(const Observation *seen) {
  return (Material){descend(seen, material_from_transmission(seen).eps), 1};
}

static double complex without_gain(double complex z) { return cimag(z) > 0 ? creal(z) : z; }

Material passive_material(Material material) {
  const double complex product = material.eps * material.mu;
  if (cimag(material.mu) > 0 && creal(material.mu) > 0)
    material = (Material){product / cabs(material.mu), cabs(material.mu)};
  else if (cimag(material.eps) > 0 && creal(material.eps) > 0 && cimag(material.mu) < 0)
    material = (Material){cabs(material.eps), product / cabs(material.eps)};
  return (Material){without_gain(material.eps), without_gain(material.mu)};
}

double dielectric_error(const Observation *seen, Material material) {
  const Mismatch slope = slopes(seen, material.eps, mismatch(seen, material.eps));
  const double complex by_transmission =
      conj(slope.transmission) * TRANSMISSION_WEIGHT + conj(slope.determinant) * 2 * cexp(2 * seen->log_transmission);
  const double by_reflection = isnan(creal(seen->reflection)) ? 0 : 2 * cabs(slope.determinant * seen->reflection);
  return hypot(cabs(by_transmission) * seen->transmission_error, by_reflection * seen->reflection_error) /
         squares(slope);
}

// The rows of the inverse of ∂(S11, ln S21)/∂(ε, μ).
void magnetic_errors(const Observation *seen, Material material, double *eps_error, double *mu_error) {
  const double eps_step = DIFFERENCE * (1 + cabs(material.eps)), mu_step = DIFFERENCE * (1 + cabs(material.mu));
  const Response here = respond(seen, material);
  const Response by_eps = respond(seen, (Material){material.eps + eps_step, material.mu});
  const Response by_mu = respond(seen, (Material){material.eps, material.mu + mu_step});
  const double complex r_eps = (by_eps.reflection - here.reflection) / eps_step;
  const double complex r_mu = (by_mu.reflection - here.reflection) / mu_step;
  const double complex t_eps = (by_eps.log_transmission - here.log_transmission) / eps_step;
  const double complex t_mu = (by_mu.log_transmission - here.log_transmission) / mu_step;
  const double size = cabs(r_eps * t_mu - r_mu * t_eps);
  *eps_error = hypot(cabs(t_mu) * seen->reflection_error, cabs(r_mu) * seen->transmission_error) / size;
  *mu_error = hypot(cabs(t_eps) * seen->reflection_error, cabs(r_eps) * seen->transmission_error) / size;
}
