#include "codegen/phases.h"

#include "codegen/along.h"
#include "codegen/check.h"
#include "codegen/folding.h"
#include "codegen/lowering.h"
#include "codegen/packing.h"
#include "codegen/pipelining.h"
#include "codegen/real_to_real.h"
#include "codegen/schedule.h"

static network *(*const builders[])(nesting) = {
    [LFFT_KERNEL_C2C] = c2c_network,
    [LFFT_KERNEL_R2C] = r2c_network,
    [LFFT_KERNEL_C2R] = c2r_network,
};

static program *lower_across(const recipe *r, const target *machine) {
    network *net = recipe_is_real_to_real(r) ? real_to_real_network(r->kind, r->form)
                                             : builders[r->kind](r->form);
    network *folded = fold_products(net);
    program *code = (recipe_is_packed(r) ? lower_packed : lower)(folded, r, machine);
    free(folded);
    free(net);
    return code;
}

program *build_program(const recipe *r, const target *machine) {
    program *unordered =
        recipe_lies_along(r) && recipe_is_complex(r) ? lower_along(r) : lower_across(r, machine);
    program *code = schedule(unordered, r, machine);
    if (r->is_pipelined) {
        /* With no transposes, loads alone are no quicker. */
        pipeline_loads(code, machine->registers, recipe_lies_along(r));
    }
    require(program_is_correct(code, r), "a kernel does not give the DFT matrix");
    free(unordered);
    return code;
}

/* Transposing keeps the products, so c2r has those of r2c. */
int count_multiplications(const recipe *r) {
    network *net = recipe_is_complex(r) ? c2c_network(r->form) : r2c_network(r->form);
    const int products = network_products(net);
    free(net);
    return recipe_is_complex(r) ? 2 * products : products;
}
