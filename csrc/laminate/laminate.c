// The terms of each part, and the choice between one polarization at a time and both together.
#include "laminate/laminate.h"

const Input LAMINATE_PART[] = {
    {"kind", "", "of part", CHOICES("layer", "sheet", "directional")},
    {"thickness", "m", "of a layer", NON_NEGATIVE, DEFAULT(0)},
    {"conductivity", "S/m", "of a layer", NON_NEGATIVE, DEFAULT(0), .dispersive = true},
    COMPLEX_EPS_R_INPUT,
    COMPLEX_MU_R_INPUT,
    {"warp_admittance", "S", "of a sheet", NON_NEGATIVE, DEFAULT(0), .is_complex = true},
    {"weft_admittance", "S", "of a directional sheet", NON_NEGATIVE, DEFAULT(0), .is_complex = true},
    {"rotation", "rad", "of the warp from the plane of incidence", ANY_FINITE, DEFAULT(0)},
    {0},
};

const Operand *laminate_part(const Wave *wave, size_t from_exit) {
  return wave->job->parts + PART_INPUTS * (wave->reversed ? from_exit : wave->job->part_count - 1 - from_exit);
}

bool laminate_is_directional(const Job *job) {
  for (size_t k = 0; k < job->part_count; k++)
    if (job->parts[k * PART_INPUTS + PART_KIND].number.re == DIRECTIONAL_SHEET) return true;
  return false;
}

VECTORISED void layer_terms(const Wave *wave, const Operand *part, Layer *layer) {
  const size_t count = wave->span.count;
  const double *k0 = wave->k0;
  cblock scalars;
  const double *t = fetch_real(&part[PART_THICKNESS], wave->span, scalars.re).re;
  const double *sigma = fetch_real(&part[PART_CONDUCTIVITY], wave->span, scalars.im).re;
  const Column eps_r = fetch_complex(&part[PART_EPS_R], wave->span, &layer->even); // free until the end
  const Column mu = layer->mu = fetch_complex(&part[PART_MU_R], wave->span, &layer->mu_buffer);
  EACH (i, count) {
    // γ²/k0² = sin²θ − εμ, in the order that keeps air exact at grazing incidence
    const cplx eps = total_permittivity(k0[i], sigma[i], at(eps_r, i));
    put(&layer->eps, i, eps);
    put(&layer->gamma_squared, i,
        cx_neg(cx_add(cx_shift(-1, cx_mul(eps, at(mu, i))), cx_square(get(&wave->cosine, i)))));
  }
  double *inverse_norm = scalars.im;
  block_sqrt(count, &layer->gamma_squared, &layer->odd, inverse_norm);
  EACH (i, count) put(&layer->depth, i, cx_scale(k0[i] * t[i], get(&layer->odd, i)));
  block_round_trip(count, &layer->depth, &layer->even);
  EACH (i, count) {
    const cplx half = cx_scale(0.5, get(&layer->even, i));
    const cplx over_root = cx_mul(half, cx_scale(inverse_norm[i], cx_conj(get(&layer->odd, i))));
    put(&layer->even, i, cx_shift(1, cx_neg(half)));
    put(&layer->odd, i, cx_select(inverse_norm[i] > 0, over_root, cx(k0[i] * t[i], 0)));
  }
}

VECTORISED void port_terms(const Wave *wave, Polarization polarization, Port *port) {
  const double te = polarization == TE ? 1 : 0;
  EACH (i, wave->span.count) {
    const cplx cosine = get(&wave->cosine, i);
    const cplx impedance = cx_mul(get(&wave->impedance, i), cx_select(te > 0, cx_inverse(cosine), cosine));
    put(&port->impedance, i, impedance);
    put(&port->admittance, i, cx_inverse(impedance));
  }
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
      const double own = (1 - w) * exp(lesser(0.5 * (first->log_transmittance[i] - mixed[i]), 700));
      const double other = w * exp(lesser(0.5 * (second->log_transmittance[i] - mixed[i]), 700));
      put(&first->reflected, i,
          cx_add(cx_scale(1 - w, get(&first->reflected, i)), cx_scale(w, get(&second->reflected, i))));
      put(&first->transmitted, i,
          cx_add(cx_scale(own, get(&first->transmitted, i)), cx_scale(other, get(&second->transmitted, i))));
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
