// The symmetries are found from the mesh itself, so a user's own paths gain from them as a weave does.
#include "cell/symmetry.h"

#include <string.h>

enum { MOST_SYMMETRIES = 128 }; // a mesh with more is taken to have none
#define SAME_PLACE 1e-7         // of a radius
#define SAME_DIRECTION 1e-4     // radians; a twisting path's frame is carried from joint to joint, and drifts
enum { FLIP_X = 1, FLIP_Y = 2, FLIP_Z = 4, SWAP_XY = 8, TURNS = 16 };

typedef struct {
  unsigned turn; // a sum of the flags above
  Vec shift;
} Isometry;

// Where a panel lands. There s runs `onward` and φ runs `around`, each ±1, and φ = 0 lies at π if it is `opposite`.
typedef struct {
  size_t panel;
  int onward, around;
  bool opposite;
} Landing;

static Vec turned(unsigned turn, Vec a) {
  if (turn & SWAP_XY) a = (Vec){a.y, a.x, a.z};
  return (Vec){turn & FLIP_X ? -a.x : a.x, turn & FLIP_Y ? -a.y : a.y, turn & FLIP_Z ? -a.z : a.z};
}

static Vec moved(Isometry isometry, Vec point) { return vec_add(turned(isometry.turn, point), isometry.shift); }

static bool is_lattice_shift(const Lattice *lattice, Vec shift, double tolerance) {
  if (fabs(shift.z) > tolerance) return false;
  for (size_t k = 0; k < 2; k++) shift = vec_step(shift, -round(vec_dot(shift, lattice->dual[k])), lattice->side[k]);
  return vec_length(shift) <= tolerance;
}

static int sign_of(double value) { return value < 0 ? -1 : 1; }
static bool is_along(Vec a, int sign, Vec b) { return vec_length(vec_step(a, -sign, b)) < SAME_DIRECTION; }

static bool lands_on(const Mesh *mesh, Isometry isometry, const Panel *from, size_t number, Landing *landing) {
  const Panel *to = &mesh->panels[number];
  const Lattice *lattice = &mesh->geometry->lattice;
  const double tolerance = SAME_PLACE * from->path->radius;
  if (fabs(from->length - to->length) > tolerance || fabs(from->path->radius - to->path->radius) > tolerance ||
      !is_lattice_shift(lattice, vec_sub(moved(isometry, from->middle), to->middle), tolerance))
    return false;
  const unsigned turn = isometry.turn;
  const int onward = sign_of(vec_dot(turned(turn, from->rings[1].along), to->rings[1].along));
  const Ring *facing = &to->rings[onward > 0 ? 0 : NODES - 1];
  const int first = sign_of(vec_dot(turned(turn, from->rings[0].first), facing->first));
  const int second = sign_of(vec_dot(turned(turn, from->rings[0].second), facing->second));
  for (size_t node = 0; node < NODES; node++) {
    const Ring *a = &from->rings[node], *b = &to->rings[onward > 0 ? node : NODES - 1 - node];
    if (!is_lattice_shift(lattice, vec_sub(moved(isometry, a->centre), b->centre), tolerance) ||
        !is_along(turned(turn, a->first), first, b->first) || !is_along(turned(turn, a->second), second, b->second))
      return false;
  }
  *landing = (Landing){number, onward, first * second, first < 0};
  return true;
}

// The panel at whose start this one's start lands.
static size_t start_of(const Mesh *mesh, Landing landing) {
  return landing.onward > 0 ? landing.panel : mesh->panels[landing.panel].after;
}

static bool land_panels(const Mesh *mesh, Isometry isometry, Landing *landings) {
  for (size_t from = 0; from < mesh->panel_count; from++) {
    size_t to = 0;
    while (to < mesh->panel_count && !lands_on(mesh, isometry, &mesh->panels[from], to, &landings[from])) to++;
    if (to == mesh->panel_count) return false;
  }
  return true;
}

static bool land_feeds(const Mesh *mesh, const Landing *landings, size_t *feeds) {
  const size_t count = 2 * mesh->geometry->contact_count;
  for (size_t from = 0; from < count; from++) {
    const Landing landing = landings[mesh->feeds[from].panel];
    const double angle = landing.around * mesh->feeds[from].angle + (landing.opposite ? PI : 0);
    size_t matches = 0;
    for (size_t to = 0; to < count; to++) {
      if (mesh->feeds[to].panel != start_of(mesh, landing)) continue;
      if (fabs(remainder(mesh->feeds[to].angle - angle, 2 * PI)) > SAME_DIRECTION) continue;
      feeds[from] = to;
      matches++;
    }
    if (matches != 1) return false;
  }
  return true;
}

static Target target_at(size_t index, int sign) { return (Target){(uint16_t)index, (int16_t)sign}; }

static Symmetry symmetry_from(Host *host, const Mesh *mesh, const Landing *landings, const size_t *feeds) {
  Target *currents = SCRATCH(host, Target, mesh->functions), *charges = SCRATCH(host, Target, mesh->eddies);
  Symmetry symmetry = {SCRATCH(host, size_t, mesh->panel_count), {currents, charges}, true};
  for (size_t panel = 0; panel < mesh->panel_count; panel++) {
    const Landing to = landings[panel];
    symmetry.panels[panel] = to.panel;
    if (mesh->panels[panel].path->yarn != mesh->panels[to.panel].path->yarn) symmetry.keeps_yarns = false;
    for (size_t wave = 0; wave < mesh->harmonics; wave++) {
      const bool is_sine = wave > 0 && wave % 2 == 0;
      const int sign = (to.opposite && order_of(wave) % 2 ? -1 : 1) * (is_sine ? to.around : 1);
      const size_t index = panel * mesh->harmonics + wave, target = to.panel * mesh->harmonics + wave;
      charges[index] = target_at(target, sign);
      currents[index] = wave == 0 ? target_at(start_of(mesh, to) * mesh->harmonics, to.around)
                                  : target_at(target, sign * to.onward * to.around);
    }
    currents[axial_index(mesh, panel)] = target_at(axial_index(mesh, to.panel), to.onward);
  }
  for (size_t feed = 0; feed < 2 * mesh->geometry->contact_count; feed++)
    currents[feed_index(mesh, feed)] = target_at(feed_index(mesh, feeds[feed]), 1);
  return symmetry;
}

static bool keeps_lattice(const Lattice *lattice, unsigned turn, double tolerance) {
  return is_lattice_shift(lattice, turned(turn, lattice->side[0]), tolerance) &&
         is_lattice_shift(lattice, turned(turn, lattice->side[1]), tolerance);
}

// Whether two in turn always make a third. A mesh that is symmetric only just within the tolerances may fail this.
static bool is_closed(const Symmetries *group) {
  enum { TELLING = 3 }; // the first panel's hat, cosine and sine tell the symmetries apart
  const Symmetry *end = group->at + group->count;
  for (const Symmetry *one = group->at; one < end; one++) {
    for (const Symmetry *other = group->at; other < end; other++) {
      const Target *first = one->targets[CURRENTS], *second = other->targets[CURRENTS];
      Target both[TELLING];
      for (size_t i = 0; i < TELLING; i++)
        both[i] = target_at(second[first[i].index].index, first[i].sign * second[first[i].index].sign);
      size_t matches = 0;
      for (const Symmetry *third = group->at; third < end; third++)
        matches += memcmp(both, third->targets[CURRENTS], sizeof both) == 0;
      if (matches != 1) return false;
    }
  }
  return true;
}

// Tries each turn, with each shift that then takes the first panel onto another.
Symmetries symmetries_of(Host *host, const Mesh *mesh) {
  Symmetries group = {.count = 1, .at = SCRATCH(host, Symmetry, MOST_SYMMETRIES)};
  Landing *landings = SCRATCH(host, Landing, mesh->panel_count);
  size_t *feeds = SCRATCH(host, size_t, 2 * mesh->geometry->contact_count);
  for (size_t panel = 0; panel < mesh->panel_count; panel++) landings[panel] = (Landing){panel, 1, 1, false};
  for (size_t feed = 0; feed < 2 * mesh->geometry->contact_count; feed++) feeds[feed] = feed;
  group.at[0] = symmetry_from(host, mesh, landings, feeds);
  const Symmetries none = group;
  for (unsigned turn = 0; turn < TURNS; turn++) {
    if (!keeps_lattice(&mesh->geometry->lattice, turn, SAME_PLACE * mesh->panels->path->radius)) continue;
    for (size_t to = turn == 0 ? 1 : 0; to < mesh->panel_count; to++) {
      const Isometry isometry = {turn, vec_sub(mesh->panels[to].middle, turned(turn, mesh->panels->middle))};
      if (!lands_on(mesh, isometry, mesh->panels, to, landings)) continue;
      if (!land_panels(mesh, isometry, landings) || !land_feeds(mesh, landings, feeds)) continue;
      if (group.count == MOST_SYMMETRIES) return none;
      group.at[group.count++] = symmetry_from(host, mesh, landings, feeds);
    }
  }
  return is_closed(&group) ? group : none;
}

double pair_weight(const Symmetries *group, size_t first, size_t second) {
  double fixing = 0; // of the symmetries, each with and without an exchange of the two
  for (const Symmetry *symmetry = group->at; symmetry < group->at + group->count; symmetry++) {
    const size_t pair[2] = {symmetry->panels[first], symmetry->panels[second]};
    for (size_t k = 0; k < 2; k++) {
      if (pair[k] < first || (pair[k] == first && pair[1 - k] < second)) return 0;
      fixing += pair[k] == first && pair[1 - k] == second;
    }
  }
  return 2 / fixing;
}
