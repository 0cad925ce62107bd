#!/bin/sh
# Runs a job with one shard for each MPI rank, and merges it.
#   mpirun.sh 16 table.seal certify table.txt
# All nodes must see the current folder. After a failure, the same command goes on.
set -eu
[ $# -ge 3 ] || { echo "usage: $0 SHARDS OUTPUT.seal COMMAND..." >&2; exit 2; }
shards=$1 name=${2%.seal}
shift 2

# An earlier run's shard must not stand in for one that fails now. Checkpoints stay.
rm -f -- "$name".shard-*-of-"$shards".seal

# mpirun ends all ranks if one fails, but exit codes 1 to 3 are verdicts, which the merge repeats.
# The trap keeps the shell there while primeseal saves its work on SIGTERM.
mpirun -n "$shards" sh -c 'trap : TERM; primeseal "$@"; [ $? -le 3 ]' rank \
  "$@" -o "$name.seal" --shard auto --threads 1

exec primeseal merge "$name".shard-*-of-"$shards".seal -o "$name.seal"
