"""Held pictures made longer in an encoded stream, as encoding them over and over is half the work.

A frame that says "nothing changed" is the same after any picture, but for its number. Numbers count
modulo 16, so 16 such frames can go in without renumbering the rest.
"""

from collections.abc import Sequence

_CYCLE = 16
_SETTLING = 3  # frames in which the encoder sharpens a held picture
_START = b"\0\0\1"
_PLAIN, _KEY = 1, 5  # the kinds of unit that are frames
_NUMBER_SHIFT = 5  # of the four bits of a frame's number, in the two bytes after its kind

SAMPLE_FRAMES = _CYCLE + 2


def shortened(frames: int) -> int:
    """How many of a picture's frames must really be encoded."""
    return frames - max(frames - _SETTLING, 0) // _CYCLE * _CYCLE


def idle_frame(sample: bytes) -> bytes | None:
    """From SAMPLE_FRAMES of one plain colour. It is None if they are not numbered as expected."""
    frames = [unit for unit in _units(sample) if _kind(unit) == _PLAIN]
    expected = [number % _CYCLE for number in range(1, SAMPLE_FRAMES)]
    return frames[-1] if list(map(_number, frames)) == expected else None


def lengthened(stream: bytes, counts: Sequence[int], idle: bytes) -> bytes:
    """With each picture's full count of frames, where the stream has the `shortened` one."""
    missing = (
        (count - shortened(count)) * (frame == shortened(count) - 1)
        for count in counts
        for frame in range(shortened(count))
    )
    units = []
    for unit in _units(stream):
        units.append(unit)
        if _kind(unit) in (_PLAIN, _KEY):
            first = 1 if _kind(unit) == _KEY else _number(unit) + 1
            units += [_numbered(idle, first + k) for k in range(next(missing, 0))]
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
