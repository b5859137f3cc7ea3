/* <lfft/cross.h> for Python. */
#include "core.h"

#include <lfft/cross.h>

static const char CAPSULE[] = "lfft_cross_plan";

static void destroy(PyObject *capsule) {
    lfft_cross_plan_destroy(PyCapsule_GetPointer(capsule, CAPSULE));
}

static bool parse_spec(lfft_cross_spec *spec, PyObject *args, PyObject *keywords) {
    static char *names[] = {
        "channels",      "hop",         "stride",      "output",      "n",      "frame_length",
        "taps_per_bin",  "sample_type", "precision",   "remove_mean", "window", "kaiser_beta",
        "custom_window", "scaling",     "sample_rate", "threads",     NULL};
    const char *weights;
    Py_ssize_t weight_bytes;
    int remove_mean;
    if (!PyArg_ParseTupleAndKeywords(
            args, keywords, "nnninniiipidy#idi", names, &spec->channels, &spec->hop, &spec->stride,
            &spec->output, &spec->n, &spec->frame_length, &spec->taps_per_bin, &spec->sample_type,
            &spec->precision, &remove_mean, &spec->window, &spec->kaiser_beta, &weights,
            &weight_bytes, &spec->scaling, &spec->sample_rate, &spec->threads)) {
        return false;
    }
    spec->custom_window_f64 = weight_bytes > 0 ? (const void *)weights : NULL;
    spec->remove_mean = remove_mean;
    return true;
}

PyObject *core_cross_plan(PyObject *Py_UNUSED(module), PyObject *args, PyObject *keywords) {
    lfft_cross_spec spec = {0};
    if (!parse_spec(&spec, args, keywords)) {
        return NULL;
    }
    lfft_cross_plan *plan;
    PyThreadState *thread = PyEval_SaveThread();
    const lfft_status status = lfft_cross_plan_create(&plan, &spec);
    PyEval_RestoreThread(thread);
    PyObject *capsule =
        status == LFFT_OK ? PyCapsule_New(plan, CAPSULE, destroy) : core_raise(status);
    if (capsule == NULL) {
        lfft_cross_plan_destroy(plan);
    }
    return capsule;
}

typedef struct {
    const lfft_cross_plan *plan;
    int is_double;
    size_t frames;
    uint64_t skipped;
} cross_job;

static lfft_status analyse(void *context, const void *addresses, void *out) {
    cross_job *job = context;
    lfft_spectrum_counts counts = {0};
    const lfft_status status =
        job->is_double ? lfft_cross_execute_f64(job->plan, job->frames, addresses, out, &counts)
                       : lfft_cross_execute(job->plan, job->frames, addresses, out, &counts);
    job->skipped += counts.skipped;
    return status;
}

/* The input is an array of the channels' addresses, whose samples the caller keeps alive. */
PyObject *core_cross_execute(PyObject *Py_UNUSED(module), PyObject *args) {
    cross_job job = {0};
    PyObject *capsule, *loops, *addresses, *out;
    const bool done = PyArg_ParseTuple(args, "OpnOOO", &capsule, &job.is_double, &job.frames,
                                       &loops, &addresses, &out) &&
                      (job.plan = PyCapsule_GetPointer(capsule, CAPSULE)) != NULL &&
                      core_run(analyse, &job, loops, addresses, out);
    return done ? PyLong_FromUnsignedLongLong(job.skipped) : NULL;
}
