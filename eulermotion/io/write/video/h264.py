"""Holds are filled with H.264 skip frames, as encoding a held picture again is half the work.

A skip frame is a P frame whose macroblocks are all skipped. It is the same after any picture but
for its `frame_num`, which counts from each IDR frame, modulo 16.
"""

from collections.abc import Sequence

_CYCLE = 16
_START = b"\0\0\1"
_P_SLICE, _IDR = 1, 5  # the types of NAL unit that are frames
_NUMBER_SHIFT = 5  # of the four bits of a frame's number, in the two bytes after its kind

SAMPLE_FRAMES = 3


def skip_frame(sample: bytes) -> bytes | None:
    """From SAMPLE_FRAMES of one plain colour. It is None if they are not numbered as expected."""
    frames = [unit for unit in _units(sample) if _kind(unit) == _P_SLICE]
    expected = list(range(1, SAMPLE_FRAMES))
    return frames[-1] if list(map(_number, frames)) == expected else None


def lengthened(stream: bytes, counts: Sequence[int], skip: bytes) -> bytes:
    """With each picture's full count of frames, where the stream has one of each."""
    missing = (count - 1 for count in counts)
    units, number = [], 0
    for unit in _units(stream):
        number = 0 if _kind(unit) == _IDR else number + (_kind(unit) == _P_SLICE)
        units.append(_numbered(unit, number) if _kind(unit) == _P_SLICE else unit)
        for _ in range(next(missing, 0) if _kind(unit) in (_P_SLICE, _IDR) else 0):
            units.append(_numbered(skip, number := number + 1))
    return b"".join(b"\0" + _START + unit for unit in units)


def _units(stream: bytes) -> list[bytes]:
    return [unit.rstrip(b"\0") for unit in stream.split(_START)[1:]]


def _kind(unit: bytes) -> int:
    return unit[0] & 31


def _number(frame: bytes) -> int:
    return (int.from_bytes(frame[1:3]) >> _NUMBER_SHIFT) % _CYCLE


def _numbered(frame: bytes, number: int) -> bytes:
    change = (_number(frame) ^ number % _CYCLE) << _NUMBER_SHIFT
    return frame[:1] + (int.from_bytes(frame[1:3]) ^ change).to_bytes(2) + frame[3:]
