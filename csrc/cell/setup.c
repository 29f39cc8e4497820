#include "cell/setup.h"

#include "cell/eliminate.h"
#include "cell/interior.h"
#include "host/blas.h"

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

// The matrices between the mesh's functions and the flows, from which the sectors are taken.
typedef struct {
  Fields fields;
  Square *overlaps, *energies; // of each path
  double *linked;              // flows × functions: the inductance times each flow, or the mean H's moment
  double *shared;              // flows × eddies: the overlap of each flow's net currents
} Matrices;

// The entries are counted in a first pass, while there is no room for them.
static void add_entry(Sector *sector, size_t row, size_t column, size_t term, double value) {
  if (value == 0) return;
  if (sector->entries)
    sector->entries[sector->entry_count] = (Entry){(uint16_t)row, (uint16_t)column, (uint16_t)term, value};
  sector->entry_count++;
}

static size_t path_of(const Mesh *mesh, const Pattern *pattern) {
  return (size_t)(mesh->panels[pattern->members[0].index / mesh->harmonics].path - mesh->geometry->paths);
}

// As entry_between, for a matrix that is held path by path. `row` holds the eddies from `first` to before `end`.
static double entry_in_path(const Pattern *own, const Pattern *other, const double *row, size_t first, size_t end) {
  double sum = 0;
  for (const Target *member = other->members; member < other->members + other->count; member++)
    if (member->index >= first && member->index < end) sum += member->sign * row[member->index - first];
  return sum * other->scale / own->scale;
}

static void add_eddies(const Setup *setup, Sector *sector, const Square *matrices, bool magnetisation) {
  const Mesh *mesh = &setup->mesh;
  const Pattern *patterns = sector->patterns.at;
  const size_t offset = setup->loops.count + (magnetisation ? sector->patterns.count : 0);
  double diagonal[MAX_EDDIES];
  for (size_t i = 0; i < sector->patterns.count; i++) {
    const size_t path = path_of(mesh, &patterns[i]), own = patterns[i].members[0].index;
    const size_t first = mesh->first_panel[path] * mesh->harmonics, end = mesh->first_panel[path + 1] * mesh->harmonics;
    const double *row = matrices[path].values + (own - first) * matrices[path].size;
    diagonal[i] = row[own - first];
    for (size_t j = 0; j <= i; j++) {
      const double value = entry_in_path(&patterns[i], &patterns[j], row, first, end);
      if (value * value < NEGLIGIBLE * NEGLIGIBLE * diagonal[i] * diagonal[j]) continue;
      const size_t sort = sort_between(mesh, own, patterns[j].members[0].index);
      add_entry(sector, offset + i, offset + j, term_of(setup, mesh->geometry->paths[path].yarn, magnetisation, sort),
                value);
    }
  }
}

// The resistance of the yarns and of the contacts between two flows.
static void add_flows(const Setup *setup, Sector *sector, const Square *overlaps, size_t i, size_t j) {
  const Mesh *mesh = &setup->mesh;
  const double *a = setup->loops.flows + i * mesh->functions, *b = setup->loops.flows + j * mesh->functions;
  double in_yarns[MAX_YARNS] = {0}, in_contacts = 0;
  for (size_t path = 0; path < mesh->geometry->path_count; path++) {
    const size_t first = mesh->first_panel[path], panels = mesh->first_panel[path + 1] - first;
    for (size_t k = 0; k < panels; k++) {
      const double overlap = overlaps[path].values[(panels * mesh->harmonics + k) * (overlaps[path].size + 1)];
      const size_t axial = axial_index(mesh, first + k);
      in_yarns[mesh->geometry->paths[path].yarn] += a[axial] * overlap * b[axial];
    }
  }
  for (size_t contact = 0; contact < mesh->geometry->contact_count; contact++)
    in_contacts += a[feed_index(mesh, 2 * contact)] * b[feed_index(mesh, 2 * contact)];
  for (size_t yarn = 0; yarn < mesh->geometry->yarn_count; yarn++)
    add_entry(sector, i, j, term_of(setup, yarn, false, 0), in_yarns[yarn]);
  add_entry(sector, i, j, setup->terms - 1, in_contacts);
}

static void add_entries(const Setup *setup, Sector *sector, const Matrices *m) {
  const Mesh *mesh = &setup->mesh;
  const size_t flows = setup->loops.count;
  sector->entry_count = 0;
  add_eddies(setup, sector, m->overlaps, false);
  if (setup->magnetic) add_eddies(setup, sector, m->energies, true);
  for (size_t i = 0; i < sector->patterns.count; i++) {
    const Pattern *pattern = &sector->patterns.at[i];
    const size_t term = term_of(setup, mesh->geometry->paths[path_of(mesh, pattern)].yarn, false, 0);
    for (size_t flow = 0; flow < flows; flow++)
      add_entry(sector, flows + i, flow, term, share_of(pattern, m->shared + flow * mesh->eddies));
  }
  for (size_t i = 0; sector == setup->sectors && i < flows; i++)
    for (size_t j = 0; j <= i; j++) add_flows(setup, sector, m->overlaps, i, j);
}

static void gather_inductance(const Setup *setup, Sector *sector, const Matrices *m) {
  const size_t flows = setup->loops.count, functions = setup->mesh.functions;
  const size_t size = sector->size, count = sector->patterns.count;
  const Pattern *patterns = sector->patterns.at;
  double *matrix = sector->inductance;
  for (size_t i = 0; i < flows; i++) {
    const double *linked = m->linked + i * functions;
    for (size_t j = 0; sector == setup->sectors && j < flows; j++) {
      const bool is_mean_field = j >= CARRIERS && j < PORTS;
      if (!is_mean_field)
        matrix[i * size + j] = matrix[j * size + i] = dot(functions, linked, setup->loops.flows + j * functions);
    }
    for (size_t j = flows; j < size; j++)
      matrix[i * size + j] = matrix[j * size + i] = share_of(&patterns[(j - flows) % count], linked);
  }
  for (size_t i = 0; i < count; i++) {
    double *row = matrix + (flows + i) * size + flows;
    for (size_t j = 0; j < count; j++)
      row[j] = entry_between(&patterns[i], &patterns[j], m->fields.inductance, functions);
    if (!setup->magnetic) continue; // a current of magnetisation has the same field
    memcpy(row + count, row, count * sizeof *row);
    memcpy(row + count * size, row, 2 * count * sizeof *row);
  }
}

static void add_sector(Host *host, Setup *setup, Patterns patterns, const Matrices *m) {
  Sector *sector = &setup->sectors[setup->sector_count++];
  *sector = (Sector){patterns, setup->loops.count + (setup->magnetic ? 2 : 1) * patterns.count};
  add_entries(setup, sector, m);
  sector->entries = KEEP(host, Entry, sector->entry_count);
  add_entries(setup, sector, m);
  sector->inductance = KEEP(host, double, sector->size * sector->size);
  gather_inductance(setup, sector, m);
}

// Adds to each flow the eddies that let its feeds spread with the least loss. A feed then overlaps no eddy, and its own
// loss, which has no limit as a contact shrinks, can be left to the contact's resistance.
static void spread_feeds(Host *host, Setup *setup, size_t path, Square overlap) {
  const Mesh *mesh = &setup->mesh;
  const size_t first = mesh->first_panel[path], panels = mesh->first_panel[path + 1] - first;
  const size_t eddies = panels * mesh->harmonics, flows = setup->loops.count, size = flows + eddies;
  const size_t feeds = 2 * mesh->geometry->contact_count;
  if (feeds == 0) return;
  double *matrix = SCRATCH(host, double, size *size);
  for (size_t i = 0; i < eddies; i++) {
    const double *row = overlap.values + i * overlap.size;
    for (size_t flow = 0; flow < flows; flow++)
      matrix[(flows + i) * size + flow] =
          dot(feeds, row + eddies + panels, setup->loops.flows + flow * mesh->functions + feed_index(mesh, 0));
    memcpy(matrix + (flows + i) * size + flows, row, (i + 1) * sizeof *row);
  }
  eliminate_banded(host, size, flows, matrix);
  for (size_t flow = 0; flow < flows; flow++)
    for (size_t i = 0; i < eddies; i++)
      setup->loops.flows[flow * mesh->functions + first * mesh->harmonics + i] = matrix[(flows + i) * size + flow];
}

static void link_flows(Host *host, const Setup *setup, Matrices *m) {
  const Mesh *mesh = &setup->mesh;
  const size_t flows = setup->loops.count, functions = mesh->functions;
  m->linked = SCRATCH(host, double, flows *functions);
  blas_multiply(flows, functions, functions, as_stored(setup->loops.flows, functions),
                as_stored(m->fields.inductance, functions), 0, m->linked, functions);
  for (size_t axis = 0; axis < 2; axis++)
    memcpy(m->linked + (CARRIERS + axis) * functions, m->fields.moment[axis], functions * sizeof *m->linked);
  m->shared = SCRATCH(host, double, flows * mesh->eddies);
  for (size_t path = 0; path < mesh->geometry->path_count; path++) {
    const size_t first = mesh->first_panel[path], panels = mesh->first_panel[path + 1] - first;
    const size_t eddies = panels * mesh->harmonics, size = m->overlaps[path].size;
    blas_multiply(flows, eddies, panels, as_stored(setup->loops.flows + axial_index(mesh, first), functions),
                  as_stored(m->overlaps[path].values + eddies * size, size), 0, m->shared + first * mesh->harmonics,
                  mesh->eddies);
  }
}

Setup setup_planned(Host *host, const Geometry *geometry, size_t order, bool magnetic, bool rough) {
  Setup setup = {.mesh = mesh_of(host, geometry, order), .magnetic = magnetic, .rough = rough};
  if (unknowns_of(&setup) > MAX_EDDIES) refuse_size(host);
  setup.terms = term_of(&setup, geometry->yarn_count, false, 0) + 1;
  return setup;
}

void setup_build(Host *host, Setup *setup) {
  const Mesh *mesh = &setup->mesh;
  const Geometry *geometry = mesh->geometry;
  setup->loops = loops_of(host, mesh);
  setup->sector_count = 0;
  const Symmetries group = symmetries_of(host, mesh);
  const Samples *samples = samples_of(host, mesh);
  Matrices m = {fields_of(host, mesh, samples, &group), SCRATCH(host, Square, geometry->path_count),
                SCRATCH(host, Square, geometry->path_count)};
  setup->charges = charges_of(host, mesh, &group, &m.fields, setup->rough);
  for (size_t path = 0; path < geometry->path_count; path++) {
    m.overlaps[path] = overlap_of(host, mesh, samples, path);
    spread_feeds(host, setup, path, m.overlaps[path]);
    if (setup->magnetic) m.energies[path] = energy_of(host, mesh, path);
  }
  link_flows(host, setup, &m);
  const Parities parities = parities_of(host, mesh, &group, CURRENTS);
  for (const Patterns *patterns = parities.at; patterns < parities.at + parities.count; patterns++)
    if (is_driven(patterns, setup->loops.count, mesh->functions, m.linked, mesh->functions))
      add_sector(host, setup, *patterns, &m);
  if (setup->sector_count == 0) add_sector(host, setup, (Patterns){0}, &m);
}

void coefficients_of(const Setup *setup, const Conditions *conditions, double complex *coefficients) {
  const Geometry *g = setup->mesh.geometry;
  const double omega = 2 * PI * conditions->frequency;
  double complex unused[MAX_ORDER + 2];
  const size_t each = term_of(setup, 1, false, 0);
  for (size_t yarn = 0; yarn < g->yarn_count; yarn++) {
    const Material *material = &conditions->yarns[yarn];
    double complex *own = coefficients + yarn * each;
    if (yarn > 0 && g->radii[yarn] == g->radii[yarn - 1] && is_same_material(material[0], material[-1]))
      memcpy(own, own - each, each * sizeof *own);
    else
      material_response(*material, g->radii[yarn], omega, setup->mesh.order, own,
                        setup->magnetic ? coefficients + term_of(setup, yarn, true, 0) : unused);
  }
  const double resistance = lesser(conditions->contact_resistance, OPEN_CONTACT);
  coefficients[setup->terms - 1] =
      resistance / (omega * MU0 * I * (1 + omega * resistance * setup->charges.bypass * I));
}

Conditions at_scale(Conditions conditions, double scale) {
  conditions.frequency *= scale;
  for (Material *yarn = conditions.yarns; yarn < conditions.yarns + MAX_YARNS; yarn++) {
    yarn->conductivity *= scale;
    yarn->coating /= scale;
  }
  return conditions;
}
