/* A TI capture, read by the command's own code. */
#include "core.h"
#include "reports.h"

#include "radar/antennas.h"
#include "readers/containers.h"
#include "readers/signature.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

/* The command's containers need libraries that the package does not carry. */
bool read_any_container(recording *rec, const reading *request) {
    const signature *found;
    if (!input_open(&rec->data, request->path) || !input_make_seekable(&rec->data) ||
        !find_signature(&rec->data, 0, &found)) {
        return false;
    }
    if (found) {
        return fail("%s is %s, and not a raw capture%s%s", rec->data.name, found->what,
                    is_compression(found) ? "; " : "", is_compression(found) ? found->advice : "");
    }
    const char *name = request->format ? request->format : extension_of(request->path);
    if (!parse_raw_format(name, &rec->format) &&
        (request->format || !parse_raw_format(request->usual_format, &rec->format))) {
        return fail("format needs dca1000-2lane, dca1000-4lane, ci16 or ri16, not '%s'", name);
    }
    return check_suffix(&rec->data, request->path, request) && raw_read(rec, request);
}

typedef struct capture_job {
    options opts;
    radar_scene scene;
    antennas antennas;
    Py_ssize_t first; /* frame, as in a slice */
    Py_ssize_t end;
    Py_buffer samples;
} capture_job;

static bool open_capture(void *context) {
    capture_job *job = context;
    radar_scene *scene = &job->scene;
    if (!radar_scene_open(scene, &job->opts)) {
        return false;
    }
    scene->cube.is_double = false;
    scene->cube.parts = numbers_per_value(&scene->rec.format);
    return true;
}

static bool find_antennas(void *context) {
    capture_job *job = context;
    return antennas_open(&job->antennas, &job->scene);
}

static void swap_parts(float *numbers, size_t count) {
    for (size_t i = 0; i < count; i += 2) {
        float first = numbers[i];
        numbers[i] = numbers[i + 1];
        numbers[i + 1] = first;
    }
}

static bool read_frames(void *context) {
    capture_job *job = context;
    radar_scene *scene = &job->scene;
    cube *c = &scene->cube;
    float *next = job->samples.buf;
    size_t frame_numbers = job->samples.len / sizeof *next / c->size[scene->frame_axis];
    do {
        if (!cube_load_box(c)) {
            return false;
        }
        size_t numbers = antennas_frames(scene) * frame_numbers;
        antennas_gather(&job->antennas, scene, next);
        swap_parts(next, scene->opts.reading.swap_iq ? numbers : 0);
        next += numbers;
    } while (cube_next_box(c));
    return true;
}

static bool crop_frames(capture_job *job) {
    cube *c = &job->scene.cube;
    Py_ssize_t frames = (Py_ssize_t)c->size[job->scene.frame_axis];
    Py_ssize_t count = PySlice_AdjustIndices(frames, &job->first, &job->end, 1);
    if (count == 0) {
        PyErr_Format(PyExc_ValueError, "frames picks none of the capture's %zd", frames);
        return false;
    }
    cube_crop(c, job->scene.frame_axis, job->first, count);
    return true;
}

static PyObject *make_samples(capture_job *job, PyObject *empty, reports *told) {
    const radar_scene *scene = &job->scene;
    const uint64_t *size = scene->cube.size;
    PyObject *samples = PyObject_CallFunction(
        empty, "(KKnK)s", size[scene->frame_axis], size[scene->pulse_axis], job->antennas.count,
        size[scene->range_axis], scene->cube.parts == 2 ? "complex64" : "float32");
    if (!samples || PyObject_GetBuffer(samples, &job->samples, PyBUF_WRITABLE) != 0) {
        Py_XDECREF(samples);
        return NULL;
    }
    bool ok = reports_run(told, read_frames, job);
    PyBuffer_Release(&job->samples);
    if (!ok) {
        Py_CLEAR(samples);
    }
    return samples;
}

/* The order is that of lfft/_core.pyi. */
static PyObject *read_capture(capture_job *job, PyObject *empty, reports *told) {
    const radar_scene *scene = &job->scene;
    if (!reports_run(told, open_capture, job) || !crop_frames(job) ||
        !reports_run(told, find_antennas, job)) {
        return NULL;
    }
    size_t loops = scene->cube.size[scene->pulse_axis];
    size_t samples = scene->cube.size[scene->range_axis];
    const axis ranges =
        radar_range_axis(scene, samples, scene->cube.parts == 2 ? samples : samples / 2 + 1);
    return Py_BuildValue("N(nO)(ddK)sy", make_samples(job, empty, told), job->antennas.transmitters,
                         scene->config.has_even_turns ? Py_True : Py_False, ranges.step,
                         radar_doppler_axis(scene, loops).step, ranges.count, scene->rec.readings,
                         told->warnings);
}

static bool parse_request(capture_job *job, PyObject *args, PyObject **empty) {
    options *opts = &job->opts;
    reading *said = &opts->reading;
    uint64_t *size = opts->shape.size;
    if (!PyArg_ParseTuple(args, "yy(nn)z(bbbK)(dddd)(KKKKK)O", &said->path, &opts->ti_config,
                          &job->first, &job->end, &said->format, &said->swap_iq, &said->is_signed,
                          &said->is_unsigned, &said->bits, &said->rate, &opts->slope,
                          &opts->carrier, &opts->pulse_rate, &size[0], &size[1], &size[2], &size[3],
                          &size[4], empty)) {
        return false;
    }
    opts->parts_frames = true;
    opts->frame_axis = 0;
    opts->iq_axis = DENIED_AXIS;
    if (size[1] > 0) {
        opts->shape.rank = 5;
        opts->pulse_axis = 1;
        opts->range_axis = 3;
        opts->antenna_axes = (axis_pair){2, 4};
    }
    return true;
}

PyObject *core_read_capture(PyObject *Py_UNUSED(module), PyObject *args) {
    capture_job job = {.opts = default_options()};
    reports told = {0};
    PyObject *empty;
    if (!parse_request(&job, args, &empty)) {
        return NULL;
    }
    PyObject *result = read_capture(&job, empty, &told);
    free(job.antennas.offsets);
    radar_scene_close(&job.scene);
    return result;
}
