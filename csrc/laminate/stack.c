// A stack under one wave: a plane wave, a dipole's near field, or a waveguide's TE10 mode.
#include "laminate/laminate.h"

#include <stdlib.h>
#include <string.h>

enum { FREQUENCY, ANGLE, POLARIZATION, AZIMUTH, SOURCE, DISTANCE, WAVEGUIDE };
enum { SE, TRANSMITTANCE, REFLECTANCE, ABSORPTANCE, S11, S21, S22, REFLECTION_LOSS, LAYER_ABSORPTANCE };
enum { CUT_OFF, OVERMODED, TURNED, CROSS_POLARIZED };

VECTORISED static void describe_wave(const Block *b, double *k0, Wave *wave) {
  const double *f = input(b, FREQUENCY), *width = input(b, WAVEGUIDE);
  const size_t angles = distinct(b, 1 << ANGLE);
  EACH (i, angles) b->kept[0][i] = cos(input(b, ANGLE)[i]);
  block_spread(angles, b->count, b->kept[0]);
  EACH (i, b->count) {
    k0[i] = wavenumber(f[i]);
    put(&wave->cosine, i, cx(b->kept[0][i], 0));
    put(&wave->impedance, i, cx(1, 0));
  }
  const bool guided = width[0] <= DBL_MAX;
  if (guided) {
    EACH (i, b->count) {
      const double sine = PI / (k0[i] * width[i]);
      wave->cosine.re[i] = sqrt((1 - sine) * (1 + sine));
      b->outside[CUT_OFF][i] = sine >= 1 ? 1 : 0;
      b->outside[OVERMODED][i] = sine < 0.5 ? 1 : 0;
    }
  }
  const int source = choice(b, SOURCE);
  if (source != PLANE)
    EACH (i, b->count) put(&wave->impedance, i, dipole_impedance(source == MAGNETIC, k0[i], input(b, DISTANCE)[i]));

  wave->job = b->job;
  wave->span = b->span;
  wave->k0 = k0;
  wave->turn = NULL;
  wave->azimuth = input(b, AZIMUTH);
  wave->polarization = (Polarization)choice(b, POLARIZATION);
  wave->normal = !guided && angles <= 1 && input(b, ANGLE)[0] == 0;
  wave->reversed = false;
  wave->wants_amplitudes = wants(b, S11) || wants(b, S21) || wants(b, S22);
  wave->wants_powers = wants(b, REFLECTANCE) || wants(b, ABSORPTANCE) || wants(b, REFLECTION_LOSS) ||
                       (wave->wants_amplitudes && wave->polarization == UNPOLARIZED);
}

INLINE cplx with_power(cplx amplitude, double power) {
  return cx_norm(amplitude) > 0 ? cx_scale(sqrt(power / cx_norm(amplitude)), amplitude) : cx(sqrt(power), 0);
}

// The two halves of an unpolarized wave fare differently in a directional cloth. Its S-parameters then have the phase
// of their mean and the size of their mean power, so that s21 agrees with se.
static void match_powers(const Wave *wave, Response *response) {
  if (wave->polarization != UNPOLARIZED || !laminate_is_directional(wave->job)) return;
  for (size_t i = 0; i < wave->span.count; i++) {
    put(&response->transmitted, i, with_power(get(&response->transmitted, i), 1));
    put(&response->reflected, i, with_power(get(&response->reflected, i), response->reflectance[i]));
  }
}

// se counts what a ply turns into the other polarization, and s21 does not.
static void note_cross_polarization(const Block *b, const Response *response) {
  for (size_t i = 0; i < b->count; i++) {
    const double kept = cx_norm(get(&response->transmitted, i));
    b->outside[CROSS_POLARIZED][i] = kept < 0.977 ? -power_db(kept) : 0; // 0.1 dB
  }
}

static bool solve_with_parts(const Block *b, const Wave *wave, Response *response) {
  const size_t parts = b->job->part_count;
  double *absorbed = malloc((parts * b->count + 1) * sizeof *absorbed);
  const bool solved = absorbed && laminate_solve(wave, response, absorbed);
  for (size_t k = 0; solved && k < parts; k++)
    memcpy(b->job->per_part[k] + b->span.first, absorbed + k * b->count, b->count * sizeof *absorbed);
  free(absorbed);
  return solved;
}

VECTORISED static void stack(const Block *b) {
  double k0[BLOCK];
  Wave wave;
  Response response;
  describe_wave(b, k0, &wave);
  if (!(b->job->per_part ? solve_with_parts(b, &wave, &response) : laminate_solve(&wave, &response, NULL))) {
    block_fail(b);
    return;
  }
  double *log_t = response.log_transmittance, opaque[BLOCK];
  if (laminate_find_opaque(b->job, b->span, opaque))
    EACH (i, b->count) log_t[i] = opaque[i] > 0 ? -INFINITY : log_t[i];
  if (input(b, WAVEGUIDE)[0] <= DBL_MAX && laminate_is_directional(b->job))
    EACH (i, b->count) b->outside[TURNED][i] = response.turned[i];
  if (wants(b, REFLECTION_LOSS))
    EACH (i, b->count) b->out[REFLECTION_LOSS][i] = power_db(response.reflectance[i]);
  EACH (i, b->count) b->out[SE][i] = 0 - 0.5 * DB_PER_NEPER * log_t[i];
  if (wants(b, TRANSMITTANCE))
    EACH (i, b->count) b->out[TRANSMITTANCE][i] = exp(log_t[i]);
  if (wave.wants_powers) {
    EACH (i, b->count) {
      b->out[REFLECTANCE][i] = response.reflectance[i];
      b->out[ABSORPTANCE][i] = response.absorptance[i];
    }
  }
  if (wave.wants_amplitudes) {
    match_powers(&wave, &response);
    if (wants(b, S21) && (wave.polarization == LINEAR || laminate_is_directional(b->job)))
      note_cross_polarization(b, &response);
    EACH (i, b->count) {
      put_output(b, S11, i, get(&response.reflected, i));
      put_output(b, S21, i, cx_scale(exp(0.5 * log_t[i]), get(&response.transmitted, i)));
    }
  }
  if (wants(b, S22)) {
    wave.reversed = true;
    laminate_solve(&wave, &response, NULL);
    match_powers(&wave, &response);
    EACH (i, b->count) put_output(b, S22, i, get(&response.reflected, i));
  }
}

const Model stack_model = {
    .name = "stack",
    .summary = "layers, sheets and cloths in turn, by their chain matrices",
    .source = "transmission-line theory, as in {}, eq. 13 to 19",
    .paper = "lopez",
    .validity = "exact for uniform layers and sheets under a plane wave or in a waveguide; an estimate near a dipole",
    .inputs =
        INPUTS(FREQUENCY_INPUT, ANGLE_INPUT, LINEAR_POLARIZATION_INPUT, AZIMUTH_INPUT, SOURCE_INPUT, DISTANCE_INPUT,
               {"waveguide", "m", "width of a rectangular guide", {0, INFINITY, true}, DEFAULT(INFINITY)}),
    .outputs = OUTPUTS(UNBOUNDED_SE_OUTPUT, TRANSMITTANCE_OUTPUT, REFLECTANCE_OUTPUT, ABSORPTANCE_OUTPUT,
                       {"s11", "", "reflection at the lit face", "S_{11}", .is_complex = true},
                       {"s21", "", "transmission from face to face", "S_{21}", .is_complex = true},
                       {"s22", "", "reflection at the far face, lit from there", "S_{22}", .is_complex = true},
                       REFLECTION_LOSS_OUTPUT, LAYER_ABSORPTANCE_OUTPUT),
    .limits = LIMITS(
        {"the waveguide is below its cut-off, c/(2·width), so no wave travels in it", true},
        {"the waveguide also carries TE20, which is left out"},
        {"a ply that lies askew in the waveguide turns power into a mode that is cut off there. It is counted as if it "
         "travelled, so the result may be far off; put the yarns along or across the field"},
        {"s21 leaves out what passes in the other polarization, which se counts, so the two are up to {} dB apart"}),
    .part_kinds = LAMINATE_PARTS,
    .kernel = stack,
};
