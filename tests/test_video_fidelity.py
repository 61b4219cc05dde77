"""A video comes back as it went in. ffmpeg makes the clips, and ffprobe judges them."""

import functools
import json
import os
import shutil
import subprocess

import numpy as np
import pytest
from conftest import needs
from PIL import Image, ImageOps

pytestmark = needs("ffmpeg")
PATTERN = "-f lavfi -i testsrc=s=96x64:r=30:d=1"
# A third of the frames are missing, and the others come up to 10 ms late.
UNEVEN = "-vf settb=1/9000,select='not(between(n,5,14))',setpts=PTS+mod(N*37\\,90) -enc_time_base:v 1:9000"
BEEP = "-f lavfi -i aevalsrc='sin(3000*t)*gte(t,0.5)':d=1:s=48000"
TAGS = ["color_space", "color_range", "color_primaries", "color_transfer"]


@functools.cache
def sync_option():
    """Before 5.1, ffmpeg has only the old name, and from 9 on only the new."""
    options = subprocess.check_output(["ffmpeg", "-v", "error", "-h", "long"])
    return "-fps_mode" if b"-fps_mode" in options else "-vsync"


def ffmpeg(cli, arguments):
    *options, output = arguments.split()
    command = ["ffmpeg", "-v", "error", "-y", *options, sync_option(), "passthrough", output]
    return subprocess.check_output(command, cwd=cli.folder)


def probe(cli, name, stream="v"):
    command = ["ffprobe", "-v", "error", "-select_streams", stream, "-show_streams", "-show_frames"]
    report = json.loads(subprocess.check_output([*command, "-of", "json", name], cwd=cli.folder))
    return {**report["streams"][0], "frames": report["frames"]}


def times(cli, name, stream="v"):
    return [float(frame["best_effort_timestamp_time"]) for frame in probe(cli, name, stream)["frames"]]


def beep_time(cli, name):
    samples = np.frombuffer(ffmpeg(cli, f"-i {name} -map 0:a -ar 48000 -ac 1 -f f32le -"), np.float32)
    return times(cli, name, "a")[0] + np.argmax(abs(samples) > 0.3) / 48000


def pixels(cli, name, form="rgb24", size=(96, 64)):
    raw = ffmpeg(cli, f"-i {name} -sws_flags accurate_rnd+full_chroma_int -pix_fmt {form} -f rawvideo -")
    return np.frombuffer(raw, np.uint8).reshape(-1, size[1], size[0], 3).astype(int)


def label(cli, name, *flags, output="out.mp4"):
    """With one small label in the top left corner of the first frame. Returns the messages."""
    tracks = cli.write("one.txt", "1,1,2,6,4,4,1,-1,-1,-1\n")
    flags = ["--tracks", tracks, "--method", "none", "--label-size", "6x4", *flags]
    done = cli.run("place", name, *flags, "-o", output)
    assert done.returncode == 0, done.stderr
    return done.stderr


@pytest.mark.parametrize(
    "making",
    [
        f"{PATTERN} {BEEP} {UNEVEN} in.mp4",
        f"{PATTERN} {BEEP} {UNEVEN} -c:a pcm_s16le in.mkv",
        f"{PATTERN} {BEEP} -output_ts_offset 3 in.mp4",
        f"-itsoffset 0.3 {PATTERN} {BEEP} in.mp4",
        f"-itsoffset 0.3 {PATTERN} {BEEP} -c:v libx264 in.ts",
        f"{PATTERN} -itsoffset 0.3 {BEEP} -c:v libx264 in.ts",
        f"-f lavfi -i testsrc=s=96x64:r=30000/1001:d=1 {BEEP} -c:a pcm_s16le in.avi",
    ],
)
def test_each_frame_and_the_sound_keep_their_times(cli, making):
    name = making.split()[-1]
    ffmpeg(cli, making)
    label(cli, name)
    assert times(cli, "out.mp4") == pytest.approx(times(cli, name), abs=0.0011)
    assert beep_time(cli, "out.mp4") == pytest.approx(beep_time(cli, name), abs=0.003)


def test_a_table_of_times_follows_an_uneven_videos_clock(cli):
    ffmpeg(cli, f"{PATTERN} {UNEVEN} in.mp4")
    rows = "".join(f"{step / 30},1,{10 + 2 * step},30,8,8\n" for step in range(30))
    cli.write("times.csv", "time,id,left,top,width,height\n" + rows)
    place = ["place", "in.mp4", "--tracks", "times.csv", "--method", "none", "-o", "out.csv"]
    cli(*place)
    expected = [10 + 60 * time for time in times(cli, "in.mp4")]
    assert [float(row["x"]) for row in cli.rows("out.csv")] == pytest.approx(expected, abs=2.1)
    cli.fails(*place, "--first-frame", "1", says=["times.csv", "has times"])


def test_a_gif_keeps_the_pause_of_an_uneven_video(cli):
    ffmpeg(cli, f"{PATTERN} {UNEVEN} in.mp4")
    label(cli, "in.mp4", output="out.gif")
    assert times(cli, "out.gif") == pytest.approx(times(cli, "in.mp4"), abs=0.011)


@pytest.mark.parametrize(
    ("matrix", "tags"),
    [
        ("bt709", "bt709 tv bt709 bt709"),
        ("bt709", "bt709 pc bt709 iec61966-2-1"),
        ("bt601", "bt470bg tv bt470bg gamma28"),
        ("bt2020", "bt2020nc tv bt2020 bt2020-10"),
        ("bt601", "unknown tv unknown unknown"),
    ],
)
def test_colours_and_their_tags_are_kept(cli, matrix, tags):
    space, levels, primaries, transfer = tags.split()
    colour = (200, 60, 40)
    Image.new("RGB", (96, 64), colour).save(cli.folder / "flat.png")
    scale = f"scale=out_color_matrix={matrix}:out_range={levels}:flags=accurate_rnd,format=yuv420p"
    tagging = f"-colorspace {space} -color_range {levels} -color_primaries {primaries} -color_trc {transfer}"
    ffmpeg(cli, f"-i flat.png -vf {scale} {tagging} in.mp4")
    label(cli, "in.mp4")
    before, after = probe(cli, "in.mp4"), probe(cli, "out.mp4")
    assert [after.get(tag) for tag in TAGS] == [before.get(tag) for tag in TAGS]
    assert pixels(cli, "out.mp4")[0, 50, 80] == pytest.approx(colour, abs=3)
    label(cli, "in.mp4", output="out.png")
    assert Image.open(cli.folder / "out.png").getpixel((80, 50)) == pytest.approx(colour, abs=2)


def test_pixels_keep_their_shape(cli):
    ffmpeg(cli, f"{PATTERN} -vf setsar=64/45 in.mp4")
    label(cli, "in.mp4")
    assert probe(cli, "out.mp4")["sample_aspect_ratio"] == "64:45"


@pytest.mark.parametrize(("transfer", "white"), [("smpte2084", 0.58), ("arib-std-b67", 0.75)])
def test_hdr_is_converted_with_a_word(cli, transfer, white):
    """BT.2408 gives the signals of white paper. It comes out at three quarters of the light."""
    luma = np.tile(np.repeat([0, white, 1], 32), 64) * 876 + 64
    cli.write("in.yuv", np.concatenate([luma.round(), np.full(96 * 32, 512)]).astype("<u2").tobytes())
    tags = f"-colorspace bt2020nc -color_primaries bt2020 -color_trc {transfer} -color_range tv"
    ffmpeg(cli, f"-f rawvideo -pix_fmt yuv420p10le -s 96x64 {tags} -i in.yuv {tags} -c:v ffv1 in.mkv")
    assert "HDR" in label(cli, "in.mkv")
    assert [probe(cli, "out.mp4")[tag] for tag in TAGS] == ["bt709", "tv", "bt709", "bt709"]
    black, paper, brightest = pixels(cli, "out.mp4")[0, 50, 16::32]
    assert black.max() <= 2 and brightest.min() > 245
    assert paper == pytest.approx([255 * 0.75 ** (1 / 2.4)] * 3, abs=3)


@pytest.mark.parametrize("offset", [0, 0.5])
def test_a_change_of_size_and_format_in_mid_stream_loses_no_frame(cli, offset):
    """With no offset, the second part's clock starts again."""
    part = (
        "-f lavfi -i color={}:s={}:r=20:d=0.5 -c:v libx264 -bf 0 -pix_fmt {} -output_ts_offset {} -f mpegts -"
    )
    parts = [part.format("red", "96x64", "yuv420p", 0), part.format("blue", "192x128", "yuv444p", offset)]
    cli.write("in.ts", b"".join(ffmpeg(cli, part) for part in parts))
    label(cli, "in.ts")
    assert list(pixels(cli, "out.mp4")[:, 50, 80].argmax(axis=1)) == [0] * 10 + [2] * 10
    assert np.diff(times(cli, "out.mp4")) == pytest.approx([0.05] * 19, abs=0.001)


def test_photos_follow_their_exif_orientation(cli):
    (cli.folder / "photos").mkdir()
    corners = np.array([[(200, 0, 0), (0, 200, 0)], [(0, 0, 200), (200, 200, 200)]], np.uint8)
    expected = []
    for turn in range(1, 9):
        exif, path = Image.Exif(), cli.folder / f"photos/{turn}.{'png' if turn == 8 else 'jpg'}"
        exif[0x0112] = turn
        size = (96, 64) if turn < 5 else (64, 96)
        Image.fromarray(corners).resize(size, Image.Resampling.NEAREST).save(path, exif=exif)
        expected.append(np.array(ImageOps.exif_transpose(Image.open(path))))
    assert "warning" not in label(cli, "photos")
    assert abs(pixels(cli, "out.mp4") - expected)[:, 20::32, 24::48].max() < 12
    label(cli, "photos/6.jpg", output="out.png")
    assert Image.open(cli.folder / "out.png").size == (96, 64)


def test_photos_of_any_size_and_format_are_one_frame_each(cli):
    (cli.folder / "photos").mkdir()
    kinds = ["png RGB 96", "png L 96", "jpg RGB 96", "jpg L 96", "jpg RGB 32", "bmp RGB 200", "webp RGB 96"]
    for index, kind in enumerate(kinds):
        ending, mode, width = kind.split()
        picture = Image.new("L", (int(width), 64), 40 + 30 * index).convert(mode)
        picture.save(cli.folder / f"photos/{index}.{ending}")
    (cli.folder / "photos/0.png").rename(cli.folder / "photos/0.jpg")
    assert "differ in size" in label(cli, "photos")
    frames = pixels(cli, "out.mp4")
    assert frames[:, 32, 48, 1] == pytest.approx([40 + 30 * index for index in range(len(kinds))], abs=4)
    assert frames[4, 32, 10].max() < 6


def test_a_broken_photo_is_named_and_not_skipped(cli):
    (cli.folder / "photos").mkdir()
    for index in range(3):
        Image.new("RGB", (96, 64)).save(cli.folder / f"photos/{index}.png")
    whole = (cli.folder / "photos/1.png").read_bytes()
    for broken in (whole[:40], b""):
        cli.write("photos/1.png", broken)
        cli.fails("place", "photos", "-o", "out.mp4", says=["1.png"])


@pytest.mark.parametrize(
    ("making", "stated"),
    [("-movflags +faststart in.mp4", "30"), ("in.avi", "30"), ("in.mkv", "about 30")],
)
def test_a_video_that_is_cut_short_gives_both_counts(cli, making, stated):
    name = making.split()[-1]
    ffmpeg(cli, f"{PATTERN} -c:v mjpeg {making}")
    assert "warning" not in label(cli, name)
    whole = (cli.folder / name).read_bytes()
    cli.write(name, whole[: len(whole) // 2])
    said = label(cli, name)
    assert f"{name}: it is cut short or damaged: {len(times(cli, 'out.mp4'))} of {stated} frames" in said


def test_a_transport_stream_that_ends_within_a_packet_is_noticed(cli):
    """It states no length."""
    whole = ffmpeg(cli, f"{PATTERN} -g 1 -omit_video_pes_length 0 -f mpegts -")
    cli.write("in.ts", whole[: len(whole) - 2 * 188])
    assert "cut short or damaged" in label(cli, "in.ts")


def test_frames_that_an_edit_hides_or_that_repeat_are_not_missed(cli):
    ffmpeg(cli, f"{PATTERN} whole.mp4")
    ffmpeg(cli, "-ss 0.5 -i whole.mp4 -c copy in.mp4")
    ffmpeg(cli, f"{PATTERN} -vf select='not(between(n,5,14))' in.avi")
    for name in ("in.mp4", "in.avi"):
        assert int(probe(cli, name)["nb_frames"]) > len(times(cli, name))
        assert "warning" not in label(cli, name)


@pytest.mark.parametrize("output", ["out.mp4", "out.webm"])
def test_a_sound_track_that_cannot_be_decoded_is_left_out_alone(cli, output):
    ffmpeg(cli, f"{PATTERN} {BEEP} -map 0 -map 1 -map 1 -c:a:0 adpcm_ima_qt -c:a:1 aac in.mov")
    cli.write("in.mov", (cli.folder / "in.mov").read_bytes().replace(b"ima4", b"apac"))
    assert "sound track 1 (" in label(cli, "in.mov", output=output)
    assert beep_time(cli, output) == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize(
    ("output", "codecs"), [("out.mp4", "h264 aac"), ("out.mkv", "h264 aac"), ("out.webm", "vp9 opus")]
)
def test_each_format_has_its_codecs_and_follows_the_quality(cli, output, codecs):
    ffmpeg(cli, f"{PATTERN} {BEEP} -pix_fmt yuv420p -c:v libx264 -crf 1 -c:a ac3 -ac 6 in.mkv")
    ffmpeg(cli, "-i in.mkv -c:v copy -c:a mp2 -ac 2 -f mpegts in.m2ts")
    errors = []
    for quality in (20, 95):
        label(cli, "in.m2ts", "--quality", quality, output=output)
        errors.append(abs(pixels(cli, output) - pixels(cli, "in.m2ts")).mean())
    assert errors[1] < 0.7 * errors[0]
    assert [probe(cli, output, kind)["codec_name"] for kind in "va"] == codecs.split()
    assert "warning" not in label(cli, "in.mkv", output=output)
    assert "--quality" in label(cli, "in.mkv", "--quality", 50, output="out.csv")


@pytest.mark.parametrize("name", ["in.MTS", "in.m2ts"])
def test_a_camcorders_file_is_known_as_video(cli, name):
    ffmpeg(cli, f"{PATTERN} -f mpegts {name}")
    cli("place", name, "--method", "none", "-o", "out.mp4")
    assert len(times(cli, "out.mp4")) == 30


def test_an_ffmpeg_without_h264_says_so(cli):
    """This one lists an encoder whose hardware it lacks."""
    ffmpeg(cli, f"{PATTERN} in.mp4")
    script = f"""#!/bin/sh
case "$*" in
*-encoders*) printf ' V..... mpeg4 a\\n V..... h264_nvenc b\\n V..... libvpx c\\n';;
*h264_nvenc*) exit 1;;
*) exec '{shutil.which("ffmpeg")}' "$@";;
esac"""
    (cli.folder / cli.write("ffmpeg", script)).chmod(0o755)
    env = {**os.environ, "PATH": f"{cli.folder}:{os.environ['PATH']}"}
    place = ["place", "in.mp4", "--method", "none", "-o"]
    cli.fails(*place, "out.mp4", says=["no H.264 encoder", ".webm"], env=env)
    assert cli.run(*place, "out.webm", env=env).returncode == 0
    assert probe(cli, "out.webm")["codec_name"] == "vp8" and not (cli.folder / "out.mp4").exists()
