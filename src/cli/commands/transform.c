#include "commands/commands.h"
#include "commands/library.h"
#include "outputs/tables.h"
#include "readers/channel.h"
#include "readers/cube.h"
#include "readers/open.h"
#include "support/message.h"
#include "support/text.h"

typedef struct transform {
    recording rec;
    cube cube;
    output file;
    lfft_plan *plan;
    size_t n;
} transform;

static bool prepare(transform *job, const options *opts) {
    cube *c = &job->cube;
    const sample_format *format = &job->rec.format;
    if (job->rec.shape.rank == 0) {
        return fail("%s holds one scalar, which has no axis to transform", job->rec.data.name);
    }
    /* As in NumPy 2, only floats of single precision or less stay single. */
    cube_init(c, &job->rec, format->kind != KIND_FLOAT || format->bytes > sizeof(float));
    size_t along;
    if (!cube_find_axis(c, "--axis", opts->axis == NO_AXIS ? -1 : opts->axis, &along)) {
        return false;
    }
    job->n = c->size[along];
    if (!check_length(job->n, EXIT_BAD_INPUT, job->rec.data.name)) {
        return false;
    }
    cube_hold(c, along, job->n);
    cube_allocate(c);
    size_t inner = c->stride[along];
    lfft_layout columns = {(ptrdiff_t)inner, 1, inner, (ptrdiff_t)(inner * job->n)};
    lfft_layout layout = inner == 1 ? (lfft_layout){0} : columns;
    const lfft_spec spec = {.n = job->n,
                            .kind = opts->inverse ? LFFT_C2C_BACKWARD : LFFT_C2C_FORWARD,
                            .precision = c->is_double ? LFFT_F64 : LFFT_F32,
                            .in = layout,
                            .out = layout,
                            .scale = opts->inverse ? 1 / (double)job->n : 1};
    return check_status(lfft_plan_create(&job->plan, &spec));
}

/* A box at an edge also transforms cells that it does not fill, and never stores them. */
static bool transform_box(const transform *job) {
    const cube *c = &job->cube;
    size_t count = c->cell_count / job->n;
    return check_status(c->is_double ? lfft_execute_f64(job->plan, count, c->cells, c->cells)
                                     : lfft_execute_f32(job->plan, count, c->cells, c->cells));
}

static bool store_run(void *context, uint64_t first, void *cells, size_t count) {
    transform *job = context;
    size_t cell_bytes = cube_cell_bytes(&job->cube);
    job->file.position = npy_header_bytes(job->cube.rank) + first * cell_bytes;
    return output_write(&job->file, cells, count * cell_bytes);
}

static bool write_result(transform *job) {
    cube *c = &job->cube;
    bool ok = write_npy_header(&job->file, c->is_double ? "<c16" : "<c8", &job->rec.shape);
    for (bool more = job->rec.values > 0; ok && more; more = cube_next_box(c)) {
        ok = cube_load_box(c) && transform_box(job) && cube_visit_runs(c, store_run, job);
    }
    return ok && output_commit(&job->file);
}

bool run_transform(const options *opts) {
    if (!opts->output || !has_suffix(opts->output, ".npy")) {
        return fail_usage("transform needs -o OUT.npy");
    }
    transform job = {0};
    reading request = opts->reading;
    request.needs_array = true;
    request.random_access = true;
    bool ok = recording_open(&job.rec, &request) && prepare(&job, opts) &&
              output_open(&job.file, opts->output, &job.rec) && write_result(&job);
    output_close(&job.file);
    lfft_plan_destroy(job.plan);
    cube_free(&job.cube);
    recording_close(&job.rec);
    return ok;
}
