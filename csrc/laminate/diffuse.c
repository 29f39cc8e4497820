// A stack in a diffuse field: powers averaged over the hemisphere with the weight 2·cosθ·d(cosθ).
#include "laminate/diffuse.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_integration.h>
#include <stdlib.h>

enum { SE, TRANSMITTANCE, REFLECTANCE, ABSORPTANCE, REFLECTION_LOSS, LAYER_ABSORPTANCE };
enum { TURNS = 32, NODES = 21, MAX_INTERVALS = 2000 };

// The variable is u = ln cosθ: a good conductor passes tm most within 1e-9 rad of grazing.
static const double EDGES[] = {-36, -12, -3, -1, 0};
#define TOLERANCE 1e-8

typedef struct {
  Wave wave;
  Response response;
  double k0[TURNS], turn[TURNS];
  double reference; // the highest ln T; T is integrated relative to it, as it may be thousands of dB down
  double transmittance, reflectance, absorptance;
  double *absorbed; // scratch for the solver, or NULL
  bool solved;
} Average;

// One angle of incidence, at every turn of the plane of incidence. Returns the mean of T/e^reference.
static double solve_ring(Average *average, double u, double *absorbed) {
  const size_t turns = average->wave.span.count;
  block_fill(turns, exp(u), average->wave.cosine.re);
  average->solved = average->solved && !average->wave.job->is_stopped(average->wave.job) &&
                    laminate_solve(&average->wave, &average->response, absorbed);
  double sum = 0;
  for (size_t i = 0; average->solved && i < turns; i++)
    sum += exp(average->response.log_transmittance[i] - average->reference);
  return sum / (double)turns;
}

static double integrand(double u, void *average) { return 2 * exp(2 * u) * solve_ring(average, u, NULL); }

static void add_ring(const Block *b, Average *average, double u, double node_weight) {
  const size_t turns = average->wave.span.count;
  const double ring = 2 * exp(2 * u) * node_weight, weight = ring / (double)turns;
  average->transmittance += ring * solve_ring(average, u, average->absorbed);
  for (size_t i = 0; average->solved && i < turns; i++) {
    average->reflectance += weight * average->response.reflectance[i];
    average->absorptance += weight * average->response.absorptance[i];
    for (size_t k = 0; average->absorbed && k < b->job->part_count; k++)
      b->job->per_part[k][b->span.first] += weight * average->absorbed[k * turns + i];
  }
}

// GSL adapts the intervals to the transmission. Every power is then summed over those same intervals.
// Returns the doubt.
static double integrate(const Block *b, Average *average, gsl_integration_workspace *workspace,
                        const gsl_integration_glfixed_table *rule) {
  double highest_seen = -INFINITY, error_sum = 0;
  for (int k = 1; k <= 24; k++) {
    solve_ring(average, log(k / 24.0), NULL);
    highest_seen = fmax(highest_seen, highest(average->wave.span.count, average->response.log_transmittance));
  }
  average->reference = highest_seen;
  const gsl_function function = {integrand, average};
  for (size_t piece = sizeof EDGES / sizeof *EDGES - 1; piece > 0; piece--) {
    double value = 0, error = 0;
    if (gsl_integration_qag(&function, EDGES[piece - 1], EDGES[piece], TOLERANCE * average->transmittance, TOLERANCE,
                            MAX_INTERVALS, GSL_INTEG_GAUSS21, workspace, &value, &error) != GSL_SUCCESS)
      error_sum += error;
    for (size_t interval = 0; interval < workspace->size; interval++) {
      for (size_t node = 0; node < NODES; node++) {
        double u = 0, weight = 0;
        gsl_integration_glfixed_point(workspace->alist[interval], workspace->blist[interval], node, &u, &weight, rule);
        add_ring(b, average, u, weight);
      }
    }
  }
  return error_sum > 1e-3 * average->transmittance ? power_db(1 + error_sum / average->transmittance) : 0;
}

Diffuse diffuse_average(const Block *b, bool reversed) {
  const size_t turns = laminate_is_directional(b->job) ? TURNS : 1;
  Average average = {.solved = true};
  average.wave = (Wave){.job = b->job,
                        .span = {b->span.shape, b->span.first, turns, true},
                        .k0 = average.k0,
                        .turn = average.turn,
                        .polarization = UNPOLARIZED,
                        .reversed = reversed,
                        .wants_powers = true};
  for (size_t i = 0; i < turns; i++) {
    average.k0[i] = wavenumber(input(b, 0)[0]);
    average.turn[i] = PI * ((double)i + 0.5) / TURNS;
    put(&average.wave.impedance, i, cx(1, 0));
  }
  if (b->job->per_part) {
    average.absorbed = malloc((b->job->part_count * turns + 1) * sizeof *average.absorbed);
    for (size_t k = 0; k < b->job->part_count; k++) b->job->per_part[k][b->span.first] = 0;
  }
  gsl_integration_workspace *workspace = gsl_integration_workspace_alloc(MAX_INTERVALS);
  gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(NODES);
  average.solved = workspace && rule && (average.absorbed || !b->job->per_part);
  const double doubt = average.solved ? integrate(b, &average, workspace, rule) : 0;
  if (rule) gsl_integration_glfixed_table_free(rule);
  gsl_integration_workspace_free(workspace);
  free(average.absorbed);

  double opaque = 0;
  if (laminate_find_opaque(b->job, b->span, &opaque) && opaque > 0) average.reference = -INFINITY;
  return (Diffuse){log(average.transmittance) + average.reference, average.reflectance, average.absorptance, doubt,
                   average.solved};
}

static void diffuse(const Block *b) {
  const Diffuse field = diffuse_average(b, false);
  b->out[REFLECTION_LOSS][0] = power_db(field.reflectance);
  b->out[SE][0] = 0 - 0.5 * DB_PER_NEPER * field.log_transmittance;
  b->out[TRANSMITTANCE][0] = exp(field.log_transmittance);
  b->out[REFLECTANCE][0] = field.reflectance;
  b->out[ABSORPTANCE][0] = field.absorptance;
  b->outside[0][0] = field.doubt;
  if (!field.solved) block_fail(b);
}

const Model diffuse_model = {
    .name = "diffuse",
    .slow = true,
    .inputs = INPUTS(FREQUENCY_INPUT),
    .outputs = OUTPUTS(UNBOUNDED_SE_OUTPUT, TRANSMITTANCE_OUTPUT, REFLECTANCE_OUTPUT, ABSORPTANCE_OUTPUT,
                       REFLECTION_LOSS_OUTPUT, LAYER_ABSORPTANCE_OUTPUT),
    .limits = LIMITS(UNCONVERGED_LIMIT),
    .part_kinds = LAMINATE_PARTS,
    .kernel = diffuse,
};
