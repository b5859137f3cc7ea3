/* lfft._core: plans as capsules, made and executed without the GIL. The Python side works out the
 * layouts and answers for their fitting the arrays. */
#ifndef LFFT_PYTHON_CORE_H
#define LFFT_PYTHON_CORE_H

#include <Python.h>
#include <lfft/lfft.h>

#define CORE_RADAR_PLAN "lfft_radar_plan" /* the name of its capsules */

/* One library call, on one of the equal parts of a batch. */
typedef lfft_status (*core_call)(void *context, const void *in, void *out);

/* Makes `call` at each offset that `loops`, a tuple of (size, in_bytes, out_bytes), reaches in the
 * two arrays, or once if it is NULL. Returns false with an exception set. */
bool core_run(core_call call, void *context, PyObject *loops, PyObject *in, PyObject *out);

/* A converter for "O&", from (stride, dist, group, group_dist) to an lfft_layout. */
int core_layout(PyObject *fields, void *layout);

/* Raises the exception that suits a status, and returns NULL. */
PyObject *core_raise(lfft_status status);

PyObject *core_plan(PyObject *module, PyObject *args);
PyObject *core_execute(PyObject *module, PyObject *args);
PyObject *core_grid_plan(PyObject *module, PyObject *args);
PyObject *core_grid_execute(PyObject *module, PyObject *args);
PyObject *core_spectrum_plan(PyObject *module, PyObject *args, PyObject *keywords);
PyObject *core_spectrum_execute(PyObject *module, PyObject *args);
PyObject *core_cross_plan(PyObject *module, PyObject *args, PyObject *keywords);
PyObject *core_cross_execute(PyObject *module, PyObject *args);
PyObject *core_channelizer(PyObject *module, PyObject *args);
PyObject *core_channelizer_taps(PyObject *module, PyObject *capsule);
PyObject *core_channelizer_reset(PyObject *module, PyObject *capsule);
PyObject *core_channelizer_steps(PyObject *module, PyObject *args);
PyObject *core_channelizer_push(PyObject *module, PyObject *args);
PyObject *core_radar_plan(PyObject *module, PyObject *args);
PyObject *core_radar_execute(PyObject *module, PyObject *args);
PyObject *core_cfar_plan(PyObject *module, PyObject *args);
PyObject *core_cfar_execute(PyObject *module, PyObject *args);
PyObject *core_detector(PyObject *module, PyObject *args);
PyObject *core_detector_execute(PyObject *module, PyObject *args);
PyObject *core_azimuth_plan(PyObject *module, PyObject *args);
PyObject *core_azimuth_execute(PyObject *module, PyObject *args);
PyObject *core_read_capture(PyObject *module, PyObject *args);

#endif
