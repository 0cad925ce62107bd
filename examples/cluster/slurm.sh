#!/bin/sh
# Submits a job as a Slurm array, and its merge to follow. Prints the ids of both.
#   slurm.sh 16 table.seal certify table.txt
# SBATCH_PARTITION, SBATCH_TIMELIMIT and their like reach both jobs.
# The merge checks every proof, so it takes a whole node, or else MERGE_CORES cores.
set -eu
[ $# -ge 3 ] || { echo "usage: $0 SHARDS OUTPUT.seal COMMAND..." >&2; exit 2; }
shards=$1 name=${2%.seal}
shift 2

# An earlier run's shard must not stand in for one that fails now. Checkpoints stay.
rm -f -- "$name".shard-*-of-"$shards".seal

array=$(sbatch --parsable --array="0-$((shards - 1))" "$(dirname "$0")/shard.sbatch" "$@" -o "$name.seal")
echo "$array"

cores=--exclusive
[ -z "${MERGE_CORES-}" ] || cores=--cpus-per-task=$MERGE_CORES

# Not afterok: a shard that refutes a row exits with 1, and the merge names any that is missing.
sbatch --parsable --dependency="afterany:${array%%;*}" --job-name=primeseal-merge "$cores" \
  --output=primeseal-%j.log /dev/stdin "$name" "$shards" <<'END'
#!/bin/sh
exec primeseal merge "$1".shard-*-of-"$2".seal -o "$1.seal" --threads "${SLURM_CPUS_ON_NODE:-1}"
END
