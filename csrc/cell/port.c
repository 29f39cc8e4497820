// Equations (14) and (15), with a, b and d for α, β and δ. With I = H1 − H2 and the mean H, the form gives the mean
// E = a·I + b·H and the step E1 − E2 = bᵀ·I + d·H. So
//   Z21 = a + (b − bᵀ)/2 − d/4,  Z11 − Z12 = b + d/2,  Z22 − Z21 = d/2 − b.
// As a is infinite along a direction that does not conduct, Z21 is inverted among the carriers.
#include "cell/port.h"

#define SAFETY 3.0       // on the change from the rough solve: a bonded twill goes on to change 1.5 times as much
#define LEAST_ERROR 0.02 // dB: what both solves share
#define RETARDATION 2.0  // the relative error of statics, over the square of the period in wavelengths
#define ONE_WAY 1e-24    // of the admittance along an axis: less across it is rounding

static const Tensor IDENTITY = {{{1, 0}, {0, 1}}};

static Tensor transposed(Tensor a) { return (Tensor){{{a.at[0][0], a.at[1][0]}, {a.at[0][1], a.at[1][1]}}}; }
static double complex determinant(Tensor a) { return a.at[0][0] * a.at[1][1] - a.at[0][1] * a.at[1][0]; }

static Tensor mixed(double complex p, Tensor a, double complex q, Tensor b) {
  for (size_t i = 0; i < 2; i++)
    for (size_t j = 0; j < 2; j++) a.at[i][j] = p * a.at[i][j] + q * b.at[i][j];
  return a;
}

static Tensor scaled(double complex factor, Tensor a) { return mixed(factor, a, 0, a); }

static Tensor product(Tensor a, Tensor b) {
  Tensor c;
  for (size_t i = 0; i < 2; i++)
    for (size_t j = 0; j < 2; j++) c.at[i][j] = a.at[i][0] * b.at[0][j] + a.at[i][1] * b.at[1][j];
  return c;
}

// Of the leading `rank` rows and columns, with 0 elsewhere.
static Tensor inverse(Tensor a, size_t rank) {
  if (rank < 2) return (Tensor){{{rank == 1 ? 1 / a.at[0][0] : 0, 0}, {0, 0}}};
  return scaled(1 / determinant(a), (Tensor){{{a.at[1][1], -a.at[0][1]}, {-a.at[1][0], a.at[0][0]}}});
}

static Tensor block(const Setup *setup, const Ports *ports, size_t row, size_t column) {
  const double complex *upper = &ports->form[row][column], *lower = &ports->form[row + 1][column];
  return scaled(1 / setup->mesh.geometry->lattice.area, (Tensor){{{upper[0], upper[1]}, {lower[0], lower[1]}}});
}

// All over jωμ0.
typedef struct {
  Tensor transport; // from the carriers to I
  Tensor carriers;  // and back
  Tensor b, d;
  Tensor transfer; // Z21 among the carriers
} Parts;

static Parts parts_of(const Setup *setup, const Ports *ports) {
  const Vec *t = setup->loops.transport;
  Parts p = {.transport = {{{t[0].x, t[1].x}, {t[0].y, t[1].y}}}, .d = block(setup, ports, CARRIERS, CARRIERS)};
  const Tensor along = transposed(p.transport);
  p.carriers = product(inverse(product(along, p.transport), setup->loops.rank), along);
  p.b = product(transposed(p.carriers), block(setup, ports, 0, CARRIERS));
  const Tensor shared = mixed(1, mixed(0.5, p.b, -0.5, transposed(p.b)), -0.25, p.d);
  p.transfer = mixed(1, block(setup, ports, 0, 0), 1, product(along, product(shared, p.transport)));
  return p;
}

static Tensor admittance_of(const Setup *setup, const Parts *p, Tensor impedance) {
  return product(p->transport, product(inverse(impedance, setup->loops.rank), transposed(p->transport)));
}

TwoPort two_port_of(const Setup *setup, const Ports *ports, double frequency) {
  const Parts p = parts_of(setup, ports);
  const double complex unit = 2 * PI * frequency * MU0 * I;
  return (TwoPort){.admittance = admittance_of(setup, &p, scaled(unit, p.transfer)),
                   .shunt = admittance_of(setup, &p, mixed(unit / 2, p.transfer, unit / 2, transposed(p.transfer))),
                   .front = mixed(unit / 2, p.d, unit, p.b),
                   .back = mixed(unit / 2, p.d, -unit, p.b)};
}

double complex closed_admittance(const TwoPort *two_port, size_t axis) {
  const double complex along = two_port->shunt.at[axis][axis], across = two_port->shunt.at[1 - axis][1 - axis];
  return cabs(across) > ONE_WAY * cabs(along) ? determinant(two_port->shunt) / across : along;
}

double depth_of(const TwoPort *two_port, double frequency) {
  const Tensor arms = mixed(1, two_port->front, 1, two_port->back);
  return greater(0, -lesser(cimag(arms.at[0][0]), cimag(arms.at[1][1]))) / (2 * PI * frequency * MU0);
}

void port_sizes(const Setup *setup, const Ports *ports, double sizes[PORTS]) {
  const Parts p = parts_of(setup, ports);
  const double area = setup->mesh.geometry->lattice.area;
  double least = sqrt(area);
  for (size_t k = 0; k < CARRIERS; k++) {
    const double squared = vec_dot(setup->loops.transport[k], setup->loops.transport[k]);
    sizes[k] = area * greater(cabs(p.transfer.at[k][k]), 1e-5 * sqrt(area) * squared);
    if (k < setup->loops.rank) least = lesser(least, sizes[k] / (area * squared));
  }
  sizes[CARRIERS] = sizes[CARRIERS + 1] = area * least;
}

// What passes at normal incidence, leaving out the arms, which turn only its phase.
static Tensor transmission(const TwoPort *two_port) {
  return inverse(mixed(1, IDENTITY, Z0 / 2, two_port->admittance), 2);
}

// The mean H of a thin sheet is that of the incident wave, and I is twice what it stops.
void port_values(const Setup *setup, const Ports *ports, double frequency, Vec field, double complex values[PORTS]) {
  const TwoPort two_port = two_port_of(setup, ports, frequency);
  const Tensor current = scaled(Z0, product(two_port.admittance, transmission(&two_port)));
  const Tensor carried = product(parts_of(setup, ports).carriers, current);
  for (size_t k = 0; k < CARRIERS; k++) values[k] = carried.at[k][0] * field.x + carried.at[k][1] * field.y;
  values[CARRIERS] = field.x;
  values[CARRIERS + 1] = field.y;
}

static double largest_gain(Tensor a) {
  double sum = 0;
  for (size_t k = 0; k < 4; k++) sum += pow(cabs(a.at[k / 2][k % 2]), 2);
  return sqrt(0.5 * (sum + sqrt(greater(0, sum * sum - 4 * pow(cabs(determinant(a)), 2)))));
}

// Statics leaves out the current that charges the yarns. It counts along a direction that does not conduct.
static Tensor charging(const Setup *setup, double frequency) {
  const Parts p = parts_of(setup, &(Ports){0});
  const double complex admittance = 2 * PI * frequency * EPS0 * setup->charges.polarizability * I;
  return mixed(admittance, IDENTITY, -admittance, product(p.transport, p.carriers));
}

// Equation (18).
double error_of(const Setup *setup, const TwoPort *fine, TwoPort rough, double frequency) {
  if (setup->loops.rank < 2) rough.admittance = mixed(1, rough.admittance, 1, charging(setup, frequency));
  // T′·T⁻¹, where T is the finer transmission
  const Tensor ratio =
      mixed(1, IDENTITY, Z0 / 2, product(transmission(&rough), mixed(1, fine->admittance, -1, rough.admittance)));
  const double gain = largest_gain(ratio), change = greater(gain, gain / cabs(determinant(ratio))) - 1;
  const double relative = SAFETY * change + RETARDATION * pow(wavelengths_of(setup->mesh.geometry, frequency), 2);
  return relative < 1 ? LEAST_ERROR - db(1 - relative) : INFINITY;
}

double wavelengths_of(const Geometry *g, double frequency) {
  const Vec *dual = g->lattice.dual;
  double longest = greater(1 / lesser(vec_length(dual[0]), vec_length(dual[1])), g->top - g->bottom);
  for (const Path *path = g->paths; path < g->paths + g->path_count; path++)
    longest = greater(longest, path->length - vec_length(path->period));
  return longest * frequency / LIGHT_SPEED;
}
