// Near a yarn the potential is Σ (a_n·(ρ/r)^n + b_n·(r/ρ)^n) times cos nφ (n even) or sin nφ (n odd), and its surface
// sets b_n = response_n·a_n. The other yarns give a_n, through lattice sums that are zeta values. With q = r/pitch:
//   n·b_n/response_n − Σ G(n, m)·b_m = drive_n,      G(n, m) = 2ζ(n + m)·q^(n + m)·(n + m − 1)!/((n − 1)!·(m − 1)!).
// The drive is 2ζ(n)·q^n for the even field, and 1 at n = 1 for the odd one. Only Σ drive_n·b_n is needed.
#include "textile/static_row.h"

#include <gsl/gsl_sf_zeta.h>
#include <stdlib.h>

static size_t triangle(size_t rows) { return rows * (rows + 1) / 2; }

// Enough for Zt to 1e-4 of itself, or to rounding in Zo, unless magnetic yarns nearly touch.
static double order_for(double fill) { return lesser(2 * ceil(3.65 * sqrt(fill / (1 - fill))), ROW_MAX_ORDER); }

static void set_coupling(StaticRow *row) {
  for (int n = 1; n <= row->order; n++) {
    double count = n; // (n + m − 1)!/((n − 1)!·(m − 1)!)
    for (int m = 1; m <= n; m++) {
      if ((n + m) % 2 == 0) row->coupling[n][m] = 2 * gsl_sf_zeta_int(n + m) * count;
      count *= (double)(n + m) / m;
    }
    if (n % 2 == 0) row->coupling[n][0] = 2 * gsl_sf_zeta_int(n);
  }
}

VECTORISED static void set_geometry(StaticRow *row, const double *fill) {
  EACH (i, row->count) {
    row->own_order[i] = order_for(fill[i]);
    row->line[i] = -log(PI * fill[i]) / (2 * PI);
    row->power[0][i] = 1;
  }
  for (int k = 1; k <= row->order; k++)
    EACH (i, row->count) row->power[k][i] = row->power[k - 1][i] * 0.25 * fill[i] * fill[i];
}

StaticRow *static_row_new(size_t count, const double *fill) {
  const size_t order = (size_t)greater(order_for(highest(count, fill)), 2), entries = triangle(order / 2 + 1);
  const size_t head = (sizeof(StaticRow) + sizeof(cblock) - 1) / sizeof(cblock);
  const size_t blocks = head + 3 * (order + 1) + entries;
  cblock *memory = aligned_alloc(_Alignof(cblock), blocks * sizeof(cblock));
  if (!memory) return NULL;
  StaticRow *row = (StaticRow *)memory;
  row->count = count;
  row->order = (int)order;
  row->response = memory + head;
  row->spare = row->response + order + 1;
  row->matrix = row->spare + order + 1;
  row->power = (double(*)[BLOCK])(row->matrix + entries);
  set_coupling(row);
  set_geometry(row, fill);
  return row;
}

void static_row_respond(StaticRow *row, size_t count, const cblock *response) {
  for (int n = 1; n <= row->order; n++)
    for (size_t i = 0; i < count; i++) put(&row->response[n], i, get(response, i));
}

// The lower triangle of G for one parity, bordered by the drive in row and column 0.
VECTORISED static void fill_matrix(StaticRow *row, size_t count, int odd) {
  EACH (i, count) put(&row->matrix[0], i, cx(0, 0));
  for (int k = 1; k <= row->order / 2; k++) {
    const int n = 2 * k - odd;
    cblock *entries = row->matrix + triangle((size_t)k);
    const double drive = odd ? n == 1 : row->coupling[n][0];
    EACH (i, count) put(&entries[0], i, cx(drive * row->power[odd ? 0 : k][i], 0));
    for (int l = 1; l <= k; l++)
      EACH (i, count) put(&entries[l], i, cx(row->coupling[n][2 * l - odd] * row->power[k + l - odd][i], 0));
  }
}

// Eliminates the harmonics from the highest down, which leaves Σ drive·b in the corner. A harmonic above a point's
// own order does not respond, so the point gets the same answer whatever its neighbours need.
VECTORISED static const cblock *eliminate(StaticRow *row, size_t count, int odd) {
  fill_matrix(row, count, odd);
  for (size_t k = (size_t)row->order / 2; k > 0; k--) {
    const int n = 2 * (int)k - odd;
    const cblock *last = row->matrix + triangle(k);
    cblock pivot, factor;
    EACH (i, count) {
      const cplx response = cx_scale(n <= row->own_order[i] ? 1 : 0, get(&row->response[n], i));
      put(&pivot, i, cx_div(response, cx_shift(n, cx_neg(cx_mul(response, get(&last[k], i))))));
    }
    for (size_t l = 0; l < k; l++) {
      cblock *entries = row->matrix + triangle(l);
      EACH (i, count) put(&factor, i, cx_mul(get(&pivot, i), get(&last[l], i)));
      for (size_t m = 0; m <= l; m++)
        EACH (i, count) put(&entries[m], i, cx_add(get(&entries[m], i), cx_mul(get(&factor, i), get(&last[m], i))));
    }
  }
  return row->matrix;
}

void static_row_even(StaticRow *row, size_t count, cblock *out) {
  const cblock *sum = eliminate(row, count, 0);
  EACH (i, count) put(out, i, cx_shift(row->line[i], cx_scale(1 / (2 * PI), get(sum, i))));
}

void static_row_odd(StaticRow *row, size_t count, cblock *out) {
  const cblock *dipole = eliminate(row, count, 1);
  EACH (i, count) put(out, i, cx_scale(PI * row->power[1][i], get(dipole, i)));
}
