#include "cell/charges.h"

#include "cell/eliminate.h"

// Yarns that touched would have an endless capacitance, so insulated ones are given a skin. This is its thickness over
// its permittivity, in radii: that of enamel on a wire.
#define INSULATION 0.02

// A contact's capacitance over ε0·radius: 26 for such wires if they cross straight, and more if they wrap.
#define BYPASS 40

#define UNLIKE 1.05 // the ratio of two yarns' lengths from which their potentials differ

enum { ALONG_X, ALONG_Y, DIPOLE, DRIVES };

// Between the potentials of the two groups of yarns and a uniform field along z, over ε0.
typedef struct {
  double at[DRIVES][DRIVES];
  double area, lift; // the kernel's −|z| would make its matrix indefinite, so `lift` is added to it
} Capacitance;

static size_t group_of(const Path *path) { return fabs(path->period.y) > fabs(path->period.x) ? ALONG_Y : ALONG_X; }

// Adds skin·∫σ·σ′ dA, as on a straight yarn.
static void add_skin(const Mesh *mesh, double skin, double *elastance) {
  for (size_t k = 0; k < mesh->panel_count * NODES; k++) {
    const Splines b = splines_at(mesh, k / NODES, NODE_PLACES[k % NODES]);
    const double weight = skin * PI * NODE_WEIGHTS[k % NODES] * mesh->panels[k / NODES].length;
    for (size_t pair = 0; pair < 9; pair++) {
      const size_t i = b.panel[pair / 3], j = b.panel[pair % 3];
      const double value =
          weight * b.value[pair / 3] * b.value[pair % 3] / (mesh->panels[i].length * mesh->panels[j].length);
      for (size_t wave = 0; wave < mesh->harmonics; wave++)
        elastance[(i * mesh->harmonics + wave) * mesh->eddies + j * mesh->harmonics + wave] +=
            wave == 0 ? 2 * value : value;
    }
  }
}

typedef struct {
  Parities parities;
  double *drives;         // of each charge, in a row for each drive
  double complex *matrix; // room for the largest parity
} Electrodes;

static Electrodes electrodes_of(Host *host, const Mesh *mesh, const Symmetries *group, const Fields *fields) {
  Electrodes e = {parities_of(host, mesh, group, CHARGES), SCRATCH(host, double, DRIVES * mesh->eddies)};
  for (size_t i = 0; i < mesh->eddies; i++) {
    e.drives[group_of(mesh->panels[i / mesh->harmonics].path) * mesh->eddies + i] = fields->charge[i];
    e.drives[DIPOLE * mesh->eddies + i] = fields->dipole[i];
  }
  size_t most = 0;
  for (size_t k = 0; k < e.parities.count; k++)
    if (e.parities.at[k].count > most) most = e.parities.at[k].count;
  e.matrix = SCRATCH(host, double complex, (DRIVES + most) * (DRIVES + most));
  return e;
}

static void add_parity(Host *host, const Mesh *mesh, const Fields *fields, const Electrodes *e,
                       const Patterns *patterns, Capacitance *c) {
  const size_t size = DRIVES + patterns->count;
  double *charges = SCRATCH(host, double, patterns->count);
  for (size_t k = 0; k < DRIVES * size; k++) e->matrix[k] = 0;
  for (size_t i = 0; i < patterns->count; i++) {
    const Pattern *pattern = &patterns->at[i];
    double complex *row = e->matrix + (DRIVES + i) * size;
    charges[i] = share_of(pattern, fields->charge);
    for (size_t drive = 0; drive < DRIVES; drive++) row[drive] = share_of(pattern, e->drives + drive * mesh->eddies);
    for (size_t j = 0; j <= i; j++)
      row[DRIVES + j] =
          entry_between(pattern, &patterns->at[j], fields->elastance, mesh->eddies) + c->lift * charges[i] * charges[j];
  }
  eliminate(host, size, DRIVES, e->matrix);
  for (size_t i = 0; i < DRIVES; i++)
    for (size_t j = 0; j < DRIVES; j++) c->at[i][j] -= creal(e->matrix[i * size + j]);
}

// Equation (16).
static Capacitance capacitance_of(Host *host, const Mesh *mesh, const Fields *fields, const Electrodes *e) {
  const Geometry *g = mesh->geometry;
  Capacitance c = {.area = g->lattice.area, .lift = (g->top - g->bottom) / g->lattice.area};
  for (const Patterns *patterns = e->parities.at; patterns < e->parities.at + e->parities.count; patterns++)
    if (is_driven(patterns, DRIVES, mesh->eddies, e->drives, mesh->eddies))
      add_parity(host, mesh, fields, e, patterns, &c);
  return c;
}

static double total_of(const Capacitance *c) {
  return c->at[ALONG_X][ALONG_X] + 2 * c->at[ALONG_X][ALONG_Y] + c->at[ALONG_Y][ALONG_Y];
}

static double normal_depth_of(const Capacitance *c) {
  const double moment = c->at[ALONG_X][DIPOLE] + c->at[ALONG_Y][DIPOLE];
  return (c->at[DIPOLE][DIPOLE] - moment * moment / total_of(c)) / (2 * c->area);
}

// As in port.c, what reaches the far side is the part that is even in z less the part that is odd.
static double joined_inductance(const Capacitance *c) {
  return MU0 * (c->area * (1 / total_of(c) - c->lift) + normal_depth_of(c) / 2);
}

// What parting the two groups adds to it.
static ChargeTerm parting_of(const Capacitance *c) {
  const double xx = c->at[ALONG_X][ALONG_X], xy = c->at[ALONG_X][ALONG_Y], yy = c->at[ALONG_Y][ALONG_Y];
  const double xz = c->at[ALONG_X][DIPOLE], yz = c->at[ALONG_Y][DIPOLE], determinant = xx * yy - xy * xy;
  const double odd =
      ((yy * xz * xz - 2 * xy * xz * yz + xx * yz * yz) / determinant - c->at[DIPOLE][DIPOLE]) / (4 * c->area);
  return (ChargeTerm){.bonded = MU0 * (c->area * (-xy / determinant - c->lift) - odd) - joined_inductance(c),
                      .warp = MU0 * c->area * (yy + xy) / determinant,
                      .weft = MU0 * c->area * (xx + xy) / determinant};
}

static bool runs_along_an_axis(const Path *path) {
  return lesser(fabs(path->period.x), fabs(path->period.y)) < 1e-9 * vec_length(path->period);
}

static bool lies_above(const Path *upper, const Path *lower) {
  double bottom = INFINITY, top = -INFINITY;
  for (size_t k = 0; k < upper->pieces; k++) bottom = lesser(bottom, upper->joints[k].point.z);
  for (size_t k = 0; k < lower->pieces; k++) top = greater(top, lower->joints[k].point.z);
  return bottom - top > lesser(upper->radius, lower->radius);
}

// A group has one potential, which its yarns need not share if they differ or lie over each other.
static bool has_mixed_group(const Geometry *g) {
  for (const Path *a = g->paths; a < g->paths + g->path_count; a++)
    for (const Path *b = g->paths; b < g->paths + g->path_count; b++)
      if (group_of(a) == group_of(b) && (a->yarn != b->yarn || a->length > UNLIKE * b->length || lies_above(a, b)))
        return true;
  return false;
}

// A cylinder alone has 2π·radius² per length. That grows as it nears another.
static void add_rough_figures(const Mesh *mesh, Charges *charges) {
  const Geometry *g = mesh->geometry;
  for (const Panel *panel = mesh->panels; panel < mesh->panels + mesh->panel_count; panel++) {
    const double radius = panel->path->radius;
    const double room = clearance_at(g, (size_t)(panel->path - g->paths), s_in(panel, 0.5)).relative;
    const double crowding = 1 / sqrt(1 - pow(greater(room, 1 + INSULATION), -2));
    charges->polarizability += 2 * PI * radius * radius * panel->length * crowding / g->lattice.area;
    charges->bypass = greater(charges->bypass, BYPASS * EPS0 * radius);
  }
}

Charges charges_of(Host *host, const Mesh *mesh, const Symmetries *group, Fields *fields, bool rough) {
  const Geometry *g = mesh->geometry;
  const Electrodes electrodes = electrodes_of(host, mesh, group, fields);
  const Capacitance bare = capacitance_of(host, mesh, fields, &electrodes);
  Charges charges = {.joined = joined_inductance(&bare),
                     .normal_depth = normal_depth_of(&bare),
                     .capacitance = INFINITY,
                     .rough = rough};
  if (rough) add_rough_figures(mesh, &charges);
  bool askew = false;
  for (size_t k = 0; k < g->path_count; k++) askew = askew || (g->path_count > 1 && !runs_along_an_axis(&g->paths[k]));
  charges.approximate = askew || has_mixed_group(g);
  if (askew || bare.at[ALONG_X][ALONG_X] == 0 || bare.at[ALONG_Y][ALONG_Y] == 0) return charges;

  size_t crossings = 0;
  for (size_t k = 0; k < g->contact_count; k++)
    crossings += group_of(&g->paths[g->contacts[k].path[0]]) != group_of(&g->paths[g->contacts[k].path[1]]);
  if (crossings > 0) add_skin(mesh, rough ? 2 * INSULATION : INSULATION, fields->elastance);
  const Capacitance apart = crossings > 0 ? capacitance_of(host, mesh, fields, &electrodes) : bare;
  charges.parting = parting_of(&apart);
  if (crossings > 0)
    charges.capacitance = EPS0 * MU0 * apart.area / ((charges.parting.warp + charges.parting.weft) * (double)crossings);
  return charges;
}

ChargeTerm charge_term(const Charges *charges, double omega, double contact_resistance) {
  const double lag = isinf(charges->capacitance) ? INFINITY : omega * contact_resistance * charges->capacitance;
  const double parted = 1 - 1 / (1 + (charges->rough ? lag : lag * lag));
  const ChargeTerm *parting = &charges->parting;
  return (ChargeTerm){charges->joined + parted * parting->bonded, parted * parting->warp, parted * parting->weft,
                      parted};
}
