// A loop of plain jersey, with the wales along x. For t from 0 to 2π, and W the wale pitch,
//   x = height·cos t,  y = W·t/2π + bulge·sin 2t,  z = depth·cos 2t.
// A half turn about the line x = C/2, y = W/4 takes it to the next course's loop, so the two touch where it passes that
// line at one radius. That sets the bulge, and the loop's length sets the height. The depth is the least at which the
// two clear each other everywhere else.
#include "cell/geometry.h"

enum { SAMPLES = 96, HALVINGS = 24 }; // along half a loop, and of each search
#define SLACK 0.005                   // of a diameter, by which the loops may overlap

typedef struct {
  Jersey knit;
  double height, bulge, depth;
  double sines[SAMPLES / 2]; // of t, at the middles of the steps along a quarter of the loop
} Loop;

static Vec loop_point(const Loop *loop, double t) {
  const double c = cos(t), s = sin(t);
  return (Vec){loop->height * c, loop->knit.wale_pitch * t / (2 * PI) + loop->bulge * 2 * s * c,
               loop->depth * (c * c - s * s)};
}

// The trapezium rule is exact to rounding for a smooth periodic speed.
VECTORISED static double length_of(const Loop *loop) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int k = 0; k < SAMPLES / 2; k++) {
    const double s = loop->sines[k], cos_2t = 1 - 2 * s * s;
    const double x = loop->height * s, y = loop->knit.wale_pitch / (2 * PI) + 2 * loop->bulge * cos_2t;
    sum += sqrt(x * x + y * y + 4 * loop->depth * loop->depth * (1 - cos_2t * cos_2t));
  }
  return 4 * PI * sum / SAMPLES;
}

// Where, between two bounds, a test that is false at the lower one comes true.
static void search(Loop *loop, double *value, double low, double high, bool (*passes)(Loop *)) {
  for (int k = 0; k < HALVINGS; k++) {
    *value = 0.5 * (low + high);
    if (passes(loop))
      high = *value;
    else
      low = *value;
  }
  *value = high;
  passes(loop);
}

static bool is_long_enough(Loop *loop) { return length_of(loop) >= loop->knit.loop_length; }

// How far the loop passes outside the line about which it hooks its neighbour, and at which t.
static double waist(const Loop *loop, double *where) {
  const Vec axis = {loop->knit.course_pitch / 2, loop->knit.wale_pitch / 4, 0};
  double least = INFINITY, step = PI / 2 / 16, from = 0;
  for (int pass = 0; pass < 4; pass++) {
    for (int k = 0; k <= 16; k++) {
      const Vec offset = vec_sub(loop_point(loop, from + k * step), axis);
      const double distance = vec_length((Vec){offset.x, offset.y, 0});
      if (distance > least) continue;
      least = distance;
      *where = from + k * step;
    }
    from = greater(0, *where - step);
    step /= 8;
  }
  const bool hooked = loop->height > axis.x && loop_point(loop, acos(axis.x / loop->height)).y > axis.y;
  return hooked ? least : -least;
}

static bool is_wide_enough(Loop *loop) {
  double where = 0;
  search(loop, &loop->height, 0, loop->knit.loop_length / 4, is_long_enough);
  return waist(loop, &where) >= loop->knit.radius;
}

static bool clears(const Loop *loop, int courses) {
  Vec points[SAMPLES];
  for (int k = 0; k < SAMPLES; k++) points[k] = loop_point(loop, PI * k / SAMPLES);
  const Vec shift = {courses * loop->knit.course_pitch, 0, 0};
  for (int i = 0; i < SAMPLES; i++)
    for (int j = 0; j < SAMPLES; j++)
      if (vec_length(vec_sub(vec_add(points[j], shift), points[i])) < 2 * loop->knit.radius * (1 - SLACK)) return false;
  return true;
}

// Hooks the loop into the next course, and tests that it clears that one and stays short of the one after.
static bool is_deep_enough(Loop *loop) {
  search(loop, &loop->bulge, 0, loop->knit.wale_pitch / 2, is_wide_enough);
  const double reach = loop->knit.course_pitch / loop->height;
  const bool tangled = reach < 1 && loop_point(loop, acos(reach)).y > loop->knit.wale_pitch / 4;
  return !tangled && clears(loop, 1) && clears(loop, 2);
}

Geometry jersey_geometry(Host *host, Jersey knit) {
  Loop loop = {.knit = knit};
  for (int k = 0; k < SAMPLES / 2; k++) loop.sines[k] = sin(PI * (k + 0.5) / SAMPLES);
  const double deepest = knit.loop_length / 8, step = deepest / 32;
  do loop.depth += step;
  while (loop.depth < deepest && !is_deep_enough(&loop));
  search(&loop, &loop.depth, loop.depth - step, loop.depth, is_deep_enough);
  double where = 0;
  const double width = loop_point(&loop, 0.5 * acos(-lesser(1, knit.wale_pitch / (4 * PI * loop.bulge)))).y;
  if (knit.wale_pitch < 8 * knit.radius || (is_wide_enough(&loop) && knit.wale_pitch - 2 * width < 2 * knit.radius))
    refuse(host,
           "the knit is jammed: loops of a round yarn %.4g mm thick do not fit in wales %.4g mm apart, and need over "
           "four diameters; use a wider 'wale_pitch' or a thinner yarn",
           2e3 * knit.radius, 1e3 * knit.wale_pitch);
  if (!is_deep_enough(&loop) || fabs(waist(&loop, &where) / knit.radius - 1) > 0.01)
    refuse(host, "the knit is jammed: a loop of %.4g mm is too short to hook the next; use a longer 'loop_length'",
           1e3 * knit.loop_length);

  Vec points[SAMPLES + 1];
  for (int k = 0; k <= SAMPLES; k++) points[k] = loop_point(&loop, 2 * PI * k / SAMPLES);
  Geometry g = {.lattice = lattice_of((Vec){knit.course_pitch, 0, 0}, (Vec){0, knit.wale_pitch, 0}),
                .repeat = {knit.course_pitch, knit.wale_pitch},
                .path_count = 1,
                .paths = KEEP(host, Path, 1)};
  *g.paths = path_through(host, SAMPLES + 1, points);
  g.paths->radius = knit.radius;
  path_level(g.paths);
  geometry_measure(host, &g);
  find_contacts(host, &g); // for its check that the yarn does not pass through itself

  // One contact at each of the two hooks, which mirror each other.
  const double place = where * SAMPLES / (2 * PI), length = g.paths->length;
  double s = 0;
  for (int k = 0; k < place; k++) s += lesser(1, place - k) * vec_length(vec_sub(points[k + 1], points[k]));
  const double head[2] = {s, length - s}, foot[2] = {length / 2 - s, length / 2 + s};
  g.contact_count = 2;
  for (size_t k = 0; k < 2; k++) {
    const Vec link = vec_sub(path_ring(g.paths, foot[k]).centre, path_ring(g.paths, head[k]).centre);
    g.contacts[k] = (Contact){.s = {head[k], foot[k]}, .link = vec_add(link, (Vec){knit.course_pitch, 0, 0})};
  }
  return g;
}
