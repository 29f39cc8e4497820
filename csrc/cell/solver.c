// A reduced basis. The matrix is projected onto earlier solutions, and the residual tells whether that is enough, since
// the error of a symmetric form is of the order of its square. If not, a full solve widens the basis. The basis is
// real, so that the projected circuit is still passive and reciprocal.
#include "cell/solver.h"

#include "cell/eliminate.h"
#include "host/blas.h"

#include <gsl/gsl_cblas.h>
#include <string.h>

enum { MOST_VECTORS = 160 }; // beside the flows; the basis then starts afresh
#define TOLERANCE 1e-9       // of Z21
#define NEARBY 0.1           // relative change of the coefficients, within which the residual is not checked again
#define DEPENDENT 1e-7       // of a solution: a smaller part that is new is dropped

static size_t triangle(size_t count) { return count * (count + 1) / 2; }
static double norm(double complex z) { return creal(z) * creal(z) + cimag(z) * cimag(z); }

// Takes in the vector that follows the last.
static void project_next(Solver *solver) {
  const Setup *setup = solver->setup;
  Subspace *span = &solver->span;
  const size_t size = setup->size, next = span->count++, stride = triangle(span->capacity);
  const double *vector = span->vectors + next * size;
  double *products = solver->work, *linked = products + setup->terms * size;
  memset(products, 0, setup->terms * size * sizeof *products);
  for (const Entry *e = setup->entries; e < setup->entries + setup->entry_count; e++) {
    products[e->term * size + e->row] += e->value * vector[e->column];
    if (e->row != e->column) products[e->term * size + e->column] += e->value * vector[e->row];
  }
  blas_multiply(size, 1, size, as_stored(setup->inductance, size), as_stored(vector, 1), 0, linked, 1);
  memcpy(span->linked + next * size, linked, size * sizeof *linked);
  blas_multiply(setup->terms + 1, span->count, size, as_stored(products, size), as_transposed(span->vectors, size), 0,
                span->terms + triangle(next), stride);
}

Solver solver_of(Host *host, const Setup *setup) {
  const size_t size = setup->size, capacity = setup->loops.count + MOST_VECTORS;
  Solver solver = {
      .setup = setup,
      .span = {.capacity = capacity,
               .vectors = SCRATCH(host, double, capacity *size),
               .linked = SCRATCH(host, double, capacity *size),
               .terms = SCRATCH(host, double, (setup->terms + 1) * triangle(capacity))},
      .full = SCRATCH(host, double complex, size *size),
      .small = SCRATCH(host, double complex, capacity *capacity),
      .solutions = SCRATCH(host, double complex, size *PORTS),
      .residuals = SCRATCH(host, double complex, size *PORTS),
      .diagonal = SCRATCH(host, double complex, size),
      .packed = SCRATCH(host, double, 2 * triangle(capacity)),
      .work = SCRATCH(host, double, (setup->terms + 1) * size + capacity),
  };
  for (size_t flow = 0; flow < setup->loops.count; flow++) {
    solver.span.vectors[flow * size + flow] = 1;
    project_next(&solver);
  }
  return solver;
}

static Ports ports_in(const double complex *matrix, size_t size) {
  Ports ports;
  for (size_t i = 0; i < PORTS; i++) memcpy(ports.form[i], matrix + i * size, sizeof ports.form[i]);
  return ports;
}

static Ports solve_full(Host *host, Solver *solver, const double complex *coefficients) {
  const Setup *setup = solver->setup;
  const size_t size = setup->size;
  for (size_t i = 0; i < size; i++)
    for (size_t j = 0; j <= i; j++) solver->full[i * size + j] = setup->inductance[i * size + j];
  for (const Entry *e = setup->entries; e < setup->entries + setup->entry_count; e++)
    solver->full[e->row * size + e->column] += e->value * coefficients[e->term];
  eliminate(host, size, PORTS, solver->full);
  return ports_in(solver->full, size);
}

static Ports solve_small(Host *host, Solver *solver, const double complex *coefficients) {
  const Subspace *span = &solver->span;
  const size_t count = span->count, packed = triangle(count);
  blas_multiply(2, packed, solver->setup->terms + 1, as_transposed((const double *)coefficients, 2),
                as_stored(span->terms, triangle(span->capacity)), 0, solver->packed, packed);
  for (size_t i = 0, k = 0; i < count; i++)
    for (size_t j = 0; j <= i; j++, k++)
      solver->small[i * count + j] = solver->packed[k] + solver->packed[packed + k] * I;
  eliminate(host, count, PORTS, solver->small);
  return ports_in(solver->small, count);
}

INLINE void add_multiple(double complex factor, const double complex *from, double complex *to) {
  for (size_t port = 0; port < PORTS; port++) {
    const cplx product = cx_mul(cx(creal(factor), cimag(factor)), cx(creal(from[port]), cimag(from[port])));
    to[port] += product.re + product.im * I;
  }
}

// Estimates the error of each port's entry of the form after solve_small, as Σ |residual|²/|diagonal|.
static void estimate_errors(Solver *solver, const double complex *coefficients, double errors[PORTS]) {
  const Setup *setup = solver->setup;
  const size_t size = setup->size, count = solver->span.count;
  for (size_t i = 0; i < PORTS; i++)
    for (size_t j = 0; j < PORTS; j++) solver->small[i * count + j] = i == j;
  const double *weights = (const double *)solver->small;
  blas_multiply(size, 2 * PORTS, count, as_transposed(solver->span.vectors, size), as_stored(weights, 2 * count), 0,
                (double *)solver->solutions, 2 * PORTS);
  blas_multiply(size, 2 * PORTS, count, as_transposed(solver->span.linked, size), as_stored(weights, 2 * count), 0,
                (double *)solver->residuals, 2 * PORTS);
  for (size_t i = 0; i < size; i++) solver->diagonal[i] = setup->inductance[i * size + i];
  for (const Entry *e = setup->entries; e < setup->entries + setup->entry_count; e++) {
    const double complex value = e->value * coefficients[e->term];
    const size_t row = (size_t)e->row * PORTS, column = (size_t)e->column * PORTS;
    add_multiple(value, solver->solutions + column, solver->residuals + row);
    if (row == column)
      solver->diagonal[e->row] += value;
    else
      add_multiple(value, solver->solutions + row, solver->residuals + column);
  }
  for (size_t port = 0; port < PORTS; port++) errors[port] = 0;
  for (size_t i = setup->loops.count; i < size; i++) {
    const double weight = 1 / sqrt(norm(solver->diagonal[i]));
    for (size_t port = 0; port < PORTS; port++) errors[port] += weight * norm(solver->residuals[i * PORTS + port]);
  }
}

// Adds the real and the imaginary part of a port's eddies in the last full solve.
static void widen(Solver *solver, size_t port) {
  Subspace *span = &solver->span;
  const size_t size = solver->setup->size, flows = solver->setup->loops.count;
  const double complex *solution = solver->full + port;
  const double scale = cblas_dznrm2((int)(size - flows), solution + flows * size, (int)size);
  for (size_t part = 0; part < 2; part++) {
    double *vector = span->vectors + span->count * size;
    for (size_t i = flows; i < size; i++) vector[i] = part == 0 ? creal(solution[i * size]) : cimag(solution[i * size]);
    for (int pass = 0; pass < 2; pass++) { // Gram and Schmidt's method needs two
      cblas_dgemv(CblasRowMajor, CblasNoTrans, (int)span->count, (int)size, 1, span->vectors, (int)size, vector, 1, 0,
                  solver->work, 1);
      cblas_dgemv(CblasRowMajor, CblasTrans, (int)span->count, (int)size, -1, span->vectors, (int)size, solver->work, 1,
                  1, vector, 1);
    }
    const double length = cblas_dnrm2((int)size, vector, 1);
    if (!(length > DEPENDENT * scale)) continue;
    cblas_dscal((int)size, 1 / length, vector, 1);
    project_next(solver);
  }
}

static bool is_nearby(const Solver *solver, const double complex *coefficients) {
  for (size_t term = 0; term <= solver->setup->terms; term++)
    if (!(norm(coefficients[term] - solver->checked[term]) <= NEARBY * NEARBY * norm(solver->checked[term])))
      return false;
  return true;
}

Ports solve_in_full(Host *host, Solver *solver, const Conditions *conditions) {
  double complex coefficients[MAX_TERMS];
  coefficients_of(solver->setup, conditions, coefficients);
  return solve_full(host, solver, coefficients);
}

Ports solve_next(Host *host, Solver *solver, const Conditions *conditions) {
  const Setup *setup = solver->setup;
  double complex coefficients[MAX_TERMS + 1];
  coefficients_of(setup, conditions, coefficients);
  coefficients[setup->terms] = 1; // of the inductance
  Ports ports = solve_small(host, solver, coefficients);
  if (is_nearby(solver, coefficients)) return ports;

  double errors[PORTS], sizes[PORTS];
  estimate_errors(solver, coefficients, errors);
  port_sizes(setup, &ports, sizes);
  bool enough = true;
  for (size_t port = 0; port < PORTS; port++) enough = enough && errors[port] <= TOLERANCE * sizes[port];
  if (enough) {
    memcpy(solver->checked, coefficients, (setup->terms + 1) * sizeof *coefficients);
    return ports;
  }
  ports = solve_full(host, solver, coefficients);
  solver->checked[setup->terms] = 0; // nothing is nearby now
  if (solver->span.count + 2 * (size_t)PORTS > solver->span.capacity) solver->span.count = setup->loops.count;
  for (size_t port = 0; port < PORTS; port++)
    if (!(errors[port] <= 0.01 * TOLERANCE * sizes[port])) widen(solver, port);
  return ports;
}
