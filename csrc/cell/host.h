// What the unit cell asks of its caller. Any of these may end the work by a longjmp, so they are never called from
// within GSL or the cell's threaded loops, and the cell owns no memory.
#ifndef EMSHIELD_CELL_HOST_H
#define EMSHIELD_CELL_HOST_H

#include <stdbool.h>
#include <stddef.h>

enum { MAX_MESSAGE = 400 };

typedef struct Host Host;
struct Host {
  void *(*allocate)(Host *host, size_t bytes, bool kept); // zeroed; it lasts as long as the result if `kept`
  void (*show)(Host *host, double fraction);              // of the work that is done
  void (*stop)(Host *host, const char *message);          // does not return
};

#define KEEP(host, type, count) ((type *)(host)->allocate(host, (count) * sizeof(type), true))
#define SCRATCH(host, type, count) ((type *)(host)->allocate(host, (count) * sizeof(type), false))

__attribute__((format(printf, 2, 3))) _Noreturn void refuse(Host *host, const char *format, ...);

#endif
