#!/usr/bin/env bash
# Usage: check_symbols.sh NM LIBRARY HEADER...
# The library exports exactly what its headers declare, and imports no way to print or to abort.
set -euo pipefail
nm=$1 library=$2
shift 2

symbols() { "$nm" --dynamic "$1" "$library" | awk '$(NF-1) != "A" { sub(/@.*/, "", $NF); print $NF }'; }

declared=$(cat "$@" | tr '\n' ' ' | grep -oP 'LFFT_API [^;(#]*\Klfft_\w+(?=\()' | sort)
diff --label declared --label exported -u <(echo "$declared") <(symbols --defined-only | sort)

imported=$(symbols --undefined-only)
if grep -Ex '(__)?v?[fd]?printf(_chk)?|f?put[sc]|putchar|fwrite|write|perror|stdout|stderr|abort|_?exit|__assert_fail' <<<"$imported"; then
    echo "the library must not use the above" >&2
    exit 1
fi
