// The permittivity that a cloth's charges see. Their field falls off as e^(−2π·z/pitch), so a thick neighbour counts
// whole, and a thin or distant one hardly at all.
#include "laminate/laminate.h"

#define REACH 3.0           // pitches; an echo from there is below rounding
#define MOST_CONDUCTION 1e9 // of ε″: a perfect conductor to the charges

// The last part within reach on one side; `network` itself if there is none.
static const Part *farthest(const Wave *wave, const Part *network, int step, const double *pitch) {
  const Part *end = wave->job->parts + (step > 0 ? wave->job->part_count - 1 : 0), *part = network;
  double left[BLOCK], buffer[BLOCK];
  for (size_t i = 0; i < wave->span.count; i++) left[i] = REACH * pitch[i];
  while (part != end && highest(wave->span.count, left) > 0) {
    part += step;
    const double *thickness = fetch_real(&part->in[PART_THICKNESS], wave->span, buffer).re;
    for (size_t i = 0; i < wave->span.count; i++) left[i] -= thickness[i];
  }
  return part;
}

// What lies behind a part, as it is seen through that part. Another cloth counts as air.
static void look_through(const Wave *wave, const Part *part, const double *pitch, cblock *eps) {
  const Span span = wave->span;
  double buffers[2][BLOCK];
  cblock buffer;
  if (part->kind != LAYER && is_absent(&part->in[NETWORK_PITCH])) { // a sheet; one that is directional conducts least
    cblock weft_buffer;
    const Column warp = fetch_complex(&part->in[NETWORK_ADMITTANCE + XX], span, &buffer);
    const Column weft =
        fetch_complex(&part->in[NETWORK_ADMITTANCE + (part->kind == SQUARE ? XX : YY)], span, &weft_buffer);
    for (size_t i = 0; i < span.count; i++) {
      const double conduction = 2 * PI / pitch[i] * Z0 * lesser(warp.re[i], weft.re[i]) / wave->k0[i];
      eps->im[i] -= lesser(conduction, MOST_CONDUCTION);
    }
    return;
  }
  const bool is_layer = part->kind == LAYER;
  const double *thickness = fetch_real(&part->in[PART_THICKNESS], span, buffers[0]).re;
  const double *sigma = is_layer ? fetch_real(&part->in[LAYER_CONDUCTIVITY], span, buffers[1]).re : NULL;
  const Column eps_r = is_layer ? fetch_complex(&part->in[LAYER_EPS_R], span, &buffer) : (Column){0};
  for (size_t i = 0; i < span.count; i++) {
    cplx own = cx(1, 0);
    if (is_layer)
      own = cx(greater(eps_r.re[i], 1), -lesser(Z0 * sigma[i] / wave->k0[i] - eps_r.im[i], MOST_CONDUCTION));
    const double depth = tanh(2 * PI * thickness[i] / pitch[i]);
    const cplx behind = get(eps, i);
    put(eps, i, cx_div(cx_mul(own, cx_add(behind, cx_scale(depth, own))), cx_add(own, cx_scale(depth, behind))));
  }
}

void neighbours_permittivity(const Wave *wave, const Part *network, cblock *mean) {
  double buffer[BLOCK];
  const double *pitch = fetch_real(&network->in[NETWORK_PITCH], wave->span, buffer).re;
  for (size_t i = 0; i < wave->span.count; i++) put(mean, i, cx(0, 0));
  for (int step = -1; step <= 1; step += 2) {
    cblock side;
    for (size_t i = 0; i < wave->span.count; i++) put(&side, i, cx(1, 0));
    for (const Part *part = farthest(wave, network, step, pitch); part != network; part -= step)
      look_through(wave, part, pitch, &side);
    for (size_t i = 0; i < wave->span.count; i++) put(mean, i, cx_add(get(mean, i), cx_scale(0.5, get(&side, i))));
  }
}
