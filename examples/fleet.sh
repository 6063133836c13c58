#!/bin/sh
# Runs shadebench on every host in a GNU parallel login file, and gathers one report.
# Usage: fleet.sh HOSTS FOLDER [RUN OPTION]...
# Each host needs shadebench on its PATH. The login ":" is this machine.
set -eu
[ $# -ge 2 ] || { echo "Usage: fleet.sh HOSTS FOLDER [RUN OPTION]..." >&2; exit 2; }
hosts=$1 folder=$2
shift 2
mkdir -p "$folder"
rows=$(mktemp "$folder/fleet-XXXXXX")

# Quoted for the host's shell, and sent in a variable so that parallel leaves any {} alone.
export RUN_OPTIONS=
[ $# -eq 0 ] || RUN_OPTIONS=$(printf '%s\0' "$@" | parallel -0 -k --shellquote | tr '\n' ' ')

# One host's failure must not lose the others' rows. CSVs concatenate, headers and all.
status=0
# shellcheck disable=SC2016
parallel --nonall --sshloginfile "$hosts" --env RUN_OPTIONS \
    'eval "set -- $RUN_OPTIONS"; shadebench run --label "$(uname -n)" --out - "$@"' \
    >"$rows" || status=1
mv "$rows" "$rows.csv"
shadebench report "$rows.csv" --out "$rows.html"
exit $status
