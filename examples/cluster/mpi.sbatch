#!/bin/sh
# One primeseal job on all the tasks of a Slurm allocation, through MPI:
#   sbatch mpi.sbatch prove '10^9999+33603' -o prime.seal
# Options before the script's name override those below. `primeseal prove N --estimate` helps to choose them.

#SBATCH --job-name=primeseal
#SBATCH --ntasks=64
#SBATCH --cpus-per-task=1
#SBATCH --output=primeseal-%j.log
# A pre-empted job is queued again, and goes on from its checkpoint.
#SBATCH --requeue
#SBATCH --open-mode=append

# The srun of Slurm 22.05 does not inherit --cpus-per-task, and would give each task one core.
cores=${SLURM_CPUS_PER_TASK:-1}
exec srun --mpi=pmix --kill-on-bad-exit --cpus-per-task="$cores" primeseal "$@" --mpi --threads "$cores"
