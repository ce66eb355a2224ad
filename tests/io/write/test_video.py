"""MP4, GIF and numbered frames, decoded again and compared with the stills."""

import io
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import cairosvg
import imageio_ffmpeg
import numpy as np
import pytest
from given_layouts import QUICK, sliding
from PIL import Image, ImageSequence

import eulermotion
from eulermotion.io.write import job
from eulermotion.io.write.video import ffmpeg
from eulermotion.render.appearance import Appearance


@pytest.fixture(params=[1, 24], ids=["a chunk a step", "one chunk"])
def any_chunks(request, monkeypatch):
    monkeypatch.setattr(job, "CHUNK_PICTURES", request.param)


def still(layout, folder, step):
    layout.save(folder / "still.png", step=step, captions=True, **QUICK)
    return np.asarray(Image.open(folder / "still.png").convert("RGB"), dtype=float)


def decoded(path):
    """What ffmpeg says of the file, and each stored picture with its time."""
    command = [imageio_ffmpeg.get_ffmpeg_exe(), "-i", path, "-vf", "showinfo", "-pix_fmt", "rgb24"]
    command += ["-fps_mode", "passthrough", "-f", "rawvideo", "-"]
    run = subprocess.run(command, capture_output=True, check=True)
    log = run.stderr.decode()
    width, height = map(int, re.search(r"Video: .*, (\d+)x(\d+)", log).groups())
    times = [float(time) for time in re.findall(r"pts_time:(\S+)", log)]
    return log, times, np.frombuffer(run.stdout, np.uint8).reshape(-1, height, width, 3)


@pytest.mark.parametrize("name", ["a.mp4", "a.webm"])
def test_video_is_tagged_with_the_transfer_curve_of_its_srgb_pixels(tmp_path, name):
    sliding().save(tmp_path / name, **QUICK)
    assert re.search(r"Video: .*\(tv, bt709/bt709/iec61966-2-1", decoded(tmp_path / name)[0])


def test_the_encoder_opens_no_console_where_there_are_such_windows(monkeypatch):
    def popen(command, **options):
        flags.append(options.pop("creationflags", 0))
        return real(command, **options)

    imageio_ffmpeg.get_ffmpeg_exe()  # which starts it too, the first time
    flags, real = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "CREATE_NO_WINDOW", 0x08000000, raising=False)
    monkeypatch.setattr(subprocess, "Popen", popen)
    assert b"ffmpeg version" in ffmpeg.run(["-version"], []) and flags == [0x08000000]


def test_an_mp4_has_a_constant_rate_and_shows_each_step_on_time(tmp_path, any_chunks):
    layout = sliding()
    layout.save(tmp_path / "a.mp4", **QUICK)
    log, times, pictures = decoded(tmp_path / "a.mp4")
    assert re.search(r"Video: h264.*yuv420p\(tv, bt709", log)
    assert "Duration: 00:00:02.30" in log
    assert times == pytest.approx(np.arange(23) / 10)
    stills = [still(layout, tmp_path, step) for step in (1, 2, 3)]
    for step, picture in enumerate(pictures[[4, 9, 22]]):
        errors = [np.abs(picture - other).mean() for other in stills]
        assert np.argmin(errors) == step and errors[step] < 3
    data = (tmp_path / "a.mp4").read_bytes()
    assert data.index(b"moov") < data.index(b"mdat"), "a browser can start before the end arrives"


@pytest.mark.parametrize(
    "steps, options, duration",
    [(1, {}, "00.50"), (5, {"hold": 0, "transition": 0}, "00.50"), (2, {"hold": 0}, "00.60")],
)
def test_an_mp4_of_any_size_and_pace_is_encodable(tmp_path, any_chunks, steps, options, duration):
    sliding(steps).save(tmp_path / "odd: name.mp4", **QUICK | options | {"size": "101x77"})
    log, _, pictures = decoded(tmp_path / "odd: name.mp4")
    assert pictures.shape[1:3] == (78, 102)
    assert f"Duration: 00:00:{duration}" in log


def test_a_gif_loops_keeps_time_and_adds_up_to_each_step(tmp_path, any_chunks):
    layout = sliding()
    layout.save(tmp_path / "a.gif", **QUICK)
    gif = Image.open(io.BytesIO((tmp_path / "a.gif").read_bytes()))
    assert gif.info["loop"] == 0
    shown = [
        (f.info["duration"], np.asarray(f.convert("RGB"))) for f in ImageSequence.Iterator(gif)
    ]
    assert sum(duration for duration, _ in shown) == 2300
    held = [picture for duration, picture in shown if duration >= 500]
    assert len(held) == 3
    for step, picture in enumerate(held, 1):
        errors = np.abs(picture - still(layout, tmp_path, step)).max(axis=2)
        assert (errors == 0).mean() > 0.85 and errors.max() < 40
    colors = np.concatenate([picture.reshape(-1, 3) for _, picture in shown]) @ [1, 256, 65536]
    assert len(np.unique(colors)) <= 256, "one palette serves every picture"


@pytest.mark.parametrize("fps", [30, 120])
def test_a_gif_keeps_time_at_rates_that_hundredths_cannot_express(tmp_path, fps):
    sliding(2).save(tmp_path / "a.gif", size="160x90", fps=fps, hold=0.5, transition=1)
    with Image.open(tmp_path / "a.gif") as gif:
        durations = [frame.info["duration"] for frame in ImageSequence.Iterator(gif)]
    assert sum(durations) == 2000 and min(durations) >= 20


def test_frames_are_numbered_at_a_steady_rate(tmp_path, any_chunks):
    sliding().save(f"{tmp_path}/frames/", **QUICK)
    files = sorted((tmp_path / "frames").iterdir())
    assert [file.name for file in files] == [f"frame-{n:05}.svg" for n in range(1, 24)]
    pictures = [file.read_text(encoding="utf-8") for file in files]
    assert len(set(pictures[:5])) == 1 and pictures[6] not in (pictures[0], pictures[-1])
    assert ElementTree.fromstring(pictures[7]).get("width") == "320"


def test_colours_come_back_from_an_mp4_as_they_went_in(tmp_path):
    colors = {"A": "#ff0000", "B": "#2040e0"}
    sliding(1).save(tmp_path / "a.mp4", size="640x360", colors=colors, line_width=10)
    picture = decoded(tmp_path / "a.mp4")[2][0].astype(int)
    for color in ([255, 0, 0], [32, 64, 224], [255, 255, 255]):
        assert (np.abs(picture - color).max(axis=2) <= 4).mean() > 0.005


def test_a_webm_has_every_frame_and_shows_the_steps(tmp_path):
    layout = sliding()
    for name in ("a.mp4", "a.webm"):
        layout.save(tmp_path / name, **QUICK)
    (_, times, _), (log, own_times, frames) = (decoded(tmp_path / n) for n in ("a.mp4", "a.webm"))
    assert "vp9" in log and own_times == pytest.approx(times, abs=0.002)
    assert np.abs(frames[-1] - still(layout, tmp_path, -1)).mean() < 3


def test_a_webp_loops_and_lasts_as_long_as_the_gif(tmp_path):
    layout, lengths = sliding(), []
    for name in ("a.gif", "a.webp"):
        layout.save(tmp_path / name, **QUICK)
        with Image.open(tmp_path / name) as image:
            shown = [(f.convert("RGB"), f.info["duration"]) for f in ImageSequence.Iterator(image)]
            assert image.info["loop"] == 0
        lengths.append(sum(duration for _, duration in shown))
    assert lengths[1] == pytest.approx(lengths[0], rel=0.03)
    assert np.abs(np.asarray(shown[-1][0]) - still(layout, tmp_path, -1)).mean() < 3


def test_a_dead_webm_encoder_is_an_error_and_leaves_no_file(tmp_path, monkeypatch):
    encoder = tmp_path / "encoder"
    encoder.write_text("#!/bin/sh\ncat >/dev/null\nexit 1\n")
    encoder.chmod(0o755)
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", str(encoder))
    with pytest.raises(eulermotion.OutputError, match="the encoder stopped"):
        sliding().save(tmp_path / "a.webm", **QUICK)
    assert list(tmp_path.iterdir()) == [encoder]


@pytest.mark.parametrize("program", [None, shutil.which("ffmpeg")], ids=["packaged", "system"])
def test_a_long_hold_keeps_its_time_and_its_picture(tmp_path, monkeypatch, request, program):
    if not program and "system" in request.node.name:
        pytest.skip("no ffmpeg on PATH")
    with monkeypatch.context() as patch:
        patch.setenv("IMAGEIO_FFMPEG_EXE", program or imageio_ffmpeg.get_ffmpeg_exe())
        sliding().save(tmp_path / "a.mp4", **QUICK | {"hold": 2.1})
    log, times, pictures = decoded(tmp_path / "a.mp4")
    assert times == pytest.approx(np.arange(71) / 10) and not re.search("error|conceal", log)
    for step, first in enumerate((0, 25, 50), 1):
        assert (pictures[first + 4 : first + 21] == pictures[first + 20]).all()
        assert np.abs(pictures[first + 20] - still(sliding(), tmp_path, step)).mean() < 3


@pytest.mark.parametrize("steps", [1, 3])
def test_a_webp_is_joined_from_parts_and_keeps_time(tmp_path, any_chunks, steps):
    sliding(steps).save(tmp_path / "a.webp", **QUICK)
    with Image.open(tmp_path / "a.webp") as animation:
        frames = [
            (np.asarray(f.convert("RGBA"), float), f.info["duration"])
            for f in ImageSequence.Iterator(animation)
        ]
    assert sum(time for _, time in frames) == 900 * steps - 400
    assert all((picture[..., 3] == 255).all() for picture, _ in frames)
    assert np.abs(frames[-1][0][..., :3] - still(sliding(steps), tmp_path, steps)).mean() < 3


def test_cairosvg_draws_an_svg_frame_as_the_video_shows_it(tmp_path):
    layout = sliding()
    layout.save(tmp_path / "a.mp4", **QUICK)
    layout.save(f"{tmp_path}/frames/", **QUICK)
    frames = decoded(tmp_path / "a.mp4")[2].astype(float)
    files = sorted((tmp_path / "frames").iterdir())
    number = len(files) // 3
    drawn = Image.open(io.BytesIO(cairosvg.svg2png(files[number].read_bytes()))).convert("RGB")
    errors = np.abs(frames - np.asarray(drawn)).mean(axis=(1, 2, 3))
    assert errors[number] < 3 and errors[number] < errors[-1] / 1.5


def test_an_eps_is_all_vectors(tmp_path):
    steps = [{"A": ["x"]}, {"A": ["x", "y"], "B": ["y", "z"]}]
    eulermotion.lay_out(steps).save(tmp_path / "a.eps", size=(800, 400))
    text = (tmp_path / "a.eps").read_text(encoding="latin-1")
    assert text.startswith("%!PS-Adobe-3.0 EPSF") and "%%BoundingBox: 0 0 600 300" in text
    assert "Fallback Image" not in text and text.count(" c ") > 20


def test_without_libcairo_eps_is_refused_with_the_remedy(tmp_path, monkeypatch):
    (tmp_path / "cairosvg.py").write_text('raise OSError("no library called cairo was found")')
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "cairosvg", raising=False)
    with pytest.raises(eulermotion.InputError, match="install libcairo2.*or save a PDF"):
        sliding().save(tmp_path / "a.eps")


@pytest.mark.parametrize(
    ("suffix", "fps"), [("webp", 80), ("webp", 100), ("gif", 49), ("gif", 100)]
)
def test_no_picture_is_so_brief_that_browsers_slow_it(tmp_path, any_chunks, recwarn, suffix, fps):
    path = tmp_path / f"a.{suffix}"
    sliding().save(path, size="160x90", fps=fps, hold=0.01, transition=0.5)
    with Image.open(path) as image:
        durations = [(f.load(), f.info["duration"])[1] for f in ImageSequence.Iterator(image)]
    assert min(durations) > 10 and sum(durations) == pytest.approx(1050, abs=40)
    assert any("fps is lowered" in str(w.message) for w in recwarn) == (fps == 100)


@pytest.mark.parametrize("name", ["a.mp4", "a.webm"])
@pytest.mark.parametrize(("hold", "transition"), [(23, 0.4), (4, 0)])
def test_a_video_can_be_entered_every_few_seconds(tmp_path, name, hold, transition):
    sliding().save(tmp_path / name, **QUICK | {"hold": hold, "transition": transition})
    log, times, pictures = decoded(tmp_path / name)
    assert times == pytest.approx(np.arange(30 * hold + 20 * transition) / 10, abs=0.002)
    keys = [float(time) for time in re.findall(r"pts_time:(\S+).*iskey:1", log)]
    assert np.diff([*keys, times[-1]]).max() < 5.01 and not re.search("error|conceal", log)
    for step, picture in ((1, pictures[10 * hold - 1]), (3, pictures[-1])):
        assert np.abs(picture - still(sliding(), tmp_path, step)).mean() < 3


@pytest.mark.parametrize("background", [None, "transparent"])
def test_a_webp_stores_only_what_changed_and_shows_each_frame_whole(tmp_path, background):
    layout, options = sliding(), QUICK | {"background": background, "hold": 0}
    layout.save(tmp_path / "a.webp", **options)
    layout.save(f"{tmp_path}/frames/", **options | {"captions": True})
    frames = (tmp_path / "a.webp").read_bytes().split(b"ANMF")[1:]
    widths = [int.from_bytes(frame[10:13], "little") + 1 for frame in frames]
    with Image.open(tmp_path / "a.webp") as animation:
        assert min(widths) < animation.width == widths[0]
        shown = [np.asarray(f.convert("RGBA"), float) for f in ImageSequence.Iterator(animation)]
    for picture, file in zip(shown, sorted((tmp_path / "frames").iterdir()), strict=True):
        drawn = Image.open(io.BytesIO(cairosvg.svg2png(file.read_bytes()))).convert("RGBA")
        expected = np.asarray(drawn, float)
        assert np.abs(picture * picture[..., 3:] - expected * expected[..., 3:]).mean() < 3 * 255


@pytest.mark.parametrize("side, shared", [(2000, True), (8000, False)])
def test_a_huge_picture_is_held_by_one_process(monkeypatch, side, shared):
    monkeypatch.setattr(job, "in_order", lambda *_: (own for own in ["in a helper"]))
    own = job.RenderJob(sliding()._key_frames, Appearance(width=side, height=side), job.Timing(1))
    with own.by_step(lambda _, step: step) as results:
        assert ([*results] == ["in a helper"]) == shared
