// One polarization: carries E and H from the exit to the lit face (Lopez eq. 13 to 19).
#include "laminate/laminate.h"

// The true fields are these times e^(scale.re + j·scale.im), with H in units of E/Z0.
typedef struct {
  cblock electric, magnetic, scale;
} Fields;

INLINE void store(Fields *fields, size_t i, cplx electric, cplx magnetic) {
  const Rescale by = rescale(size_of(electric, magnetic));
  put(&fields->electric, i, cx_scale(by.factor, electric));
  put(&fields->magnetic, i, cx_scale(by.factor, magnetic));
  fields->scale.re[i] += LN2 * by.exponent;
}

VECTORISED static void cross_layer(size_t count, const Layer *layer, bool te, Fields *fields) {
  const cblock *series = te ? &layer->series : layer->tm_series, *shunt = te ? layer->te_shunt : &layer->shunt;
  EACH (i, count) {
    const cplx even = get(&layer->line.even, i), odd = get(&layer->line.odd, i);
    const cplx e = get(&fields->electric, i), h = get(&fields->magnetic, i);
    store(fields, i, cx_dot(even, e, cx_mul(get(series, i), odd), h), cx_dot(cx_mul(get(shunt, i), odd), e, even, h));
  }
  if (layer->line.is_long)
    EACH (i, count) put(&fields->scale, i, cx_add(get(&fields->scale, i), get(&layer->line.depth, i)));
}

VECTORISED static void cross_square(const Wave *wave, size_t from_exit, bool te, Fields *fields) {
  const size_t count = wave->span.count;
  const Part *part = laminate_part(wave, from_exit);
  const double tm = te ? 0 : 1;
  Surroundings around;
  cblock admittance_buffer, arm_buffer;
  double inductance_buffer[BLOCK];
  network_terms(wave, from_exit, &around);
  const Column admittance = fetch_complex(&part->in[NETWORK_ADMITTANCE + XX], wave->span, &admittance_buffer);
  const Column arms = fetch_complex(&part->in[NETWORK_FRONT + XX], wave->span, &arm_buffer);
  const double *inductance = fetch_real(&part->in[NETWORK_BONDED], wave->span, inductance_buffer).re;
  if (!is_sheet(part)) cross_layer(count, &around.air, te, fields);
  EACH (i, count) {
    const cplx y = at(admittance, i), charge = cx_scale(tm * inductance[i], get(&around.charge, i));
    const cplx across = cx_add(cx_div(y, cx_shift(1, cx_neg(cx_mul(charge, y)))), cx(0, around.shunt[i]));
    const cplx along = cx_add(cx_add(at(arms, i), cx(0, around.arm[i])), cx_scale(tm, get(&around.tm_arm, i)));
    const cplx shunt = cx_scale(Z0, across);
    const cplx arm = cx_scale(1 / Z0, along);
    const cplx middle = cx_add(get(&fields->electric, i), cx_mul(arm, get(&fields->magnetic, i)));
    const cplx h = cx_add(get(&fields->magnetic, i), cx_mul(shunt, middle));
    store(fields, i, cx_add(middle, cx_mul(arm, h)), h);
  }
  if (!is_sheet(part)) cross_layer(count, &around.air, te, fields);
}

VECTORISED void solve_isotropic(const Wave *wave, Polarization polarization, Response *response) {
  const size_t count = wave->span.count;
  Port port;
  Layer layer;
  Fields fields;
  port_terms(wave, polarization, &port);
  EACH (i, count) {
    put(&fields.electric, i, cx(1, 0));
    put(&fields.magnetic, i, get(&port.admittance, i));
    put(&fields.scale, i, cx(0, 0));
  }
  for (size_t k = 0; k < wave->job->part_count; k++) {
    const Part *part = laminate_part(wave, k);
    if (part->kind == LAYER) {
      layer_terms(wave, part->in, &layer);
      cross_layer(count, &layer, polarization == TE, &fields);
    } else {
      cross_square(wave, k, polarization == TE, &fields);
    }
  }

  // With H times the port's impedance, the incident wave is (E + H)/2, the reflected one (E − H)/2, and the transmitted
  // one 1.
  cblock incident;
  EACH (i, count) {
    put(&fields.magnetic, i, cx_mul(get(&fields.magnetic, i), get(&port.impedance, i)));
    put(&incident, i, cx_scale(0.5, cx_add(get(&fields.electric, i), get(&fields.magnetic, i))));
  }
  EACH (i, count) response->log_transmittance[i] = -2 * fields.scale.re[i] - log(cx_norm(get(&incident, i)));
  if (wave->wants_powers) {
    EACH (i, count) {
      const cplx e = get(&fields.electric, i), h = get(&fields.magnetic, i);
      const double power = cx_norm(get(&incident, i)), entering = cx_mul(e, cx_conj(h)).re / power;
      response->reflectance[i] = 0.25 * cx_norm(cx_sub(e, h)) / power;
      response->absorptance[i] = greater(entering - fade(-response->log_transmittance[i]), 0);
    }
  }
  if (wave->wants_amplitudes) {
    block_phasor(count, fields.scale.im, &response->transmitted);
    EACH (i, count) {
      const cplx in = get(&incident, i),
                 out = cx_scale(0.5, cx_sub(get(&fields.electric, i), get(&fields.magnetic, i)));
      put(&response->reflected, i, cx_div(out, in));
      put(&response->transmitted, i,
          cx_scale(1 / sqrt(cx_norm(in)), cx_conj(cx_mul(in, get(&response->transmitted, i)))));
    }
  }
}
