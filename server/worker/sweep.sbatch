#!/bin/sh
# One sweep as a job array, with a shard for each task:
#   sbatch --array=1-8 sweep.sbatch sweep.json
#   iadp-worker --db iadp.db --import shard-*.db
#SBATCH --job-name=iadp
#SBATCH --cpus-per-task=1
#SBATCH --output=shard-%a.log
exec iadp-worker "$1" --shard slurm --db "shard-$SLURM_ARRAY_TASK_ID.db" \
    --workers "${SLURM_CPUS_PER_TASK:-1}"
