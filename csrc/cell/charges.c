#include "cell/charges.h"

#include "cell/eliminate.h"

enum { ALONG_X, ALONG_Y, DIPOLE, DRIVES };

static size_t group_of(const Path *path) { return fabs(path->period.y) > fabs(path->period.x) ? ALONG_Y : ALONG_X; }

// The capacitances between the two groups' potentials and a uniform field along z, over ε0. The kernel's −|z| would
// make the matrix indefinite, so `lift` is added to it.
static void capacitances(Host *host, const Mesh *mesh, const Fields *fields, double lift, double c[DRIVES][DRIVES]) {
  const size_t size = DRIVES + mesh->eddies;
  double complex *matrix = SCRATCH(host, double complex, size *size);
  for (size_t i = 0; i < mesh->eddies; i++) {
    double complex *row = matrix + (DRIVES + i) * size;
    row[group_of(mesh->panels[i / mesh->harmonics].path)] = fields->charge[i];
    row[DIPOLE] = fields->dipole[i];
    for (size_t j = 0; j <= i; j++)
      row[DRIVES + j] = fields->elastance[i * mesh->eddies + j] + lift * fields->charge[i] * fields->charge[j];
  }
  eliminate(host, size, DRIVES, matrix);
  for (size_t i = 0; i < DRIVES; i++)
    for (size_t j = 0; j < DRIVES; j++) c[i][j] = -creal(matrix[i * size + j]);
}

Charges charges_of(Host *host, const Mesh *mesh, const Fields *fields) {
  const Geometry *g = mesh->geometry;
  const double area = g->lattice.area, lift = (g->top - g->bottom) / area;
  double c[DRIVES][DRIVES];
  capacitances(host, mesh, fields, lift, c);
  // As in port.c, what reaches the far side is the part that is even in z less the part that is odd.
  const double total = c[0][0] + 2 * c[0][1] + c[1][1], moment = c[0][DIPOLE] + c[1][DIPOLE];
  const double odd = -(c[DIPOLE][DIPOLE] - moment * moment / total) / (4 * area);
  const ChargeTerm joined = {.bonded = MU0 * (area * (1 / total - lift) - odd)};
  Charges charges = {joined, joined, INFINITY, true};

  size_t crossings = 0;
  for (size_t k = 0; k < g->contact_count; k++)
    crossings += group_of(&g->paths[g->contacts[k].path[0]]) != group_of(&g->paths[g->contacts[k].path[1]]);
  for (const Path *path = g->paths; path < g->paths + g->path_count; path++) {
    const double slant = lesser(fabs(path->period.x), fabs(path->period.y));
    if (g->path_count > 1 && !(slant < 1e-9 * vec_length(path->period))) charges.exact = false;
  }
  if (!charges.exact || c[0][0] == 0 || c[1][1] == 0) return charges;

  const double determinant = c[0][0] * c[1][1] - c[0][1] * c[0][1];
  const double mutual = -c[0][1] / determinant, warp = c[1][1] / determinant - mutual,
               weft = c[0][0] / determinant - mutual;
  const double along_x = (c[1][1] * c[0][DIPOLE] - c[0][1] * c[1][DIPOLE]) / determinant;
  const double along_y = (c[0][0] * c[1][DIPOLE] - c[0][1] * c[0][DIPOLE]) / determinant;
  const double odd_apart = -(c[DIPOLE][DIPOLE] - along_x * c[0][DIPOLE] - along_y * c[1][DIPOLE]) / (4 * area);
  charges.insulated = (ChargeTerm){MU0 * (area * (mutual - lift) - odd_apart), MU0 * area * warp, MU0 * area * weft};
  if (crossings > 0) charges.capacitance = EPS0 / ((warp + weft) * (double)crossings);
  return charges;
}

ChargeTerm charge_term(const Charges *charges, double omega, double contact_resistance) {
  const double lag = isinf(charges->capacitance) ? INFINITY : omega * contact_resistance * charges->capacitance;
  const double passed = 1 / (1 + lag * lag);
  const ChargeTerm *apart = &charges->insulated;
  return (ChargeTerm){passed * charges->joined.bonded + (1 - passed) * apart->bonded, (1 - passed) * apart->warp,
                      (1 - passed) * apart->weft};
}
