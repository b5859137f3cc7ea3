"""What the benchmark's tables are called in the figures."""

# Those that race the peers: a title, and a regular expression for its tables.
GROUPS = {
    "Rows, N = 12 to 64": "cache/rows",
    "Rows, double": "cache/rows-f64",
    "Columns": "cache/columns",
    "Columns, double": "cache/columns-f64",
    "Split columns, against rows": "cache/split-columns",
    "Columns 4096 or 8192 bytes apart": "apart/.*",
    "Real rows": "cache/r2c-rows",
    "Real rows, double": "cache/r2c-rows-f64",
    "Real rows, inverse": "cache/c2r-rows",
    "Real columns": "cache/r2c-columns",
    "Rows from main memory": "memory/rows",
    "One row a call": "few/rows-1",
    "2, 3 or 5 rows a call": "few/rows-[235]",
    "12 rows a call": "few/rows-12",
    "One strided signal": "few/strided",
    "One strided signal, double, in place": "few/strided-in-place-f64",
    "One row, N = 128 to 4096": "long/one-row",
    "80 rows, N = 72 to 4096": "long/rows",
    "80 rows, double, N = 96 to 1024": "long/rows-f64",
    "80 real rows, N = 128 to 2048": "long/r2c-rows",
    "80 columns, N = 72 to 1024": "long/columns",
    "80 rows, other N from 2 to 3072": "range/rows",
    "80 columns, N = 17 to 255 with large primes": "any/columns",
    "One row, N = 8192 to 262144": "any/one-row",
    "Cubes of 20 to 128, double": "cubes/c2c",
    "Real cubes, both ways": "cubes/(r2c|c2r)",
    "A 36×48×60 grid": "grid/f32",
    "A 36×48×60 grid, double": "grid/f64",
    "ci16 to mean power, N = 12 to 4096": "spectrum/mean",
}

THREAD_TABLES = {
    "Steady": "threads/(small|steady)",
    "Just after a stall": "threads/stalled",
}
