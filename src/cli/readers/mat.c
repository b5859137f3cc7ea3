/* MATLAB files, by matio. It is loaded only when one is opened: it is optional, and it brings HDF5
 * and thirty other libraries, which would slow every start. */
#include "readers/choice.h"
#include "readers/mat_inflate.h"
#include "readers/reader.h"
#include "readers/unpack.h"
#include "support/memory.h"
#include "support/message.h"
#include "support/text.h"

#define CONVERT "or convert it with numpy.save(\"x.npy\", scipy.io.loadmat(FILE)[NAME])"

#ifdef LFFT_MATIO_LIBRARY

#include <dlfcn.h>
#include <limits.h>
#include <matio.h>
#include <string.h>

enum { BLOCK_VALUES = 1 << 16, DEEPEST_FIELD = 8, HEADER_TEXT_BYTES = 116 };

static struct {
    /* Only in some versions of matio does the header call the message const. */
    int (*set_log)(const char *program, void (*log)(int level, const char *message));
    __typeof__(Mat_Open) *open;
    __typeof__(Mat_Close) *close;
    __typeof__(Mat_GetVersion) *version;
    __typeof__(Mat_VarReadNextInfo) *next;
    __typeof__(Mat_VarFree) *release;
    __typeof__(Mat_VarGetNumberOfFields) *field_count;
    __typeof__(Mat_VarGetStructFieldnames) *field_names;
    __typeof__(Mat_VarGetStructFieldByIndex) *field;
    __typeof__(Mat_VarGetCell) *cell;
    __typeof__(Mat_VarReadData) *read_slab;
    __typeof__(Mat_VarReadDataLinear) *read_run;
} matio;

typedef struct mat_file {
    decoder base;
    mat_t *file;
    matvar_t *variable;   /* which owns the array */
    matvar_t *array;      /* numeric, or a stack of cells */
    uint64_t part_values; /* of the array, or of each cell */
    sample_format format; /* the array's, whereas the recording may come to pair its numbers */
    uint8_t parts[2][BLOCK_VALUES * sizeof(double)];
} mat_file;

/* matio opens files only by name, and ours may be a scratch file that has none. */
#define DESCRIPTORS "/proc/self/fd/"

static char complaint[200];

static void keep_complaint(int level, const char *message) {
    if ((level & (MATIO_LOG_LEVEL_ERROR | MATIO_LOG_LEVEL_CRITICAL)) &&
        !strstr(message, DESCRIPTORS)) {
        snprintf(complaint, sizeof complaint, "%s", message);
    }
}

static bool report(const recording *rec) {
    return fail("cannot read %s as a MATLAB file: %s", rec->data.name,
                *complaint ? complaint : "it is damaged, or is something else");
}

static bool load_matio(const char *file) {
    static const struct {
        const char *name;
        void *pointer;
    } functions[] = {{"Mat_LogInitFunc", &matio.set_log},
                     {"Mat_Open", &matio.open},
                     {"Mat_Close", &matio.close},
                     {"Mat_GetVersion", &matio.version},
                     {"Mat_VarReadNextInfo", &matio.next},
                     {"Mat_VarFree", &matio.release},
                     {"Mat_VarGetNumberOfFields", &matio.field_count},
                     {"Mat_VarGetStructFieldnames", &matio.field_names},
                     {"Mat_VarGetStructFieldByIndex", &matio.field},
                     {"Mat_VarGetCell", &matio.cell},
                     {"Mat_VarReadData", &matio.read_slab},
                     {"Mat_VarReadDataLinear", &matio.read_run}};
    void *library = dlopen(LFFT_MATIO_LIBRARY, RTLD_NOW);
    for (size_t i = 0; i < LENGTH_OF(functions); i++) {
        void *function = library ? dlsym(library, functions[i].name) : NULL;
        if (!function) {
            return fail("%s is a MATLAB file, which needs matio (%s); install that, " CONVERT, file,
                        dlerror());
        }
        memcpy(functions[i].pointer, &function, sizeof function);
    }
    matio.set_log("lfft", keep_complaint);
    return true;
}

/* As in NPY, integers keep their face values. */
static bool find_format(const matvar_t *array, sample_format *format) {
    static const struct {
        enum matio_classes class;
        number_kind kind;
        size_t bytes;
    } classes[] = {{MAT_C_DOUBLE, KIND_FLOAT, 8}, {MAT_C_SINGLE, KIND_FLOAT, 4},
                   {MAT_C_INT8, KIND_SIGNED, 1},  {MAT_C_UINT8, KIND_UNSIGNED, 1},
                   {MAT_C_INT16, KIND_SIGNED, 2}, {MAT_C_UINT16, KIND_UNSIGNED, 2},
                   {MAT_C_INT32, KIND_SIGNED, 4}, {MAT_C_UINT32, KIND_UNSIGNED, 4},
                   {MAT_C_INT64, KIND_SIGNED, 8}, {MAT_C_UINT64, KIND_UNSIGNED, 8}};
    for (size_t i = 0; i < LENGTH_OF(classes); i++) {
        if (array->class_type == classes[i].class) {
            *format = face_value_format(classes[i].kind, classes[i].bytes, array->isComplex, false);
            return true;
        }
    }
    return false;
}

static double element_count(const matvar_t *array) {
    double count = array->dims && array->rank > 0;
    for (int axis = 0; array->dims && axis < array->rank; axis++) {
        count *= (double)array->dims[axis];
    }
    return count;
}

/* The array itself, or one of a stack's. */
static matvar_t *part_of(matvar_t *array, uint64_t index) {
    return array->class_type == MAT_C_CELL ? matio.cell(array, (int)index) : array;
}

/* Cells that are alike, such as a radar's frames, are one array with an added last axis. */
static bool is_stack(matvar_t *value) {
    double count = element_count(value);
    if (value->class_type != MAT_C_CELL || !value->data || count < 1 || count > INT_MAX) {
        return false;
    }
    const matvar_t *first = part_of(value, 0);
    sample_format format;
    bool alike = first && first->dims && find_format(first, &format);
    for (uint64_t i = 1; alike && i < (uint64_t)count; i++) {
        const matvar_t *cell = part_of(value, i);
        alike = cell && cell->dims && cell->class_type == first->class_type &&
                cell->isComplex == first->isComplex && cell->rank == first->rank &&
                memcmp(cell->dims, first->dims, first->rank * sizeof *first->dims) == 0;
    }
    return alike;
}

typedef struct search {
    choice among;
    matvar_t *chosen;
    char *name; /* of that */
} search;

static void offer(search *s, matvar_t *value, const char *name, int depth);

/* Takes over `name`. */
static void offer_inner(search *s, matvar_t *value, char *name, int depth) {
    if (value && depth < DEEPEST_FIELD) {
        offer(s, value, name, depth + 1);
    }
    free(name);
}

/* Offers an array, or those inside it by MATLAB's names for them: s.x, s(2).x, c{2}. A sparse one
 * cannot be read, but no other may be taken in its place. */
static void offer(search *s, matvar_t *value, const char *name, int depth) {
    sample_format format;
    bool stacks = is_stack(value);
    if (stacks || find_format(value, &format) || value->class_type == MAT_C_SPARSE) {
        const matvar_t *part = part_of(value, 0);
        bool several = element_count(value) > 1 || element_count(part) > 1;
        if (choice_offer(&s->among, name, several && !part->isLogical)) {
            s->chosen = value;
            free(s->name);
            s->name = format_text("%s", name);
        }
    }
    bool opens = value->data && (value->class_type == MAT_C_STRUCT ||
                                 (value->class_type == MAT_C_CELL &&
                                  (!stacks || (s->among.wanted && strchr(s->among.wanted, '{')))));
    size_t count = opens ? (size_t)fmin(element_count(value), INT_MAX) : 0;
    for (size_t i = 0; i < count; i++) {
        if (value->class_type == MAT_C_CELL) {
            offer_inner(s, part_of(value, i), format_text("%s{%zu}", name, i + 1), depth);
            continue;
        }
        char *const *fields = matio.field_names(value);
        for (size_t k = 0; fields && k < matio.field_count(value) && fields[k]; k++) {
            offer_inner(s, matio.field(value, k, i),
                        count == 1 ? format_text("%s.%s", name, fields[k])
                                   : format_text("%s(%zu).%s", name, i + 1, fields[k]),
                        depth);
        }
    }
}

/* Python's hdf5storage pads the name of an array's class in a way that matio misreads. */
static bool is_from_python(input *in) {
    char text[HEADER_TEXT_BYTES + 1] = {0};
    size_t got;
    return input_read(in, 0, text, HEADER_TEXT_BYTES, &got) &&
           (strstr(text, "Platform: hdf5storage") || strstr(text, "Platform: CPython"));
}

static bool choose_array(recording *rec, const reading *request, mat_file *mat) {
    search s = {.among = {.noun = "numeric array",
                          .option = variable_option(request),
                          .wanted = request->variable}};
    bool misread = false;
    for (matvar_t *next = matio.next(mat->file); next; next = matio.next(mat->file)) {
        s.chosen = NULL;
        if (next->name && *next->name) { /* MATLAB keeps its objects in a nameless array */
            offer(&s, next, next->name, 0);
        }
        misread = misread || next->class_type == MAT_C_EMPTY;
        matio.release(s.chosen ? mat->variable : next);
        mat->variable = s.chosen ? next : mat->variable;
        mat->array = s.chosen ? s.chosen : mat->array;
    }
    if (s.name && s.among.offers > 1 && !request->variable) {
        tell_reading(rec, NULL, "'%.60s'", s.name);
    }
    free(s.name);
    if ((misread || *complaint) && is_from_python(&rec->data)) {
        return fail("%s is from hdf5storage, whose arrays matio cannot read: convert it with "
                    "numpy.save(\"x.npy\", hdf5storage.loadmat(FILE)[NAME])",
                    rec->data.name);
    }
    if (!mat->array && *complaint) {
        return report(rec);
    }
    return choice_settle(&s.among, rec->data.name) && mat->array &&
           (mat->array->class_type != MAT_C_SPARSE ||
            fail("the array in %s is sparse: save it as a full one", rec->data.name));
}

/* In HDF5, matio would list the place of every value of a run. So this reads the longest start of
 * the run that is a box, and sets *count to that. */
static int read_box(mat_file *mat, matvar_t *array, void *out, uint64_t first, size_t *count) {
    int start[MAX_AXES];
    int stride[MAX_AXES];
    int edge[MAX_AXES];
    uint64_t held = 1;
    bool spans_earlier_axes = true;
    for (size_t axis = 0; axis < (size_t)array->rank; axis++) {
        uint64_t size = array->dims[axis];
        uint64_t length = spans_earlier_axes ? smaller(size - first % size, *count / held) : 1;
        start[axis] = (int)(first % size);
        stride[axis] = 1;
        edge[axis] = (int)length;
        spans_earlier_axes = spans_earlier_axes && length == size;
        held *= length;
        first /= size;
    }
    *count = held;
    return matio.read_slab(mat->file, array, out, start, stride, edge);
}

static bool read_values(recording *rec, uint64_t offset, uint8_t *bytes, size_t size, size_t *got) {
    mat_file *mat = (mat_file *)rec->decoder;
    const sample_format *format = &mat->format;
    matvar_t *array = part_of(mat->array, offset / value_bytes(format) / mat->part_values);
    uint64_t first = offset / value_bytes(format) % mat->part_values;
    size_t count =
        smaller(size / value_bytes(format), smaller(BLOCK_VALUES, mat->part_values - first));
    mat_complex_split_t parts = {mat->parts[0], mat->parts[1]};
    void *out = format->is_complex ? (void *)&parts : bytes;
    int status = matio.version(mat->file) == MAT_FT_MAT73
                     ? read_box(mat, array, out, first, &count)
                     : matio.read_run(mat->file, array, out, (int)first, 1, (int)count);
    for (size_t i = 0; format->is_complex && i < 2 * count; i++) {
        memcpy(bytes + i * format->bytes, mat->parts[i % 2] + i / 2 * format->bytes, format->bytes);
    }
    *got = count * value_bytes(format);
    return status == 0 || report(rec);
}

static void close_mat(decoder *self) {
    mat_file *mat = (mat_file *)self;
    matio.release(mat->variable);
    if (mat->file) {
        matio.close(mat->file);
    }
    free(mat);
}

/* matio counts in ints, and does not notice when a read passes the end of the file. */
static bool check_size(const recording *rec, const mat_file *mat, double parts) {
    const matvar_t *array = part_of(mat->array, 0);
    bool fits =
        array->dims && array->rank < MAX_AXES && parts * element_count(array) <= MAX_SAMPLES;
    for (int axis = 0; fits && axis < array->rank; axis++) {
        fits = array->dims[axis] <= INT_MAX;
    }
    double numbers = parts * element_count(array) * (double)numbers_per_value(&rec->format);
    if (fits && matio.version(mat->file) == MAT_FT_MAT73) {
        return check_expansion(rec->data.name, smaller(rec->data.size, rec->data.stored),
                               (uint64_t)numbers * rec->format.bytes);
    }
    return (fits && numbers <= (double)rec->data.size && numbers <= parts * INT_MAX) ||
           fail("%s: the array is larger than the file, or than matio can address", rec->data.name);
}

static bool describe_array(recording *rec, mat_file *mat) {
    const matvar_t *part = part_of(mat->array, 0);
    double parts = part == mat->array ? 1 : element_count(mat->array);
    if (!find_format(part, &rec->format) || !check_size(rec, mat, parts)) {
        return false;
    }
    mat->format = rec->format;
    mat->part_values = (uint64_t)element_count(part);
    rec->is_array = true;
    rec->shape = (shape){.rank = part->rank, .fortran_order = true};
    for (size_t axis = 0; axis < rec->shape.rank; axis++) {
        rec->shape.size[axis] = part->dims[axis];
    }
    if (parts > 1) {
        tell_reading(rec, NULL, "its %.0f cells along axis %zu", parts, rec->shape.rank);
        rec->shape.size[rec->shape.rank++] = (uint64_t)parts;
    }
    rec->values = mat->part_values * (uint64_t)parts;
    recording_set_extent(rec, (extent){0, rec->values * value_bytes(&rec->format)});
    return true;
}

bool mat_read(recording *rec, const reading *request) {
    rec->container = "MATLAB";
    *complaint = '\0';
    if (!load_matio(rec->data.name) || !input_make_seekable(&rec->data) ||
        !mat_inflate(&rec->data)) {
        return false;
    }
    mat_file *mat = allocate(1, sizeof *mat);
    mat->base = (decoder){.read = read_values, .close = close_mat};
    rec->decoder = &mat->base;
    char *path = format_text(DESCRIPTORS "%d", rec->data.descriptor);
    mat->file = matio.open(path, MAT_ACC_RDONLY);
    free(path);
    return mat->file ? choose_array(rec, request, mat) && describe_array(rec, mat) : report(rec);
}

#else

bool mat_read(recording *rec, const reading *request) {
    (void)request;
    return fail("%s is a MATLAB file, and this lfft was built without matio; build it again with "
                "libmatio-dev installed, " CONVERT,
                rec->data.name);
}

#endif
