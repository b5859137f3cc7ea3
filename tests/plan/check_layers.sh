#!/usr/bin/env bash
# Usage: check_layers.sh SRC
# A folder of the library includes only those on earlier lines. One file knows the vendors, and
# nothing that decides the bits sees the tuning.
set -euo pipefail
cd "$1"

layers=(
    'laurent kernels'
    'codegen machine layout'
    algorithm
    execute
    routes
    plan
    grid
    'calls frames'
    'spectrum channelizer cfar'
    radar
)
status=0
below=
for layer in "${layers[@]}"; do
    for folder in $layer; do
        [[ -d $folder ]] || status=1
        if grep -rE '#include "[a-z]+/' "$folder" | grep -vE "#include \"($below$folder)/"; then
            status=1
        fi
    done
    below+="${layer// /|}|"
done
if grep -rlE 'signature_|LFFT_(INTEL|AMD|ARM)|__builtin_cpu_is' . | grep -v machine/tuning; then
    status=1
fi
if grep -rl "machine/tuning.h" algorithm; then
    status=1
fi
exit $status
