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

INLINE void cross_sheet(size_t count, Column admittance, const Port *port, Fields *fields) {
  EACH (i, count) {
    const cplx shunt = cx_scale(Z0, cx_mul(at(admittance, i), get(&port->impedance, i)));
    const cplx e = get(&fields->electric, i);
    store(fields, i, e, cx_add(get(&fields->magnetic, i), cx_mul(shunt, e)), cx(0, 0));
  }
}

VECTORISED void solve_isotropic(const Wave *wave, Polarization polarization, Response *response) {
  const size_t count = wave->span.count;
  Port port;
  Layer layer;
  Fields fields;
  cblock buffer;
  port_terms(wave, polarization, &port);
  EACH (i, count) {
    put(&fields.electric, i, cx(1, 0));
    put(&fields.magnetic, i, cx(1, 0));
    put(&fields.scale, i, cx(0, 0));
  }
  for (size_t k = 0; k < wave->job->part_count; k++) {
    const Operand *part = laminate_part(wave, k);
    if (part[PART_KIND].number.re != LAYER) {
      cross_sheet(count, fetch_complex(&part[PART_WARP], wave->span, &buffer), &port, &fields);
      continue;
    }
    layer_terms(wave, part, &layer);
    if (polarization == TE)
      cross_layer(count, &layer, &port, true, &fields);
    else
      cross_layer(count, &layer, &port, false, &fields);
  }

  // The incident wave is (E + H)/2, the reflected one (E − H)/2, and the transmitted one 1.
  cblock *incident = &buffer;
  EACH (i, count) {
    put(incident, i, cx_scale(0.5, cx_add(get(&fields.electric, i), get(&fields.magnetic, i))));
    response->log_transmittance[i] = -2 * fields.scale.re[i] - log(cx_norm(get(incident, i)));
  }
  if (wave->wants_powers) {
    EACH (i, count) {
      const cplx e = get(&fields.electric, i), h = get(&fields.magnetic, i);
      const double power = cx_norm(get(incident, i)), entering = cx_mul(e, cx_conj(h)).re / power;
      response->reflectance[i] = 0.25 * cx_norm(cx_sub(e, h)) / power;
      response->absorptance[i] = greater(entering - fade(-response->log_transmittance[i]), 0);
    }
  }
  if (wave->wants_amplitudes) {
    block_phasor(count, fields.scale.im, &response->transmitted);
    EACH (i, count) {
      const cplx in = get(incident, i), out = cx_scale(0.5, cx_sub(get(&fields.electric, i), get(&fields.magnetic, i)));
      put(&response->reflected, i, cx_div(out, in));
      put(&response->transmitted, i,
          cx_scale(1 / sqrt(cx_norm(in)), cx_conj(cx_mul(in, get(&response->transmitted, i)))));
    }
  }
}
