#!/bin/sh
# Runs the shards of a job under GNU parallel, as many at once as there are cores, and merges them.
#   parallel.sh 16 table.seal certify table.txt
# For machines that share the current folder, set PARALLEL='--sshloginfile hosts --workdir .'
set -eu
[ $# -ge 3 ] || { echo "usage: $0 SHARDS OUTPUT.seal COMMAND..." >&2; exit 2; }
shards=$1 name=${2%.seal}
shift 2

# An earlier run's shard must not stand in for one that fails now. Checkpoints stay.
rm -f -- "$name".shard-*-of-"$shards".seal

# A shard that refutes a row exits with 1, and the merge names any that is missing.
seq 0 $((shards - 1)) |
  parallel --quote primeseal "$@" -o "$name.seal" --shard "{}/$shards" --threads 1 || true

exec primeseal merge "$name".shard-*-of-"$shards".seal -o "$name.seal"
