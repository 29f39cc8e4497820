// Rows of text as arrays. Positions count from 1, as Lua's do; types/rows.lua describes each function.
#include <iconv.h>
#include <stdint.h>

#include "analysis/traces.h"
#include "binding/binding.h"
#include "text/text.h"

enum { MAX_COLUMNS = 20000, MAX_CELLS = 100000000, STRIDE = 256 };

static Text check_text(lua_State *L, int index) {
  size_t length = 0;
  const char *start = luaL_checklstring(L, index, &length);
  return (Text){start, start + length};
}

static Text check_rest(lua_State *L, Text text, int position) {
  return (Text){text.start + check_count(L, position, "the position", 1, length_of(text) + 1) - 1, text.end};
}

static char check_separator(lua_State *L, int index) { return *luaL_checkstring(L, index); }

static void push_text(lua_State *L, Text text) { lua_pushlstring(L, text.start, length_of(text)); }

// These set a field of the table on top of the stack.
static void set_count(lua_State *L, const char *key, size_t count) {
  lua_pushinteger(L, (lua_Integer)count);
  lua_setfield(L, -2, key);
}

static void set_flag(lua_State *L, const char *key, bool flag) {
  lua_pushboolean(L, flag);
  lua_setfield(L, -2, key);
}

static void set_text(lua_State *L, const char *key, Text text) {
  push_text(L, text);
  lua_setfield(L, -2, key);
}

static void set_marks(lua_State *L, const char *key, const bool marks[2]) {
  lua_createtable(L, 0, 2);
  set_flag(L, ".", marks[0]);
  set_flag(L, ",", marks[1]);
  lua_setfield(L, -2, key);
}

// Appends { values = a new array } to the list on top of the stack.
static double *add_column(lua_State *L, size_t rows) {
  lua_newtable(L);
  double *values = new_array(L, shape_along(0, rows), false)->re;
  lua_setfield(L, -2, "values");
  lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
  return values;
}

static bool is_ascii(const char *bytes, size_t count) {
  unsigned char bits = 0;
  for (size_t i = 0; i < count; i++) bits |= (unsigned char)bytes[i];
  return bits < 128;
}

static int survey_text(lua_State *L) {
  const Text text = check_text(L, 1);
  const char *past_ascii = text.end;
  while (past_ascii - text.start >= STRIDE && is_ascii(past_ascii - STRIDE, STRIDE)) past_ascii -= STRIDE;
  while (past_ascii > text.start && is_ascii(past_ascii - 1, 1)) past_ascii--;
  const char *c = memchr(text.start, '\r', length_of(text));
  while (c && c + 1 < text.end && (c[1] == '\n' || c[1] == '\r')) c = memchr(c + 1, '\r', (size_t)(text.end - c - 1));
  lua_pushinteger(L, past_ascii - text.start);
  lua_pushboolean(L, c != NULL);
  return 2;
}

static int from_code_page(lua_State *L) {
  const Text text = check_text(L, 1);
  const char *page = luaL_checkstring(L, 2);
  size_t left = length_of(text);
  const size_t size = 3 * left; // no letter grows more in UTF-8
  size_t room = size;
  luaL_Buffer buffer;
  char *to = luaL_buffinitsize(L, &buffer, size);
  char *from = (char *)text.start; // iconv only reads it
  iconv_t converter = iconv_open("UTF-8", page);
  if ((intptr_t)converter == -1) return 0;
  const size_t status = iconv(converter, &from, &left, &to, &room);
  iconv_close(converter);
  if (status == SIZE_MAX) return 0;
  luaL_pushresultsize(&buffer, size - room);
  return 1;
}

static int split_line(lua_State *L) {
  Cells cells = {check_text(L, 1), check_separator(L, 2)};
  lua_newtable(L);
  lua_Integer count = 0;
  for (Text cell; next_cell(&cells, &cell);) {
    push_text(L, cell);
    lua_rawseti(L, -2, ++count);
  }
  return 1;
}

static int count_rows(lua_State *L) {
  const Text text = check_text(L, 1);
  Text rest = check_rest(L, text, 2);
  const size_t width = check_count(L, 4, "the number of columns", 1, MAX_COLUMNS);
  lua_pushinteger(L, (lua_Integer)take_rows(&rest, check_separator(L, 3), width));
  lua_pushinteger(L, rest.start - text.start + 1);
  return 2;
}

// Walks the rows of a list of runs, each { position, rows }, which is argument 2; the text is argument 1.
typedef struct {
  Text rest;
  size_t left;
  lua_Integer run;
} RowCursor;

static bool next_row(lua_State *L, RowCursor *cursor, Text *line) {
  if (cursor->left == 0) {
    if ((lua_Unsigned)cursor->run == lua_rawlen(L, 2)) return false;
    lua_rawgeti(L, 2, ++cursor->run);
    lua_getfield(L, -1, "position");
    lua_getfield(L, -2, "rows");
    cursor->rest = check_rest(L, check_text(L, 1), -2);
    cursor->left = check_count(L, -1, "the number of rows", 1, MAX_POINTS);
    lua_pop(L, 3);
  }
  cursor->left--;
  *line = take_line(&cursor->rest);
  return true;
}

static int convert_rows(lua_State *L) {
  luaL_checktype(L, 2, LUA_TTABLE);
  const char separator = check_separator(L, 3);
  const size_t width = check_count(L, 4, "the number of columns", 1, MAX_COLUMNS);
  const size_t rows = check_count(L, 5, "the number of rows", 1, MAX_CELLS / width);
  TextColumn *columns = lua_newuserdatauv(L, width * sizeof *columns, 0);
  lua_createtable(L, (int)width, 0);
  for (size_t k = 0; k < width; k++) columns[k] = (TextColumn){.values = add_column(L, rows)};
  RowCursor cursor = {0};
  for (size_t row = 0; row < rows; row++) {
    Text line;
    if (!next_row(L, &cursor, &line)) fail(L, "the runs hold too few rows");
    convert_row(line, separator, row, width, columns);
  }
  for (size_t k = 0; k < width; k++) {
    lua_rawgeti(L, -1, (lua_Integer)k + 1);
    set_text(L, "first", columns[k].first);
    set_flag(L, "varies", columns[k].varies);
    set_flag(L, "has_other_cells", columns[k].has_other_cells);
    set_marks(L, "marks_decimals", columns[k].marks_decimals);
    set_marks(L, "may_group", columns[k].may_group);
    lua_pop(L, 1);
  }
  return 1;
}

static int column_cells(lua_State *L) {
  luaL_checktype(L, 2, LUA_TTABLE);
  const char separator = check_separator(L, 3);
  const size_t column = check_count(L, 4, "the column", 1, MAX_COLUMNS);
  lua_newtable(L);
  RowCursor cursor = {0};
  lua_Integer count = 0;
  for (Text line; next_row(L, &cursor, &line);) {
    Cells cells = {line, separator};
    Text cell = line;
    size_t taken = 0;
    while (taken < column && next_cell(&cells, &cell)) taken++;
    push_text(L, taken == column ? cell : (Text){line.end, line.end});
    lua_rawseti(L, -2, ++count);
  }
  return 1;
}

// A row starts a line, and each of its values takes two bytes or more.
static size_t most_rows(Text text, size_t width) {
  const size_t by_size = length_of(text) / (2 * width) + 1;
  size_t lines = 0;
  for (; text.start < text.end && lines < by_size; lines++) take_line(&text);
  return lines > 0 ? lines : 1;
}

// Of the array in a field of the table on top of the stack, which no script has seen yet.
static void shorten(lua_State *L, const char *key, size_t points) {
  lua_getfield(L, -1, key);
  check_array(L, -1)->shape = shape_along(0, points);
  lua_pop(L, 1);
}

static int network_rows(lua_State *L) {
  const Text text = check_text(L, 1);
  Text rest = check_rest(L, text, 2);
  const size_t width = check_count(L, 4, "the number of values", 3, MAX_COLUMNS);
  const bool is_version_1 = lua_toboolean(L, 5);
  NetworkRows network = {.width = width,
                         .capacity = most_rows(rest, width),
                         .wraps_in_pairs = is_version_1,
                         .noise_may_follow = is_version_1 && width == 9,
                         .has_options = lua_toboolean(L, 6),
                         .line = check_count(L, 3, "the line", 1, length_of(text))};
  network.columns = lua_newuserdatauv(L, width * sizeof *network.columns, 0);
  lua_createtable(L, (int)width, 5);
  for (size_t k = 0; k < width; k++) network.columns[k] = (NetworkColumn){.values = add_column(L, network.capacity)};
  network.lines = new_array(L, shape_along(0, network.capacity), false)->re;
  lua_setfield(L, -2, "lines");
  take_network_rows(&rest, &network);
  if (network.rows == 0) return 0;
  shorten(L, "lines", network.rows);
  set_count(L, "filled", network.filled);
  set_count(L, "next_line", network.line);
  set_count(L, "next_position", (size_t)(rest.start - text.start) + 1);
  for (size_t k = 0; k < width; k++) {
    const NetworkColumn *column = &network.columns[k];
    if (network.filled > 0) column->values[network.rows - 1] = 0; // an unfinished row leaves no value unset
    lua_rawgeti(L, -1, (lua_Integer)k + 1);
    shorten(L, "values", network.rows);
    if (column->bad_line) {
      set_count(L, "bad_line", column->bad_line);
      set_text(L, "bad_word", column->bad_word);
    }
    lua_pop(L, 1);
  }
  return 1;
}

static int hertz(lua_State *L) {
  const Array *values = check_real_array(L, 1);
  const double unit = luaL_checknumber(L, 2);
  if (!(unit > 0 && isfinite(unit))) fail(L, "a frequency unit must be positive and finite");
  to_hertz(values->shape.points, values->re, unit, new_array(L, values->shape, false)->re);
  return 1;
}

static int trend(lua_State *L) {
  const Array *values = check_real_array(L, 1);
  const Trend found = trend_of(values->shape.points, values->re);
  lua_createtable(L, 0, 3);
  set_count(L, "rises", found.rises);
  set_count(L, "repeats", found.repeats);
  if (found.first_fall) set_count(L, "first_fall", found.first_fall + 1);
  return 1;
}

static int order(lua_State *L) {
  const Array *values = check_real_array(L, 1);
  if (!rising_order(values->shape.points, values->re, new_array(L, values->shape, false)->re))
    fail(L, "not enough memory");
  return 1;
}

static int take(lua_State *L) {
  const Array *values = check_real_array(L, 1), *places = check_real_array(L, 2);
  double *out = new_array(L, places->shape, false)->re;
  for (size_t i = 0; i < places->shape.points; i++) {
    if (places->re[i] < 1 || places->re[i] > (double)values->shape.points) fail(L, "a place lies outside its array");
    out[i] = values->re[(size_t)places->re[i] - 1];
  }
  return 1;
}

// In one pass, since the steps as arrays would hold four times the memory of the result.
static int polar(lua_State *L) {
  const Array *size = check_real_array(L, 1), *angle = check_real_array(L, 2);
  const double radians = luaL_checknumber(L, 3);
  const bool is_db = lua_toboolean(L, 4);
  if (angle->shape.points != size->shape.points) fail(L, "sizes and angles must be equally many");
  Array *out = new_array(L, size->shape, true);
  for (size_t i = 0; i < size->shape.points; i++) {
    const double magnitude = is_db ? pow(10, size->re[i] / 20) : size->re[i], phase = angle->re[i] * radians;
    out->re[i] = magnitude * cos(phase);
    out->im[i] = magnitude * sin(phase);
  }
  return 1;
}

static const luaL_Reg FUNCTIONS[] = {{"survey_text", survey_text},
                                     {"from_code_page", from_code_page},
                                     {"split_line", split_line},
                                     {"count_rows", count_rows},
                                     {"convert_rows", convert_rows},
                                     {"column_cells", column_cells},
                                     {"network_rows", network_rows},
                                     {"to_hertz", hertz},
                                     {"trend", trend},
                                     {"rising_order", order},
                                     {"take", take},
                                     {"polar", polar},
                                     {NULL, NULL}};

void rows_open(lua_State *L) { luaL_setfuncs(L, FUNCTIONS, 0); }
