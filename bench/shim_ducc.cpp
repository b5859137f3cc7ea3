#include "shim_ducc.h"

#include <ducc0/fft/fftnd_impl.h>
#include <functional>

namespace {

using call = std::function<void()>;

template <typename T> call *plan_call(const lfft_grid_spec *spec, void *in, void *out) {
    ducc0::fmav_info::shape_t shape, axes;
    ducc0::fmav_info::stride_t in_strides, out_strides;
    for (const lfft_axis *axis = spec->axes; axis < spec->axes + spec->rank; axis++) {
        if (!axis->batch) {
            axes.push_back(shape.size());
        }
        shape.push_back(axis->n);
        in_strides.push_back(axis->in_stride);
        out_strides.push_back(axis->out_stride);
    }
    const ducc0::cfmav<T> from(static_cast<T *>(in), shape, in_strides);
    const ducc0::vfmav<T> to(static_cast<T *>(out), shape, out_strides);
    return new call([from, to, axes, kind = spec->kind] {
        if (kind <= LFFT_DCT4) {
            ducc0::dct(from, to, axes, 1 + kind - LFFT_DCT1, T(1), false);
        } else if (kind <= LFFT_DST4) {
            ducc0::dst(from, to, axes, 1 + kind - LFFT_DST1, T(1), false);
        } else if (kind == LFFT_DHT) {
            ducc0::r2r_separable_fht(from, to, axes, T(1));
        } else {
            ducc0::r2r_fftw(from, to, axes, kind == LFFT_R2HC, T(1));
        }
    });
}

} // namespace

const ducc_api lfft_bench_ducc = {
    DUCC_VERSION,
#if defined(__AVX512F__)
    "AVX-512",
#elif defined(__AVX2__)
    "AVX2",
#elif defined(__ARM_NEON)
    "NEON",
#else
    "",
#endif
    [](const lfft_grid_spec *spec, void *in, void *out) -> void * {
        return (spec->precision == LFFT_F32 ? plan_call<float> : plan_call<double>)(spec, in, out);
    },
    [](void *plan, void *, void *) { (*static_cast<call *>(plan))(); },
    [](void *plan) { delete static_cast<call *>(plan); },
};
