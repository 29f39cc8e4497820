// A row's response is analytic in ln x as far as |Im ln x| = π/2, where the yarn's own decaying currents put its poles.
// So a few solves at Chebyshev's points serve a whole curve, by the barycentric formula.
#include "textile/flat_row.h"

// By how much the interpolation's error is made to fall. The solves' own roughness is then what is left.
#define NEPERS 23.0
#define ROUGH_NEPERS 3.0 // below the leak, which is a small difference of the responses

enum { MOST_NODES = BLOCK / 2 };

// 0 if it is no saving, or if the response changes its method within the span.
static size_t nodes_for(const FlatRow *row, size_t count, double least, double most, double coating) {
  if (!(least > 0 && most > least) || !flat_row_is_smooth(least, most, coating)) return 0;
  const double nepers = row->is_rough ? ROUGH_NEPERS - log(lesser(greater(row->leak, LEAST_SURE_LEAK), 1)) : NEPERS;
  const double wanted = ceil(nepers / asinh(PI / log(most / least))) + 1;
  return 2 * wanted <= (double)count ? (size_t)wanted : 0;
}

static void add_share(double share, const FlatResponse *node, FlatResponse *sum) {
  sum->internal = cx_add(sum->internal, cx_scale(share, node->internal));
  sum->even = cx_add(sum->even, cx_scale(share, node->even));
  sum->odd = cx_add(sum->odd, cx_scale(share, node->odd));
}

bool flat_row_curve(const FlatRow *row, size_t count, const double *x, cplx mu_r, double coating,
                    FlatResponse *responses) {
  const double least = lowest(count, x), most = highest(count, x);
  const size_t nodes = nodes_for(row, count, least, most, coating);
  if (nodes == 0 || row->leak < LEAST_SURE_LEAK) return false;
  const double span = log(most / least);
  double places[MOST_NODES], weights[MOST_NODES];
  FlatResponse solved[MOST_NODES];
  for (size_t k = 0; k < nodes; k++) {
    const double angle = PI * ((double)k + 0.5) / (double)nodes;
    places[k] = 0.5 * span * (1 + cos(angle));
    weights[k] = k % 2 ? -sin(angle) : sin(angle);
    solved[k] = flat_row_respond(row, least * exp(places[k]), mu_r, coating);
  }
  for (size_t i = 0; i < count; i++) {
    const double place = log(x[i] / least);
    double shares[MOST_NODES], total = 0;
    for (size_t k = 0; k < nodes; k++) {
      shares[k] = weights[k] / (place != places[k] ? place - places[k] : 1e-100);
      total += shares[k];
    }
    responses[i] = (FlatResponse){{0, 0}, {0, 0}, {0, 0}};
    for (size_t k = 0; k < nodes; k++) add_share(shares[k] / total, &solved[k], &responses[i]);
  }
  return true;
}
