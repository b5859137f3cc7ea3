/* <lfft/channelizer.h> for Python, which lets one thread at a time use a channelizer. */
#include "core.h"

#include <lfft/channelizer.h>

static const char CAPSULE[] = "lfft_channelizer";

static void destroy(PyObject *capsule) {
    lfft_channelizer_destroy(PyCapsule_GetPointer(capsule, CAPSULE));
}

static bool parse_spec(lfft_channelizer_spec *spec, PyObject *args) {
    const char *taps;
    const char *keep;
    Py_ssize_t taps_bytes;
    Py_ssize_t keep_bytes;
    int by_channel;
    if (!PyArg_ParseTuple(args, "nny#ny#iipi", &spec->channels, &spec->hop, &taps, &taps_bytes,
                          &spec->tap_count, &keep, &keep_bytes, &spec->sample_type,
                          &spec->precision, &by_channel, &spec->threads)) {
        return false;
    }
    if (taps_bytes > 0) {
        spec->taps = (const void *)taps;
        spec->tap_count = (size_t)taps_bytes / sizeof *spec->taps;
    }
    spec->keep = keep_bytes > 0 ? (const void *)keep : NULL;
    spec->keep_count = (size_t)keep_bytes / sizeof *spec->keep;
    spec->by_channel = by_channel;
    return true;
}

PyObject *core_channelizer(PyObject *Py_UNUSED(module), PyObject *args) {
    lfft_channelizer_spec spec = {0};
    if (!parse_spec(&spec, args)) {
        return NULL;
    }
    lfft_channelizer *bank;
    PyThreadState *thread = PyEval_SaveThread();
    lfft_status status = lfft_channelizer_create(&bank, &spec);
    PyEval_RestoreThread(thread);
    if (status != LFFT_OK) {
        return core_raise(status);
    }
    PyObject *capsule = PyCapsule_New(bank, CAPSULE, destroy);
    if (capsule == NULL) {
        lfft_channelizer_destroy(bank);
    }
    return capsule;
}

/* A converter for "O&". */
static int unwrap(PyObject *capsule, void *bank) {
    *(lfft_channelizer **)bank = PyCapsule_GetPointer(capsule, CAPSULE);
    return *(lfft_channelizer **)bank != NULL;
}

PyObject *core_channelizer_taps(PyObject *Py_UNUSED(module), PyObject *capsule) {
    lfft_channelizer *bank;
    if (!unwrap(capsule, &bank)) {
        return NULL;
    }
    const size_t count = lfft_channelizer_taps(bank, NULL, 0);
    PyObject *taps = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(count * sizeof(double)));
    if (taps != NULL) {
        lfft_channelizer_taps(bank, (void *)PyBytes_AsString(taps), count);
    }
    return taps;
}

PyObject *core_channelizer_reset(PyObject *Py_UNUSED(module), PyObject *capsule) {
    lfft_channelizer *bank;
    if (!unwrap(capsule, &bank)) {
        return NULL;
    }
    lfft_status status = lfft_channelizer_reset(bank);
    return status == LFFT_OK ? Py_NewRef(Py_None) : core_raise(status);
}

PyObject *core_channelizer_steps(PyObject *Py_UNUSED(module), PyObject *args) {
    lfft_channelizer *bank;
    size_t samples;
    return PyArg_ParseTuple(args, "O&n", unwrap, &bank, &samples)
               ? PyLong_FromSize_t(lfft_channelizer_steps(bank, samples))
               : NULL;
}

typedef struct {
    lfft_channelizer *bank;
    int is_double;
    size_t samples, capacity;
} push_job;

static lfft_status push(void *context, const void *in, void *out) {
    const push_job *job = context;
    size_t steps;
    return job->is_double
               ? lfft_channelizer_push_f64(job->bank, job->samples, in, out, job->capacity, &steps)
               : lfft_channelizer_push(job->bank, job->samples, in, out, job->capacity, &steps);
}

PyObject *core_channelizer_push(PyObject *Py_UNUSED(module), PyObject *args) {
    push_job job;
    PyObject *in;
    PyObject *out;
    const bool ok = PyArg_ParseTuple(args, "O&pnnOO", unwrap, &job.bank, &job.is_double,
                                     &job.samples, &job.capacity, &in, &out) &&
                    core_run(push, &job, NULL, in, out);
    return ok ? Py_NewRef(Py_None) : NULL;
}
