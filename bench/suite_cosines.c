/* Real-to-real transforms on one thread. No baseline runs, since an older build refuses them. */
#include "cases.h"
#include "contenders.h"

#include <stdio.h>

static void enter(race *r, const problem *p) {
    if (is_grid(p)) {
        add_grid(r, &this_build, p);
    } else {
        add_lfft(r, this_build.name, p);
    }
    add_peers(r, p);
    check_transforms(r);
}

static void add(const char *shape, problem p, const size_t *lengths) {
    static const char *const names[] = {"dct1", "dct2", "dct3", "dct4", "dst1", "dst2",
                                        "dst3", "dst4", "r2hc", "hc2r", "dht"};
    char table[NAME_BYTES];
    (void)snprintf(table, sizeof table, "cosines/%s-%s", names[p.kind - LFFT_DCT1], shape);
    add_table((bench_case){.problem = p,
                           .enter = enter,
                           .unit = is_grid(&p) ? "ns a block" : NULL,
                           .bytes = p.count == 0 ? CACHE_BYTES : 0,
                           .brief = true},
              table, lengths);
}

void suite_cosines(void) {
    for (lfft_kind kind = LFFT_DCT1; kind <= LFFT_DHT; kind++) {
        if (kind != LFFT_DCT2 && kind != LFFT_DCT3) {
            const size_t extra = kind == LFFT_DCT1 ? 1 : kind == LFFT_DST1 ? (size_t)-1 : 0;
            add("other", (problem){.kind = kind}, LENGTHS(16 + extra, 60 + extra, 256 + extra));
            add("lone", (problem){.kind = kind, .count = 1},
                LENGTHS(16 + extra, 32 + extra, 256 + extra));
            continue;
        }
        add("rows", (problem){.kind = kind}, headline_lengths);
        add("columns", (problem){.kind = kind, .layout = LAYOUT_COLUMNS}, headline_lengths);
        add("long", (problem){.kind = kind}, LENGTHS(96, 128, 240, 512, 1024));
        add("lone", (problem){.kind = kind, .count = 1}, LENGTHS(16, 64, 256));
        add("blocks", (problem){.kind = kind, .count = 16, .layout = LAYOUT_BLOCKS},
            LENGTHS(8, 64));
    }
}
