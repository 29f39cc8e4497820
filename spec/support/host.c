// What a host program can do and a Lua script cannot, as a module for spec/host_spec.lua.
#define _GNU_SOURCE

#include <dlfcn.h>
#include <gsl/gsl_cblas.h>
#include <gsl/gsl_errno.h>
#include <lauxlib.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

// Runs a function in a child, and returns whether it ended well and in time.
static int in_child(lua_State *L) {
  fflush(NULL);
  const pid_t child = fork();
  if (child == 0) {
    alarm(20);
    _exit(lua_pcall(L, 0, 0, 0));
  }
  int status = 1;
  waitpid(child, &status, 0);
  lua_pushboolean(L, status == 0);
  return 1;
}

static void handler(const char *reason, const char *file, int line, int code) {
  printf("the host's handler got: %s\n", reason);
}

static int set_handler(lua_State *L) {
  gsl_set_error_handler(lua_toboolean(L, 1) ? handler : NULL);
  return 0;
}

static int has_handler(lua_State *L) {
  gsl_error_handler_t *current = gsl_set_error_handler(NULL);
  gsl_set_error_handler(current);
  lua_pushboolean(L, current == handler);
  return 1;
}

// ask(library, name): what an `int name(void)` in it or its dependencies returns, or nothing if there is none.
static int ask(lua_State *L) {
  int (*function)(void) = (int (*)(void))dlsym(dlopen(lua_tostring(L, 1), RTLD_NOW), lua_tostring(L, 2));
  if (function) lua_pushinteger(L, function());
  return function != NULL;
}

// multiply(library, n): the last element of the square of an n by n matrix of ones, by the library's CBLAS.
static int multiply(lua_State *L) {
  __typeof__(cblas_dgemm) *dgemm = dlsym(dlopen(lua_tostring(L, 1), RTLD_NOW), "cblas_dgemm");
  const int n = (int)lua_tointeger(L, 2);
  double *ones = lua_newuserdata(L, 2 * n * n * sizeof *ones), *square = ones + n * n;
  for (int i = 0; i < n * n; i++) ones[i] = 1;
  dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, ones, n, ones, n, 0, square, n);
  lua_pushnumber(L, square[n * n - 1]);
  return 1;
}

int luaopen_host(lua_State *L) {
  static const luaL_Reg functions[] = {{"in_child", in_child},       {"set_handler", set_handler},
                                       {"has_handler", has_handler}, {"ask", ask},
                                       {"multiply", multiply},       {NULL, NULL}};
  luaL_newlib(L, functions);
  return 1;
}
