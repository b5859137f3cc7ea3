#include "readers/vector.h"

#include "support/memory.h"

bool is_vector(const recording *rec, uint64_t most) {
    bool found = !rec->is_array && rec->channels == 1;
    for (size_t i = 0; i < rec->shape.rank; i++) {
        found |= rec->shape.size[i] == rec->values;
    }
    return found && rec->values > 0 && rec->values <= most;
}

bool read_vector(recording *rec, size_t width, double **numbers, size_t *finite) {
    *numbers = allocate(rec->values * width, sizeof **numbers);
    for (size_t done = 0, got = 0; done < rec->values; done += got) {
        const uint8_t *bytes;
        if (!recording_fetch(rec, done, rec->values - done, &bytes, &got)) {
            return false;
        }
        decode_doubles(&rec->format, bytes, 1, got, width, *numbers + done * width);
    }
    size_t count = 0;
    while (count < rec->values * width && isfinite((*numbers)[count])) {
        count++;
    }
    *finite = count / width;
    return true;
}
