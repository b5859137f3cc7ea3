#include "plan/rules.h"

#include "plan/kernel_rules.h"
#include "plan/pass_rules.h"

enum {
    KERNEL = 1 << LFFT_BY_KERNEL,
    STAGES = 1 << LFFT_BY_STAGES,
    DEPTH = 1 << LFFT_BY_DEPTH,
    MATRIX = 1 << LFFT_BY_MATRIX,
    RADER = 1 << LFFT_BY_RADER,
    AROUND = 1 << LFFT_BY_REORDERING,
    EITHER = KERNEL | STAGES
};

/* clang-format off */
const lfft_rule lfft_streaming_rules[] = {
    {"streamed",             KERNEL, LFFT_WIDEST,     lfft_when_streamed,             lfft_build_buffered},
    {"streamed transpose",   KERNEL, LFFT_NARROWEST,  lfft_when_streamed_transpose,   lfft_build_transposing},
    {0}};

const lfft_rule lfft_rules[] = {
    /* Vectors of signals in rows or columns, by one kernel. */
    {"conflicting stores",   KERNEL, LFFT_WIDEST,     lfft_when_stores_conflict,      lfft_build_buffered},
    {"pipelined rows",       KERNEL, LFFT_WIDEST,     lfft_when_pipelined_rows,       lfft_build_native},
    {"native",               KERNEL, LFFT_EACH_WIDTH, lfft_when_native,               lfft_build_native},
    {"buffered",             KERNEL, LFFT_EACH_WIDTH, lfft_when_buffered,             lfft_build_buffered},
    {"three rows",           KERNEL, LFFT_NARROWEST,  lfft_when_three_rows,           lfft_build_native},
    {"two rows",             KERNEL, LFFT_WIDEST,     lfft_when_two_rows,             lfft_build_native},
    {"transpose",            KERNEL, LFFT_NARROWEST,  lfft_when_transpose,            lfft_build_native},
    {"buffered transpose",   KERNEL, LFFT_NARROWEST,  lfft_when_buffered_transpose,   lfft_build_transposing},

    /* Vectors of signals through tiles. */
    {"conflicting tiles",    STAGES, LFFT_WIDEST,     lfft_when_tiles_conflict,       lfft_build_line_tiles},
    {"unrolled tiles",       STAGES, LFFT_WIDEST,     lfft_when_unrolled_tiles,       lfft_build_unrolled_tiles},
    {"column tiles",         EITHER, LFFT_EACH_WIDTH, lfft_when_column_tiles,         lfft_build_column_tiles},
    {"moved columns",        EITHER, LFFT_WIDEST,     lfft_when_moved_columns,        lfft_build_partial_tiles},
    {"tiles",                EITHER, LFFT_EACH_WIDTH, lfft_when_tiles,                lfft_build_whole_tiles},
    {"matrix tiles",         MATRIX, LFFT_WIDEST,     lfft_when_matrix_tiles,         lfft_build_matrix_tiles},

    /* A signal or two at a time, by one kernel on pairs. */
    {"one row",              KERNEL, LFFT_EACH_WIDTH, lfft_when_one_row,              lfft_build_native},
    {"gathered signals",     KERNEL, LFFT_WIDEST,     lfft_when_signals_are_gathered, lfft_build_gathered},
    {"conflicting signals",  KERNEL, LFFT_WIDEST,     lfft_when_signals_conflict,     lfft_build_native},
    {"two signals, awake",   KERNEL, LFFT_NARROWEST,  lfft_when_many_signals_wake,    lfft_build_native},
    {"two signals",          KERNEL, LFFT_NARROWEST,  lfft_when_two_signals,          lfft_build_native},
    {"along one signal",     KERNEL, LFFT_NARROWEST,  lfft_when_along_one_signal,     lfft_build_native},
    {"one signal",           KERNEL, LFFT_WIDEST,     lfft_when_one_signal,           lfft_build_native},

    /* Or by passes on rows of pairs. */
    {"passes on two rows",   EITHER, LFFT_WIDEST,     lfft_when_passes_on_two_rows,   lfft_build_along_two},
    {"depth first",          STAGES, LFFT_EACH_WIDTH, lfft_when_depth_first,          lfft_build_depth_first},
    {"long row",             DEPTH,  LFFT_EACH_WIDTH, lfft_when_depth_first,          lfft_build_depth_first},
    {"passes on a row",      EITHER, LFFT_EACH_WIDTH, lfft_when_passes_on_a_row,      lfft_build_along},
    {"passes on a signal",   STAGES, LFFT_WIDEST,     lfft_always,                    lfft_build_lone},
    {"matrix",               MATRIX, LFFT_WIDEST,     lfft_always,                    lfft_build_composed},
    {"Rader",                RADER,  LFFT_WIDEST,     lfft_always,                    lfft_build_composed},

    /* Or by one kernel on parts. */
    {"padded rows",          KERNEL, LFFT_NARROWEST,  lfft_when_padded_rows,          lfft_build_padded},
    {"few split columns",    KERNEL, LFFT_NARROWEST,  lfft_when_few_split_columns,    lfft_build_partial_tiles},
    {"one real row",         KERNEL, LFFT_NARROWEST,  lfft_when_one_real_row,         lfft_build_native},
    {"one signal's parts",   KERNEL, LFFT_WIDEST,     lfft_when_one_signal_in_parts,  lfft_build_native},
    {"any tiles",            KERNEL, LFFT_WIDEST,     lfft_always,                    lfft_build_partial_tiles},

    /* A real-to-real kind, around a DFT. */
    {"reordered columns",    AROUND, LFFT_EACH_WIDTH, lfft_when_reordered_columns,    lfft_build_reordered_columns},
    {"reordered rows",       AROUND, LFFT_EACH_WIDTH, lfft_when_reordered_rows,       lfft_build_reordered_rows},
    {0}};
/* clang-format on */
