/* <lfft/grid.h> for Python. */
#include "core.h"

#include <lfft/grid.h>

static const char CAPSULE[] = "lfft_grid_plan";

static void destroy(PyObject *capsule) {
    lfft_grid_plan_destroy(PyCapsule_GetPointer(capsule, CAPSULE));
}

/* From a tuple of (n, in_stride, out_stride, batch). */
static bool parse_axes(lfft_axis *axes, int *rank, PyObject *list) {
    const Py_ssize_t count = PyTuple_Size(list);
    if (count > LFFT_MAX_RANK) {
        core_raise(LFFT_ERROR_RANK);
        return false;
    }
    for (*rank = 0; *rank < count; ++*rank) {
        Py_ssize_t n;
        Py_ssize_t in_stride;
        Py_ssize_t out_stride;
        int batch;
        if (!PyArg_ParseTuple(PyTuple_GetItem(list, *rank), "nnnp", &n, &in_stride, &out_stride,
                              &batch)) {
            return false;
        }
        axes[*rank] = (lfft_axis){
            .n = (size_t)n, .in_stride = in_stride, .out_stride = out_stride, .batch = batch};
    }
    return true;
}

PyObject *core_grid_plan(PyObject *Py_UNUSED(module), PyObject *args) {
    lfft_axis axes[LFFT_MAX_RANK];
    lfft_grid_spec spec = {.axes = axes};
    PyObject *list;
    int kind;
    int is_double;
    if (!PyArg_ParseTuple(args, "O!ipdi", &PyTuple_Type, &list, &kind, &is_double, &spec.scale,
                          &spec.threads) ||
        !parse_axes(axes, &spec.rank, list)) {
        return NULL;
    }
    spec.kind = (lfft_kind)kind;
    spec.precision = is_double ? LFFT_F64 : LFFT_F32;

    lfft_grid_plan *plan;
    PyThreadState *thread = PyEval_SaveThread();
    lfft_status status = lfft_grid_plan_create(&plan, &spec);
    PyEval_RestoreThread(thread);
    if (status != LFFT_OK) {
        return core_raise(status);
    }
    PyObject *capsule = PyCapsule_New(plan, CAPSULE, destroy);
    if (capsule == NULL) {
        lfft_grid_plan_destroy(plan);
    }
    return capsule;
}

static lfft_status transform_f32(void *plan, const void *in, void *out) {
    return lfft_grid_execute_f32(plan, in, out);
}

static lfft_status transform_f64(void *plan, const void *in, void *out) {
    return lfft_grid_execute_f64(plan, in, out);
}

PyObject *core_grid_execute(PyObject *Py_UNUSED(module), PyObject *args) {
    PyObject *capsule;
    int is_double;
    PyObject *in;
    PyObject *out;
    if (!PyArg_ParseTuple(args, "OpOO", &capsule, &is_double, &in, &out)) {
        return NULL;
    }
    void *plan = PyCapsule_GetPointer(capsule, CAPSULE);
    if (plan == NULL || !core_run(is_double ? transform_f64 : transform_f32, plan, NULL, in, out)) {
        return NULL;
    }
    return Py_NewRef(Py_None);
}
