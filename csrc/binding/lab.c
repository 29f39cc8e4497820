// A holder's empty line, the retrieval of a material, an absorber's band, and the fit of the percolation law.
#include "analysis/dip.h"
#include "analysis/line.h"
#include "analysis/percolation_fit.h"
#include "analysis/retrieval.h"
#include "binding/binding.h"

#include <stdint.h>

static const Array *check_column(lua_State *L, int index, size_t count) {
  const Array *array = check_array(L, index);
  if (array->shape.points != count)
    fail(L, "arrays of unequal length, %I and %I", (lua_Integer)count, (lua_Integer)array->shape.points);
  return array;
}

static double complex element(const Array *array, size_t i) {
  return array->re[i] + (array->im ? array->im[i] : 0) * I;
}

static void set_element(const Array *array, size_t i, double complex value) {
  array->re[i] = creal(value);
  array->im[i] = cimag(value);
}

// A new array, as a field of the table on top of the stack.
static const Array *new_field(lua_State *L, const char *name, size_t count, bool is_complex) {
  const Array *array = new_array(L, shape_along(0, count), is_complex);
  lua_setfield(L, -2, name);
  return array;
}

// fit_line(frequency, width, phases): the length of empty line that explains them best, and the RMS phase left.
static int explain_by_line(lua_State *L) {
  const Array *frequency = check_real_array(L, 1);
  const size_t count = frequency->shape.points;
  const double width = luaL_checknumber(L, 2);
  const Array *phases = check_column(L, 3, count);
  double *scratch = lua_newuserdatauv(L, 2 * count * sizeof *scratch, 0);
  const LineFit fit = fit_line(count, frequency->re, width, phases->re, scratch);
  if (isnan(fit.length + fit.residual)) fail(L, "the line carries no wave at %f Hz", frequency->re[0]);
  lua_pushnumber(L, fit.length);
  lua_pushnumber(L, fit.residual);
  return 2;
}

static void push_retrieved(lua_State *L, size_t count, const RetrievedPoint *points) {
  lua_newtable(L);
  const Array *eps = new_field(L, "eps_r", count, true), *mu = new_field(L, "mu_r", count, true);
  double *eps_error = new_field(L, "eps_r_error", count, false)->re;
  double *mu_error = new_field(L, "mu_r_error", count, false)->re;
  double *tangent = new_field(L, "loss_tangent", count, false)->re;
  double *magnetic_tangent = new_field(L, "magnetic_loss_tangent", count, false)->re;
  double *conductivity = new_field(L, "conductivity", count, false)->re;
  double *undetermined = new_field(L, "undetermined", count, false)->re;
  for (size_t i = 0; i < count; i++) {
    const Material material = points[i].material;
    undetermined[i] = is_undetermined(points + i);
    set_element(eps, i, material.eps);
    set_element(mu, i, material.mu);
    eps_error[i] = points[i].eps_error;
    mu_error[i] = points[i].mu_error;
    tangent[i] = loss_tangent(material.eps);
    magnetic_tangent[i] = loss_tangent(material.mu);
    conductivity[i] = conductivity_of(points[i].frequency, material);
  }
}

// A layer's inputs. Its loss goes as a conductivity, which is linear in frequency for conductors and dielectrics alike.
static void push_passive(lua_State *L, size_t count, const RetrievedPoint *points) {
  lua_newtable(L);
  const Array *eps = new_field(L, "eps_r", count, true), *mu = new_field(L, "mu_r", count, true);
  double *conductivity = new_field(L, "conductivity", count, false)->re;
  for (size_t i = 0; i < count; i++) {
    const Material material = passive_material(points[i].material);
    set_element(eps, i, creal(material.eps));
    set_element(mu, i, material.mu);
    conductivity[i] = conductivity_of(points[i].frequency, material);
  }
}

static void push_doubts(lua_State *L, size_t count, const RetrievedPoint *points) {
  static const char *const NAMES[DOUBT_COUNT] = {
      [LOST_IN_NOISE] = "lost",        [AMBIGUOUS] = "ambiguous",   [GAIN] = "gain",
      [MU_UNDER_ONE] = "mu_under_one", [HIDDEN_EPS] = "hidden_eps", [HIDDEN_LOSS] = "hidden_loss"};
  lua_newtable(L);
  for (int doubt = 0; doubt < DOUBT_COUNT; doubt++) {
    double *flags = new_field(L, NAMES[doubt], count, false)->re;
    for (size_t i = 0; i < count; i++) flags[i] = has_doubt(points + i, (Doubt)doubt);
  }
  set_number(L, "implausibility", implausibility(count, points));
}

// One of the S-parameters in the table at `index`, which keeps it alive; NULL if it was not measured.
static const Array *parameter(lua_State *L, int index, const char *name, size_t count) {
  const Array *array = lua_getfield(L, index, name) == LUA_TUSERDATA ? check_column(L, -1, count) : NULL;
  lua_pop(L, 1);
  return array;
}

static double complex element_or_nan(const Array *array, size_t i) { return array ? element(array, i) : NAN; }

// retrieve(frequency, S-parameters by name, lost, thickness, width, accuracy, magnetic, guess or nil):
// the material as it was found, the same without gain, and the flags of doubt.
static int retrieve_material(lua_State *L) {
  const Array *frequency = check_real_array(L, 1);
  const size_t count = frequency->shape.points;
  luaL_checktype(L, 2, LUA_TTABLE);
  const Array *s11 = parameter(L, 2, "s11", count), *s21 = parameter(L, 2, "s21", count);
  const Array *s12 = parameter(L, 2, "s12", count), *s22 = parameter(L, 2, "s22", count);
  if (!s21) fail(L, "expected s21");
  const Array *lost = check_column(L, 3, count);
  const Specimen specimen = {.thickness = luaL_checknumber(L, 4),
                             .width = luaL_checknumber(L, 5),
                             .accuracy = luaL_checknumber(L, 6),
                             .magnetic = lua_toboolean(L, 7),
                             .guess = luaL_optnumber(L, 8, NAN)};
  if (count > SIZE_MAX / sizeof(RetrievedPoint)) fail(L, "not enough memory");
  RetrievedPoint *points = lua_newuserdatauv(L, count * sizeof *points, 0);
  for (size_t i = 0; i < count; i++)
    points[i] = (RetrievedPoint){.frequency = frequency->re[i],
                                 .reflection = mean_reflection(element_or_nan(s11, i), element_or_nan(s22, i)),
                                 .transmission = mean_transmission(element(s21, i), element_or_nan(s12, i)),
                                 .lost = lost->re[i] > 0};
  retrieve(&specimen, count, points);
  push_retrieved(L, count, points);
  push_passive(L, count, points);
  push_doubts(L, count, points);
  return 3;
}

// dips(frequency, curves, level): the minimum and the band under the level, of each of the curves laid end to end.
static int dips(lua_State *L) {
  const Array *frequency = check_real_array(L, 1), *curves = check_real_array(L, 2);
  const double level = luaL_checknumber(L, 3);
  const size_t count = frequency->shape.points, rows = curves->shape.points / count;
  if (rows * count != curves->shape.points) fail(L, "expected whole curves");
  lua_newtable(L);
  double *minimum = new_field(L, "minimum", rows, false)->re;
  double *place = new_field(L, "minimum_frequency", rows, false)->re;
  double *width = new_field(L, "bandwidth", rows, false)->re;
  double *from = new_field(L, "from", rows, false)->re, *to = new_field(L, "to", rows, false)->re;
  for (size_t row = 0; row < rows; row++) {
    const double *curve = curves->re + row * count;
    const Dip dip = find_dip(count, frequency->re, curve, level);
    minimum[row] = curve[dip.lowest];
    place[row] = frequency->re[dip.lowest];
    width[row] = dip.width;
    from[row] = dip.from;
    to[row] = dip.to;
  }
  return 1;
}

static void set_law(lua_State *L, const char *key, PowerLaw law) {
  lua_newtable(L);
  set_number(L, "threshold", law.threshold);
  set_number(L, "exponent", law.exponent);
  set_number(L, "scale", law.scale);
  lua_setfield(L, -2, key);
}

static void push_fit(lua_State *L, PercolationFit fit) {
  lua_newtable(L);
  set_law(L, "values", fit.law);
  set_law(L, "errors", fit.errors);
  set_number(L, "rms", fit.rms);
  lua_pushinteger(L, (lua_Integer)fit.first + 1);
  lua_setfield(L, -2, "first");
  lua_pushboolean(L, fit.threshold_is_cut);
  lua_setfield(L, -2, "threshold_is_cut");
}

// fit_percolation(rising loadings, conductivities, first or nil): the fit, and the number of insulators.
// `first` is the first sample above the threshold, which is otherwise found. Nothing, if no law can start there.
static int fit_samples(lua_State *L) {
  const Array *loading = check_real_array(L, 1), *conductivity = check_real_array(L, 2);
  const FilledSamples samples = {loading->shape.points, loading->re, conductivity->re};
  if (conductivity->shape.points != samples.count) fail(L, "expected a conductivity for each loading");
  const bool is_chosen = !lua_isnoneornil(L, 3);
  size_t first = is_chosen ? check_count(L, 3, "first", 1, samples.count) - 1 : 0;
  while (!is_chosen && first + 1 < samples.count && !can_start_at(&samples, first)) first++;
  if (!can_start_at(&samples, first)) return 0;
  push_fit(L, is_chosen ? fit_power_law(&samples, first) : fit_percolation(&samples));
  lua_pushinteger(L, (lua_Integer)count_insulators(&samples));
  return 2;
}

static const luaL_Reg FUNCTIONS[] = {{"fit_line", explain_by_line},
                                     {"retrieve", retrieve_material},
                                     {"dips", dips},
                                     {"fit_percolation", fit_samples},
                                     {NULL, NULL}};

void lab_open(lua_State *L) { luaL_setfuncs(L, FUNCTIONS, 0); }
