// The vectors are real, so that the projected circuit is still passive and reciprocal.
#include "cell/subspace.h"

#include "host/blas.h"

#include <string.h>

enum { MOST_VECTORS = 160 }; // beside the flows

// Takes in the vector that follows the last.
VECTORISED static void project_next(Subspace *span) {
  const Sector *sector = span->sector;
  const size_t size = sector->size, terms = span->setup->terms, next = span->count++;
  const double *vector = span->vectors + next * size;
  double *products = span->work, *linked = products + terms * size;
  memset(products, 0, (terms + 1) * size * sizeof *products);
  for (const Entry *e = sector->entries; e < sector->entries + sector->entry_count; e++) {
    products[e->term * size + e->row] += e->value * vector[e->column];
    if (e->row != e->column) products[e->term * size + e->column] += e->value * vector[e->row];
  }
  for (size_t i = 0; i < size; i++)
    if (vector[i] != 0)
      EACH (j, size) linked[j] += vector[i] * sector->inductance[i * size + j];
  memcpy(span->linked + next * size, linked, size * sizeof *linked);
  blas_multiply(terms + 1, span->count, size, as_stored(products, size), as_transposed(span->vectors, size), 0,
                span->terms + triangle(next), padded_triangle(span->capacity));
}

Subspace subspace_of(Host *host, const Setup *setup, const Sector *sector) {
  const size_t size = sector->size, flows = setup->loops.count;
  const size_t most = size - flows + 2 * (size_t)PORTS, capacity = flows + (most < MOST_VECTORS ? most : MOST_VECTORS);
  Subspace span = {
      .setup = setup,
      .sector = sector,
      .capacity = capacity,
      .vectors = SCRATCH(host, double, capacity *size),
      .linked = SCRATCH(host, double, capacity *size),
      .terms = SCRATCH(host, double, (setup->terms + 1) * padded_triangle(capacity)),
      .is_used = SCRATCH(host, bool, setup->terms + 1),
      .matrix = packed_for(host, capacity),
      .weights = SCRATCH(host, PortValues, capacity),
      .solutions = SCRATCH(host, PortValues, size),
      .residuals = SCRATCH(host, PortValues, size),
      .diagonal = SCRATCH(host, cplx, size),
      .work = SCRATCH(host, double, (setup->terms + 1) * size),
  };
  for (size_t k = 0; k < sector->entry_count; k++) span.is_used[sector->entries[k].term] = true;
  span.is_used[setup->terms] = true;
  for (size_t flow = 0; flow < flows; flow++) {
    span.vectors[flow * size + flow] = 1;
    project_next(&span);
  }
  return span;
}

VECTORISED void subspace_solve(Subspace *span, const double complex *coefficients) {
  const size_t stride = padded_triangle(span->capacity);
  for (size_t first = 0; first < triangle(span->count); first += PACKED_RUN) {
    double re[PACKED_RUN] = {0}, im[PACKED_RUN] = {0};
    for (size_t term = 0; term <= span->setup->terms; term++) {
      if (!span->is_used[term]) continue;
      const double *values = span->terms + term * stride + first;
      const cplx coefficient = cx(creal(coefficients[term]), cimag(coefficients[term]));
#pragma omp simd
      for (size_t k = 0; k < PACKED_RUN; k++) {
        re[k] += coefficient.re * values[k];
        im[k] += coefficient.im * values[k];
      }
    }
    memcpy(span->matrix.re + first, re, sizeof re);
    memcpy(span->matrix.im + first, im, sizeof im);
  }
  packed_eliminate(span->count, span->setup->loops.count, span->matrix);
}

VECTORISED void subspace_add_errors(Subspace *span, const double complex *coefficients, const PortValues *flows,
                                    double errors[PORTS]) {
  const Sector *sector = span->sector;
  const size_t size = sector->size, kept = span->setup->loops.count, width = 2 * (size_t)PORTS;
  memcpy(span->weights, flows, kept * sizeof *flows);
  packed_substitute(span->count, kept, span->matrix, span->weights);
  const Factor weights = as_stored(span->weights->re, width);
  blas_multiply(size, width, span->count, as_transposed(span->vectors, size), weights, 0, span->solutions->re, width);
  blas_multiply(size, width, span->count, as_transposed(span->linked, size), weights, 0, span->residuals->re, width);
  for (size_t i = 0; i < size; i++) span->diagonal[i] = cx(sector->inductance[i * size + i], 0);
  for (const Entry *e = sector->entries; e < sector->entries + sector->entry_count; e++) {
    const cplx value = cx(e->value * creal(coefficients[e->term]), e->value * cimag(coefficients[e->term]));
    add_multiple(value, &span->solutions[e->column], &span->residuals[e->row]);
    if (e->row == e->column)
      span->diagonal[e->row] = cx_add(span->diagonal[e->row], value);
    else
      add_multiple(value, &span->solutions[e->row], &span->residuals[e->column]);
  }
  for (size_t i = kept; i < size; i++) {
    const PortValues *residual = &span->residuals[i];
    const double weight = 1 / sqrt(cx_norm(span->diagonal[i]));
    EACH (port, PORTS) errors[port] += weight * cx_norm(cx(residual->re[port], residual->im[port]));
  }
}

VECTORISED void subspace_widen(Subspace *span, const PortValues *solutions, size_t port, double least) {
  const size_t size = span->sector->size, flows = span->setup->loops.count;
  for (size_t part = 0; part < 2; part++) {
    double *vector = span->vectors + span->count * size;
    for (size_t i = flows; i < size; i++) vector[i] = part == 0 ? solutions[i].re[port] : solutions[i].im[port];
    for (int pass = 0; pass < 2; pass++) { // Gram and Schmidt's method needs two
      for (const double *other = span->vectors + flows * size; other < vector; other += size) {
        const double shared = dot(size, other, vector);
        EACH (i, size) vector[i] -= shared * other[i];
      }
    }
    const double length = sqrt(dot(size, vector, vector));
    if (!(length > least)) continue;
    EACH (i, size) vector[i] /= length;
    project_next(span);
  }
}

void subspace_make_room(Subspace *span) {
  if (span->count + 2 * (size_t)PORTS > span->capacity) span->count = span->setup->loops.count;
}
