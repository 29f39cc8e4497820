// One polarization: carries E and H from the exit to the lit face (Lopez eq. 13 to 19).
#include "laminate/laminate.h"

// The true fields are these times e^(scale.re + j·scale.im).
typedef struct {
  cblock electric, magnetic, scale;
} Fields;

INLINE void store(Fields *fields, size_t i, cplx electric, cplx magnetic, cplx depth) {
  const Rescale by = rescale(size_of(electric, magnetic));
  put(&fields->electric, i, cx_scale(by.factor, electric));
  put(&fields->magnetic, i, cx_scale(by.factor, magnetic));
  put(&fields->scale, i, cx_add(get(&fields->scale, i), cx_shift(LN2 * by.exponent, depth)));
}

INLINE void cross_layer(size_t count, const Layer *layer, const Port *port, bool te, Fields *fields) {
  EACH (i, count) {
    const Chain chain = layer_chain(layer, port, te, i);
    const cplx even = get(&layer->even, i), e = get(&fields->electric, i), h = get(&fields->magnetic, i);
    store(fields, i, cx_dot(even, e, chain.series, h), cx_dot(chain.shunt, e, even, h), get(&layer->depth, i));
  }
}

VECTORISED static void cross_either(size_t count, const Layer *layer, const Port *port, bool te, Fields *fields) {
  if (te)
    cross_layer(count, layer, port, true, fields);
  else
    cross_layer(count, layer, port, false, fields);
}

VECTORISED static void cross_square(const Wave *wave, size_t from_exit, const Port *port, bool te, Fields *fields) {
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
  if (!is_sheet(part)) cross_either(count, &around.air, port, te, fields);
  EACH (i, count) {
    const cplx y = at(admittance, i), charge = cx_scale(tm * inductance[i], get(&around.charge, i));
    const cplx across = cx_add(cx_div(y, cx_shift(1, cx_neg(cx_mul(charge, y)))), cx(0, around.shunt[i]));
    const cplx along = cx_add(cx_add(at(arms, i), cx(0, around.arm[i])), cx_scale(tm, get(&around.tm_arm, i)));
    const cplx shunt = cx_scale(Z0, cx_mul(across, get(&port->impedance, i)));
    const cplx arm = cx_scale(1 / Z0, cx_mul(along, get(&port->admittance, i)));
    const cplx middle = cx_add(get(&fields->electric, i), cx_mul(arm, get(&fields->magnetic, i)));
    const cplx h = cx_add(get(&fields->magnetic, i), cx_mul(shunt, middle));
    store(fields, i, cx_add(middle, cx_mul(arm, h)), h, cx(0, 0));
  }
  if (!is_sheet(part)) cross_either(count, &around.air, port, te, fields);
}

VECTORISED void solve_isotropic(const Wave *wave, Polarization polarization, Response *response) {
  const size_t count = wave->span.count;
  Port port;
  Layer layer;
  Fields fields;
  port_terms(wave, polarization, &port);
  EACH (i, count) {
    put(&fields.electric, i, cx(1, 0));
    put(&fields.magnetic, i, cx(1, 0));
    put(&fields.scale, i, cx(0, 0));
  }
  for (size_t k = 0; k < wave->job->part_count; k++) {
    const Part *part = laminate_part(wave, k);
    if (part->kind == LAYER) {
      layer_terms(wave, part->in, &layer);
      cross_either(count, &layer, &port, polarization == TE, &fields);
    } else {
      cross_square(wave, k, &port, polarization == TE, &fields);
    }
  }

  // The incident wave is (E + H)/2, the reflected one (E − H)/2, and the transmitted one 1.
  cblock incident;
  EACH (i, count) {
    put(&incident, i, cx_scale(0.5, cx_add(get(&fields.electric, i), get(&fields.magnetic, i))));
    response->log_transmittance[i] = -2 * fields.scale.re[i] - log(cx_norm(get(&incident, i)));
  }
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
