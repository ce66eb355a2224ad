"""States become key frames: match, seed from the step before, embed, smooth, label and verify."""

from eulermotion.labels.names.placement import FIRMLY, with_names
from eulermotion.model.drawing import Measure
from eulermotion.model.frames import KeyFrames
from eulermotion.model.settings import Settings
from eulermotion.model.states import States
from eulermotion.sequence.formulas.arrange import arrange
from eulermotion.sequence.labelling import labelled, verify
from eulermotion.sequence.matching.panels import match_panels
from eulermotion.sequence.request import requests
from eulermotion.sequence.seeding import Tracks
from eulermotion.sequence.wishes.mirroring import in_reading_order
from eulermotion.sequence.wishes.settings import warn_of_idle_wishes, with_wishes
from eulermotion.support.progress import Progress


def lay_out(
    states: States,
    settings: Settings,
    measure: Measure,
    progress: Progress | None = None,
    like: KeyFrames | None = None,
) -> KeyFrames:
    begun = KeyFrames(
        (), settings=with_wishes(settings, states, like.settings if like else Settings())
    )
    key_frames = extend(begun, states, measure, progress, like)
    warn_of_idle_wishes(settings, key_frames)
    return key_frames


def extend(
    earlier: KeyFrames,
    states: States,
    measure: Measure,
    progress: Progress | None = None,
    like: KeyFrames | None = None,
) -> KeyFrames:
    """Add the steps that `earlier` lacks, with its settings, and leave its frames as they are."""
    for request in requests(earlier, states, measure, like):  # with names, and then without
        matches = match_panels(request.steps, request.earlier)
        drawn = in_reading_order(request, Tracks(request, matches, progress).drawn())
        panels = labelled(request, matches, drawn)
        verify(request, panels, drawn)
        frames = arrange(request.steps, panels, request.aspect, request.earlier, request.like)
        if request.is_met_by(frames):
            break
    return with_names(request.finished(frames), request.aspect, request.first, keep=FIRMLY)
