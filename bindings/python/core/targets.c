/* <lfft/cfar.h>, <lfft/detector.h> and <lfft/azimuth.h> for Python. */
#include "core.h"

#include <lfft/detector.h>

static const char CFAR[] = "lfft_cfar_plan", DETECTOR[] = "lfft_detector",
                  AZIMUTH[] = "lfft_azimuth_plan";

static void destroy_named(const char *name, void *plan) {
    if (name == CFAR) {
        lfft_cfar_plan_destroy(plan);
    } else if (name == DETECTOR) {
        lfft_detector_destroy(plan);
    } else {
        lfft_azimuth_plan_destroy(plan);
    }
}

static void destroy(PyObject *capsule) {
    const char *name = PyCapsule_GetName(capsule);
    destroy_named(name, PyCapsule_GetPointer(capsule, name));
}

static PyObject *wrap(lfft_status status, const char *name, void *plan) {
    PyObject *capsule = status == LFFT_OK ? PyCapsule_New(plan, name, destroy) : core_raise(status);
    if (capsule == NULL) {
        destroy_named(name, plan);
    }
    return capsule;
}

typedef struct {
    lfft_cfar_test test;
    lfft_cfar_reach reaches[2];
} held_test;

static int parse_test(PyObject *fields, void *address) {
    held_test *held = address;
    PyObject *given[2];
    if (!PyArg_ParseTuple(fields, "dOOi", &held->test.pfa, &given[0], &given[1],
                          &held->test.method)) {
        return 0;
    }
    for (int i = 0; i < 2; i++) {
        lfft_cfar_reach *reach = &held->reaches[i];
        if (given[i] != Py_None &&
            !PyArg_ParseTuple(given[i], "nn", &reach->range, &reach->doppler)) {
            return 0;
        }
        *(i == 0 ? &held->test.guard : &held->test.train) = given[i] != Py_None ? reach : NULL;
    }
    return 1;
}

static int parse_array(PyObject *fields, void *address) {
    lfft_array *array = address;
    Py_ssize_t bytes;
    return PyArg_ParseTuple(fields, "z#n", &array->positions, &bytes, &array->transmitters);
}

static int parse_radar(PyObject *capsule, void *plan) {
    return (*(const lfft_radar_plan **)plan = PyCapsule_GetPointer(capsule, CORE_RADAR_PLAN)) !=
           NULL;
}

PyObject *core_cfar_plan(PyObject *Py_UNUSED(module), PyObject *args) {
    lfft_cfar_spec spec = {0};
    held_test held;
    if (!PyArg_ParseTuple(args, "(nn)nO&i", &spec.doppler_bins, &spec.range_bins, &spec.looks,
                          parse_test, &held, &spec.threads)) {
        return NULL;
    }
    spec.test = held.test;
    lfft_cfar_plan *plan;
    PyThreadState *thread = PyEval_SaveThread();
    const lfft_status status = lfft_cfar_plan_create(&plan, &spec);
    PyEval_RestoreThread(thread);
    return wrap(status, CFAR, plan);
}

PyObject *core_detector(PyObject *Py_UNUSED(module), PyObject *args) {
    const lfft_radar_plan *radar;
    lfft_detector_spec spec = {0};
    held_test held;
    if (!PyArg_ParseTuple(args, "O&O&O&(dd)b", parse_radar, &radar, parse_test, &held, parse_array,
                          &spec.array, &spec.range_per_bin, &spec.velocity_per_bin,
                          &spec.ungrouped)) {
        return NULL;
    }
    spec.test = held.test;
    lfft_detector *detector;
    lfft_detector_info info = {0};
    PyThreadState *thread = PyEval_SaveThread();
    lfft_status status = lfft_detector_create(&detector, radar, &spec);
    status = status == LFFT_OK ? lfft_detector_get_info(detector, &info) : status;
    PyEval_RestoreThread(thread);
    PyObject *capsule = wrap(status, DETECTOR, detector);
    return capsule == NULL ? NULL
                           : Py_BuildValue("NNN", capsule, PyBool_FromLong(info.has_azimuth),
                                           PyBool_FromLong(info.has_elevation));
}

PyObject *core_azimuth_plan(PyObject *Py_UNUSED(module), PyObject *args) {
    const lfft_radar_plan *radar;
    lfft_azimuth_spec spec = {0};
    if (!PyArg_ParseTuple(args, "O&O&n", parse_radar, &radar, parse_array, &spec.array,
                          &spec.angle_bins)) {
        return NULL;
    }
    lfft_azimuth_plan *plan;
    PyThreadState *thread = PyEval_SaveThread();
    const lfft_status status = lfft_azimuth_plan_create(&plan, radar, &spec);
    PyEval_RestoreThread(thread);
    return wrap(status, AZIMUTH, plan);
}

typedef struct {
    const void *plan;
    size_t count; /* of frames or maps */
    size_t room;
    Py_buffer counts, maps; /* the second is empty if they are not wanted */
} job;

static lfft_status write_masks(void *context, const void *in, void *out) {
    const job *j = context;
    return lfft_cfar_execute(j->plan, j->count, in, out);
}

static lfft_status write_azimuths(void *context, const void *in, void *out) {
    const job *j = context;
    return lfft_azimuth_execute(j->plan, j->count, in, out);
}

static lfft_status write_detections(void *context, const void *in, void *out) {
    const job *j = context;
    const lfft_detections found = {out, j->room, j->counts.buf,
                                   j->maps.len > 0 ? j->maps.buf : NULL};
    return lfft_detector_execute(j->plan, j->count, in, &found);
}

static PyObject *execute(PyObject *args, const char *name, core_call call) {
    job j = {0};
    PyObject *capsule;
    PyObject *in;
    PyObject *out;
    if (!PyArg_ParseTuple(args, "OnOO|nw*w*", &capsule, &j.count, &in, &out, &j.room, &j.counts,
                          &j.maps)) {
        return NULL;
    }
    j.plan = PyCapsule_GetPointer(capsule, name);
    const bool ok = j.plan != NULL && core_run(call, &j, NULL, in, out);
    PyBuffer_Release(&j.counts);
    PyBuffer_Release(&j.maps);
    return ok ? Py_NewRef(Py_None) : NULL;
}

PyObject *core_cfar_execute(PyObject *Py_UNUSED(module), PyObject *args) {
    return execute(args, CFAR, write_masks);
}

PyObject *core_detector_execute(PyObject *Py_UNUSED(module), PyObject *args) {
    return execute(args, DETECTOR, write_detections);
}

PyObject *core_azimuth_execute(PyObject *Py_UNUSED(module), PyObject *args) {
    return execute(args, AZIMUTH, write_azimuths);
}
