#!/usr/bin/env bash
# Usage: all_served.sh PROCESSES COMMAND...
# The command succeeds, and so many of its processes say that lfft served all of their plans.
set -euo pipefail
served=$("${@:2}" 2>&1 | tee >(cat >&2) | grep -cE '^lfft: served [1-9][0-9]* plans, passed on 0$')
((served == $1))
