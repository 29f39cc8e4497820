// Preloaded, this makes OpenBLAS pass for its serial build, and ends the process if two threads multiply at once.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef void *Any;
typedef void Multiply(Any, Any, Any, Any, Any, Any, Any, Any, Any, Any, Any, Any, Any);

static atomic_int callers;

int openblas_get_parallel(void) { return 0; }

void dgemm_(Any turn_a, Any turn_b, Any m, Any n, Any k, Any alpha, Any a, Any stride_a, Any b, Any stride_b, Any beta,
            Any c, Any stride_c) {
  static Multiply *multiply;
  if (callers++ > 0) abort();
  if (!multiply) multiply = (Multiply *)dlsym(dlopen("libopenblas.so.0", RTLD_NOW), "dgemm_");
  multiply(turn_a, turn_b, m, n, k, alpha, a, stride_a, b, stride_b, beta, c, stride_c);
  callers--;
}
