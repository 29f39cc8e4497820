#include "analysis/least_squares.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <math.h>

enum { MAX_ITERATIONS = 200 };
#define STEP 1e-6           // of the central differences, in the unit cube
#define SINGULAR_BELOW 1e-9 // of the largest singular value: what those differences can resolve

typedef struct {
  const Problem *problem;
  gsl_vector *above, *below;
  bool stopped;
} Search;

// GSL has no bounds, so it searches an angle whose sine covers the cube.
static double coordinate(double angle) { return 0.5 + 0.5 * sin(angle); }

static int evaluate(Search *search, const double *point, gsl_vector *out) {
  search->stopped = search->stopped || !search->problem->residuals(search->problem->context, point, out->data);
  return search->stopped ? GSL_EBADFUNC : GSL_SUCCESS;
}

static void locate(const gsl_vector *angles, double *point) {
  for (size_t k = 0; k < angles->size; k++) point[k] = coordinate(gsl_vector_get(angles, k));
}

static int residuals_at(const gsl_vector *angles, void *search, gsl_vector *out) {
  double point[MAX_DIMENSIONS];
  locate(angles, point);
  return evaluate(search, point, out);
}

// With respect to the cube's coordinates, never stepping outside it.
static int cube_jacobian(Search *search, double *point, gsl_matrix *jacobian) {
  for (size_t k = 0; k < search->problem->dimensions; k++) {
    const double centre = point[k], high = fmin(centre + STEP, 1), low = fmax(centre - STEP, 0);
    point[k] = high;
    evaluate(search, point, search->above);
    point[k] = low;
    if (evaluate(search, point, search->below) != GSL_SUCCESS) return GSL_EBADFUNC;
    point[k] = centre;
    gsl_vector_sub(search->above, search->below);
    gsl_vector_scale(search->above, 1 / (high - low));
    gsl_matrix_set_col(jacobian, k, search->above);
  }
  return GSL_SUCCESS;
}

static int jacobian_at(const gsl_vector *angles, void *search, gsl_matrix *jacobian) {
  double point[MAX_DIMENSIONS] = {0};
  locate(angles, point);
  const int status = cube_jacobian(search, point, jacobian);
  for (size_t k = 0; status == GSL_SUCCESS && k < angles->size; k++) {
    gsl_vector_view column = gsl_matrix_column(jacobian, k);
    gsl_vector_scale(&column.vector, 0.5 * cos(gsl_vector_get(angles, k)));
  }
  return status;
}

// By singular values, since gsl_multifit_nlinear_covar reports zero variance for what the data cannot determine.
static bool find_covariance(gsl_matrix *jacobian, Minimum *minimum) {
  const size_t n = jacobian->size2;
  double v[MAX_DIMENSIONS * MAX_DIMENSIONS], singular[MAX_DIMENSIONS];
  gsl_matrix_view v_view = gsl_matrix_view_array(v, n, n);
  gsl_vector_view singular_view = gsl_vector_view_array(singular, n);
  double work[MAX_DIMENSIONS];
  gsl_vector_view work_view = gsl_vector_view_array(work, n);
  if (gsl_linalg_SV_decomp(jacobian, &v_view.matrix, &singular_view.vector, &work_view.vector) != GSL_SUCCESS)
    return false;
  const double least = fmax(SINGULAR_BELOW * singular[0], 1e-100);
  for (size_t i = 0; i < n * n; i++) minimum->axes[i] = v[i % n * n + i / n] / fmax(singular[i / n], least);
  for (size_t i = 0; i < n * n; i++) {
    minimum->covariance[i] = 0;
    for (size_t k = 0; k < n; k++)
      minimum->covariance[i] += minimum->axes[k * n + i / n] * minimum->axes[k * n + i % n];
  }
  return true;
}

static bool descend(Search *search, gsl_multifit_nlinear_workspace *workspace, Minimum *minimum) {
  const Problem *problem = search->problem;
  gsl_multifit_nlinear_fdf functions = {
      .f = residuals_at, .df = jacobian_at, .n = problem->count, .p = problem->dimensions, .params = search};
  double start[MAX_DIMENSIONS];
  // Starting on a bound would leave the search with no gradient.
  for (size_t k = 0; k < problem->dimensions; k++) start[k] = asin(0.9999 * (2 * minimum->point[k] - 1));
  const gsl_vector_view start_view = gsl_vector_view_array(start, problem->dimensions);
  if (gsl_multifit_nlinear_init(&start_view.vector, &functions, workspace) != GSL_SUCCESS) return false;

  minimum->converged = false;
  for (int iteration = 0; iteration < MAX_ITERATIONS && !minimum->converged; iteration++) {
    const double before = gsl_blas_dnrm2(workspace->f);
    const int status = gsl_multifit_nlinear_iterate(workspace);
    if (search->stopped) return false;
    int reason = 0;
    minimum->converged = status == GSL_ENOPROG || before - gsl_blas_dnrm2(workspace->f) <= 1e-12 * before ||
                         gsl_multifit_nlinear_test(1e-11, 0, 0, &reason, workspace) == GSL_SUCCESS;
  }
  locate(workspace->x, minimum->point);
  minimum->sum_of_squares = pow(gsl_blas_dnrm2(workspace->f), 2);
  return cube_jacobian(search, minimum->point, workspace->J) == GSL_SUCCESS && find_covariance(workspace->J, minimum);
}

bool least_squares(const Problem *problem, Minimum *minimum) {
  gsl_multifit_nlinear_parameters parameters = gsl_multifit_nlinear_default_parameters();
  parameters.scale = gsl_multifit_nlinear_scale_levenberg; // the cube has scaled the inputs already
  gsl_multifit_nlinear_workspace *workspace =
      gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &parameters, problem->count, problem->dimensions);
  Search search = {problem, gsl_vector_alloc(problem->count), gsl_vector_alloc(problem->count), false};
  const bool finished = workspace && search.above && search.below && descend(&search, workspace, minimum);
  gsl_vector_free(search.above);
  gsl_vector_free(search.below);
  if (workspace) gsl_multifit_nlinear_free(workspace);
  return finished;
}
