// What the binding's files share.
#ifndef EMSHIELD_BINDING_H
#define EMSHIELD_BINDING_H

#include "numeric/blocks.h"

#include <lauxlib.h>
#include <lua.h>

#define ARRAY_TYPE "emshield.array"
#define COMPLEX_TYPE "emshield.complex"

enum { MAX_POINTS = 50000000 };

// Never empty, never NaN and, once a script can see it, never changed.
typedef struct {
  Shape shape;
  double *re, *im; // im is NULL for a real array
  bool has_extent;
  double low, high; // of the real parts
} Array;

// Raises an error at the line of the user's script, however deep in the library the cause was found.
_Noreturn void fail(lua_State *L, const char *format, ...);

// Each of these pushes its result.
Array *new_array(lua_State *L, Shape shape, bool is_complex);
void push_complex(lua_State *L, cplx value);
void push_element(lua_State *L, const Array *array, size_t index);

// Takes an array, or a list, which it replaces on the stack by an array.
Array *check_array(lua_State *L, int index);
Array *check_real_array(lua_State *L, int index);

// Takes those, a number or a complex number. The operand is valid while the value stays on the stack.
Operand check_operand(lua_State *L, int index);

// A whole number from `low` to `high`.
lua_Integer check_whole(lua_State *L, int index, const char *name, lua_Integer low, lua_Integer high);
size_t check_count(lua_State *L, int index, const char *name, size_t low, size_t high);

// Sets a field of the table on top of the stack.
void set_number(lua_State *L, const char *key, double value);

// Replaces the function on top of the stack by one that calls it within a visit (host/visit.h).
void make_entry(lua_State *L);

// Pushes the table of a type's methods.
void push_methods(lua_State *L, const char *type);

// Each adds its functions to the table on top of the stack.
void errors_open(lua_State *L);
void host_open(lua_State *L);
void array_open(lua_State *L);
void arithmetic_open(lua_State *L);
void models_open(lua_State *L);
void batches_open(lua_State *L);
void agreement_open(lua_State *L);
void analysis_open(lua_State *L);
void cell_open(lua_State *L);
void lab_open(lua_State *L);
void rows_open(lua_State *L);
void search_open(lua_State *L);

#endif
