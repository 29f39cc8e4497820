// Hosts for the cell's long tasks. On threads no Lua may run, so each has memory of its own and its own way out.
#include "binding/cell.h"
#include "binding/interrupt.h"
#include "host/openblas.h"
#include "host/threads.h"

#include <setjmp.h>
#include <stdio.h>

#define ARENA_TYPE "emshield.cell_arena"

typedef struct {
  Host host;
  Arena *kept, *scratch;
  Host *caller; // for a task that runs alone
  Watch watch;  // these three are for one on a thread
  jmp_buf way_out;
  char message[MAX_MESSAGE];
} TaskHost;

static void *allocate(Host *host, size_t bytes, bool kept) {
  const TaskHost *self = (TaskHost *)host;
  void *block = arena_take(kept ? self->kept : self->scratch, bytes);
  if (!block) refuse(host, "not enough memory");
  return block;
}

static void show_to_caller(Host *host, double fraction) {
  Host *caller = ((TaskHost *)host)->caller;
  caller->show(caller, fraction);
}

static void stop_caller(Host *host, const char *message) {
  Host *caller = ((TaskHost *)host)->caller;
  caller->stop(caller, message);
}

static void stop_thread(Host *host, const char *message) {
  TaskHost *self = (TaskHost *)host;
  (void)snprintf(self->message, sizeof self->message, "%s", message);
  longjmp(self->way_out, 1);
}

static void check_thread(Host *host, double fraction) {
  (void)fraction;
  if (was_interrupted(&((TaskHost *)host)->watch)) stop_thread(host, "interrupted!");
}

static int clear_arena(lua_State *L) {
  arena_clear(luaL_checkudata(L, 1, ARENA_TYPE));
  return 0;
}

Arena *push_arena(lua_State *L) {
  Arena *arena = lua_newuserdatauv(L, sizeof *arena, 0);
  *arena = (Arena){0};
  if (luaL_newmetatable(L, ARENA_TYPE))
    luaL_setfuncs(L, (const luaL_Reg[]){{"__gc", clear_arena}, {"__close", clear_arena}, {NULL, NULL}}, 0);
  lua_setmetatable(L, -2);
  return arena;
}

static void run_alone(LuaHost *host, const Task *task) {
  TaskHost own = {{allocate, show_to_caller, stop_caller}, task->kept, push_arena(host->L), &host->host};
  lua_toclose(host->L, -1);
  task->run(&own.host, task->data);
  lua_settop(host->L, -2);
}

typedef struct {
  const Task *tasks;
  TaskHost *hosts;
} Team;

static void run_on_thread(void *context, Span span) {
  const Team *team = context;
  const Task *task = &team->tasks[span.first];
  TaskHost *own = &team->hosts[span.first];
  if (setjmp(own->way_out) == 0) task->run(&own->host, task->data);
  arena_clear(own->scratch);
}

void run_tasks(LuaHost *host, size_t count, const Task *tasks, bool side_by_side) {
  openblas_reserve(use_threads(0));
  if (!side_by_side) {
    for (size_t k = 0; k < count; k++) run_alone(host, &tasks[k]);
    return;
  }
  Team team = {tasks, SCRATCH(&host->host, TaskHost, count)};
  Arena *scratch = SCRATCH(&host->host, Arena, count);
  const Watch watch = watch_for_interrupt(host->L);
  for (size_t k = 0; k < count; k++)
    team.hosts[k] = (TaskHost){{allocate, check_thread, stop_thread}, tasks[k].kept, &scratch[k], .watch = watch};
  run_blocks((Span){.count = count}, 1, true, run_on_thread, &team);
  host->host.show(&host->host, 1);
  for (size_t k = 0; k < count; k++)
    if (team.hosts[k].message[0]) fail(host->L, "%s", team.hosts[k].message);
}
