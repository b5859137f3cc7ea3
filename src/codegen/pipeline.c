#include "codegen/pipeline.h"

#include "codegen/check.h"
#include "codegen/folding.h"
#include "codegen/lowering.h"
#include "codegen/schedule.h"

static network *(*const builders[])(nesting) = {
    [LFFT_KERNEL_C2C] = c2c_network,
    [LFFT_KERNEL_R2C] = r2c_network,
    [LFFT_KERNEL_C2R] = c2r_network,
    [LFFT_KERNEL_TWIDDLED] = c2c_network,
};

static network *side_by_side(const network *part, const recipe *r) {
    require(part->output_count * r->copies <= NETWORK_MAX_PORTS, "a network has too many ports");
    network *net = network_create(part->input_count * r->copies, part->output_count * r->copies);
    for (int copy = 0; copy < r->copies; copy++) {
        term inputs[NETWORK_MAX_PORTS];
        term outputs[NETWORK_MAX_PORTS];
        for (int port = copy; port < net->input_count; port += r->copies) {
            inputs[recipe_sample(r, false, port)] = term_of(port);
        }
        network_apply(net, part, inputs, outputs);
        for (int port = copy; port < net->output_count; port += r->copies) {
            net->outputs[port] = outputs[recipe_sample(r, true, port)];
        }
    }
    return net;
}

program *build_program(const recipe *r, const target *machine) {
    network *single = builders[r->kind](r->form);
    network *net = side_by_side(single, r);
    network *folded = fold_products(net);
    program *unordered = lower(folded, r, machine);
    program *code = schedule(unordered, r, machine);
    require(program_is_correct(code, r), "a kernel does not give the DFT matrix");
    free(unordered);
    free(folded);
    free(net);
    free(single);
    return code;
}

/* Transposing keeps the products, so c2r has those of r2c. */
int count_multiplications(const recipe *r) {
    network *net = recipe_is_complex(r) ? c2c_network(r->form) : r2c_network(r->form);
    const int products = network_products(net);
    free(net);
    return recipe_is_complex(r) ? 2 * products : products;
}
