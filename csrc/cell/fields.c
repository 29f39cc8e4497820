// Galerkin's matrices of equations (4) and (16). Each is Fᵀ·kernel·F, where F holds the samples. Of the pairs of panels
// that the symmetries carry onto each other, one is integrated and the rest are copied.
#include "cell/fields.h"

#include "cell/green.h"
#include "host/blas.h"
#include "numeric/blocks.h"

#include <string.h>

enum { BATCH = 4 }; // panels between two reports of progress
enum { TILE = 32 }; // rows and columns that are transposed together, within the cache

// One panel's rows of both matrices, and the room to work them out.
typedef struct {
  size_t panel;
  double *rows[KINDS];
  double *kernel, *tested, *block, *work;
} Strip;

typedef struct {
  const Mesh *mesh;
  const Samples *samples;
  const Symmetries *group;
  Green green;
  size_t size[KINDS]; // of the matrices
  Strip strips[BATCH];
} Assembly;

static void add_pair(const Assembly *a, const Strip *strip, size_t other, double weight) {
  const Samples *own = &a->samples[strip->panel], *source = &a->samples[other];
  const size_t points = points_in_panel(a->mesh), current_rows = 3 * own->count[CURRENTS];
  green_block(&a->green, strip->panel, other, strip->kernel, strip->work);
  blas_multiply(current_rows + own->count[CHARGES], points, points, as_stored(own->values[CURRENTS], points),
                as_stored(strip->kernel, points), 0, strip->tested, points);
  for (Kind kind = CURRENTS; kind < KINDS; kind++) {
    const size_t rows = own->count[kind], columns = source->count[kind], inner = components_of(kind) * points;
    const double *tested = strip->tested + (kind == CHARGES ? current_rows * points : 0);
    blas_multiply(rows, columns, inner, as_stored(tested, inner), as_transposed(source->values[kind], inner), 0,
                  strip->block, columns);
    for (size_t i = 0; i < rows; i++)
      for (size_t j = 0; j < columns; j++)
        strip->rows[kind][i * a->size[kind] + source->index[kind][j]] += weight * strip->block[i * columns + j];
  }
}

static void fill_strip(void *context, Span span) {
  const Assembly *a = context;
  const Strip *strip = &a->strips[span.first];
  for (Kind kind = CURRENTS; kind < KINDS; kind++)
    memset(strip->rows[kind], 0, a->samples[strip->panel].count[kind] * a->size[kind] * sizeof(double));
  for (size_t other = strip->panel; other < a->mesh->panel_count; other++) {
    const double weight = pair_weight(a->group, strip->panel, other);
    if (weight > 0) add_pair(a, strip, other, weight / (4 * PI));
  }
}

static void add_strip(const Assembly *a, const Strip *strip, Kind kind, double *matrix) {
  const Samples *own = &a->samples[strip->panel];
  const size_t size = a->size[kind];
  for (size_t i = 0; i < own->count[kind]; i++)
    EACH (j, size) matrix[own->index[kind][i] * size + j] += strip->rows[kind][i * size + j];
}

// Adds each entry of a matrix to the places where the other symmetries take it.
static void spread(Host *host, const Symmetries *group, Kind kind, size_t size, double *matrix) {
  if (group->count == 1) return;
  size_t filled = 0;
  for (size_t k = 0; k < size * size; k++) filled += matrix[k] != 0;
  double *values = SCRATCH(host, double, filled);
  uint16_t *columns = SCRATCH(host, uint16_t, filled);
  size_t *starts = SCRATCH(host, size_t, size + 1), count = 0;
  for (size_t i = 0; i < size; starts[++i] = count) {
    for (size_t j = 0; j < size; j++) {
      if (matrix[i * size + j] == 0) continue;
      values[count] = matrix[i * size + j];
      columns[count++] = (uint16_t)j;
    }
  }
  for (const Symmetry *symmetry = group->at + 1; symmetry < group->at + group->count; symmetry++) {
    const Target *targets = symmetry->targets[kind];
    for (size_t i = 0; i < size; i++) {
      double *row = matrix + targets[i].index * size;
      for (size_t k = starts[i]; k < starts[i + 1]; k++)
        row[targets[columns[k]].index] += targets[i].sign * targets[columns[k]].sign * values[k];
    }
  }
}

static void symmetrise(size_t size, double *matrix) {
  for (size_t top = 0; top < size; top += TILE)
    for (size_t left = 0; left <= top; left += TILE)
      for (size_t i = top; i < top + TILE && i < size; i++)
        for (size_t j = left; j < left + TILE && j < i; j++)
          matrix[i * size + j] = matrix[j * size + i] = 0.5 * (matrix[i * size + j] + matrix[j * size + i]);
}

static void add_moments(const Samples *at, size_t points, Fields *fields) {
  for (size_t k = 0; k < at->count[CURRENTS]; k++)
    for (size_t axis = 0; axis < 2; axis++)
      fields->moment[axis][at->index[CURRENTS][k]] -=
          dot(points, at->z, at->values[CURRENTS] + (3 * k + axis) * points);
  for (size_t k = 0; k < at->count[CHARGES]; k++) {
    const double *charges = at->values[CHARGES] + k * points;
    fields->dipole[at->index[CHARGES][k]] += dot(points, at->z, charges);
    for (size_t point = 0; point < points; point++) fields->charge[at->index[CHARGES][k]] += charges[point];
  }
}

static Strip strip_for(Host *host, const Assembly *a) {
  const size_t most = 3 * a->mesh->harmonics + 2 + MAX_FEEDS, points = points_in_panel(a->mesh);
  return (Strip){
      .rows = {SCRATCH(host, double, most * a->size[CURRENTS]), SCRATCH(host, double, most * a->size[CHARGES])},
      .kernel = SCRATCH(host, double, points *points),
      .tested = SCRATCH(host, double, 4 * most * points),
      .block = SCRATCH(host, double, most *most),
      .work = SCRATCH(host, double, green_work(&a->green))};
}

static bool leads_its_kind(const Symmetries *group, size_t panel) { return pair_weight(group, panel, panel) > 0; }

Fields fields_of(Host *host, const Mesh *mesh, const Samples *samples, const Symmetries *group) {
  Fields fields = {
      .inductance = SCRATCH(host, double, mesh->functions * mesh->functions),
      .moment = {SCRATCH(host, double, mesh->functions), SCRATCH(host, double, mesh->functions)},
      .elastance = SCRATCH(host, double, mesh->eddies * mesh->eddies),
      .charge = SCRATCH(host, double, mesh->eddies),
      .dipole = SCRATCH(host, double, mesh->eddies),
  };
  for (size_t k = 0; k < mesh->panel_count; k++) add_moments(&samples[k], points_in_panel(mesh), &fields);
  Assembly a = {mesh, samples, group, green_of(host, mesh, samples), {mesh->functions, mesh->eddies}};
  for (size_t k = 0; k < BATCH; k++) a.strips[k] = strip_for(host, &a);
  // The strips are added in turn, so that the sums do not depend on the threads.
  for (size_t panel = 0; panel < mesh->panel_count;) {
    host->show(host, (double)panel / (double)mesh->panel_count);
    size_t count = 0;
    for (; count < BATCH && panel < mesh->panel_count; panel++)
      if (leads_its_kind(group, panel)) a.strips[count++].panel = panel;
    run_blocks((Span){.count = count}, 1, true, fill_strip, &a);
    for (size_t k = 0; k < count; k++) {
      add_strip(&a, &a.strips[k], CURRENTS, fields.inductance);
      add_strip(&a, &a.strips[k], CHARGES, fields.elastance);
    }
  }
  spread(host, group, CURRENTS, mesh->functions, fields.inductance);
  spread(host, group, CHARGES, mesh->eddies, fields.elastance);
  symmetrise(mesh->functions, fields.inductance);
  symmetrise(mesh->eddies, fields.elastance);
  return fields;
}
