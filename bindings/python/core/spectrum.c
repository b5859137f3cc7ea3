/* <lfft/spectrum.h> for Python. */
#include "core.h"

#include <lfft/spectrum.h>

static const char CAPSULE[] = "lfft_spectrum_plan";

static void destroy(PyObject *capsule) {
    lfft_spectrum_plan_destroy(PyCapsule_GetPointer(capsule, CAPSULE));
}

/* The format's "n" and "i" fill the spec's sizes and enumerations directly. */
_Static_assert(sizeof(Py_ssize_t) == sizeof(size_t) && sizeof(lfft_window) == sizeof(int), "");

static bool parse_spec(lfft_spectrum_spec *spec, PyObject *args, PyObject *keywords) {
    static char *names[] = {"n",       "frame_length", "layout",         "sample_type",
                            "window",  "kaiser_beta",  "custom_window",  "output",
                            "scaling", "sample_rate",  "frames_per_row", "remove_mean",
                            "threads", "precision",    "taps_per_bin",   NULL};
    const char *window;
    Py_ssize_t window_bytes;
    int remove_mean;
    if (!PyArg_ParseTupleAndKeywords(
            args, keywords, "nnO&iidy#iidnpiii", names, &spec->n, &spec->frame_length, core_layout,
            &spec->in, &spec->sample_type, &spec->window, &spec->kaiser_beta, &window,
            &window_bytes, &spec->output, &spec->scaling, &spec->sample_rate, &spec->frames_per_row,
            &remove_mean, &spec->threads, &spec->precision, &spec->taps_per_bin)) {
        return false;
    }
    spec->custom_window_f64 = window_bytes > 0 ? (const void *)window : NULL;
    spec->reduction = spec->frames_per_row > 0 ? LFFT_REDUCE_MEAN : LFFT_REDUCE_NONE;
    spec->remove_mean = remove_mean;
    return true;
}

PyObject *core_spectrum_plan(PyObject *Py_UNUSED(module), PyObject *args, PyObject *keywords) {
    lfft_spectrum_spec spec = {0};
    if (!parse_spec(&spec, args, keywords)) {
        return NULL;
    }
    lfft_spectrum_plan *plan;
    PyThreadState *thread = PyEval_SaveThread();
    lfft_status status = lfft_spectrum_plan_create(&plan, &spec);
    PyEval_RestoreThread(thread);
    if (status != LFFT_OK) {
        return core_raise(status);
    }
    PyObject *capsule = PyCapsule_New(plan, CAPSULE, destroy);
    if (capsule == NULL) {
        lfft_spectrum_plan_destroy(plan);
    }
    return capsule;
}

typedef struct {
    const lfft_spectrum_plan *plan;
    int is_double;
    Py_ssize_t frames;
    uint64_t skipped;
} spectrum_job;

static lfft_status analyse(void *context, const void *in, void *out) {
    spectrum_job *job = context;
    lfft_spectrum_counts counts = {0};
    const size_t frames = (size_t)job->frames;
    lfft_status status = job->is_double
                             ? lfft_spectrum_execute_f64(job->plan, frames, in, out, &counts)
                             : lfft_spectrum_execute(job->plan, frames, in, out, &counts);
    job->skipped += counts.skipped;
    return status;
}

PyObject *core_spectrum_execute(PyObject *Py_UNUSED(module), PyObject *args) {
    spectrum_job job = {0};
    PyObject *capsule;
    PyObject *loops;
    PyObject *in;
    PyObject *out;
    if (!PyArg_ParseTuple(args, "OpnOOO", &capsule, &job.is_double, &job.frames, &loops, &in,
                          &out)) {
        return NULL;
    }
    job.plan = PyCapsule_GetPointer(capsule, CAPSULE);
    if (job.plan == NULL || !core_run(analyse, &job, loops, in, out)) {
        return NULL;
    }
    return PyLong_FromUnsignedLongLong(job.skipped);
}
