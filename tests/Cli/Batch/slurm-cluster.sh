#!/usr/bin/env bash
# Usage: slurm-cluster.sh FOLDER COMMAND...
# Starts a Slurm of two nodes, runs the command, and kills the second node as soon as a task runs on it.
# Start it as root in network, host name and process namespaces of its own, with which everything here ends.
set -euo pipefail
folder=$1
shift
cd "$folder"
mkdir state n1 n2

# With 127.0.0.1 alone, Slurm resolves no address at all.
ip link set lo up
ip addr add 127.0.0.2/8 dev lo
hostname localhost

export SLURM_CONF=$folder/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$folder/munge.sock
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/%n
SlurmctldPidFile=$folder/controller.pid
SlurmdPidFile=$folder/%n.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
JobCompType=jobcomp/filetxt
JobCompLoc=$folder/jobs.log
NodeName=n[1-2] NodeHostname=localhost NodeAddr=127.0.0.1 Port=[16821-16822] CPUs=1
PartitionName=all Nodes=ALL Default=YES
END

mungekey --create --keyfile munge.key
munged --force --key-file="$folder/munge.key" --socket="$folder/munge.sock" --pid-file="$folder/munge.pid" \
  --seed-file="$folder/munge.seed" --log-file="$folder/munge.log" 2>/dev/null
slurmctld -D &>controller.log &
slurmd -D -N n1 &>n1.log &

# A process namespace of its own lets the node die whole, as in a power cut: its daemon, its steps and its tasks.
unshare --pid --fork --mount-proc --kill-child slurmd -D -N n2 &>n2.log &
second_node=$!
disown -a
until [[ $(sinfo --noheader --states=idle --format=%D 2>/dev/null) == 2 ]]; do sleep 0.1; done

"$@" &
command=$!
until pgrep --ns "$(pgrep --parent "$second_node")" --nslist pid --full batch-worker >/dev/null; do
  kill -0 "$command"
  sleep 0.05
done
kill -KILL "$second_node"

# The controller would take minutes to notice.
scontrol update nodename=n2 state=down reason=killed
wait "$command"
