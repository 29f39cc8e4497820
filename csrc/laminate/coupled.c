// Both polarizations together: carries the 2×2 admittance from the exit to the lit face. A product of 4×4 chain
// matrices would lose the weaker polarization to rounding. Index 0 is tm, and 1 is te.
#include "laminate/laminate.h"

#include <stdlib.h>

typedef struct {
  cplx x, y;
} Vector;

typedef struct {
  Vector top, bottom;
} Matrix;

typedef struct {
  cblock entry[4];
} MatrixBlock;

// At a face: H = admittance·E, and E at the exit = transfer·E, with each row times e^−scale and both times e^−j·phase.
typedef struct {
  MatrixBlock admittance, transfer;
  double scale[2][BLOCK], phase[BLOCK];
} Face;

// What the absorption in a part needs: the admittance at its lit face, and E behind it from E at that face.
typedef struct {
  Matrix admittance, step;
} Trace;

INLINE Matrix load(const MatrixBlock *m, size_t i) {
  return (Matrix){{get(&m->entry[0], i), get(&m->entry[1], i)}, {get(&m->entry[2], i), get(&m->entry[3], i)}};
}

INLINE void save(MatrixBlock *m, size_t i, Matrix value) {
  put(&m->entry[0], i, value.top.x);
  put(&m->entry[1], i, value.top.y);
  put(&m->entry[2], i, value.bottom.x);
  put(&m->entry[3], i, value.bottom.y);
}

INLINE cplx dot(Vector a, Vector b) { return cx_dot(a.x, b.x, a.y, b.y); }
INLINE Vector times(cplx factor, Vector v) { return (Vector){cx_mul(factor, v.x), cx_mul(factor, v.y)}; }
INLINE Vector scaled(double factor, Vector v) { return (Vector){cx_scale(factor, v.x), cx_scale(factor, v.y)}; }
INLINE Vector applied(Matrix m, Vector v) { return (Vector){dot(m.top, v), dot(m.bottom, v)}; }
INLINE Matrix identity(void) { return (Matrix){{cx(1, 0), cx(0, 0)}, {cx(0, 0), cx(1, 0)}}; }

INLINE Matrix product(Matrix a, Matrix b) {
  const Matrix transposed = {{b.top.x, b.bottom.x}, {b.top.y, b.bottom.y}};
  return (Matrix){applied(transposed, a.top), applied(transposed, a.bottom)};
}

INLINE Matrix inverse(Matrix m) {
  const cplx factor = cx_inverse(cx_sub(cx_mul(m.top.x, m.bottom.y), cx_mul(m.top.y, m.bottom.x)));
  return (Matrix){times(factor, (Vector){m.bottom.y, cx_neg(m.top.y)}),
                  times(factor, (Vector){cx_neg(m.bottom.x), m.top.x})};
}

// diag(addend) + diag(factor)·m
INLINE Matrix affine(Vector addend, Vector factor, Matrix m) {
  const Vector top = times(factor.x, m.top), bottom = times(factor.y, m.bottom);
  return (Matrix){{cx_add(addend.x, top.x), top.y}, {bottom.x, cx_add(addend.y, bottom.y)}};
}

INLINE double flux(Matrix admittance, Vector e) {
  return dot((Vector){cx_conj(e.x), cx_conj(e.y)}, applied(admittance, e)).re;
}

VECTORISED static void cross_layer(size_t count, const Layer *layer, const Port ports[2], Face *face,
                                   MatrixBlock *step) {
  EACH (i, count) {
    const Chain tm = layer_chain(layer, &ports[0], false, i), te = layer_chain(layer, &ports[1], true, i);
    const Vector even = {get(&layer->even, i), get(&layer->even, i)};
    const Matrix behind = load(&face->admittance, i);
    const Matrix onward = inverse(affine(even, (Vector){tm.series, te.series}, behind));
    save(step, i, onward);
    save(&face->admittance, i, product(affine((Vector){tm.shunt, te.shunt}, even, behind), onward));
  }
  EACH (i, count) {
    const Matrix t = product(load(&face->transfer, i), load(step, i));
    const Rescale top = rescale(size_of(t.top.x, t.top.y)), bottom = rescale(size_of(t.bottom.x, t.bottom.y));
    save(&face->transfer, i, (Matrix){scaled(top.factor, t.top), scaled(bottom.factor, t.bottom)});
    face->scale[0][i] += layer->depth.re[i] - LN2 * top.exponent;
    face->scale[1][i] += layer->depth.re[i] - LN2 * bottom.exponent;
    face->phase[i] += layer->depth.im[i];
  }
}

// cos and sin, exactly 0 at right angles: 6e-17 would let crossed plies leak at 320 dB.
VECTORISED static void directions(size_t count, const double *angle, cblock *out) {
  block_phasor(count, angle, out);
  EACH (i, count) put(out, i, cx(fabs(out->re[i]) < 1e-15 ? 0 : out->re[i], fabs(out->im[i]) < 1e-15 ? 0 : out->im[i]));
}

// Adds the shunt admittance Rot·diag(warp, weft)·Rotᵀ.
VECTORISED static void cross_sheet(const Wave *wave, const Operand *part, const Port ports[2], Face *face) {
  const size_t count = wave->span.count;
  cblock warp_buffer, weft_buffer, angles, direction;
  const Column warp = fetch_complex(&part[PART_WARP], wave->span, &warp_buffer);
  const Column weft =
      part[PART_KIND].number.re == SHEET ? warp : fetch_complex(&part[PART_WEFT], wave->span, &weft_buffer);
  const double *rotation = fetch_real(&part[PART_ROTATION], wave->span, angles.re).re;
  if (wave->turn)
    EACH (i, count) angles.im[i] = rotation[i] - wave->turn[i];
  directions(count, wave->turn ? angles.im : rotation, &direction);
  EACH (i, count) {
    const double c = direction.re[i], s = direction.im[i];
    const cplx a = cx_scale(Z0, at(warp, i)), b = cx_scale(Z0, at(weft, i));
    const cplx tm = cx_mul(cx_add(cx_scale(c * c, a), cx_scale(s * s, b)), get(&ports[0].impedance, i));
    const cplx te = cx_mul(cx_add(cx_scale(s * s, a), cx_scale(c * c, b)), get(&ports[1].impedance, i));
    const cplx cross = cx_mul(cx_scale(c * s, cx_sub(a, b)), get(&wave->impedance, i));
    const Matrix y = load(&face->admittance, i);
    save(&face->admittance, i,
         (Matrix){{cx_add(y.top.x, tm), cx_add(y.top.y, cross)}, {cx_add(y.bottom.x, cross), cx_add(y.bottom.y, te)}});
  }
}

// `traces` is NULL, or takes the parts from the exit on, span.count each.
static void reach_lit_face(const Wave *wave, Face *face, Trace *traces) {
  const size_t count = wave->span.count;
  Port ports[2];
  Layer layer;
  MatrixBlock step;
  port_terms(wave, TM, &ports[0]);
  port_terms(wave, TE, &ports[1]);
  for (size_t i = 0; i < count; i++) {
    save(&face->admittance, i, identity());
    save(&face->transfer, i, identity());
    face->scale[0][i] = face->scale[1][i] = face->phase[i] = 0;
  }
  for (size_t k = 0; k < wave->job->part_count; k++) {
    const Operand *part = laminate_part(wave, k);
    const bool is_layer = part[PART_KIND].number.re == LAYER;
    if (is_layer) {
      layer_terms(wave, part, &layer);
      cross_layer(count, &layer, ports, face, &step);
    } else {
      cross_sheet(wave, part, ports, face);
    }
    for (size_t i = 0; traces && i < count; i++) {
      const Matrix onward = is_layer ? load(&step, i) : identity();
      const double decay = is_layer ? exp(-layer.depth.re[i]) : 1;
      traces[k * count + i] =
          (Trace){load(&face->admittance, i), {scaled(decay, onward.top), scaled(decay, onward.bottom)}};
    }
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
    if (wave->polarization == LINEAR) directions(count, wave->azimuth, &direction);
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
