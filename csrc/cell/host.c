#include "cell/host.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void refuse(Host *host, const char *format, ...) {
  char message[MAX_MESSAGE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  host->stop(host, message);
  abort();
}
