// An enclosure's measures, from any of the ways to give its size. The ways that were not taken are 0.
#include "media/physics.h"

enum { GIVEN_WALL_DISTANCE, CUBE_SIDE, SPHERE_DIAMETER, GIVEN_VOLUME, GIVEN_SURFACE, LENGTH, WIDTH, HEIGHT };
enum { WALL_DISTANCE, RESONANCE, VOLUME, SURFACE, FACE, SPAN, DEPTH };

#define SPHERE_MODE 2.7437 // k·radius of a sphere's first mode: the first zero of (x·j1(x))′

typedef struct {
  double wall_distance, resonance, volume, surface, face, span, depth;
} Size;

// The lowest mode of a box has a half wave along each of its two longest sides.
static Size box(double x, double y, double z) {
  const double longest = greater(x, greater(y, z)), shortest = lesser(x, lesser(y, z));
  const double middle = greater(lesser(x, y), lesser(greater(x, y), z));
  return (Size){.wall_distance = 1 / (1 / x + 1 / y + 1 / z),
                .resonance = LIGHT_SPEED / 2 * hypot(1 / longest, 1 / middle),
                .volume = x * y * z,
                .surface = 2 * (x * y + y * z + z * x),
                .face = longest * middle,
                .span = hypot(longest, middle),
                .depth = shortest};
}

static Size sphere(double diameter) {
  const double surface = PI * diameter * diameter;
  return (Size){.wall_distance = diameter / 3,
                .resonance = SPHERE_MODE * LIGHT_SPEED / PI / diameter,
                .volume = surface * diameter / 6,
                .surface = surface,
                .face = surface / 4,
                .span = diameter,
                .depth = diameter};
}

// Two endless walls resonate when a half wave fits between them. The cube of side 3·distance has their ratio of volume
// to surface, and stands in for them where a finite size is needed.
static Size two_walls(double distance) {
  Size size = box(3 * distance, 3 * distance, 3 * distance);
  size.wall_distance = size.depth = distance;
  size.resonance = LIGHT_SPEED / 2 / distance;
  return size;
}

// Two square boxes have a given volume and surface, a flat one and a slender one: their sides are the positive roots of
// side³ − (surface/2)·side + 2·volume. The resonance is that of the flattest square box of that surface.
static Size any_shape(double volume, double surface) {
  const double cube_side = sqrt(surface / 6), angle = acos(-lesser(volume / pow(cube_side, 3), 1));
  const double flat_side = 2 * cube_side * cos(angle / 3), flat_depth = volume / (flat_side * flat_side);
  const double slender_side = 4 * flat_depth / (1 + sqrt(1 + 8 * flat_depth / flat_side));
  const double slender_length = (surface - 2 * slender_side * slender_side) / (4 * slender_side);
  return (Size){.wall_distance = 2 * volume / surface,
                .resonance = LIGHT_SPEED / sqrt(surface),
                .volume = volume,
                .surface = surface,
                .face = flat_side * flat_side,
                .span = hypot(slender_side, slender_length),
                .depth = flat_depth};
}

static Size size_at(const Block *b, size_t i) {
  const double side = input(b, CUBE_SIDE)[i];
  if (side > 0) return box(side, side, side);
  if (input(b, GIVEN_WALL_DISTANCE)[i] > 0) return two_walls(input(b, GIVEN_WALL_DISTANCE)[i]);
  if (input(b, SPHERE_DIAMETER)[i] > 0) return sphere(input(b, SPHERE_DIAMETER)[i]);
  if (input(b, GIVEN_VOLUME)[i] > 0) return any_shape(input(b, GIVEN_VOLUME)[i], input(b, GIVEN_SURFACE)[i]);
  return box(input(b, LENGTH)[i], input(b, WIDTH)[i], input(b, HEIGHT)[i]);
}

static void enclosure_size(const Block *b) {
  for (size_t i = 0; i < b->count; i++) {
    const Size size = size_at(b, i);
    b->out[WALL_DISTANCE][i] = size.wall_distance;
    b->out[RESONANCE][i] = size.resonance;
    b->out[VOLUME][i] = size.volume;
    b->out[SURFACE][i] = size.surface;
    b->out[FACE][i] = size.face;
    b->out[SPAN][i] = size.span;
    b->out[DEPTH][i] = size.depth;
  }
}

// clang-format off
#define SIZE_INPUT(name, unit, help) {name, unit, help, NON_NEGATIVE, DEFAULT(0)}
// clang-format on

const Model enclosure_size_model = {
    .name = "enclosure_size",
    .inputs =
        INPUTS(SIZE_INPUT("wall_distance", "m", "distance between two endless walls"),
               SIZE_INPUT("cube_side", "m", "side of a cube"), SIZE_INPUT("sphere_diameter", "m", "diameter of a ball"),
               SIZE_INPUT("volume", "m^3", "volume of any shape"), SIZE_INPUT("surface", "m^2", "surface of any shape"),
               SIZE_INPUT("length", "m", "length of a box"), SIZE_INPUT("width", "m", "width of a box"),
               SIZE_INPUT("height", "m", "height of a box")),
    .outputs = OUTPUTS({"wall_distance", "m", "2·volume/surface"}, {"resonance", "Hz", "frequency of the first mode"},
                       {"volume", "m^3", "volume inside"}, {"surface", "m^2", "area of all the walls"},
                       {"face", "m^2", "area of the largest face, or of a ball's shadow"},
                       {"span", "m", "longest straight line that a face can hold"},
                       {"depth", "m", "distance across the thinnest way"}),
    .kernel = enclosure_size,
};

enum { FIT_VOLUME, FIT_SURFACE, FIT_SPAN, LEAK_AREA, LONGEST_OPENING };

static void enclosure_fit(const Block *b) {
  const double rounding = 1 + 1e-9, three_digits = 1.01;
  for (size_t i = 0; i < b->count; i++) {
    const double volume = input(b, FIT_VOLUME)[i], surface = input(b, FIT_SURFACE)[i];
    b->out[0][i] = greater(surface - input(b, LEAK_AREA)[i], 0);
    b->outside[0][i] = cbrt(36 * PI * volume * volume) > surface * three_digits;
    b->outside[1][i] = input(b, LEAK_AREA)[i] > surface * rounding;
    b->outside[2][i] = input(b, LONGEST_OPENING)[i] > input(b, FIT_SPAN)[i] * rounding;
  }
}

const Model enclosure_fit_model = {
    .name = "enclosure_fit",
    .inputs = INPUTS(SIZE_INPUT("volume", "m^3", "volume inside"), {"surface", "m^2", "area of the walls", POSITIVE},
                     SIZE_INPUT("span", "m", "longest straight line that a face can hold"),
                     SIZE_INPUT("leak_area", "m^2", "area of the openings and panels"),
                     SIZE_INPUT("longest_opening", "m", "length of the longest opening")),
    .outputs = OUTPUTS({"wall_area", "m^2", "area that the leaks leave to the wall"}),
    .limits = LIMITS({"no shape holds that 'volume' in so small a 'surface', not even a sphere", true},
                     {"its leaks are larger than its whole surface", true},
                     {"an opening is longer than the enclosure: no face can hold that slot", true}),
    .kernel = enclosure_fit,
};
