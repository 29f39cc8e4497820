// A stack between a current loop and a small probe on its axis, as a sum of te waves:
//   H = ∫ kt·J1(kt·radius)·e^(−γ0·(distance − thickness))·s21(kt) dγ0, from γ0 = jk0 on, with kt² = γ0² + k0².
// The integrand has no singularity for Re γ0, Im γ0 > 0. So the path is γ0 = jk0 + s, which passes clear of the
// branch point at γ0 = 0 and of the poles of waves that a dielectric guides.
#include "laminate/laminate.h"
#include "numeric/bessel.h"

#include <gsl/gsl_integration.h>

enum { FREQUENCY, RADIUS, DISTANCE };
enum { TOO_THICK, LARGE_LOOP, UNCONVERGED };
enum { MAX_INTERVALS = 1000 };
#define TOLERANCE 1e-9
#define TAIL 50.0 // nepers of decay at which the integral is cut

typedef struct {
  Wave wave;
  Response response;
  double k0, radius, gap;
  double reference; // the highest ln|s21|, which is taken out of the integrand
  bool imaginary;   // the part that is being integrated
} Spectrum;

static double log_s21(Spectrum *spectrum, double s) {
  if (spectrum->wave.job->is_stopped(spectrum->wave.job)) return -INFINITY;
  put(&spectrum->wave.cosine, 0, cx(1, -s / spectrum->k0)); // γ0/(jk0)
  laminate_solve(&spectrum->wave, &spectrum->response, NULL);
  return 0.5 * spectrum->response.log_transmittance[0];
}

static double integrand(double s, void *context) {
  Spectrum *spectrum = context;
  const double size = exp(log_s21(spectrum, s) - s * spectrum->gap - spectrum->reference);
  const cplx phase = get(&spectrum->response.transmitted, 0);
  const double complex kt = csqrt(s * (s + 2 * spectrum->k0 * I));
  const double complex value = kt * bessel_j(1, kt * spectrum->radius) * size * (phase.re + phase.im * I);
  return spectrum->imaginary ? cimag(value) : creal(value);
}

static void loop(const Block *b) {
  const double distance = input(b, DISTANCE)[0], radius = input(b, RADIUS)[0], k0 = wavenumber(input(b, FREQUENCY)[0]);
  Spectrum spectrum = {.k0 = k0, .radius = radius, .gap = distance - laminate_thickness(b)};
  spectrum.wave =
      (Wave){.job = b->job, .span = b->span, .k0 = &spectrum.k0, .polarization = TE, .wants_amplitudes = true};
  put(&spectrum.wave.impedance, 0, cx(1, 0));
  b->outside[TOO_THICK][0] = spectrum.gap <= 0;
  b->outside[LARGE_LOOP][0] = k0 * radius > 0.2;
  b->outside[UNCONVERGED][0] = 0;
  b->out[0][0] = 0;
  if (spectrum.gap <= 0) return;
  double opaque = 0;
  if (laminate_find_opaque(b->job, b->span, &opaque) && opaque > 0) {
    b->out[0][0] = INFINITY;
    return;
  }

  spectrum.reference = log_s21(&spectrum, 1 / distance);
  const double end = fmin(TAIL / spectrum.gap, (TAIL + fabs(spectrum.reference)) / distance);
  gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(MAX_INTERVALS);
  if (!workspace) {
    block_fail(b);
    return;
  }
  // Either part may vanish, so both take their tolerance from a first rough look at the whole.
  const gsl_function function = {integrand, &spectrum};
  double parts[2] = {0, 0}, errors[2] = {0, 0};
  for (int pass = 0; pass < 4; pass++) {
    const int part = pass % 2;
    spectrum.imaginary = part == 1;
    (void)gsl_integration_qag(&function, 0, end, TOLERANCE * hypot(parts[0], parts[1]), TOLERANCE,
                              pass < 2 ? 6 : MAX_INTERVALS, GSL_INTEG_GAUSS41, workspace, &parts[part], &errors[part]);
  }
  gsl_integration_workspace_free(workspace);

  const double slant = hypot(radius, distance), unshielded = radius * hypot(1, k0 * slant) / (slant * slant * slant);
  const double shielded = hypot(parts[0], parts[1]), error = hypot(errors[0], errors[1]) / shielded;
  b->out[0][0] = db(unshielded / shielded) - DB_PER_NEPER * spectrum.reference;
  b->outside[UNCONVERGED][0] = error > 1e-3 ? db(1 + error) : 0;
}

const Model loop_model = {
    .name = "loop",
    .slow = true,
    .inputs = INPUTS(FREQUENCY_INPUT, {"radius", "m", "of the loop", POSITIVE},
                     {"distance", "m", "from the loop to the probe", POSITIVE}),
    .outputs = OUTPUTS(UNBOUNDED_SE_OUTPUT),
    .limits = LIMITS({"the stack does not fit between loop and probe: 'distance' must exceed its thickness", true},
                     {"the loop is over a fifth of a wavelength round, so a real one's current would not be uniform"},
                     {"the loop's integral did not converge, and may be off by {} dB"}),
    .part_kinds = LAMINATE_PARTS,
    .kernel = loop,
};
