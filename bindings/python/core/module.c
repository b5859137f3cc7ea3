/* The module's table, its small queries, and statuses as exceptions. */
#include "core.h"

PyObject *core_raise(lfft_status status) {
    PyObject *type = PyExc_ValueError;
    if (status == LFFT_ERROR_MEMORY) {
        type = PyExc_MemoryError;
    } else if (status == LFFT_ERROR_ISA_UNKNOWN || status == LFFT_ERROR_ISA_UNAVAILABLE) {
        type = PyExc_RuntimeError; /* the environment is at fault, not an argument */
    }
    PyErr_SetString(type, lfft_status_string(status));
    return NULL;
}

static PyObject *next_length(PyObject *Py_UNUSED(module), PyObject *number) {
    Py_ssize_t n = PyNumber_AsSsize_t(number, NULL);
    if (n == -1 && PyErr_Occurred()) {
        return NULL;
    }
    return PyLong_FromSize_t(lfft_next_length(n < 0 ? 0 : (size_t)n));
}

static PyObject *max_length(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args)) {
    return PyLong_FromLong(LFFT_MAX_LENGTH);
}

static PyObject *isa(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args)) {
    /* Asking about the machine would bring in OpenMP. */
    lfft_plan *plan;
    lfft_plan_info info;
    lfft_status status = lfft_plan_create(&plan, &(lfft_spec){.n = 1});
    status = status == LFFT_OK ? lfft_plan_get_info(plan, &info) : status;
    lfft_plan_destroy(plan);
    return status == LFFT_OK ? PyUnicode_FromString(lfft_isa_name(info.isa)) : core_raise(status);
}

static PyObject *version(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args)) {
    return PyUnicode_FromString(lfft_version());
}

static PyMethodDef methods[] = {
    {"plan", core_plan, METH_VARARGS, NULL},
    {"execute", core_execute, METH_VARARGS, NULL},
    {"grid_plan", core_grid_plan, METH_VARARGS, NULL},
    {"grid_execute", core_grid_execute, METH_VARARGS, NULL},
    {"spectrum_plan", (PyCFunction)(void (*)(void))core_spectrum_plan, METH_VARARGS | METH_KEYWORDS,
     NULL},
    {"spectrum_execute", core_spectrum_execute, METH_VARARGS, NULL},
    {"cross_plan", (PyCFunction)(void (*)(void))core_cross_plan, METH_VARARGS | METH_KEYWORDS,
     NULL},
    {"cross_execute", core_cross_execute, METH_VARARGS, NULL},
    {"channelizer", core_channelizer, METH_VARARGS, NULL},
    {"channelizer_taps", core_channelizer_taps, METH_O, NULL},
    {"channelizer_reset", core_channelizer_reset, METH_O, NULL},
    {"channelizer_steps", core_channelizer_steps, METH_VARARGS, NULL},
    {"channelizer_push", core_channelizer_push, METH_VARARGS, NULL},
    {"radar_plan", core_radar_plan, METH_VARARGS, NULL},
    {"radar_execute", core_radar_execute, METH_VARARGS, NULL},
    {"cfar_plan", core_cfar_plan, METH_VARARGS, NULL},
    {"cfar_execute", core_cfar_execute, METH_VARARGS, NULL},
    {"detector", core_detector, METH_VARARGS, NULL},
    {"detector_execute", core_detector_execute, METH_VARARGS, NULL},
    {"azimuth_plan", core_azimuth_plan, METH_VARARGS, NULL},
    {"azimuth_execute", core_azimuth_execute, METH_VARARGS, NULL},
    {"read_capture", core_read_capture, METH_VARARGS, NULL},
    {"next_length", next_length, METH_O, NULL},
    {"max_length", max_length, METH_NOARGS, NULL},
    {"isa", isa, METH_NOARGS, NULL},
    {"version", version, METH_NOARGS, NULL},
    {NULL, NULL, 0, NULL},
};

/* Without this, importing the module would turn the GIL on. */
static PyModuleDef_Slot slots[] = {
#ifdef Py_GIL_DISABLED
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "lfft._core",
                                 .m_methods = methods, .m_slots = slots};

/* Python fixes this name. */
PyMODINIT_FUNC PyInit__core(void);
PyMODINIT_FUNC PyInit__core(void) {
    return PyModuleDef_Init(&definition);
}
