#define _POSIX_C_SOURCE 200809L // NOLINT: the standard way to ask for POSIX threads

#include "host/threads.h"

#ifdef _OPENMP

#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

// OpenMP keeps a team for each of the host's threads.
static _Thread_local int chosen, last_team = 1;

// A forked child inherits OpenMP's record of a team but not its threads, and would wait for them for ever.
static bool team_is_lost;
static pthread_once_t first_team = PTHREAD_ONCE_INIT;

static void after_fork(void) { team_is_lost = true; }
static void watch_forks(void) { pthread_atfork(NULL, NULL, after_fork); }

int use_threads(int count) {
  if (count > 0) chosen = count;
  if (team_is_lost) return 1;
  const int wanted = chosen > 0 ? chosen : omp_get_max_threads();
  return wanted < MAX_THREADS ? wanted : MAX_THREADS;
}

// OMP_STACKSIZE is a number and one of B, K, M and G; K unless given.
static void use_openmp_stack_size(pthread_attr_t *attributes) {
  const char *setting = getenv("OMP_STACKSIZE"), *units = "bBkKmMgG";
  if (!setting) return;
  char *after_number = NULL;
  const double number = (double)strtoull(setting, &after_number, 10);
  const char *unit = strpbrk(after_number, units);
  const int power = unit ? (int)(strchr(units, *unit) - units) / 2 : 1;
  pthread_attr_setstacksize(attributes, (size_t)fmin(ldexp(number, 10 * power), 0.5 * (double)SIZE_MAX));
}

static void *wait_at(void *gate) {
  pthread_mutex_lock(gate);
  pthread_mutex_unlock(gate);
  return NULL;
}

// Whether the system grants `count` more threads at once. OpenMP would find out by ending the process.
static bool can_start(int count) {
  pthread_t threads[MAX_THREADS];
  pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  use_openmp_stack_size(&attributes);
  pthread_mutex_lock(&gate);
  int granted = 0;
  while (granted < count && pthread_create(&threads[granted], &attributes, wait_at, &gate) == 0) granted++;
  pthread_mutex_unlock(&gate);
  for (int k = 0; k < granted; k++) pthread_join(threads[k], NULL);
  pthread_attr_destroy(&attributes);
  return granted == count;
}

int threads_ready(void) {
  int team = use_threads(0);
  if (team == 1 || omp_in_parallel()) return 1;
  if (team > last_team && !can_start(team - last_team)) team = use_threads(last_team);
  if (team > 1) pthread_once(&first_team, watch_forks);
  last_team = team;
  return team;
}

#else

int use_threads(int count) {
  (void)count;
  return 1;
}

int threads_ready(void) { return 1; }

#endif
