#!/bin/sh
# One shard of a primeseal job for each task of a Slurm array:
#   sbatch shard.sbatch certify table.txt -o table.seal
# Options before the script's name override those below. slurm.sh submits the merge too.

#SBATCH --job-name=primeseal
#SBATCH --array=0-15
#SBATCH --cpus-per-task=1
#SBATCH --output=primeseal-%A-%a.log
# A pre-empted task is queued again, and goes on from its checkpoint.
#SBATCH --requeue
#SBATCH --open-mode=append

# With exec, Slurm's SIGTERM reaches primeseal, which then saves its work.
exec primeseal "$@" --shard auto --threads "${SLURM_CPUS_PER_TASK:-1}"
