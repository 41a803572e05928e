#!/bin/bash
# A study that outlasts its job's time limit: it saves, goes back into the queue and resumes. See docs/slurm.md.
#
#   sbatch --ntasks=64 deploy/slurm/study.sbatch problem.toml --out study --time 3d
#
# It uses every core of the job, and sets no number itself: any would override a request such as --nodes=2 --exclusive.
# The arguments after the script are the coordinator's. COORDINATOR names the binary, if it is not on the PATH.
#SBATCH --job-name=phipack
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@120
#SBATCH --requeue
#SBATCH --open-mode=append
set -u
interrupted=75
out_of_time=false

# In the background, because a shell handles no signal while a command runs in the foreground.
"${COORDINATOR:-coordinator}" "$@" --launch slurm &
coordinator=$!
trap 'out_of_time=true; kill -USR1 $coordinator' USR1
# SIGTERM is a cancellation, which is final, or a pre-emption, after which SLURM requeues the job itself.
trap 'kill -TERM $coordinator' TERM

# A signal ends `wait` early. The shell remembers the status for the last call.
while kill -0 $coordinator 2>/dev/null; do wait $coordinator; done
wait $coordinator
status=$?

if $out_of_time && ((status == interrupted)); then
    # A busy controller may time out.
    for _ in 1 2 3 4 5; do
        scontrol requeue "$SLURM_JOB_ID" && break
        sleep 5
    done
fi
exit "$status"
