// Chooses the truncation of the multipole solution, and estimates its error.
#include "media/physics.h"
#include "numeric/cylinder.h"
#include "textile/multipole.h"

enum { FREQUENCY, PITCH, RADIUS, CONDUCTIVITY, MU_R, EPS_R, COATING, ANGLE, POLARIZATION, ORDER };
enum { SE, REFLECTANCE, ABSORPTANCE, ERROR };
enum { ALONG, ACROSS, BOTH }; // the choices of polarization
enum { OVERLAP, OUT_OF_REACH, UNCERTAIN, GRAZING };

#define GOAL 1e-6      // of the transmitted amplitude: 1e-5 dB
#define SAFETY 3.0     // on the estimate of the truncation error
#define LAST_ORDER 100 // that is tried unasked

typedef struct {
  Scattering scattering;
  double error; // of the transmitted amplitude
} Solution;

// Solves at rising orders until two agree. Each order takes `decay` off the error, at the least: the images of
// neighbouring yarns lie that far inside them.
static Solution converge(const Grating *g, int least_order) {
  const double spacing = g->pitch / (2 * g->radius), size = g->k0 * g->radius;
  const double decay = pow(spacing + sqrt(spacing * spacing - 1), -2);
  const double guess = size + 3 * cbrt(size) + fmin(log(GOAL) / log(decay), 20);
  int order = (int)fmax(fmin(guess, LAST_ORDER), 2 * least_order / 3.0) + 1;
  Scattering coarse = scatter(g, order);
  for (;;) {
    const int next = (int)fmin(order + fmax(2, ceil(order / 2.0)), CYLINDER_MAX_ORDER);
    const Scattering fine = scatter(g, next);
    const double amplitude = sqrt(fine.transmittance), change = fabs(amplitude - sqrt(coarse.transmittance));
    const double left = pow(decay, next - order), truncation = SAFETY * change * fmax(1, left / (1 - left));
    // Power that goes missing shows an error that both orders share.
    const double imbalance = fabs(1 - fine.transmittance - fine.reflectance - fine.absorptance);
    const double floor = fine.rounding + fmin(imbalance, 1e3 * fine.rounding) + imbalance * amplitude;
    if (!(truncation > GOAL * amplitude + SAFETY * floor) || next >= LAST_ORDER)
      return (Solution){fine, truncation + floor};
    order = next;
    coarse = fine;
  }
}

static void grating(const Block *b) {
  Grating g = {
      .k0 = wavenumber(input(b, FREQUENCY)[0]),
      .pitch = input(b, PITCH)[0],
      .radius = input(b, RADIUS)[0],
      .angle = input(b, ANGLE)[0],
      .coating = input(b, COATING)[0],
      .conductivity = input(b, CONDUCTIVITY)[0],
      .eps_r = b->in[EPS_R].re[0] + b->in[EPS_R].im[0] * I,
      .mu_r = b->in[MU_R].re[0] + b->in[MU_R].im[0] * I,
  };
  const double wavelengths = g.k0 * g.pitch / (2 * PI);
  block_fail(b);
  b->outside[OVERLAP][0] = 2 * g.radius >= g.pitch;
  b->outside[OUT_OF_REACH][0] = wavelengths > 10 || wavelengths < 1e-14 || g.radius < 1e-9 * g.pitch;
  if (b->outside[OVERLAP][0] > 0 || b->outside[OUT_OF_REACH][0] > 0) return;

  const int polarization = choice(b, POLARIZATION);
  const double share = polarization == BOTH ? 0.5 : 1;
  double transmittance = 0, least = 0, reflectance = 0, absorptance = 0, grazing = 1;
  for (int pass = 0; pass < (polarization == BOTH ? 2 : 1); pass++) {
    g.along = polarization != ACROSS && pass == 0;
    const Solution solution = converge(&g, (int)input(b, ORDER)[0]);
    // What is lost in the error is reported as the most that may pass, so that se is then a lower bound.
    const double amplitude = sqrt(solution.scattering.transmittance);
    const bool lost = solution.error >= 0.5 * amplitude;
    transmittance += share * pow(lost ? fmin(amplitude + solution.error, 1) : amplitude, 2);
    least += lost ? 0 : share * pow(amplitude - solution.error, 2);
    reflectance += share * solution.scattering.reflectance;
    absorptance += share * solution.scattering.absorptance;
    grazing = solution.scattering.grazing;
  }
  // A curve has a square-root cusp at grazing, where the last bits of the frequency count.
  const double error = power_db(transmittance / least) + (grazing < 1e-9 ? 1e-3 : 0);
  b->out[SE][0] = power_db(1 / transmittance);
  b->out[REFLECTANCE][0] = reflectance;
  b->out[ABSORPTANCE][0] = absorptance;
  b->out[ERROR][0] = error;
  b->outside[UNCERTAIN][0] = error > 0.01 ? error : 0;
  b->outside[GRAZING][0] = grazing < 1e-4;
}

const Model grating_model = {
    .name = "grating",
    .summary = "Maxwell's equations for one endless row of round yarns, by multipoles and lattice sums",
    .source = "Rayleigh's multipole method; emshield's manual outlines it",
    .validity =
        "exact to within its own estimate, for a plane of incidence across the yarns and a pitch up to 10 wavelengths",
    .slow = true,
    .inputs = INPUTS(FREQUENCY_INPUT, PITCH_INPUT, RADIUS_INPUT, YARN_CONDUCTIVITY_INPUT, COMPLEX_MU_R_INPUT,
                     COMPLEX_EPS_R_INPUT, COATING_INPUT,
                     {"angle", "rad", "angle of incidence, from the normal", {0, 1.57, false}, DEFAULT(0)},
                     {"polarization", "", "polarization of the wave, where te has E along the yarns",
                      CHOICES("te", "tm", "unpolarized")},
                     {"order", "", "the least multipole order to use", {0, 150, false}, DEFAULT(0)}),
    .outputs = OUTPUTS(
        SE_OUTPUT, REFLECTANCE_OUTPUT, ABSORPTANCE_OUTPUT,
        {"error", "dB", "bound on the error of se; infinite where se is only a lower bound", .may_be_infinite = true}),
    .limits =
        LIMITS({"the yarns touch or overlap: 2·radius must be under the pitch", true},
               {"the pitch must be from 1e-14 to 10 wavelengths, and under 1e9 radii", true},
               {"se may be off by {} dB, as the yarns nearly touch or too little passes to resolve; see 'error'"},
               {"a diffraction order is at grazing, where the result is sensitive to the last digits of the inputs"}),
    .kernel = grating,
};
