#define _DEFAULT_SOURCE // NOLINT: the standard way to ask for MAP_ANONYMOUS

#include "host/openblas.h"

#ifdef EMSHIELD_OPENBLAS

#include <pthread.h>
#include <stddef.h>
#include <sys/mman.h>

enum { SERIAL, POSIX_THREADS, OPENMP_THREADS };
int openblas_get_parallel(void);

// Each call borrows a buffer from a pool. If none is free OpenBLAS maps one, and retries for ever if that fails.
void *blas_memory_alloc(int position) __attribute__((weak));
void blas_memory_free(void *buffer) __attribute__((weak));
enum { MOST_BUFFERS = 32 };      // its pool holds at least 50
#define ROOM ((size_t)384 << 20) // bytes: a buffer, which takes 128 MB on x86-64, and some left for our own work

// A build on OpenMP takes its thread count from these.
int omp_get_max_threads(void) __attribute__((weak));
void omp_set_num_threads(int count) __attribute__((weak));

// OpenBLAS's own variables: its thread count, which is 0 until it has loaded, and whether its threads exist.
// They are weak, since a build without threads has neither. openblas_set_num_threads would start the threads.
extern int blas_cpu_number __attribute__((weak));
extern int blas_server_avail __attribute__((weak));

static bool threads_are_put_off;

// As it loads, OpenBLAS starts a thread for each core. They spin for a tenth of a second, and if the system refuses
// one, the process ends. We are linked with `-z initfirst`, so this runs before that, and says that they exist.
__attribute__((constructor)) static void put_off_threads(void) {
  if (!&blas_cpu_number || !&blas_server_avail || blas_cpu_number != 0) return;
  blas_server_avail = 1;
  threads_are_put_off = true;
}

// No more threads are let in than the pool has buffers.
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t caller_left = PTHREAD_COND_INITIALIZER;
static int buffers, callers;
static _Thread_local int host_openmp_threads;

static void after_fork(void) {
  pthread_mutex_init(&lock, NULL);
  pthread_cond_init(&caller_left, NULL);
  callers = 0;
}

// This leaves OpenBLAS as it is after a fork: it starts its threads when a call of the host's needs them.
void blas_finish_loading(void) {
  if (threads_are_put_off) blas_server_avail = 0;
  pthread_atfork(NULL, NULL, after_fork);
}

int blas_swap_threads(int count) {
  if (!&blas_cpu_number) return 1;
  const int former = blas_cpu_number;
  blas_cpu_number = count;
  return former;
}

static bool has_room(void) {
  void *trial = mmap(NULL, ROOM, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return trial != MAP_FAILED && munmap(trial, ROOM) == 0;
}

// Borrows the pool's buffers and then more, all at once, so that the pool grows.
static void grow_pool(int wanted) {
  void *borrowed[MOST_BUFFERS];
  int count = 0;
  while (count < wanted && (count < buffers || has_room())) borrowed[count++] = blas_memory_alloc(0);
  buffers = count;
  while (count > 0) blas_memory_free(borrowed[--count]);
}

void openblas_reserve(int threads) {
  if (!blas_memory_alloc || !blas_memory_free) return;
  // The serial build has no lock on its pool, and would lend one buffer to two threads.
  const int most = openblas_get_parallel() == SERIAL ? 1 : MOST_BUFFERS, wanted = threads < most ? threads : most;
  pthread_mutex_lock(&lock);
  if (buffers < wanted && callers == 0) grow_pool(wanted);
  pthread_mutex_unlock(&lock);
}

static bool runs_on_openmp(void) { return omp_set_num_threads && openblas_get_parallel() == OPENMP_THREADS; }

bool openblas_enter(void) {
  pthread_mutex_lock(&lock);
  const bool has_buffer = buffers > 0;
  while (has_buffer && callers == buffers) pthread_cond_wait(&caller_left, &lock);
  callers += has_buffer;
  pthread_mutex_unlock(&lock);
  if (has_buffer && runs_on_openmp()) {
    host_openmp_threads = omp_get_max_threads();
    omp_set_num_threads(1);
  }
  return has_buffer;
}

void openblas_leave(void) {
  if (runs_on_openmp()) omp_set_num_threads(host_openmp_threads);
  pthread_mutex_lock(&lock);
  callers--;
  pthread_cond_signal(&caller_left);
  pthread_mutex_unlock(&lock);
}

#else

bool openblas_enter(void) { return false; }
void openblas_leave(void) {}
void openblas_reserve(int threads) { (void)threads; }
void blas_finish_loading(void) {}
int blas_swap_threads(int count) { return count; }

#endif
