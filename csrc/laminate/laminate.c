// The terms of each part, and the choice between one polarization at a time and both together.
#include "laminate/laminate.h"

// clang-format off
#define LENGTH_INPUT(name, help) {name, "m", help, NON_NEGATIVE, DEFAULT(0)}
#define INDUCTANCE_INPUT(name, help) {name, "H", help, NON_NEGATIVE, DEFAULT(0)}
#define ENTRY_INPUT(name, unit) {name, unit, "with x along the warp", ANY_FINITE, DEFAULT(0), .is_complex = true}
#define MATRIX_INPUTS(name, unit) \
  ENTRY_INPUT(name "_xx", unit), ENTRY_INPUT(name "_xy", unit), ENTRY_INPUT(name "_yx", unit), ENTRY_INPUT(name "_yy", unit)

// With E1 = Z11·H1 − Z12·H2 and E2 = Z21·H1 − Z22·H2 at the mid-plane, the admittance is the inverse of Z21, the front
// arm Z11 − Z12, and the back arm Z22 − Z21. At an angle, Z21 loses jω·(bonded·u·uᵀ + diag(warp·ux², weft·uy²)).
static const Input NETWORK_PART[NETWORK_INPUTS] = {
    LENGTH_INPUT("thickness", "of the air that it fills; a network without any has no arms"),
    LENGTH_INPUT("depth", "of the air that is lumped into it, so that negative arms act as a shift of its faces"),
    LENGTH_INPUT("normal_depth", "half that of the slab from which it pushes the normal electric field"),
    LENGTH_INPUT("pitch", "of its openings, which sets how far into its neighbours its charges reach"),
    ROTATION_INPUT,
    INDUCTANCE_INPUT("bonded_inductance", "of the charge that the two directions share"),
    INDUCTANCE_INPUT("warp_inductance", "of the charge on the warp alone"),
    INDUCTANCE_INPUT("weft_inductance", "of the charge on the weft alone"),
    MATRIX_INPUTS("admittance", "S"),
    MATRIX_INPUTS("front", "ohm"),
    MATRIX_INPUTS("back", "ohm"),
};
// clang-format on

const PartKind LAMINATE_PARTS[] = {
    {"layer", INPUTS(LENGTH_INPUT("thickness", "thickness of the layer"),
                     {"conductivity", "S/m", "conductivity of the layer; math.huge is perfect", UP_TO_INFINITY,
                      DEFAULT(0), .dispersive = true},
                     COMPLEX_EPS_R_INPUT, COMPLEX_MU_R_INPUT)},
    {"square", {NETWORK_PART, NETWORK_INPUTS}},
    {"network", {NETWORK_PART, NETWORK_INPUTS}},
    {0},
};

// A perfect layer is solved as this film of 1e12 S, which reflects as it would to rounding.
#define PERFECT_CONDUCTIVITY 1e30
#define PERFECT_THICKNESS 1e-18

const Part *laminate_part(const Wave *wave, size_t from_exit) {
  return &wave->job->parts[wave->reversed ? from_exit : wave->job->part_count - 1 - from_exit];
}

bool laminate_is_directional(const Job *job) {
  for (size_t k = 0; k < job->part_count; k++)
    if (job->parts[k].kind == NETWORK) return true;
  return false;
}

double laminate_thickness(const Block *b) {
  double total = 0;
  for (size_t k = 0; k < b->job->part_count; k++) {
    double buffer[1];
    total += fetch_real(&b->job->parts[k].in[PART_THICKNESS], b->span, buffer).re[0];
  }
  return total;
}

static bool may_be_perfect(const Operand *conductivity) {
  return conductivity->shape || conductivity->number.re > DBL_MAX;
}

VECTORISED bool laminate_find_opaque(const Job *job, Span span, double *opaque) {
  bool any = false;
  for (const Part *part = job->parts; part < job->parts + job->part_count; part++) {
    if (part->kind != LAYER || !may_be_perfect(&part->in[LAYER_CONDUCTIVITY])) continue;
    cblock buffer;
    const double *sigma = fetch_real(&part->in[LAYER_CONDUCTIVITY], span, buffer.re).re;
    if (first_beyond(span.count, sigma, DBL_MAX) == span.count) continue;
    const double *thickness = fetch_real(&part->in[PART_THICKNESS], span, buffer.im).re;
    if (!any) block_fill(span.count, 0, opaque);
    EACH (i, span.count) opaque[i] = ((sigma[i] > DBL_MAX) & (thickness[i] > 0)) ? 1 : opaque[i];
    any = true;
  }
  return any;
}

// The values of a layer's inputs. Each is read at `step` times a point's index, so 0 serves where none varies.
typedef struct {
  const double *thickness, *conductivity;
  Column eps_r, mu_r;
} Medium;

INLINE void at_normal_incidence(const Wave *wave, Medium medium, size_t step, Layer *layer) {
  EACH (i, wave->span.count) {
    const double k0 = wave->k0[i], t = medium.thickness[step * i];
    const cplx series = layer_series(k0, t, at(medium.mu_r, step * i));
    const cplx shunt = layer_shunt(k0, t, medium.conductivity[step * i], at(medium.eps_r, step * i));
    put(&layer->series, i, series);
    put(&layer->shunt, i, shunt);
    put(&layer->line.x_squared, i, cx_mul(series, shunt));
  }
  layer->tm_series = &layer->series;
  layer->te_shunt = &layer->shunt;
}

INLINE void at_an_angle(const Wave *wave, Medium medium, size_t step, Layer *layer) {
  EACH (i, wave->span.count) {
    const double k0 = wave->k0[i], k0_t = k0 * medium.thickness[step * i];
    const cplx mu = at(medium.mu_r, step * i);
    const cplx eps = total_permittivity(k0, medium.conductivity[step * i], at(medium.eps_r, step * i));
    // (kz/k0)² = εμ − sin²θ, in the order that keeps air exact at grazing incidence
    const cplx kz_squared = cx_add(cx_shift(-1, cx_mul(eps, mu)), cx_square(get(&wave->cosine, i)));
    const cplx product = cx_scale(k0_t, cx_times_j(kz_squared));
    put(&layer->series, i, cx_scale(k0_t, cx_times_j(mu)));
    put(&layer->shunt, i, cx_scale(k0_t, cx_times_j(eps)));
    put(&layer->oblique_series, i, cx_div(product, eps));
    put(&layer->oblique_shunt, i, cx_div(product, mu));
    put(&layer->line.x_squared, i, cx_scale(-k0_t * k0_t, kz_squared));
  }
  layer->tm_series = &layer->oblique_series;
  layer->te_shunt = &layer->oblique_shunt;
}

VECTORISED static void propagate(const Wave *wave, Medium medium, bool varies, Layer *layer) {
  if (wave->normal && varies)
    at_normal_incidence(wave, medium, 1, layer);
  else if (wave->normal)
    at_normal_incidence(wave, medium, 0, layer);
  else if (varies)
    at_an_angle(wave, medium, 1, layer);
  else
    at_an_angle(wave, medium, 0, layer);
  block_line(wave->span.count, &layer->line);
}

VECTORISED void layer_terms(const Wave *wave, const Operand *part, Layer *layer) {
  const bool varies =
      part[PART_THICKNESS].shape || part[LAYER_CONDUCTIVITY].shape || part[LAYER_EPS_R].shape || part[LAYER_MU_R].shape;
  Span span = wave->span;
  if (!varies) span.count = 1;
  cblock eps_buffer, mu_buffer;
  _Alignas(64) double thickness_buffer[BLOCK], sigma_buffer[BLOCK];
  Medium medium = {fetch_real(&part[PART_THICKNESS], span, thickness_buffer).re,
                   fetch_real(&part[LAYER_CONDUCTIVITY], span, sigma_buffer).re,
                   fetch_complex(&part[LAYER_EPS_R], span, &eps_buffer),
                   fetch_complex(&part[LAYER_MU_R], span, &mu_buffer)};
  if (may_be_perfect(&part[LAYER_CONDUCTIVITY])) {
    EACH (i, span.count) {
      const double thickness = medium.thickness[i], sigma = medium.conductivity[i];
      thickness_buffer[i] = sigma > DBL_MAX ? lesser(thickness, PERFECT_THICKNESS) : thickness;
      sigma_buffer[i] = sigma > DBL_MAX ? PERFECT_CONDUCTIVITY : sigma;
    }
    medium.thickness = thickness_buffer;
    medium.conductivity = sigma_buffer;
  }
  propagate(wave, medium, varies, layer);
}

VECTORISED void network_terms(const Wave *wave, size_t from_exit, Surroundings *around) {
  const size_t count = wave->span.count;
  const Part *part = laminate_part(wave, from_exit);
  double buffers[3][BLOCK], air[BLOCK];
  const double *thickness = fetch_real(&part->in[PART_THICKNESS], wave->span, buffers[0]).re;
  const double *depth = fetch_real(&part->in[NETWORK_DEPTH], wave->span, buffers[1]).re;
  const double *normal_depth = fetch_real(&part->in[NETWORK_NORMAL_DEPTH], wave->span, buffers[2]).re;
  cblock eps;
  EACH (i, count) put(&eps, i, cx(1, 0));
  if (!wave->normal && !is_absent(&part->in[NETWORK_PITCH])) neighbours_permittivity(wave, part, &eps);
  EACH (i, count) {
    const double k0 = wave->k0[i], lumped = lesser(depth[i], thickness[i]);
    const cplx ju2 = cx_times_j(cx_shift(1, cx_neg(cx_square(get(&wave->cosine, i)))));
    air[i] = 0.5 * (thickness[i] - lumped);
    around->arm[i] = 0.5 * Z0 * k0 * lumped;
    around->shunt[i] = k0 * lumped / Z0;
    put(&around->tm_arm, i, cx_scale(Z0 * k0 * (normal_depth[i] - 0.5 * lumped), ju2));
    put(&around->charge, i, cx_scale(LIGHT_SPEED * k0, cx_div(ju2, get(&eps, i))));
  }
  if (is_sheet(part)) return;
  static const double zeros[BLOCK];
  double ones[BLOCK];
  block_fill(count, 1, ones);
  const Column one = {.re = ones, .im = zeros};
  propagate(wave, (Medium){air, zeros, one, one}, true, &around->air);
}

VECTORISED void port_terms(const Wave *wave, Polarization polarization, Port *port) {
  EACH (i, wave->span.count) {
    const cplx cosine = get(&wave->cosine, i), source = get(&wave->impedance, i);
    put(&port->impedance, i, polarization == TE ? cx_div(source, cosine) : cx_mul(source, cosine));
  }
  EACH (i, wave->span.count) put(&port->admittance, i, cx_inverse(get(&port->impedance, i)));
}

VECTORISED void mix_responses(const Wave *wave, Response *first, const Response *second, const double *share) {
  const size_t count = wave->span.count;
  double mixed[BLOCK];
  EACH (i, count)
    mixed[i] = log_sum(first->log_transmittance[i] + log(1 - share[i]), second->log_transmittance[i] + log(share[i]));
  if (wave->wants_powers) {
    EACH (i, count) {
      first->reflectance[i] += share[i] * (second->reflectance[i] - first->reflectance[i]);
      first->absorptance[i] += share[i] * (second->absorptance[i] - first->absorptance[i]);
    }
  }
  if (wave->wants_amplitudes) {
    EACH (i, count) {
      const double w = share[i];
      const double first_weight = (1 - w) * exp(lesser(0.5 * (first->log_transmittance[i] - mixed[i]), 700));
      const double second_weight = w * exp(lesser(0.5 * (second->log_transmittance[i] - mixed[i]), 700));
      put(&first->reflected, i,
          cx_add(cx_scale(1 - w, get(&first->reflected, i)), cx_scale(w, get(&second->reflected, i))));
      put(&first->transmitted, i,
          cx_add(cx_scale(first_weight, get(&first->transmitted, i)),
                 cx_scale(second_weight, get(&second->transmitted, i))));
    }
  }
  EACH (i, count) first->log_transmittance[i] = mixed[i];
}

bool laminate_solve(const Wave *wave, Response *response, double *absorbed) {
  if (absorbed || laminate_is_directional(wave->job)) return solve_coupled(wave, response, absorbed);
  solve_isotropic(wave, wave->polarization == TM ? TM : TE, response);
  if (wave->normal || wave->polarization == TE || wave->polarization == TM) return true;
  Response tm;
  double share[BLOCK];
  solve_isotropic(wave, TM, &tm);
  for (size_t i = 0; i < wave->span.count; i++)
    share[i] = wave->polarization == LINEAR ? pow(cos(wave->azimuth[i]), 2) : 0.5;
  mix_responses(wave, response, &tm, share);
  return true;
}
