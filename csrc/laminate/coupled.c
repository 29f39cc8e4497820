// Both polarizations together: carries the 2×2 admittance from the exit to the lit face. A product of 4×4 chain
// matrices would lose the weaker polarization to rounding. Index 0 is tm, and 1 is te.
#include "laminate/matrix.h"

#include <stdlib.h>

// What the absorption in a part needs: the admittance at its lit face, and E behind it from E at that face.
typedef struct {
  Matrix admittance, step;
} Trace;

// At a face: H = admittance·E, and E at the exit = transfer·E, with each row times e^−scale and both times e^−j·phase.
typedef struct {
  MatrixBlock admittance, transfer;
  double scale[2][BLOCK], phase[BLOCK];
  double turned[BLOCK]; // as in Response
  Trace *traces;        // of the part that is being crossed, or NULL
} Face;

INLINE double flux(Matrix admittance, Vector e) {
  return dot((Vector){cx_conj(e.x), cx_conj(e.y)}, applied(admittance, e)).re;
}

// Moves the face to where E behind it is step·e^(−depth) times E at it. `depth` is NULL for none.
VECTORISED static void carry(size_t count, const MatrixBlock *step, const cblock *depth, Face *face) {
  EACH (i, count) {
    const Matrix t = product(load(&face->transfer, i), load(step, i));
    const Rescale top = rescale(size_of(t.top.x, t.top.y)), bottom = rescale(size_of(t.bottom.x, t.bottom.y));
    save(&face->transfer, i, (Matrix){scaled(top.factor, t.top), scaled(bottom.factor, t.bottom)});
    face->scale[0][i] -= LN2 * top.exponent;
    face->scale[1][i] -= LN2 * bottom.exponent;
  }
  if (depth) {
    EACH (i, count) {
      face->scale[0][i] += depth->re[i];
      face->scale[1][i] += depth->re[i];
      face->phase[i] += depth->im[i];
    }
  }
  for (size_t i = 0; face->traces && i < count; i++) {
    const Matrix onward = product(face->traces[i].step, load(step, i));
    const double decay = depth ? exp(-depth->re[i]) : 1;
    face->traces[i].step = (Matrix){scaled(decay, onward.top), scaled(decay, onward.bottom)};
  }
}

// Fields are scaled so that each port's impedance becomes 1.
INLINE Chain in_port(Chain chain, const Port *port, size_t i) {
  return (Chain){cx_mul(chain.series, get(&port->admittance, i)), cx_mul(chain.shunt, get(&port->impedance, i))};
}

VECTORISED static void cross_layer(size_t count, const Layer *layer, const Port ports[2], Face *face) {
  MatrixBlock step;
  EACH (i, count) {
    const Chain tm = in_port(layer_chain(layer, false, i), &ports[0], i);
    const Chain te = in_port(layer_chain(layer, true, i), &ports[1], i);
    const Vector even = {get(&layer->line.even, i), get(&layer->line.even, i)};
    const Matrix behind = load(&face->admittance, i);
    const Matrix onward = inverse(affine(even, (Vector){tm.series, te.series}, behind));
    save(&step, i, onward);
    save(&face->admittance, i, product(affine((Vector){tm.shunt, te.shunt}, even, behind), onward));
  }
  carry(count, &step, layer->line.is_long ? &layer->line.depth : NULL, face);
}

VECTORISED static void cross_arm(size_t count, const MatrixBlock *arm, Face *face) {
  MatrixBlock step;
  EACH (i, count) {
    const Matrix behind = load(&face->admittance, i), onward = inverse(sum(identity(), product(load(arm, i), behind)));
    save(&step, i, onward);
    save(&face->admittance, i, product(behind, onward));
  }
  carry(count, &step, NULL, face);
}

// A cloth with a handedness has the transfer impedance Z + A from its lit side and Z − A from behind, where Z is the
// inverse of the shunt and A the antisymmetric part of the near arm.
VECTORISED static void cross_twisted_shunt(size_t count, const Network *network, Face *face) {
  MatrixBlock step;
  EACH (i, count) {
    const Matrix arm = load(&network->near, i), symmetric = load(&network->shunt, i);
    const cplx twist = cx_scale(0.5, cx_sub(arm.top.y, arm.bottom.x));
    const Matrix a = {{cx(0, 0), twist}, {cx_neg(twist), cx(0, 0)}};
    const Matrix ahead = sum(identity(), product(a, symmetric));
    const Matrix back = inverse(sum(identity(), product(transposed(a), symmetric)));
    const Matrix onward = product(ahead, back);
    save(&step, i, onward);
    save(&face->admittance, i, sum(product(load(&face->admittance, i), onward), product(symmetric, back)));
  }
  carry(count, &step, NULL, face);
}

VECTORISED static void cross_network(const Wave *wave, size_t from_exit, const Port ports[2], Face *face) {
  const size_t count = wave->span.count;
  const Part *part = laminate_part(wave, from_exit);
  Surroundings around;
  Network network;
  network_terms(wave, from_exit, &around);
  network_matrices(wave, part, &around, ports, &network);
  if (!is_sheet(part)) {
    cross_layer(count, &around.air, ports, face);
    cross_arm(count, &network.far, face);
  }
  if (!is_sheet(part) && !is_absent(&part->in[NETWORK_FRONT + XY]))
    cross_twisted_shunt(count, &network, face);
  else
    EACH (i, count) save(&face->admittance, i, sum(load(&face->admittance, i), load(&network.shunt, i)));
  EACH (i, count) {
    const Matrix y = load(&network.shunt, i);
    face->turned[i] += cx_norm(y.top.y) > 1e-6 * cx_norm(cx_shift(2, y.bottom.y)) ? 1 : 0;
  }
  if (!is_sheet(part)) {
    cross_arm(count, &network.near, face);
    cross_layer(count, &around.air, ports, face);
  }
}

// `traces` is NULL, or takes the parts from the exit on, span.count each.
static void reach_lit_face(const Wave *wave, Face *face, Trace *traces) {
  const size_t count = wave->span.count;
  Port ports[2];
  Layer layer;
  port_terms(wave, TM, &ports[0]);
  port_terms(wave, TE, &ports[1]);
  for (size_t i = 0; i < count; i++) {
    save(&face->admittance, i, identity());
    save(&face->transfer, i, identity());
    face->scale[0][i] = face->scale[1][i] = face->phase[i] = face->turned[i] = 0;
  }
  for (size_t k = 0; k < wave->job->part_count; k++) {
    const Part *part = laminate_part(wave, k);
    face->traces = traces ? traces + k * count : NULL;
    for (size_t i = 0; traces && i < count; i++) face->traces[i].step = identity();
    if (part->kind == LAYER) {
      layer_terms(wave, part->in, &layer);
      cross_layer(count, &layer, ports, face);
    } else {
      cross_network(wave, k, ports, face);
    }
    for (size_t i = 0; traces && i < count; i++) face->traces[i].admittance = load(&face->admittance, i);
  }
}

INLINE Vector incident_field(const cblock *direction, size_t i) {
  return (Vector){cx(direction->re[i], 0), cx(direction->im[i], 0)};
}

// E at the lit face: 2(1 + Y)⁻¹ times the incident field.
INLINE Vector face_field(const Face *face, Vector incident, size_t i) {
  const Vector ones = {cx(1, 0), cx(1, 0)};
  return scaled(2, applied(inverse(affine(ones, ones, load(&face->admittance, i))), incident));
}

VECTORISED static void respond(const Wave *wave, const Face *face, const cblock *direction, Response *response) {
  const size_t count = wave->span.count;
  cblock exit[2];
  EACH (i, count) {
    const Vector incident = incident_field(direction, i), e = face_field(face, incident, i);
    const Vector reflected = {cx_sub(e.x, incident.x), cx_sub(e.y, incident.y)};
    const Vector out = applied(load(&face->transfer, i), e);
    put(&exit[0], i, out.x);
    put(&exit[1], i, out.y);
    put(&response->reflected, i, dot(incident, reflected));
    response->reflectance[i] = cx_norm(reflected.x) + cx_norm(reflected.y);
    response->turned[i] = face->turned[i];
    response->absorptance[i] = flux(load(&face->admittance, i), e);
  }
  EACH (i, count) {
    // A polarization that is not excited has no logarithm: it takes the other's scale, and adds nothing.
    const double tm = cx_norm(get(&exit[0], i)), te = cx_norm(get(&exit[1], i));
    const double tm_scale = face->scale[0][i], te_scale = face->scale[1][i];
    const double least = tm > 0 ? (te > 0 ? lesser(tm_scale, te_scale) : tm_scale) : te_scale;
    const double tm_factor = exp(lesser(least - tm_scale, 0)), te_factor = exp(lesser(least - te_scale, 0));
    const double power = tm * tm_factor * tm_factor + te * te_factor * te_factor;
    const Vector out = {cx_scale(tm_factor, get(&exit[0], i)), cx_scale(te_factor, get(&exit[1], i))};
    response->log_transmittance[i] = log(power) - 2 * least;
    put(&response->transmitted, i, cx_scale(1 / sqrt(power), dot(incident_field(direction, i), out)));
  }
  if (wave->wants_powers)
    EACH (i, count)
      response->absorptance[i] = greater(response->absorptance[i] - fade(-response->log_transmittance[i]), 0);
  if (!wave->wants_amplitudes) return;
  block_phasor(count, face->phase, &exit[0]);
  EACH (i, count) put(&response->transmitted, i, cx_mul(get(&response->transmitted, i), cx_conj(get(&exit[0], i))));
}

// Follows the field from the lit face: a part absorbs the power that enters it, less what enters the next.
static void add_absorbed(const Wave *wave, const Face *face, const Trace *traces, const cblock *direction,
                         double weight, double *absorbed) {
  const size_t count = wave->span.count, parts = wave->job->part_count;
  for (size_t i = 0; i < count; i++) {
    Vector e = face_field(face, incident_field(direction, i), i);
    for (size_t k = parts; k > 0; k--) {
      const Trace *trace = &traces[(k - 1) * count + i];
      const double entering = flux(trace->admittance, e);
      e = applied(trace->step, e);
      const double leaving = flux(k > 1 ? traces[(k - 2) * count + i].admittance : identity(), e);
      absorbed[(parts - k) * count + i] += weight * greater(entering - leaving, 0);
    }
  }
}

bool solve_coupled(const Wave *wave, Response *response, double *absorbed) {
  const size_t count = wave->span.count, values = count * wave->job->part_count;
  Trace *traces = absorbed ? calloc(values + 1, sizeof *traces) : NULL;
  if (absorbed && !traces) return false;
  if (absorbed) block_fill(values, 0, absorbed);
  Face face;
  reach_lit_face(wave, &face, traces);

  const bool unpolarized = wave->polarization == UNPOLARIZED;
  cblock direction; // of the incident E: its tm and te parts
  Response second;
  for (int pass = 0; pass < (unpolarized ? 2 : 1); pass++) {
    const bool te = wave->polarization == TE || pass == 1;
    block_fill(count, te ? 0 : 1, direction.re);
    block_fill(count, te ? 1 : 0, direction.im);
    if (wave->polarization == LINEAR) block_directions(count, wave->azimuth, &direction);
    respond(wave, &face, &direction, pass == 0 ? response : &second);
    if (absorbed) add_absorbed(wave, &face, traces, &direction, unpolarized ? 0.5 : 1, absorbed);
  }
  if (unpolarized) {
    block_fill(count, 0.5, direction.re);
    mix_responses(wave, response, &second, direction.re);
  }
  free(traces);
  return true;
}
