"""A real Slurm of one node, with its own key, ports and folder. It needs no root, and touches no other Slurm."""

import contextlib
import getpass
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

# Debian keeps the daemons where only root's PATH looks.
PATH = f"{os.environ['PATH']}:/usr/sbin"
IS_INSTALLED = all(shutil.which(name, path=PATH) for name in ("munged", "slurmctld", "slurmd", "sbatch"))
ARRAY_SIZE = 6
CONFIG = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser={user}
SlurmdUser={user}
AuthType=auth/munge
# A requeued job waits until its credential has expired.
AuthInfo=socket={folder}/munge.socket,cred_expire=15
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
MessageTimeout=60
MaxArraySize={size}
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=main Nodes=node Default=YES
PartitionName=closed Nodes=node State=DOWN
"""


def wait_for(condition, seconds=300):
    """Returns the first true value of `condition`."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return value


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as first, socket.create_server(("127.0.0.1", 0)) as second:
        return [first.getsockname()[1], second.getsockname()[1]]


class Slurm:
    def __init__(self, folder):
        self.folder = folder
        self.daemons = {}
        theirs = ("SLURM_", "SBATCH_", "SQUEUE_", "SCANCEL_", "SINFO_")
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith(theirs)}
        self.environment |= {"PATH": PATH, "SLURM_CONF": str(folder / "slurm.conf")}

    def __call__(self, *command):
        done = subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=300)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    def start(self):
        folder, host = self.folder, socket.gethostname().split(".")[0]
        config = CONFIG.format(
            host=host, ports=free_ports(), user=getpass.getuser(), folder=folder, size=ARRAY_SIZE
        )
        # Slurm listens either everywhere or on the address of the host's name.
        if socket.gethostbyname(socket.gethostname()) == "127.0.0.1":
            config += "CommunicationParameters=NoCtldInAddrAny,NoInAddrAny\n"
        (folder / "slurm.conf").write_text(config)
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))
        files = [f"--{name}-file={folder}/munge.{name}" for name in ("key", "pid", "seed")]
        self.launch("munged", "--foreground", f"--socket={folder}/munge.socket", *files)
        self.wait_until_up((folder / "munge.pid").exists)
        self.launch("slurmctld", "-D")
        self.launch("slurmd", "-D", "-N", "node")
        self.wait_until_up(self.is_idle)

    def launch(self, name, *flags):
        with open(self.folder / f"{name}.log", "w") as log:
            self.daemons[name] = subprocess.Popen(
                [name, *flags], env=self.environment, cwd=self.folder, stdout=log, stderr=log
            )

    def wait_until_up(self, condition):
        def is_up():
            for name, daemon in self.daemons.items():
                assert daemon.poll() is None, (self.folder / f"{name}.log").read_text()
            return condition()

        wait_for(is_up)

    def is_idle(self):
        command = ["sinfo", "--noheader", "--partition=main", "--format=%T"]
        return subprocess.run(command, env=self.environment, capture_output=True).stdout.strip() == b"idle"

    def wait_until_empty(self):
        wait_for(lambda: not self("squeue", "--noheader"))

    def cancel_all(self):
        self("scancel", f"--user={getpass.getuser()}")
        self.wait_until_empty()

    def stop(self):
        for daemon in reversed(self.daemons.values()):
            daemon.terminate()
            try:
                daemon.wait(30)
            except subprocess.TimeoutExpired:
                daemon.kill()
                daemon.wait()


@contextlib.contextmanager
def cluster():
    # Not pytest's folder: a socket's path must be short, and munge wants everyone to be able to reach it.
    with tempfile.TemporaryDirectory(prefix="slurm-", dir="/tmp") as name:
        slurm = Slurm(Path(name))
        slurm.folder.chmod(0o755)
        try:
            slurm.start()
            yield slurm
        finally:
            slurm.stop()
