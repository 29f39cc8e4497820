// The one solver for layers and two-ports. The plane wave, the diffuse field and the loop each put a Wave to it.
#ifndef EMSHIELD_LAMINATE_H
#define EMSHIELD_LAMINATE_H

#include "media/physics.h"

// A network is any reciprocal two-port, in the middle of its thickness of air. A square one acts alike in every
// direction, so only the xx entries of its matrices are read, and it keeps te and tm apart.
enum { LAYER, SQUARE, NETWORK };
enum { PART_THICKNESS, LAYER_CONDUCTIVITY, LAYER_EPS_R, LAYER_MU_R };
enum { XX, XY, YX, YY, ENTRIES };
enum {
  NETWORK_DEPTH = PART_THICKNESS + 1,
  NETWORK_NORMAL_DEPTH,
  NETWORK_PITCH,
  NETWORK_ROTATION,
  NETWORK_BONDED,
  NETWORK_WARP,
  NETWORK_WEFT,
  NETWORK_ADMITTANCE,
  NETWORK_FRONT = NETWORK_ADMITTANCE + ENTRIES,
  NETWORK_BACK = NETWORK_FRONT + ENTRIES,
  NETWORK_INPUTS = NETWORK_BACK + ENTRIES
};

extern const PartKind LAMINATE_PARTS[];

typedef struct {
  const Job *job;
  Span span;             // where the parts' inputs are read
  const double *k0;      // ω/c
  cblock cosine;         // of the angle of incidence; complex for an evanescent wave
  cblock impedance;      // of the source's wave, over Z0
  const double *turn;    // of the plane of incidence about the normal; NULL for none
  const double *azimuth; // of E from the plane of incidence, for LINEAR
  Polarization polarization;
  bool normal;   // cosine is 1 throughout, so te and tm differ only in a directional sheet
  bool reversed; // lit from the last part's side
  bool wants_powers, wants_amplitudes;
} Wave;

typedef struct {
  _Alignas(64) double log_transmittance[BLOCK]; // ln T: T itself would underflow
  double reflectance[BLOCK], absorptance[BLOCK];
  double turned[BLOCK]; // positive where a part turns one polarization into the other; set only if any can
  cblock reflected;     // s11, in the incident polarization
  cblock transmitted;   // s21/√T, in the incident polarization
} Response;

// `absorbed` is NULL, or takes each part's share of the power: part by part, span.count values each.
// Returns false if memory ran out.
bool laminate_solve(const Wave *wave, Response *response, double *absorbed);

bool laminate_is_directional(const Job *job);

// Of all the parts, in a block of one point.
double laminate_thickness(const Block *b);

// Sets 1 where a layer is a perfect conductor, so that nothing passes, and 0 elsewhere. False if none is.
bool laminate_find_opaque(const Job *job, Span span, double *opaque);

// What follows is shared by the solver's own files.

// A layer as a line, with its series impedance over Z0 and its shunt admittance times Z0. te has Z = jωμ/γ, so an angle
// changes its shunt alone, and tm is its dual.
typedef struct {
  cblock series, shunt;               // jk0·t·μ and jk0·t·ε
  const cblock *tm_series, *te_shunt; // those at normal incidence, and else these:
  cblock oblique_series, oblique_shunt;
  Line line;
} Layer;

// A port's impedance over Z0, and its inverse.
typedef struct {
  cblock impedance, admittance;
} Port;

typedef struct {
  cplx series, shunt; // B and C
} Chain;

// What a network adds to its own matrices, in ohms and siemens, for one wave. u is the tangential wave vector over k0.
typedef struct {
  Layer air;                       // on each side
  double arm[BLOCK], shunt[BLOCK]; // reactance and susceptance of the air that is lumped into it
  cblock tm_arm;                   // more in each arm, for tm
  cblock charge;                   // jω·u²/ε_r, by which an inductance is taken off Zt
} Surroundings;

const Part *laminate_part(const Wave *wave, size_t from_exit);
void layer_terms(const Wave *wave, const Operand *part, Layer *layer);
void network_terms(const Wave *wave, size_t from_exit, Surroundings *around);
void neighbours_permittivity(const Wave *wave, const Part *network, cblock *mean); // of its two sides
void port_terms(const Wave *wave, Polarization polarization, Port *port);
void solve_isotropic(const Wave *wave, Polarization polarization, Response *response);
bool solve_coupled(const Wave *wave, Response *response, double *absorbed);

// Makes `first` the mean of the two, with `share` of the power in `second`.
void mix_responses(const Wave *wave, Response *first, const Response *second, const double *share);

INLINE bool is_absent(const Operand *operand) { return !operand->shape && cx_norm(operand->number) == 0; }

// A sheet has no thickness, and so no arms.
INLINE bool is_sheet(const Part *part) { return is_absent(&part->in[PART_THICKNESS]); }

INLINE Chain layer_chain(const Layer *layer, bool te, size_t i) {
  const cplx odd = get(&layer->line.odd, i);
  return (Chain){cx_mul(get(te ? &layer->series : layer->tm_series, i), odd),
                 cx_mul(get(te ? layer->te_shunt : &layer->shunt, i), odd)};
}

// The power of two nearest below a size: factor = 2^−exponent. Scaling by it is exact, and needs no logarithm.
typedef struct {
  double factor, exponent;
} Rescale;

INLINE Rescale rescale(double size) {
  const unsigned long long biased = ((Bits){.value = size}).bits >> 52;
  return (Rescale){((Bits){.bits = (2046 - biased) << 52}).value,
                   ((Bits){.bits = biased | 0x4330000000000000}).value - (0x1p52 + 1023)};
}

INLINE double size_of(cplx a, cplx b) { return fabs(a.re) + fabs(a.im) + fabs(b.re) + fabs(b.im); }

#endif
