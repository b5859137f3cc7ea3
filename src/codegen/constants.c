#include "codegen/constants.h"

enum { MAX_TABLES = 512 };

int table_index(const constant_table *table, const instruction *constant) {
    int i = 0;
    while (i < table->count && (table->constants[i].constant != constant->constant ||
                                !constants_are_alike(&table->constants[i], constant))) {
        i++;
    }
    return i;
}

static void collect(constant_table *table, const program *code) {
    for (const instruction *in = code->at; in < code->at + code->length; in++) {
        if (in->op == OP_CONSTANT && in->kind != CONSTANT_SCALE &&
            table_index(table, in) == table->count) {
            require(table->count < TABLE_MAX_CONSTANTS, "a kernel has too many constants");
            table->constants[table->count++] = *in;
            table->has_backward_half |= in->alternating;
        }
    }
}

static bool contains(const constant_table *table, const constant_table *part) {
    for (int i = 0; i < part->count; i++) {
        if (table_index(table, &part->constants[i]) == table->count) {
            return false;
        }
    }
    return true;
}

static void emit_table(FILE *file, const constant_table *table, const target *machine) {
    print(file, "\nstatic const _Alignas(64) real table%d[][%d][VEC_LANES] = {\n", table->number,
          table->count);
    for (int backward = 0; backward <= table->has_backward_half; backward++) {
        print(file, "  {\n");
        for (const instruction *c = table->constants; c < table->constants + table->count; c++) {
            print(file, "    {");
            for (int lane = 0; lane < machine->lanes; lane++) {
                const long double value = constant_in_lane(c, lane ^ backward);
                print(file, "%a,", machine->precision == 32 ? (double)(float)value : (double)value);
            }
            print(file, "},\n");
        }
        print(file, "  },\n");
    }
    print(file, "};\n");
}

const constant_table *table_for(FILE *file, const program *code, const target *machine) {
    static constant_table tables[MAX_TABLES];
    static int written;
    require(written < MAX_TABLES, "too many tables of constants");
    constant_table *wanted = &tables[written];
    *wanted = (constant_table){.number = written};
    collect(wanted, code);
    if (wanted->count == 0) {
        return NULL;
    }
    const constant_table *table = tables;
    while (!contains(table, wanted)) {
        table++;
    }
    if (table == wanted) {
        emit_table(file, table, machine);
        written++;
    }
    return table;
}
