#!/usr/bin/env bash
# Usage: client.sh SERIAL_LIBRARY MPI_LIBRARY CLIENT MPIRUN...
# The client is right under each preload, and the log counts all of its plans.
set -euo pipefail
serial=$1 distributed=$2 client=$3
mpirun=("${@:4}")

# check PRELOAD SERVED PASSED_ON
check() {
    local log
    log=$("${mpirun[@]}" -n 2 -x LFFT_FFTW_LOG=1 -x LD_PRELOAD="$1" "$client" 2>&1) ||
        { echo "$log" && exit 1; }
    diff <(printf 'lfft: served %d plans, passed on %d\n' "$2" "$3" "$2" "$3") \
        <(grep 'lfft: served [1-9]' <<<"$log")
}
check "$distributed" 27 12
check "$distributed $serial" 27 12
check "$serial" 17 0
check "$serial $distributed" 17 0

# Whoever opens the library by name must find the executors for its plans there.
[[ $(nm --dynamic --defined-only "$distributed" | grep -c _mpi_execute_) == 8 ]]

# A preload also reaches launchers and shells.
if readelf --dynamic "$distributed" | grep -E 'NEEDED.*lib(mpi|fftw)'; then
    exit 1
fi
