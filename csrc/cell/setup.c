#include "cell/setup.h"

#include "cell/eliminate.h"
#include "cell/interior.h"
#include "host/blas.h"

#include <gsl/gsl_cblas.h>
#include <string.h>

#define OPEN_CONTACT 1e30 // ohm; it stands for none
#define NEGLIGIBLE 1e-10  // of the diagonal: an entry that is 0 but for rounding

// The terms are, for each yarn, its sorts of conduction and then of magnetisation; and last the contacts.
static size_t term_of(const Setup *setup, size_t yarn, bool magnetisation, size_t sort) {
  return ((setup->magnetic ? 2 : 1) * yarn + magnetisation) * sorts_of(setup->mesh.order) + sort;
}

// Two eddies of one sort have that sort's coefficient. All else has the net current's.
static size_t sort_between(const Mesh *mesh, size_t first, size_t second) {
  const size_t m = order_of(first % mesh->harmonics);
  if (m != order_of(second % mesh->harmonics)) return 0;
  return m == 0 ? mesh->order + 1 : m;
}

// The entries are counted in a first pass, while there is no room for them.
static void add_entry(Setup *setup, size_t row, size_t column, size_t term, double value) {
  if (value == 0) return;
  if (setup->entries)
    setup->entries[setup->entry_count] = (Entry){(uint16_t)row, (uint16_t)column, (uint16_t)term, value};
  setup->entry_count++;
}

static void add_eddies(Setup *setup, size_t path, Square matrix, bool magnetisation) {
  const Mesh *mesh = &setup->mesh;
  const size_t first = mesh->first_panel[path] * mesh->harmonics;
  const size_t count = mesh->first_panel[path + 1] * mesh->harmonics - first;
  const size_t offset = setup->loops.count + (magnetisation ? mesh->eddies : 0) + first;
  const double *values = matrix.values;
  for (size_t i = 0; i < count; i++) {
    for (size_t j = 0; j <= i; j++) {
      const double value = values[i * matrix.size + j];
      if (value * value < NEGLIGIBLE * NEGLIGIBLE * values[i * (matrix.size + 1)] * values[j * (matrix.size + 1)])
        continue;
      add_entry(setup, offset + i, offset + j,
                term_of(setup, mesh->geometry->paths[path].yarn, magnetisation, sort_between(mesh, i, j)), value);
    }
  }
}

static void add_flows(Setup *setup, size_t path, Square overlap) {
  const Mesh *mesh = &setup->mesh;
  const size_t first = mesh->first_panel[path], panels = mesh->first_panel[path + 1] - first;
  const size_t eddies = panels * mesh->harmonics, term = term_of(setup, mesh->geometry->paths[path].yarn, false, 0);
  for (size_t flow = 0; flow < setup->loops.count; flow++) {
    const double *currents = setup->loops.flows + flow * mesh->functions + axial_index(mesh, first);
    for (size_t i = 0; i < eddies; i++)
      add_entry(setup, setup->loops.count + first * mesh->harmonics + i, flow, term,
                cblas_ddot((int)panels, overlap.values + i * overlap.size + eddies, 1, currents, 1));
    for (size_t other = 0; other <= flow; other++) {
      const double *others = setup->loops.flows + other * mesh->functions + axial_index(mesh, first);
      double sum = 0;
      for (size_t k = 0; k < panels; k++)
        sum += currents[k] * overlap.values[(eddies + k) * (overlap.size + 1)] * others[k];
      add_entry(setup, flow, other, term, sum);
    }
  }
}

static void add_entries(Setup *setup, const Square *overlaps, const Square *energies) {
  const Mesh *mesh = &setup->mesh;
  setup->entry_count = 0;
  for (size_t path = 0; path < mesh->geometry->path_count; path++) {
    add_eddies(setup, path, overlaps[path], false);
    add_flows(setup, path, overlaps[path]);
    if (setup->magnetic) add_eddies(setup, path, energies[path], true);
  }
  const double *feeds = setup->loops.flows + feed_index(mesh, 0);
  for (size_t i = 0; i < setup->loops.count; i++)
    for (size_t j = 0; j <= i; j++)
      add_entry(setup, i, j, setup->terms - 1,
                cblas_ddot((int)mesh->geometry->contact_count, feeds + i * mesh->functions, 2,
                           feeds + j * mesh->functions, 2));
}

// Adds to each flow the eddies that let its feeds spread with the least loss. A feed then overlaps no eddy, and its own
// loss, which has no limit as a contact shrinks, can be left to the contact's resistance.
static void spread_feeds(Host *host, Setup *setup, size_t path, Square overlap) {
  const Mesh *mesh = &setup->mesh;
  const size_t first = mesh->first_panel[path], panels = mesh->first_panel[path + 1] - first;
  const size_t eddies = panels * mesh->harmonics, flows = setup->loops.count, size = flows + eddies;
  const int feeds = (int)(2 * mesh->geometry->contact_count);
  if (feeds == 0) return;
  double complex *matrix = SCRATCH(host, double complex, size *size);
  for (size_t i = 0; i < eddies; i++) {
    const double *row = overlap.values + i * overlap.size;
    for (size_t flow = 0; flow < flows; flow++)
      matrix[(flows + i) * size + flow] = cblas_ddot(
          feeds, row + eddies + panels, 1, setup->loops.flows + flow * mesh->functions + feed_index(mesh, 0), 1);
    for (size_t j = 0; j <= i; j++) matrix[(flows + i) * size + flows + j] = row[j];
  }
  eliminate(host, size, flows, matrix);
  for (size_t flow = 0; flow < flows; flow++)
    for (size_t i = 0; i < eddies; i++)
      setup->loops.flows[flow * mesh->functions + first * mesh->harmonics + i] =
          creal(matrix[(flows + i) * size + flow]);
}

// From the mesh's functions to the unknowns. The mean H acts on each through its moment.
static void gather_inductance(Host *host, Setup *setup, const Fields *fields) {
  const size_t flows = setup->loops.count, functions = setup->mesh.functions, eddies = setup->mesh.eddies;
  const size_t size = setup->size;
  double *linked = SCRATCH(host, double, flows *functions);
  double *matrix = setup->inductance = KEEP(host, double, size *size);
  blas_multiply(flows, functions, functions, as_stored(setup->loops.flows, functions),
                as_stored(fields->inductance, functions), 0, linked, functions);
  for (size_t axis = 0; axis < 2; axis++)
    memcpy(linked + (CARRIERS + axis) * functions, fields->moment[axis], functions * sizeof *linked);
  for (size_t i = 0; i < flows; i++) {
    for (size_t j = 0; j < flows; j++) {
      if (j >= CARRIERS && j < PORTS) continue;
      matrix[i * size + j] = matrix[j * size + i] =
          cblas_ddot((int)functions, linked + i * functions, 1, setup->loops.flows + j * functions, 1);
    }
    for (size_t j = flows; j < size; j++)
      matrix[i * size + j] = matrix[j * size + i] = linked[i * functions + (j - flows) % eddies];
  }
  for (size_t i = flows; i < size; i++)
    for (size_t j = flows; j < size; j += eddies)
      memcpy(matrix + i * size + j, fields->inductance + (i - flows) % eddies * functions, eddies * sizeof *matrix);
}

Setup setup_of(Host *host, const Geometry *geometry, size_t order, bool magnetic, bool rough) {
  Setup setup = {.mesh = mesh_of(host, geometry, order), .magnetic = magnetic};
  const Mesh *mesh = &setup.mesh;
  const size_t eddies = (magnetic ? 2 : 1) * mesh->eddies;
  if (eddies > MAX_EDDIES) refuse_size(host);
  setup.loops = loops_of(host, mesh);
  setup.size = setup.loops.count + eddies;
  setup.terms = term_of(&setup, geometry->yarn_count, false, 0) + 1;

  const Fields fields = fields_of(host, mesh);
  setup.charges = charges_of(host, mesh, &fields, rough);
  Square *overlaps = SCRATCH(host, Square, geometry->path_count);
  Square *energies = SCRATCH(host, Square, geometry->path_count);
  for (size_t path = 0; path < geometry->path_count; path++) {
    overlaps[path] = overlap_of(host, mesh, path);
    spread_feeds(host, &setup, path, overlaps[path]);
    if (magnetic) energies[path] = energy_of(host, mesh, path);
  }
  add_entries(&setup, overlaps, energies);
  setup.entries = KEEP(host, Entry, setup.entry_count);
  add_entries(&setup, overlaps, energies);
  gather_inductance(host, &setup, &fields);
  return setup;
}

void coefficients_of(const Setup *setup, const Conditions *conditions, double complex *coefficients) {
  const Geometry *g = setup->mesh.geometry;
  const double omega = 2 * PI * conditions->frequency;
  double complex unused[MAX_ORDER + 2];
  for (size_t yarn = 0; yarn < g->yarn_count; yarn++)
    material_response(conditions->yarns[yarn], g->radii[yarn], omega, setup->mesh.order,
                      coefficients + term_of(setup, yarn, false, 0),
                      setup->magnetic ? coefficients + term_of(setup, yarn, true, 0) : unused);
  const double resistance = lesser(conditions->contact_resistance, OPEN_CONTACT);
  coefficients[setup->terms - 1] =
      resistance / (omega * MU0 * I * (1 + omega * resistance * setup->charges.bypass * I));
}
