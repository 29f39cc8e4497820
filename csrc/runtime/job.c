// Runs a model's kernel over blocks, and keeps count of the points past its limits.
#include "runtime/model.h"

// Work is counted in points of one closed-form model, or of one part of a stack.
enum { THREADED_FROM = 8192, WORK_PER_ADVANCE = 1 << 23, SLOW_POINTS_PER_ADVANCE = 128, PER_PART_VALUES = 1 << 16 };

VECTORISED static Tally tally_block(const Block *block, const double *outside) {
  const double *frequency = input(block, 0);
  double low = INFINITY, high = 0;
#pragma omp simd reduction(min : low) reduction(max : high)
  for (size_t i = 0; i < block->count; i++) {
    const double f = frequency[i];
    low = lesser(outside[i] > 0 ? f : INFINITY, low);
    high = greater(outside[i] > 0 ? f : 0, high);
  }
  return (Tally){highest(block->count, outside), low, high, 0};
}

static void merge_tally(Tally *total, Tally part) {
  *total = (Tally){greater(part.worst, total->worst), lesser(part.low_frequency, total->low_frequency),
                   greater(part.high_frequency, total->high_frequency),
                   part.first < total->first ? part.first : total->first};
}

// By their bits, and four vectors at a step, since every block of every model pays for this.
VECTORISED static bool any_outside(const Block *block) {
  unsigned long long past = 0;
  for (size_t k = 0; k < block->job->model->limits.count; k++) {
#pragma GCC unroll 4
    for (size_t i = 0; i < block->count; i++) past |= ((Bits){.value = block->outside[k][i]}).bits;
  }
  return past != 0;
}

static double largest_allowed(const Output *output) { return output->may_be_infinite ? INFINITY : DBL_MAX; }

// Marks the points that are refused or have no finite result, and gives them values that later steps can take.
VECTORISED static void mask_refusals(const Block *block) {
  const Model *model = block->job->model;
  double *refused = block->job->refused + block->span.first;
  block_fill(block->count, 0, refused);
  for (size_t k = 0; k < model->limits.count; k++)
    if (model->limits.at[k].refuses)
      EACH (i, block->count) refused[i] = block->outside[k][i] != 0 ? 1 : refused[i];
  for (size_t k = 0; k < model->outputs.count; k++) {
    if (!wants(block, (int)k)) continue;
    const double limit = largest_allowed(&model->outputs.at[k]);
    const double *re = block->out[k], *im = model->outputs.at[k].is_complex ? block->out_im[k] : re;
    EACH (i, block->count) refused[i] = ((fabs(re[i]) <= limit) & (fabs(im[i]) <= limit)) ? refused[i] : 1;
  }
  for (size_t i = first_beyond(block->count, refused, 0); i < block->count; i++) {
    if (refused[i] == 0) continue;
    for (size_t k = 0; k < model->outputs.count; k++) put_output(block, (int)k, i, cx(1, 0));
    for (size_t k = 0; k < model->limits.count; k++) block->outside[k][i] = 0;
  }
}

static void record_limits(Findings *findings, const Block *block) {
  if (!any_outside(block)) return;
  for (size_t k = 0; k < block->job->model->limits.count; k++) {
    const size_t first = first_beyond(block->count, block->outside[k], 0);
    if (first == block->count) continue;
    Tally tally = tally_block(block, block->outside[k]);
    tally.first = block->span.first + first;
    merge_tally(&findings->tallies[k], tally);
    block_fill(block->count, 0, block->outside[k]);
  }
}

static void record_faults(Findings *findings, const Block *block) {
  const Outputs outputs = block->job->model->outputs;
  for (size_t k = 0; k < outputs.count; k++) {
    if (!wants(block, (int)k)) continue;
    const double limit = largest_allowed(&outputs.at[k]);
    size_t first = first_beyond(block->count, block->out[k], limit);
    if (outputs.at[k].is_complex) first = first_beyond(first, block->out_im[k], limit);
    if (first < block->count && block->span.first + first < findings->fault_point) {
      findings->fault_point = block->span.first + first;
      findings->fault_output = k;
    }
  }
}

// A thread's room for one block. It serves several in turn, so that an input that never changes is filled in once.
typedef struct {
  Block block;
  cblock inputs[MAX_INPUTS], unwanted[MAX_OUTPUTS];
  _Alignas(64) double outside[MAX_LIMITS][BLOCK], kept[MAX_KEPT][BLOCK];
} Workspace;

static void compute_block(Job *job, Workspace *room, bool is_first, Findings *findings) {
  const Model *model = job->model;
  Block *block = &room->block;
  block->varying = block->renewed = 0;
  for (size_t k = 0; k < model->inputs.count; k++) {
    const Operand *operand = &job->inputs[k];
    if (!is_first && !operand->shape) continue;
    block->in[k] = model->inputs.at[k].is_complex ? fetch_complex(operand, block->span, &room->inputs[k])
                                                  : fetch_real(operand, block->span, room->inputs[k].re);
    block->varying |= (unsigned)block->in[k].varies << k;
    block->renewed |= 1U << k;
  }
  for (size_t k = 0; k < model->outputs.count; k++) {
    block->out[k] = job->out[k] ? job->out[k] + block->span.first : room->unwanted[k].re;
    block->out_im[k] = job->out_im[k] ? job->out_im[k] + block->span.first : room->unwanted[k].im;
  }
  for (size_t k = 0; is_first && k < model->limits.count; k++) {
    block->outside[k] = room->outside[k];
    block_fill(block->count, 0, room->outside[k]);
  }
  if (model->prepare && (!block->prepared || block->renewed & model->geometry)) {
    if (block->prepared) model->release(block->prepared);
    block->prepared = model->prepare(block);
  }
  if (model->prepare && !block->prepared)
    block_fail(block);
  else
    model->kernel(block);
  if (job->refused) mask_refusals(block);
  record_limits(findings, block);
  record_faults(findings, block);
}

void block_fail(const Block *block) {
  for (size_t k = 0; k < block->job->model->outputs.count; k++) block_fill(block->count, NAN, block->out[k]);
  for (size_t k = 0; k < block->job->model->limits.count; k++) block_fill(block->count, 0, block->outside[k]);
}

static Findings no_findings(const Job *job) {
  Findings findings = {.fault_point = job->shape.points};
  for (size_t k = 0; k < MAX_LIMITS; k++) findings.tallies[k] = (Tally){0, INFINITY, 0, job->shape.points};
  return findings;
}

static size_t block_size(const Job *job) {
  if (job->model->slow) return 1;
  if (job->part_count <= PER_PART_VALUES / BLOCK) return BLOCK;
  // Smaller blocks bound the memory that a deep stack needs, and let threads share a short curve.
  const size_t vectors = PER_PART_VALUES / 8 / job->part_count;
  return 8 * (vectors > 0 ? vectors : 1);
}

// Several blocks, so that threads seldom meet at the lock.
static void compute_blocks(void *context, Span span) {
  Job *job = context;
  Findings findings = no_findings(job);
  const size_t size = block_size(job), end = span.first + span.count;
  Workspace room;
  room.block.job = job;
  room.block.kept = room.kept;
  room.block.prepared = NULL;
  for (size_t first = span.first; first < end; first += size) {
    room.block.count = end - first < size ? end - first : size;
    room.block.span = (Span){span.shape, first, room.block.count, false};
    compute_block(job, &room, first == span.first, &findings);
  }
  if (room.block.prepared) job->model->release(room.block.prepared);
    // Merging takes minima and maxima alone, so the order of the threads does not matter.
#ifdef _OPENMP
#pragma omp critical(emshield_findings)
#endif
  {
    for (size_t k = 0; k < MAX_LIMITS; k++) merge_tally(&job->findings.tallies[k], findings.tallies[k]);
    if (findings.fault_point < job->findings.fault_point) {
      job->findings.fault_point = findings.fault_point;
      job->findings.fault_output = findings.fault_output;
    }
  }
}

size_t job_advance(Job *job, size_t first) {
  if (first == 0) job->findings = no_findings(job);
  if (job->is_stopped(job)) return job->shape.points;
  const size_t weight = job->part_count + job->model->cost + (job->part_count == 0), left = job->shape.points - first;
  const size_t share = block_size(job) * (job->model->slow || weight > 8 ? 1 : 16);
  const size_t allowed = job->model->slow ? SLOW_POINTS_PER_ADVANCE : WORK_PER_ADVANCE;
  const size_t slice = share * (allowed / weight / share + 2), count = slice < left ? slice : left;
  run_blocks((Span){&job->shape, first, count, false}, share, job->model->slow || count * weight >= THREADED_FROM,
             compute_blocks, job);
  return first + count;
}
