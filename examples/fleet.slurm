#!/bin/sh
#SBATCH --job-name=shadebench
#SBATCH --ntasks-per-node=1
#SBATCH --exclusive
#SBATCH --time=00:15:00
# Runs shadebench once on each node, and gathers one report.
# Usage, from a folder that the nodes share: sbatch --nodes=4 fleet.slurm [RUN OPTION]...
set -eu
folder=shadebench-$SLURM_JOB_ID
mkdir -p "$folder"

status=0
# shellcheck disable=SC2016 # each node expands its own name
srun --kill-on-bad-exit=0 --cpu-bind=none sh -c \
    'exec shadebench run --label "$SLURMD_NODENAME" --out "$0/$SLURMD_NODENAME.csv" "$@"' \
    "$folder" "$@" || status=1
shadebench report "$folder"/*.csv --out "$folder/report.html"
exit $status
