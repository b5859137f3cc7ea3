/* A peer with FFTW's interface that plans anything and computes nothing. */

/* Every plan is this. */
static int plan;

#define DEFINE(type, name, body)                                                                   \
    type name(void);                                                                               \
    type name(void) body

/* The callers' arguments go unread, which the supported calling conventions allow. */
#define DEFINE_API(prefix)                                                                         \
    const char prefix##version[] = "idle";                                                         \
    DEFINE(void *, prefix##plan_guru_dft, { return &plan; })                                       \
    DEFINE(void *, prefix##plan_guru_dft_r2c, { return &plan; })                                   \
    DEFINE(void *, prefix##plan_guru_dft_c2r, { return &plan; })                                   \
    DEFINE(void *, prefix##plan_guru_split_dft, { return &plan; })                                 \
    DEFINE(void *, prefix##plan_guru_split_dft_r2c, { return &plan; })                             \
    DEFINE(void *, prefix##plan_guru_split_dft_c2r, { return &plan; })                             \
    DEFINE(void, prefix##execute_dft_r2c, {})                                                      \
    DEFINE(void, prefix##execute_dft_c2r, {})                                                      \
    DEFINE(void *, prefix##plan_guru_r2r, { return &plan; })                                       \
    DEFINE(void, prefix##execute_r2r, {})                                                          \
    DEFINE(void, prefix##execute_dft, {})                                                          \
    DEFINE(void, prefix##execute, {})                                                              \
    DEFINE(void, prefix##cleanup, {})                                                              \
    DEFINE(void, prefix##destroy_plan, {})                                                         \
    DEFINE(void, prefix##set_timelimit, {})                                                        \
    DEFINE(int, prefix##import_wisdom_from_filename, { return 0; })                                \
    DEFINE(int, prefix##export_wisdom_to_filename, { return 0; })

DEFINE_API(fftw_)
DEFINE_API(fftwf_)
