#include "explain.h"

#include <jansson.h>
#include <lfft/lfft.h>
#include <stdlib.h>

#include "laurent/classes.h"
#include "laurent/echelon.h"
#include "laurent/factors.h"
#include "laurent/heideman.h"
#include "laurent/samples.h"

static const char *const function_names[] = {[LAURENT_COSINE] = "cos", [LAURENT_SINE] = "sin"};

static const struct {
    const char *name, *description;
} forms[] = {
    [LFFT_FORM_DIRECT] = {"direct", "one network"},
    [LFFT_FORM_NESTED] = {"nested", "smaller networks joined in one kernel"},
    [LFFT_FORM_STAGED] = {"staged", "one or more passes of small transforms"},
};

/* What the library's default complex float plan runs. */
static lfft_status default_form(size_t n, lfft_plan_info *info) {
    lfft_plan *plan = NULL;
    lfft_status status = lfft_plan_create(&plan, &(lfft_spec){.n = n});
    if (status == LFFT_OK) {
        status = lfft_plan_get_info(plan, info);
    }
    lfft_plan_destroy(plan);
    return status;
}

static void print_default_form(FILE *out, const lfft_plan_info *info) {
    fprintf(out, "By default the library runs the %s form %s: %s.\n", forms[info->form].name,
            info->factors, forms[info->form].description);
}

static void print_other_length(FILE *out, int n, const lfft_plan_info *info) {
    fprintf(out, "The paper's form applies to N = 4, 8, 12, ... %d, and not to %d.\n",
            LAURENT_MAX_N, n);
    print_default_form(out, info);
    const size_t fast = lfft_next_length((size_t)n);
    if (n > 1 && fast != (size_t)n) {
        fprintf(out, "This length has a prime factor above 13. The next fast one is %zu.\n", fast);
    }
    fputs("--passes lists the passes.\n", out);
}

/* The pre-additions of a term that reach the real, or the imaginary, parts of the outputs. */
static void echelon_part(const laurent_term *term, laurent_part part, laurent_matrix *echelon) {
    laurent_matrix_part(&term->coupled, part, echelon);
    laurent_echelon(echelon);
}

static void print_classes(FILE *out, int n) {
    fputs("Classes. The exponents in C_m give W^m times 1, -j, -1 and j, so the DFT matrix is the\n"
          "sum of M_m * W^m, where each M_m holds only 0, 1, -1, j and -j.\n\n",
          out);
    for (int m = -laurent_pair_count(n); m <= laurent_last_class(n); m++) {
        fprintf(out, "  C_%-2d =", m);
        for (int t = 0; t < LAURENT_CLASS_SIZE; t++) {
            fprintf(out, " %3d", laurent_class_member(n, m, t));
        }
        fprintf(out, "%s%s\n", m == 0 ? "   additions only" : "",
                laurent_is_unpaired(n, m) ? "   unpaired" : "");
    }
}

/* Every entry is 0, 1 or -1, and the first that is not 0 is 1. */
static void print_sums(FILE *out, const laurent_matrix *sums, const char *indent,
                       const char *plus) {
    enum { SAMPLES_A_LINE = 12 };
    for (int row = 0; row < sums->rows; row++) {
        int printed = 0;
        for (int i = 0; i < sums->columns; i++) {
            int entry = sums->at[row][i];
            if (entry == 0) {
                continue;
            }
            if (printed % SAMPLES_A_LINE == 0) {
                fprintf(out, "%s%s", printed > 0 ? "\n " : "", indent);
            }
            if (printed++ > 0) {
                fprintf(out, " %s ", entry > 0 ? plus : "-");
            }
            fprintf(out, "v%d", i);
        }
        fputc('\n', out);
    }
}

static void print_coupled_samples(FILE *out, const laurent_factors *factors) {
    laurent_matrix groups;
    laurent_coupled_samples(factors, &groups);
    fputs("\nCoupled samples. The pre-additions only ever use these together.\n\n", out);
    print_sums(out, &groups, "  ", "+/-");
}

static void print_term(FILE *out, int n, const laurent_term *term) {
    static const char *const part_names[] = {[LAURENT_RE] = "real", [LAURENT_IM] = "imaginary"};
    int m = term->m;
    fprintf(out, "\n  %s(2*pi*%d/%d) * ", function_names[term->function], m, n);
    if (laurent_is_unpaired(n, m)) {
        fprintf(out, "(1 - j) M_%d", m);
    } else {
        fprintf(out, term->function == LAURENT_COSINE ? "(M_%d + M_-%d)" : "-j (M_%d - M_-%d)", m,
                m);
    }
    fprintf(out, ", rank %d\n", laurent_rank(&term->coupled));
    for (laurent_part part = LAURENT_RE; part <= LAURENT_IM; part++) {
        laurent_matrix echelon;
        echelon_part(term, part, &echelon);
        fprintf(out, "    %s part\n", part_names[part]);
        print_sums(out, &echelon, "      ", "+");
    }
}

static void print_pre_additions(FILE *out, const laurent_factors *factors) {
    fputs("\nPre-additions. Coupling M_m with M_-m leaves matrices of low rank, each times a real\n"
          "constant. These are the rows of their echelon forms: each costs one multiplication.\n",
          out);
    for (int t = 0; t < factors->term_count; t++) {
        print_term(out, factors->n, &factors->terms[t]);
    }
}

static void print_counts(FILE *out, const laurent_factors *factors) {
    int multiplications = laurent_multiplications(factors);
    fprintf(out,
            "\nCounts.\n\n"
            "  %4d real multiplications for real input\n"
            "  %4d for complex input\n"
            "  %4d is Heideman's lower bound, in which a product by a rational number is free\n\n",
            multiplications, 2 * multiplications, laurent_heideman_bound(factors->n));
}

static void print_text(FILE *out, const laurent_factors *factors, const lfft_plan_info *info) {
    int n = factors->n;
    fprintf(out, "The DFT of v0 ... v%d as a matrix Laurent series in W = exp(-2*pi*j/%d)\n\n",
            n - 1, n);
    print_classes(out, n);
    if (factors->term_count > 0) {
        print_coupled_samples(out, factors);
        print_pre_additions(out, factors);
    }
    print_counts(out, factors);
    print_default_form(out, info);
}

/* Jansson's functions take NULL and fail, so a failed allocation comes out at the top as NULL. */
static json_t *append(json_t *array, json_t *value) {
    if (json_array_append_new(array, value) != 0) {
        json_decref(array);
        return NULL;
    }
    return array;
}

static json_t *classes_json(int n) {
    json_t *classes = json_array();
    for (int m = -laurent_pair_count(n); m <= laurent_last_class(n); m++) {
        json_t *exponents = json_array();
        for (int t = 0; t < LAURENT_CLASS_SIZE; t++) {
            exponents = append(exponents, json_integer(laurent_class_member(n, m, t)));
        }
        classes = append(classes, json_pack("{si so}", "m", m, "exponents", exponents));
    }
    return classes;
}

static json_t *coupled_samples_json(const laurent_factors *factors) {
    laurent_matrix groups;
    laurent_coupled_samples(factors, &groups);
    json_t *rows = json_array();
    for (int row = 0; row < groups.rows; row++) {
        json_t *samples = json_array();
        for (int i = 0; i < groups.columns; i++) {
            samples = groups.at[row][i] != 0 ? append(samples, json_integer(i)) : samples;
        }
        rows = append(rows, samples);
    }
    return rows;
}

static json_t *pre_additions_json(const laurent_term *term, laurent_part part) {
    laurent_matrix echelon;
    echelon_part(term, part, &echelon);
    json_t *rows = json_array();
    for (int row = 0; row < echelon.rows; row++) {
        json_t *entries = json_array();
        for (int i = 0; i < echelon.columns; i++) {
            entries = append(entries, json_integer(echelon.at[row][i]));
        }
        rows = append(rows, entries);
    }
    return rows;
}

static json_t *terms_json(const laurent_factors *factors) {
    json_t *terms = json_array();
    for (int t = 0; t < factors->term_count; t++) {
        const laurent_term *term = &factors->terms[t];
        terms = append(terms, json_pack("{si ss si s{so so}}", "m", term->m, "function",
                                        function_names[term->function], "rank",
                                        laurent_rank(&term->coupled), "pre_additions", "re",
                                        pre_additions_json(term, LAURENT_RE), "im",
                                        pre_additions_json(term, LAURENT_IM)));
    }
    return terms;
}

static json_t *derivation_json(const laurent_factors *factors, const lfft_plan_info *info) {
    int n = factors->n;
    return json_pack("{si si si ss ss so so so}", "n", n, "multiplications",
                     laurent_multiplications(factors), "heideman_bound", laurent_heideman_bound(n),
                     "form", forms[info->form].name, "factors", info->factors, "classes",
                     classes_json(n), "coupled_samples", coupled_samples_json(factors), "terms",
                     terms_json(factors));
}

static lfft_status print_json(FILE *out, json_t *root) {
    char *text = json_dumps(root, 0);
    json_decref(root);
    if (text == NULL) {
        return LFFT_ERROR_MEMORY;
    }
    fprintf(out, "%s\n", text);
    free(text);
    return LFFT_OK;
}

static lfft_status derive(FILE *out, int n, const lfft_plan_info *info, bool json) {
    laurent_factors *factors = laurent_factor(n);
    lfft_status status = factors == NULL ? LFFT_ERROR_MEMORY : LFFT_OK;
    if (status == LFFT_OK && json) {
        status = print_json(out, derivation_json(factors, info));
    } else if (status == LFFT_OK) {
        print_text(out, factors, info);
    }
    free(factors);
    return status;
}

int explain_length(FILE *out, int n, bool json) {
    lfft_plan_info info;
    lfft_status status = default_form((size_t)n, &info);
    if (status == LFFT_OK && n <= LAURENT_MAX_N && laurent_applies(n)) {
        status = derive(out, n, &info, json);
    } else if (status == LFFT_OK && json) {
        status = print_json(out, json_pack("{si ss ss}", "n", n, "form", forms[info.form].name,
                                           "factors", info.factors));
    } else if (status == LFFT_OK) {
        print_other_length(out, n, &info);
    }
    if (status != LFFT_OK) {
        fprintf(stderr, "lfft: %s\n", lfft_status_string(status));
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
