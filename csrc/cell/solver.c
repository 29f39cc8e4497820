// Each sector's eddies are eliminated by themselves, and then the flows: equation (12). Along a curve that is done in a
// reduced basis, the span of earlier solutions. The residual tells whether that is enough, since the error of a
// symmetric form is of the order of its square. If not, a full solve widens the basis.
#include "cell/solver.h"

#include "cell/eliminate.h"

#include <string.h>

#define TOLERANCE 1e-9 // of Z21
#define NEARBY 0.1     // relative change of the coefficients, within which the residual is not checked again
#define DEPENDENT 1e-7 // of a solution: a smaller part that is new is dropped

static double norm(double complex z) { return creal(z) * creal(z) + cimag(z) * cimag(z); }

Solver *solver_of(Host *host, const Setup *setup) {
  Solver *solver = SCRATCH(host, Solver, 1);
  solver->setup = setup;
  solver->flows = packed_for(host, setup->loops.count);
  solver->flow_values = SCRATCH(host, PortValues, setup->loops.count);
  for (size_t port = 0; port < PORTS; port++) solver->flow_values[port].re[port] = 1;
  for (size_t k = 0; k < setup->sector_count; k++) {
    const size_t size = setup->sectors[k].size;
    solver->full[k] = SCRATCH(host, double complex, size *size);
    solver->solutions[k] = SCRATCH(host, PortValues, size);
  }
  return solver;
}

static void clear_flows(Solver *solver) {
  EACH (k, triangle(solver->setup->loops.count)) solver->flows.re[k] = solver->flows.im[k] = 0;
}

static Ports solve_flows(Solver *solver) {
  packed_eliminate(solver->setup->loops.count, PORTS, solver->flows);
  Ports ports;
  for (size_t i = 0, k = 0; i < PORTS; i++)
    for (size_t j = 0; j <= i; j++, k++)
      ports.form[i][j] = ports.form[j][i] = solver->flows.re[k] + solver->flows.im[k] * I;
  return ports;
}

static void eliminate_sector(Host *host, Solver *solver, size_t number, const double complex *coefficients) {
  const Sector *sector = &solver->setup->sectors[number];
  const size_t size = sector->size, flows = solver->setup->loops.count;
  double complex *full = solver->full[number];
  for (size_t i = 0; i < size; i++)
    for (size_t j = 0; j <= i; j++) full[i * size + j] = sector->inductance[i * size + j];
  for (const Entry *e = sector->entries; e < sector->entries + sector->entry_count; e++)
    full[e->row * size + e->column] += e->value * coefficients[e->term];
  eliminate(host, size, flows, full);
  for (size_t i = 0, k = 0; i < flows; i++) {
    for (size_t j = 0; j <= i; j++, k++) {
      solver->flows.re[k] += creal(full[i * size + j]);
      solver->flows.im[k] += cimag(full[i * size + j]);
    }
  }
}

static Ports solve_full(Host *host, Solver *solver, const double complex *coefficients) {
  const Setup *setup = solver->setup;
  const size_t flows = setup->loops.count;
  clear_flows(solver);
  for (size_t k = 0; k < setup->sector_count; k++) eliminate_sector(host, solver, k, coefficients);
  const Ports ports = solve_flows(solver);
  packed_substitute(flows, PORTS, solver->flows, solver->flow_values);
  for (size_t k = 0; k < setup->sector_count; k++) {
    const size_t size = setup->sectors[k].size;
    memset(solver->solutions[k], 0, size * sizeof(PortValues));
    for (size_t i = flows; i < size; i++) {
      for (size_t flow = 0; flow < flows; flow++) {
        const double complex response = solver->full[k][i * size + flow];
        add_multiple(cx(creal(response), cimag(response)), &solver->flow_values[flow], &solver->solutions[k][i]);
      }
    }
  }
  return ports;
}

static Ports solve_in_spans(Solver *solver, const double complex *coefficients) {
  clear_flows(solver);
  for (Subspace *span = solver->spans; span < solver->spans + solver->setup->sector_count; span++) {
    subspace_solve(span, coefficients);
    EACH (k, triangle(solver->setup->loops.count)) {
      solver->flows.re[k] += span->matrix.re[k];
      solver->flows.im[k] += span->matrix.im[k];
    }
  }
  return solve_flows(solver);
}

// Adds a port's eddies in the last full solve.
static void widen(Solver *solver, size_t port) {
  const Setup *setup = solver->setup;
  double squared = 0;
  for (size_t k = 0; k < setup->sector_count; k++)
    for (const PortValues *at = solver->solutions[k]; at < solver->solutions[k] + setup->sectors[k].size; at++)
      squared += cx_norm(cx(at->re[port], at->im[port]));
  for (size_t k = 0; k < setup->sector_count; k++)
    subspace_widen(&solver->spans[k], solver->solutions[k], port, DEPENDENT * sqrt(squared));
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
  for (size_t k = 0; !solver->has_spans && k < setup->sector_count; k++)
    solver->spans[k] = subspace_of(host, setup, &setup->sectors[k]);
  solver->has_spans = true;
  double complex coefficients[MAX_TERMS + 1];
  coefficients_of(setup, conditions, coefficients);
  coefficients[setup->terms] = 1; // of the inductance
  Ports ports = solve_in_spans(solver, coefficients);
  if (is_nearby(solver, coefficients)) return ports;

  double errors[PORTS] = {0}, sizes[PORTS];
  packed_substitute(setup->loops.count, PORTS, solver->flows, solver->flow_values);
  for (size_t k = 0; k < setup->sector_count; k++)
    subspace_add_errors(&solver->spans[k], coefficients, solver->flow_values, errors);
  port_sizes(setup, &ports, sizes);
  bool enough = true;
  for (size_t port = 0; port < PORTS; port++) enough = enough && errors[port] <= TOLERANCE * sizes[port];
  if (enough) {
    memcpy(solver->checked, coefficients, (setup->terms + 1) * sizeof *coefficients);
    return ports;
  }
  ports = solve_full(host, solver, coefficients);
  solver->checked[setup->terms] = 0; // nothing is nearby now
  for (size_t k = 0; k < setup->sector_count; k++) subspace_make_room(&solver->spans[k]);
  for (size_t port = 0; port < PORTS; port++)
    if (!(errors[port] <= 0.01 * TOLERANCE * sizes[port])) widen(solver, port);
  return ports;
}
