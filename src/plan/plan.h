/* The making of a transform plan, for the library's other plans. */
#ifndef LFFT_PLAN_PLAN_H
#define LFFT_PLAN_PLAN_H

#include "execute/plan.h"

/* Checks a spec's fields, but for its length, layouts and back end. */
lfft_status lfft_spec_check_options(const lfft_spec *spec);

/* lfft_plan_create() for a part of another plan. Its spec needs no check, its length may exceed the
 * limit, and it gets no fast paths. */
lfft_status lfft_plan_make(lfft_plan **plan, const lfft_spec *spec);

/* The same for a forward c2c of floats, with what frames/fused.h needs if its length allows. */
lfft_status lfft_plan_make_fusable(lfft_plan **plan, const lfft_spec *spec);

#endif
