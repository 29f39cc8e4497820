#include "media/physics.h"

enum { FREQUENCY, CONDUCTIVITY, THICKNESS, APERTURE, APERTURE_WIDTH, MU_R };
enum { SE, SE_FOIL, SE_APERTURE };
enum { TOO_WIDE, ABOVE_FOIL, LARGE_OPENING };

VECTORISED static void metallized(const Block *b) {
  const double *f = input(b, FREQUENCY), *sigma = input(b, CONDUCTIVITY), *t = input(b, THICKNESS);
  const double *length = input(b, APERTURE), *width = input(b, APERTURE_WIDTH), *mu_r = input(b, MU_R);
  Line line;
  cblock sum;
  EACH (i, b->count) {
    const double k0 = wavenumber(f[i]);
    const cplx series = layer_series(k0, t[i], cx(mu_r[i], 0)), shunt = layer_shunt(k0, t[i], sigma[i], cx(1, 0));
    put(&line.x_squared, i, cx_mul(series, shunt));
    put(&sum, i, cx_add(series, shunt));
  }
  block_line(b->count, &line);
  EACH (i, b->count) b->out[SE_FOIL][i] = slab_loss(&line, get(&sum, i), i);
  slab_se(b->count, &line, b->out[SE_FOIL]);
  EACH (i, b->count) {
    const double millimetres = 1e3 * length[i], megahertz = 1e-6 * f[i];
    const double weight = fade(0.129 * millimetres * sqrt(megahertz)), foil = b->out[SE_FOIL][i];
    const double openings =
        100 + db(oblong_factor(length[i], width[i]) / (millimetres * megahertz)) + 30 * t[i] / length[i];
    const double se = weight * foil + (1 - weight) * openings;
    b->out[SE][i] = se;
    b->out[SE_APERTURE][i] = openings;
    b->outside[TOO_WIDE][i] = width[i] > length[i] ? 1 : 0;
    b->outside[ABOVE_FOIL][i] = se > foil + 1 ? se - foil : 0;
    b->outside[LARGE_OPENING][i] = wavenumber(f[i]) * length[i] >= PI ? 1 : 0;
  }
}

const Model metallized_model = {
    .name = "metallized",
    .summary = "an empirical blend of a foil and its apertures, for metal-plated cloth",
    .source = "Henn and Cribb's model, as in {}, eq. 3 and 5",
    .paper = "neruda",
    .validity = "its constant was derived for copper-plated cloth, and does not hold for blended yarns",
    .inputs =
        INPUTS(FREQUENCY_INPUT, CONDUCTIVITY_INPUT("conductivity of the fabric, over its whole thickness"),
               THICKNESS_INPUT, {"aperture", "m", "the longer side of an opening", POSITIVE},
               {"aperture_width", "m", "the shorter side of an opening", POSITIVE, .same_as = "aperture"}, MU_R_INPUT),
    .outputs = OUTPUTS(SE_OUTPUT, {"se_foil", "dB", "shielding of the foil alone", "SE_{foil}"},
                       {"se_aperture", "dB", "shielding of the openings alone", "SE_{aperture}"}),
    .limits =
        LIMITS(WIDTH_LIMIT("aperture", "aperture_width"),
               {"it gives up to {} dB more than the same sheet without openings; it is meant for copper-plated cloth"},
               {"the openings are longer than half a wavelength"}),
    .kernel = metallized,
};
