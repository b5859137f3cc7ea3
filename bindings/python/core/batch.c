/* From Python's description of a batch to library calls. */
#include "core.h"

enum { MAX_LOOPS = 64 }; /* NumPy's limit on dimensions */

/* An axis that the plan's layouts had no room for. */
typedef struct {
    Py_ssize_t size, in_bytes, out_bytes;
} loop;

typedef struct {
    core_call call;
    void *context;
    Py_ssize_t depth;
    loop loops[MAX_LOOPS];
} loop_nest;

static bool parse_loops(loop_nest *nest, PyObject *loops) {
    nest->depth = loops != NULL ? PyTuple_Size(loops) : 0;
    if (nest->depth < 0 || nest->depth > MAX_LOOPS) {
        PyErr_SetString(PyExc_ValueError, "loops must be a tuple of at most 64 axes");
        return false;
    }
    for (Py_ssize_t i = 0; i < nest->depth; i++) {
        loop *axis = &nest->loops[i];
        if (!PyArg_ParseTuple(PyTuple_GetItem(loops, i), "nnn", &axis->size, &axis->in_bytes,
                              &axis->out_bytes)) {
            return false;
        }
    }
    return true;
}

static lfft_status run_loops(const loop_nest *nest, Py_ssize_t depth, const char *in, char *out) {
    if (depth == 0) {
        return nest->call(nest->context, in, out);
    }
    const loop *axis = &nest->loops[depth - 1];
    lfft_status status = LFFT_OK;
    for (Py_ssize_t i = 0; i < axis->size && status == LFFT_OK; i++) {
        status = run_loops(nest, depth - 1, in + i * axis->in_bytes, out + i * axis->out_bytes);
    }
    return status;
}

bool core_run(core_call call, void *context, PyObject *loops, PyObject *in, PyObject *out) {
    loop_nest nest;
    nest.call = call;
    nest.context = context;
    Py_buffer source;
    Py_buffer target;
    if (!parse_loops(&nest, loops) || PyObject_GetBuffer(in, &source, PyBUF_STRIDED_RO) != 0) {
        return false;
    }
    if (PyObject_GetBuffer(out, &target, PyBUF_STRIDED) != 0) {
        PyBuffer_Release(&source);
        return false;
    }

    PyThreadState *thread = PyEval_SaveThread();
    lfft_status status = run_loops(&nest, nest.depth, source.buf, target.buf);
    PyEval_RestoreThread(thread);

    PyBuffer_Release(&source);
    PyBuffer_Release(&target);
    if (status != LFFT_OK) {
        core_raise(status);
    }
    return status == LFFT_OK;
}

int core_layout(PyObject *fields, void *layout) {
    Py_ssize_t stride;
    Py_ssize_t dist;
    Py_ssize_t group;
    Py_ssize_t group_dist;
    if (!PyArg_ParseTuple(fields, "nnnn", &stride, &dist, &group, &group_dist)) {
        return 0;
    }
    *(lfft_layout *)layout = (lfft_layout){stride, dist, (size_t)group, group_dist};
    return 1;
}
