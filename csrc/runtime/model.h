// What a model is: a descriptor, and a kernel that computes one block of points.
#ifndef EMSHIELD_MODEL_H
#define EMSHIELD_MODEL_H

#include "numeric/blocks.h"

#include <float.h>

enum { MAX_INPUTS = 16, MAX_OUTPUTS = 12, MAX_LIMITS = 8, MAX_KEPT = 18 };

typedef struct {
  double min, max; // INFINITY as max admits math.huge itself
  bool above_min;  // min itself is out
} Range;

// clang-format off
#define POSITIVE {0, DBL_MAX, true}
#define NON_NEGATIVE {0, DBL_MAX, false}
#define UP_TO_INFINITY {0, INFINITY, false}
#define ANY_FINITE {-DBL_MAX, DBL_MAX, false}
// clang-format on
#define DEFAULT(value) .optional = true, .preset = (value)
#define CHOICES(...) .choices = ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
  const char *name, *unit, *help;
  Range range;
  bool optional;
  double preset;
  const char *same_as;        // the input that it defaults to
  const char *only_with;      // a choice: this input is required unless that has its default, and refused if it has
  const char *const *choices; // the first is the default
  bool is_complex;            // a passive material: the imaginary part is not positive
  bool dispersive;            // may be a function of frequency
} Input;

typedef struct {
  const char *name, *unit, *help;
  const char *label; // as a paper prints it, where that is not the name
  bool is_complex, may_be_infinite;
  bool per_part; // one value for each part of a stack; a model has at most one such output
} Output;

// An edge of the model's validity. "{}" in the text stands for the worst value that the kernel reported.
typedef struct {
  const char *text;
  bool refuses;  // an error, not a warning
  bool is_least; // the worst value is the least, so the kernel reports its reciprocal
} Limit;

typedef struct {
  const Input *at;
  size_t count;
} Inputs;

typedef struct {
  const Output *at;
  size_t count;
} Outputs;

typedef struct {
  const Limit *at;
  size_t count;
} Limits;

// A list with its length. One that is longer than `most` does not compile.
// clang-format off
#define LENGTH_OF(type, ...) (sizeof((const type[]){__VA_ARGS__}) / sizeof(type))
#define AT_MOST(most, count) \
  ((count) * (sizeof(struct { _Static_assert((count) <= (most), "the list is longer than " #most); char unused; })))
#define COUNTED(type, most, ...) {(const type[]){__VA_ARGS__}, AT_MOST(most, LENGTH_OF(type, __VA_ARGS__))}
#define INPUTS(...) COUNTED(Input, MAX_INPUTS, __VA_ARGS__)
#define OUTPUTS(...) COUNTED(Output, MAX_OUTPUTS, __VA_ARGS__)
#define LIMITS(...) COUNTED(Limit, MAX_LIMITS, __VA_ARGS__)
// clang-format on

// A stack is a list of parts, each of a kind that has its own inputs.
typedef struct {
  const char *name;
  Inputs inputs;
} PartKind;

typedef struct {
  int kind;
  const Operand *in;
} Part;

typedef struct Job Job;

typedef struct {
  const Job *job;
  Span span;
  size_t count;
  Column in[MAX_INPUTS];
  unsigned varying;                               // a bit for each input that changes within the block
  unsigned renewed;                               // a bit for each input that may have changed since the last block
  void *prepared;                                 // what the model's `prepare` made
  double (*kept)[BLOCK];                          // MAX_KEPT rows, in which terms outlast a block
  double *out[MAX_OUTPUTS], *out_im[MAX_OUTPUTS]; // an output that is not wanted is scratch space
  double *outside[MAX_LIMITS];                    // start at 0; the kernel writes a positive value past a limit
} Block;

// Frequency, where a model takes it, is input 0.
typedef struct {
  const char *name, *summary, *validity;
  const char *source, *paper; // "{}" in the source stands for the paper, which is a key of models/papers.lua
  Inputs inputs;
  Outputs outputs;
  Limits limits;
  const PartKind *part_kinds; // a stack's; ends with a NULL name
  bool slow;                  // microseconds a point, so threads share out single points
  size_t cost;                // of a point, in those of a closed formula, where it is far more
  void (*kernel)(const Block *block);
  // Optional. What `prepare` makes serves a thread's blocks until an input in `geometry` (as bits) changes.
  // It returns NULL if memory ran out.
  unsigned geometry;
  void *(*prepare)(const Block *block);
  void (*release)(void *prepared);
} Model;

// The points past one limit.
typedef struct {
  double worst, low_frequency, high_frequency; // worst is 0 if there are none
  size_t first;
} Tally;

typedef struct {
  Tally tallies[MAX_LIMITS];
  size_t fault_point, fault_output; // the first result that is not finite; fault_point is shape.points if none
} Findings;

struct Job {
  const Model *model;
  Shape shape;
  Operand inputs[MAX_INPUTS];
  const Part *parts;
  size_t part_count;
  double *out[MAX_OUTPUTS], *out_im[MAX_OUTPUTS]; // NULL where not wanted
  double **per_part;
  double *refused; // NULL, or takes 1 for each point without a result, whose outputs are then set to 1
  Findings findings;
  bool (*is_stopped)(const Job *job); // polled at each advance, and within a long point; the results are then dropped
  const void *caller;
};

extern const Model *const MODELS[]; // ends with NULL

// Computes points from `first` (0 to start), some milliseconds' worth, and returns where to go on.
size_t job_advance(Job *job, size_t first);

// For a kernel that ran out of memory: the caller reports every output as having no value.
void block_fail(const Block *block);

INLINE const double *input(const Block *block, int index) { return block->in[index].re; }
INLINE int choice(const Block *block, int index) { return (int)block->in[index].re[0]; }
INLINE bool wants(const Block *block, int output) { return block->job->out[output] != NULL; }

INLINE void put_output(const Block *block, int output, size_t i, cplx value) {
  block->out[output][i] = value.re;
  block->out_im[output][i] = value.im;
}

// How many points to compute of a term that depends on some inputs alone, given as bits: 1 if none of them varies, and
// 0 if none has changed since the last block. The term must lie in `kept`. See block_spread.
INLINE size_t distinct(const Block *block, unsigned inputs) {
  return block->varying & inputs ? block->count : (block->renewed & inputs) != 0;
}

// Inputs and outputs that several models share.
// clang-format off
#define FREQUENCY_INPUT {"frequency", "Hz", "frequency of the wave", POSITIVE}
#define THICKNESS_INPUT {"thickness", "m", "thickness from face to face", NON_NEGATIVE}
#define CONDUCTIVITY_INPUT(help) {"conductivity", "S/m", help, NON_NEGATIVE, .dispersive = true}
#define MU_R_INPUT {"mu_r", "", "relative permeability", POSITIVE, DEFAULT(1), .dispersive = true}
#define COMPLEX_MU_R_INPUT \
  {"mu_r", "", "relative permeability, μ′ − jμ″", POSITIVE, DEFAULT(1), .is_complex = true, .dispersive = true}
#define COMPLEX_EPS_R_INPUT \
  {"eps_r", "", "relative permittivity, ε′ − jε″", ANY_FINITE, DEFAULT(1), .is_complex = true, .dispersive = true}
#define SOURCE_INPUT {"source", "", "a plane wave, or a small dipole nearby", CHOICES("plane", "magnetic", "electric")}
#define DISTANCE_INPUT {"distance", "m", "distance from the source to the shield", POSITIVE, .only_with = "source"}
#define ANGLE_INPUT {"angle", "rad", "angle of incidence, from the normal", {0, PI / 2, false}, DEFAULT(0)}
#define POLARIZATION_INPUT \
  {"polarization", "", "polarization of the wave, where te has E across the plane of incidence", CHOICES("unpolarized", "te", "tm")}
#define LINEAR_POLARIZATION_INPUT \
  {"polarization", "", "polarization of the wave, where te has E across the plane of incidence", CHOICES("unpolarized", "te", "tm", "linear")}
#define AZIMUTH_INPUT {"azimuth", "rad", "angle of E from the plane of incidence: 0 is tm, and 90° is te", ANY_FINITE, DEFAULT(0)}
#define ROTATION_INPUT {"rotation", "rad", "angle of the warp from the plane of incidence", ANY_FINITE, DEFAULT(0)}
#define SE_OUTPUT {"se", "dB", "shielding effectiveness", "SE"}
#define UNBOUNDED_SE_OUTPUT {"se", "dB", "shielding effectiveness", "SE", .may_be_infinite = true}
#define REFLECTANCE_OUTPUT {"reflectance", "", "share of the power that is reflected"}
#define TRANSMITTANCE_OUTPUT {"transmittance", "", "share of the power that passes"}
#define ABSORPTANCE_OUTPUT {"absorptance", "", "share of the power that is absorbed"}
#define REFLECTION_LOSS_OUTPUT \
  {"reflection_loss", "dB", "10·log10 of the reflectance, which is negative", .may_be_infinite = true}
#define LAYER_ABSORPTANCE_OUTPUT {"layer_absorptance", "", "share of the power that each part absorbs", .per_part = true}
// clang-format on

typedef enum { PLANE, MAGNETIC, ELECTRIC } Source;
typedef enum { UNPOLARIZED, TE, TM, LINEAR } Polarization;

#endif
