/* <lfft/lfft.h> for Python. */
#include "core.h"

static const char CAPSULE[] = "lfft_plan";

static void destroy(PyObject *capsule) {
    lfft_plan_destroy(PyCapsule_GetPointer(capsule, CAPSULE));
}

PyObject *core_plan(PyObject *Py_UNUSED(module), PyObject *args) {
    lfft_spec spec = {0};
    Py_ssize_t n;
    int kind;
    int is_double;
    if (!PyArg_ParseTuple(args, "nipO&O&di", &n, &kind, &is_double, core_layout, &spec.in,
                          core_layout, &spec.out, &spec.scale, &spec.threads)) {
        return NULL;
    }
    spec.n = (size_t)n;
    spec.kind = (lfft_kind)kind;
    spec.precision = is_double ? LFFT_F64 : LFFT_F32;

    lfft_plan *plan;
    PyThreadState *thread = PyEval_SaveThread();
    lfft_status status = lfft_plan_create(&plan, &spec);
    PyEval_RestoreThread(thread);
    if (status != LFFT_OK) {
        return core_raise(status);
    }
    PyObject *capsule = PyCapsule_New(plan, CAPSULE, destroy);
    if (capsule == NULL) {
        lfft_plan_destroy(plan);
    }
    return capsule;
}

typedef struct {
    const lfft_plan *plan;
    int is_double;
    Py_ssize_t count;
} transform_job;

static lfft_status transform(void *context, const void *in, void *out) {
    const transform_job *job = context;
    return job->is_double ? lfft_execute_f64(job->plan, (size_t)job->count, in, out)
                          : lfft_execute_f32(job->plan, (size_t)job->count, in, out);
}

PyObject *core_execute(PyObject *Py_UNUSED(module), PyObject *args) {
    transform_job job;
    PyObject *capsule;
    PyObject *loops;
    PyObject *in;
    PyObject *out;
    if (!PyArg_ParseTuple(args, "OpnOOO", &capsule, &job.is_double, &job.count, &loops, &in,
                          &out)) {
        return NULL;
    }
    job.plan = PyCapsule_GetPointer(capsule, CAPSULE);
    if (job.plan == NULL || !core_run(transform, &job, loops, in, out)) {
        return NULL;
    }
    return Py_NewRef(Py_None);
}
