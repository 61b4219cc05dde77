"""Video from pipes and from a loopback server, and to standard output."""

import os
import select
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from conftest import BINARY, needs
from test_video_fidelity import BEEP, PATTERN, TAGS, UNEVEN, ffmpeg, label, pixels, probe, times

pytestmark = [needs("ffmpeg"), pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")]
FLAGS = ["--tracks", "one.txt", "--method", "none", "--label-size", "6x4"]
ENDLESS = "lavfi:testsrc=s=96x64:r=30"


@pytest.fixture
def clip(cli):
    """The bytes of `in.mkv`, which has 30 frames."""
    cli.write("one.txt", "1,1,2,6,4,4,1,-1,-1,-1\n")
    ffmpeg(cli, f"{PATTERN} -c:v mjpeg -cluster_time_limit 0 in.mkv")
    return (cli.folder / "in.mkv").read_bytes()


@contextmanager
def running(cli, source, output):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    command = [BINARY, "place", source, *FLAGS, "-o", output]
    with subprocess.Popen(command, cwd=cli.folder, start_new_session=True, **pipes) as job:
        try:
            yield job
        finally:
            job.kill()


@contextmanager
def served(content, stays_open=False):
    """An address that gives `content` to its first caller, and to no other."""
    over = threading.Event()

    def answer():
        with server, server.accept()[0] as caller:
            server.close()
            caller.sendall(content)
            if stays_open:
                over.wait()

    server = socket.create_server(("127.0.0.1", 0))
    address = f"tcp://127.0.0.1:{server.getsockname()[1]}"
    threading.Thread(target=answer, daemon=True).start()
    try:
        yield address
    finally:
        over.set()


def programs(job):
    """The names of the live processes in the job's session."""
    names = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            name, _, rest = path.read_text().partition("(")[2].rpartition(")")
            state, _, _, session = rest.split()[:4]
            if int(session) == job.pid and state != "Z":
                names.append(name)
    return names


def eventually(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_encoding(cli, job):
    return any(cli.folder.glob(".label*")) and programs(job).count("ffmpeg") == 2


def test_a_piped_video_gives_what_its_file_gives(cli, clip):
    tags = "setparams=colorspace=bt709:range=tv:color_primaries=bt709:color_trc=bt709"
    filters = UNEVEN.replace("-vf ", f"-vf format=yuv420p,{tags},setsar=4/3,")
    ffmpeg(cli, f"{PATTERN} {BEEP} {filters} in.mkv")
    label(cli, "in.mkv", output="file.mp4")
    with running(cli, "-", "out.mp4") as job:
        _, said = job.communicate((cli.folder / "in.mkv").read_bytes(), timeout=60)
    assert job.returncode == 0 and b"sound of a feed is left out" in said and said.count(b"warning") == 1
    piped, filed = probe(cli, "out.mp4"), probe(cli, "file.mp4")
    assert all(piped[tag] == filed[tag] for tag in [*TAGS, "sample_aspect_ratio"])
    assert times(cli, "out.mp4") == pytest.approx(times(cli, "in.mkv"), abs=0.005)
    assert abs(pixels(cli, "out.mp4") - pixels(cli, "file.mp4")).mean() < 2


def test_a_fifo_and_an_address_are_opened_once(cli, clip):
    os.mkfifo(cli.folder / "fifo")
    threading.Thread(target=cli.write, args=("fifo", clip), daemon=True).start()
    with served(clip) as address:
        for source in ("fifo", address):
            assert "warning" not in label(cli, source)
            assert len(times(cli, "out.mp4")) == 30


def test_tracks_from_a_fifo_are_refused(cli, clip):
    os.mkfifo(cli.folder / "fifo")
    cli.fails("place", "in.mkv", "--tracks", "fifo", "-o", "out.mp4", says=["fifo", "not a pipe"])


def test_an_interrupted_file_leaves_the_older_output(cli, clip):
    ffmpeg(cli, "-stream_loop 500 -i in.mkv -c copy long.mkv")
    cli.write("out.mp4", "older")
    with running(cli, "long.mkv", "out.mp4") as job:
        eventually(lambda: is_encoding(cli, job))
        os.killpg(job.pid, signal.SIGTERM)
        assert job.wait(25) != 0
        eventually(lambda: not programs(job))
    assert (cli.folder / "out.mp4").read_text() == "older"


def test_a_feed_that_breaks_off_keeps_what_came(cli, clip):
    cli.write("half.mkv", clip[: len(clip) // 2])
    came = len(times(cli, "half.mkv"))
    with served(clip[: len(clip) // 2]) as address:
        assert f"{came} of about 30 frames" in label(cli, address)
    assert len(times(cli, "out.mp4")) == came


def test_a_feed_without_a_picture_is_named_without_its_password(cli, clip):
    with served(b"no video") as address:
        done = cli.run("place", address.replace("//", "//me:secret@"), "-o", "out.mp4")
    assert done.returncode == 1 and f"{address}: it cannot be read" in done.stderr
    assert "secret" not in done.stderr
    cli.fails("place", "-", *FLAGS, "-o", "out.mp4", input="", says=["standard input", "cannot be read"])


def test_frames_come_out_while_the_feed_is_open(cli, clip):
    """Each frame comes in a Matroska cluster of its own. The last few may still be on their way."""
    cluster, received = bytes.fromhex("1f43b675"), b""
    with served(clip, stays_open=True) as address, running(cli, address, "-") as job:
        while received.count(cluster) < 26:
            assert select.select([job.stdout], [], [], 25)[0]
            received += (more := job.stdout.read1())
            assert more
    assert len(times(cli, cli.write("out.mkv", received))) >= 25


def test_standard_output_holds_the_video_and_its_sound(cli, clip):
    ffmpeg(cli, f"{PATTERN} {BEEP} in.mp4")
    with running(cli, "in.mp4", "-") as job:
        cli.write("out.mkv", job.communicate(timeout=60)[0])
    assert job.returncode == 0 and not (cli.folder / "-").exists()
    assert len(times(cli, "out.mkv")) == 30 and probe(cli, "out.mkv", "a")["codec_name"] == "aac"


@pytest.mark.parametrize("sign", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_keeps_what_a_silent_feed_gave(cli, clip, sign):
    with served(clip, stays_open=True) as address, running(cli, address, "out.mp4") as job:
        eventually(lambda: is_encoding(cli, job))
        os.killpg(job.pid, sign)
        assert job.wait(25) == 0 and not programs(job)
        assert f"{len(times(cli, 'out.mp4'))} of the video's frames".encode() in job.stderr.read()


def test_no_ffmpeg_outlives_a_kill(cli, clip):
    with served(clip, stays_open=True) as address, running(cli, address, "out.mp4") as job:
        eventually(lambda: is_encoding(cli, job))
        job.kill()
        eventually(lambda: not programs(job))


def test_a_reader_that_leaves_ends_the_job_quietly(cli, clip):
    with running(cli, ENDLESS, "-") as job:
        job.stdout.read(2000)
        job.stdout.close()
        assert job.wait(60) == 0 and not programs(job)
        assert b"error" not in job.stderr.read()
