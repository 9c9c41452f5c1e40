#!/bin/bash
# What `textlcd run` costs a program. Takes the path of a release build, and needs Python and a C compiler.
set -euo pipefail
textlcd=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cc -O2 "$(dirname "$0")/interception.c" -o "$scratch/calls"

# The program's own output is on standard error beside a JSON report.
under_run() { { "$textlcd" run --format json -- "$@" >/dev/null; } 2>&1; }

echo "Microseconds for each call, alone:"
"$scratch/calls"
echo "Under run:"
under_run "$scratch/calls"

python=$(python3 -c 'import sys; print(sys.executable)')
TIMEFORMAT='%3R s for 50'
echo "Python's start, alone and under run:"
time for _ in {1..50}; do "$python" -c 'import json, time'; done
time for _ in {1..50}; do under_run "$python" -c 'import json, time'; done
