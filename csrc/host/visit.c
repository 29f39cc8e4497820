#define _POSIX_C_SOURCE 200809L // NOLINT: the standard way to ask for uselocale

#include "host/visit.h"

#include "host/openblas.h"

#include <gsl/gsl_errno.h>
#include <locale.h>
#include <pthread.h>

static locale_t c_locale;
static _Thread_local locale_t host_locale; // null between visits

// GSL's and BLAS's settings belong to the whole process, so the first visitor takes them and the last returns them.
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int visitors, host_blas_threads;
static gsl_error_handler_t *host_handler;

static void take_lock(void) { pthread_mutex_lock(&lock); }
static void release_lock(void) { pthread_mutex_unlock(&lock); }

static void prepare(void) {
  c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  pthread_atfork(take_lock, release_lock, release_lock);
  blas_finish_loading();
}

void prepare_visits(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, prepare);
}

void visit_begin(void) {
  host_locale = uselocale(c_locale);
  take_lock();
  if (visitors++ == 0) {
    host_handler = gsl_set_error_handler_off(); // the default one aborts the process
    host_blas_threads = blas_swap_threads(1);
  }
  release_lock();
}

void visit_end(void) {
  take_lock();
  if (--visitors == 0) {
    gsl_set_error_handler(host_handler);
    blas_swap_threads(host_blas_threads);
  }
  release_lock();
  uselocale(host_locale);
  host_locale = (locale_t)0;
}

bool is_visiting(void) { return host_locale != (locale_t)0; }
