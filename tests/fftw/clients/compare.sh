#!/usr/bin/env bash
# Usage: compare.sh LIBRARY BUILT_FOR_FFTW BUILT_FOR_LFFT
# A client of two plans prints the same on FFTW, with the library preloaded, and linked to it.
set -euo pipefail
library=$1 for_fftw=$2 for_lfft=$3

expected=$("$for_fftw")
check() {
    diff <(echo "$expected") <(env "$@" 2>&1)
    diff <(echo 'lfft: served 2 plans, passed on 0') <(LFFT_FFTW_LOG=1 env "$@" 2>&1 >/dev/null)
}
check LD_PRELOAD="$library" "$for_fftw"
check "$for_lfft"
