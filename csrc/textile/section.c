// The section of a yarn where the description does not give it whole, or gives one that cannot be woven.
#include "media/physics.h"

// clang-format off
#define SIZE_INPUT(name, help) {name, "m", help "; 0 if it is not known", NON_NEGATIVE, DEFAULT(0)}
#define WIDTH_OUTPUT {"width", "m", "width of the yarn"}
#define HEIGHT_OUTPUT {"height", "m", "height of the yarn"}
// clang-format on

#define WIDEST 0.9    // of the pitch, which leaves room for the crossing yarns to pass
#define ROUNDING 1.05 // for two figures that were both rounded

// An ellipse of the area that the count fills. Two yarns cross within the thickness, and none stands on edge.
static void flat_section(const Block *b) {
  enum { WIDTH, HEIGHT, THICKNESS, PITCH, COUNT, FIBRE_DENSITY, PACKING, FLATNESS, SQUARENESS };
  enum { OUT_WIDTH, OUT_HEIGHT };
  enum { OVERFULL, TOO_WIDE };
  for (size_t i = 0; i < b->count; i++) {
    const double pitch = input(b, PITCH)[i], thickness = input(b, THICKNESS)[i];
    const double fibres = input(b, COUNT)[i] / input(b, FIBRE_DENSITY)[i];
    const double product = 4 / PI * fibres / input(b, PACKING)[i]; // of the width and the height
    double width = input(b, WIDTH)[i], height = input(b, HEIGHT)[i];
    if (height == 0 && width > 0) height = product > 0 ? product / width : thickness / 2;
    if (height == 0 && thickness > 0) height = lesser(thickness / 2, sqrt(product));
    if (height == 0)
      height = greater(sqrt(product * input(b, FLATNESS)[i]), lesser(product / (WIDEST * pitch), sqrt(product)));
    if (width == 0) width = input(b, SQUARENESS)[i] * lesser(product / height, WIDEST * pitch);
    const double needed = fibres / (PI / 4 * width * height);
    b->out[OUT_WIDTH][i] = width;
    b->out[OUT_HEIGHT][i] = height;
    b->outside[OVERFULL][i] = needed > ROUNDING ? needed : 0;
    b->outside[TOO_WIDE][i] = width >= pitch;
  }
}

const Model flat_section_model = {
    .name = "flat_section",
    .inputs = INPUTS(
        SIZE_INPUT("width", "width of the yarn"), SIZE_INPUT("height", "height of the yarn"),
        SIZE_INPUT("thickness", "thickness of the cloth"), PITCH_INPUT,
        {"count", "kg/m", "the yarn's count; 0 if it is not known", NON_NEGATIVE, DEFAULT(0)},
        {"fibre_density", "kg/m^3", "mass per volume of the fibres; polyester's unless given", POSITIVE, DEFAULT(1380)},
        {"packing", "", "share of the yarn's section that is fibre", {0, 1, true}, DEFAULT(0.7)},
        {"flatness", "", "height over width, where nothing else sets the height", POSITIVE, DEFAULT(0.25)},
        {"squareness", "", "by which a derived width grows for a squarer outline", POSITIVE, DEFAULT(1)}),
    .outputs = OUTPUTS(WIDTH_OUTPUT, HEIGHT_OUTPUT),
    .limits = LIMITS({"the 'yarn_count' cannot fit: its fibres alone need {} times the section that the thickness, "
                      "the pitch and the yarn's given size leave"},
                     {"the yarn's width is not under its pitch, so it overlaps its neighbours"}),
    .kernel = flat_section,
};

static void ellipse(const Block *b) {
  enum { WIDTH, HEIGHT };
  enum { HALF_WIDTH, FLATNESS, ROUND_RADIUS };
  EACH (i, b->count) {
    const double width = input(b, WIDTH)[i], height = input(b, HEIGHT)[i];
    b->out[HALF_WIDTH][i] = width / 2;
    b->out[FLATNESS][i] = height / width;
    b->out[ROUND_RADIUS][i] = (width + height) / 4;
  }
}

const Model ellipse_model = {
    .name = "ellipse",
    .inputs = INPUTS({"width", "m", "width of the yarn", POSITIVE}, {"height", "m", "height of the yarn", POSITIVE}),
    .outputs = OUTPUTS({"radius", "m", "half the width"}, {"flatness", "", "height over width"},
                       {"round_radius", "m", "radius of the round yarn that has the same field far from it"}),
    .kernel = ellipse,
};

// Peirce's jamming: the least share of the crimp's height that the threads of one direction must take, so that the
// crossing threads can pass between them. A flattened yarn is a race track, whose flat middle takes no part.
INLINE double least_share(double gap, double height, double both_heights) {
  const double reach = lesser((gap + height) / both_heights, 1);
  return sqrt(1 - reach * reach);
}

typedef struct {
  double pitch, width;
} Threads;

// Whether round yarns can be woven once their heights are `squash` times their widths.
static bool can_weave(Threads own, Threads cross, double squash) {
  const double both = squash * (own.width + cross.width);
  return least_share(own.pitch - own.width, squash * own.width, both) +
             least_share(cross.pitch - cross.width, squash * cross.width, both) <=
         1;
}

static double squash_to_weave(Threads own, Threads cross) {
  if (can_weave(own, cross, 1)) return 1;
  double fits = 0, jams = 1;
  for (int step = 0; step < 40; step++) {
    const double middle = (fits + jams) / 2;
    if (can_weave(own, cross, middle))
      fits = middle;
    else
      jams = middle;
  }
  return fits;
}

#define FLATTEST 0.01 // height over width, for a cloth of no thickness

// A yarn that is said to be round keeps its width, and is squashed until the cloth can be woven and fits its thickness.
static void squashed_yarn(const Block *b) {
  enum { PITCH, DIAMETER, CROSS_PITCH, CROSS_DIAMETER, THICKNESS };
  enum { WIDTH, HEIGHT, SQUASHED, JAMMED };
  for (size_t i = 0; i < b->count; i++) {
    Threads own = {input(b, PITCH)[i], input(b, DIAMETER)[i]};
    Threads cross = {input(b, CROSS_PITCH)[i], input(b, CROSS_DIAMETER)[i]};
    const bool is_crossed = cross.pitch > 0 && cross.width > 0;
    const bool overlaps = own.width >= own.pitch, cross_overlaps = is_crossed && cross.width >= cross.pitch;
    if (overlaps) own.width = WIDEST * own.pitch;
    if (cross_overlaps) cross.width = WIDEST * cross.pitch;
    const double to_weave = is_crossed ? squash_to_weave(own, cross) : 1;
    const double to_fit = ROUNDING * input(b, THICKNESS)[i] / (own.width + cross.width);
    const double squash = greater(lesser(to_weave, to_fit), FLATTEST);
    b->out[WIDTH][i] = own.width;
    b->out[HEIGHT][i] = squash * own.width;
    b->out[SQUASHED][i] = squash < 1 || overlaps || cross_overlaps;
    b->out[JAMMED][i] = to_weave < 1 || overlaps;
  }
}

const Model squashed_yarn_model = {
    .name = "squashed_yarn",
    .inputs = INPUTS(PITCH_INPUT, {"diameter", "m", "diameter of the yarn", POSITIVE},
                     SIZE_INPUT("cross_pitch", "pitch of the crossing threads"),
                     SIZE_INPUT("cross_diameter", "diameter of the crossing threads"),
                     {"thickness", "m", "thickness of the cloth", UP_TO_INFINITY, DEFAULT(INFINITY)}),
    .outputs = OUTPUTS(WIDTH_OUTPUT, HEIGHT_OUTPUT, {"squashed", "", "1 where the yarn cannot be as it is said to be"},
                       {"jammed", "", "1 where round yarns lie too close to be woven"}),
    .kernel = squashed_yarn,
};

// How a thread rises and falls in a plain weave. Its crimp is Peirce's approximation, rise = (4/3)·pitch·√crimp.
static void thread_rise(const Block *b) {
  enum { PITCH, WIDTH, HEIGHT, CROSS_PITCH, CROSS_WIDTH, CROSS_HEIGHT, SHARE };
  enum { RISE, STRETCH, SPAN, DEPTH };
  EACH (i, b->count) {
    const double height = input(b, HEIGHT)[i], cross_height = input(b, CROSS_HEIGHT)[i], both = height + cross_height;
    const double cross_pitch = input(b, CROSS_PITCH)[i];
    const double least = least_share(greater(input(b, PITCH)[i] - input(b, WIDTH)[i], 0), height, both);
    const double most = 1 - least_share(greater(cross_pitch - input(b, CROSS_WIDTH)[i], 0), cross_height, both);
    const double share = least > most ? input(b, SHARE)[i] : lesser(greater(input(b, SHARE)[i], least), most);
    const double slope = share * both / cross_pitch;
    b->out[DEPTH][i] = greater(share * both + height, (1 - share) * both + cross_height);
    b->out[RISE][i] = share * both;
    b->out[STRETCH][i] = 1 + 9.0 / 16 * slope * slope;
    b->out[SPAN][i] = both / cross_pitch;
  }
}

const Model thread_rise_model = {
    .name = "thread_rise",
    .inputs = INPUTS(
        PITCH_INPUT, {"width", "m", "width of the yarn", POSITIVE}, {"height", "m", "height of the yarn", POSITIVE},
        {"cross_pitch", "m", "pitch of the crossing threads", POSITIVE},
        {"cross_width", "m", "width of the crossing threads", POSITIVE},
        {"cross_height", "m", "height of the crossing threads", POSITIVE},
        {"share", "", "its share of the crimp's height, if the yarns allow that", {0, 1, false}, DEFAULT(0.5)}),
    .outputs = OUTPUTS({"rise", "m", "height between its centres above and below the crossing threads"},
                       {"stretch", "", "its length over the cloth's"},
                       {"span", "", "heights of two yarns that cross, over the crossing threads' pitch"},
                       {"depth", "m", "thickness of such a cloth"}),
    .kernel = thread_rise,
};

#define OPEN_FILL 0.35

// What stands for a weave that is not described: round yarns half as thick as the cloth, which fill OPEN_FILL of it.
static void open_cloth(const Block *b) {
  enum { THICKNESS, PITCH, DIAMETER };
  enum { OUT_PITCH, RADIUS };
  EACH (i, b->count) {
    const double pitch = input(b, PITCH)[i], given = input(b, DIAMETER)[i];
    const double half = greater(input(b, THICKNESS)[i] / 2, 1e-9),
                 guessed = pitch > 0 ? lesser(half, OPEN_FILL * pitch) : half;
    const double diameter = given > 0 ? given : guessed;
    b->out[OUT_PITCH][i] = pitch > 0 ? pitch : diameter / OPEN_FILL;
    b->out[RADIUS][i] = diameter / 2;
  }
}

const Model open_cloth_model = {
    .name = "open_cloth",
    .inputs = INPUTS(THICKNESS_INPUT, SIZE_INPUT("pitch", "pitch of the threads"),
                     SIZE_INPUT("diameter", "diameter of the threads")),
    .outputs = OUTPUTS({"pitch", "m", "pitch of the open cloth"}, {"radius", "m", "radius of its yarns"}),
    .kernel = open_cloth,
};
