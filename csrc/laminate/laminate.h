// The one solver for layers and sheets. The plane wave, the diffuse field and the loop each put a Wave to it.
#ifndef EMSHIELD_LAMINATE_H
#define EMSHIELD_LAMINATE_H

#include "media/physics.h"

enum {
  PART_KIND,
  PART_THICKNESS,
  PART_CONDUCTIVITY,
  PART_EPS_R,
  PART_MU_R,
  PART_WARP,
  PART_WEFT,
  PART_ROTATION,
  PART_INPUTS
};
enum { LAYER, SHEET, DIRECTIONAL_SHEET };

extern const Input LAMINATE_PART[];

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
  cblock reflected;   // s11, in the incident polarization
  cblock transmitted; // s21/√T, in the incident polarization
} Response;

// `absorbed` is NULL, or takes each part's share of the power: part by part, span.count values each.
// Returns false if memory ran out.
bool laminate_solve(const Wave *wave, Response *response, double *absorbed);

bool laminate_is_directional(const Job *job);

// What follows is shared by the solver's own files.

// A layer's chain matrix times e^(−γt), so that it stays finite: [even, B; C, even].
typedef struct {
  cblock depth;              // γt
  cblock even;               // e^(−γt)·cosh γt
  cblock odd;                // e^(−γt)·sinh(γt)·k0/γ, which is finite where γ = 0
  cblock eps, gamma_squared; // with the conduction current; over k0²
  Column mu;
  cblock mu_buffer;
} Layer;

// A port's impedance over Z0, and its inverse. Fields are scaled so that each port's becomes 1.
typedef struct {
  cblock impedance, admittance;
} Port;

typedef struct {
  cplx series, shunt; // B and C
} Chain;

const Operand *laminate_part(const Wave *wave, size_t from_exit);
void layer_terms(const Wave *wave, const Operand *part, Layer *layer);
void port_terms(const Wave *wave, Polarization polarization, Port *port);
void solve_isotropic(const Wave *wave, Polarization polarization, Response *response);
bool solve_coupled(const Wave *wave, Response *response, double *absorbed);

// Makes `first` the mean of the two, with `share` of the power in `second`.
void mix_responses(const Wave *wave, Response *first, const Response *second, const double *share);

// te has Z = jωμ/γ, and tm is its dual, Z = γ/(jωε).
INLINE Chain layer_chain(const Layer *layer, const Port *port, bool te, size_t i) {
  const cplx medium = cx_times_j(cx_select(te, at(layer->mu, i), get(&layer->eps, i))), odd = get(&layer->odd, i);
  const cplx direct = cx_mul(medium, odd), dual = cx_mul(cx_div(get(&layer->gamma_squared, i), medium), odd);
  return (Chain){cx_mul(cx_select(te, direct, dual), get(&port->admittance, i)),
                 cx_mul(cx_select(te, dual, direct), get(&port->impedance, i))};
}

// The power of two nearest below a size: factor = 2^−exponent. Scaling by it is exact, and needs no logarithm.
typedef struct {
  double factor, exponent;
} Rescale;

INLINE Rescale rescale(double size) {
  typedef union {
    double value;
    unsigned long long bits;
  } Bits;
  const unsigned long long biased = ((Bits){.value = size}).bits >> 52;
  return (Rescale){((Bits){.bits = (2046 - biased) << 52}).value,
                   ((Bits){.bits = biased | 0x4330000000000000}).value - (0x1p52 + 1023)};
}

INLINE double size_of(cplx a, cplx b) { return fabs(a.re) + fabs(a.im) + fabs(b.re) + fabs(b.im); }

#endif
