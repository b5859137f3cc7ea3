/* <lfft/radar.h> for Python. */
#include "core.h"

#include <lfft/radar.h>

static const char CAPSULE[] = CORE_RADAR_PLAN;

static void destroy(PyObject *capsule) {
    lfft_radar_plan_destroy(PyCapsule_GetPointer(capsule, CAPSULE));
}

/* The groups are those of lfft/_core.pyi. A "b" fills a bool from False or True. */
static bool parse_spec(lfft_radar_spec *spec, PyObject *args) {
    Py_ssize_t bytes[3];
    const bool parsed = PyArg_ParseTuple(
        args, "(nnn)(nnnn)(nn)(iid)(z#z#z#)(bbbbb)iii", &spec->antennas, &spec->chirps,
        &spec->samples, &spec->frame_stride, &spec->antenna_stride, &spec->chirp_stride,
        &spec->sample_stride, &spec->doppler_length, &spec->range_length, &spec->doppler_window,
        &spec->range_window, &spec->kaiser_beta, &spec->custom_doppler_window, &bytes[0],
        &spec->custom_range_window, &bytes[1], &spec->pulse, &bytes[2], &spec->iiqq, &spec->swap_iq,
        &spec->remove_offset, &spec->remove_clutter, &spec->compressed, &spec->sample_type,
        &spec->output, &spec->threads);
    spec->pulse_length = parsed ? (size_t)bytes[2] / (2 * sizeof(double)) : 0;
    return parsed;
}

PyObject *core_radar_plan(PyObject *Py_UNUSED(module), PyObject *args) {
    lfft_radar_spec spec = {0};
    if (!parse_spec(&spec, args)) {
        return NULL;
    }
    lfft_radar_plan *plan;
    PyThreadState *thread = PyEval_SaveThread();
    lfft_status status = lfft_radar_plan_create(&plan, &spec);
    PyEval_RestoreThread(thread);
    PyObject *capsule =
        status == LFFT_OK ? PyCapsule_New(plan, CAPSULE, destroy) : core_raise(status);
    if (capsule == NULL) {
        lfft_radar_plan_destroy(plan);
    }
    return capsule;
}

typedef struct {
    const lfft_radar_plan *plan;
    size_t frames;
    Py_buffer cubes; /* empty if they are not wanted */
} radar_job;

static lfft_status write_maps(void *context, const void *in, void *out) {
    const radar_job *job = context;
    return lfft_radar_execute(job->plan, job->frames, in, out,
                              job->cubes.len > 0 ? job->cubes.buf : NULL);
}

PyObject *core_radar_execute(PyObject *Py_UNUSED(module), PyObject *args) {
    radar_job job;
    PyObject *capsule;
    PyObject *in;
    PyObject *maps;
    if (!PyArg_ParseTuple(args, "OnOOw*", &capsule, &job.frames, &in, &maps, &job.cubes)) {
        return NULL;
    }
    job.plan = PyCapsule_GetPointer(capsule, CAPSULE);
    const bool ok = job.plan != NULL && core_run(write_maps, &job, NULL, in, maps);
    PyBuffer_Release(&job.cubes);
    return ok ? Py_NewRef(Py_None) : NULL;
}
