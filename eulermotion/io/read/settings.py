"""The choices that shape a layout, checked, as a layout file or the editor gives them."""

from collections.abc import Mapping
from dataclasses import fields

from eulermotion.io.options.table import LayingOut
from eulermotion.io.read.values import Value
from eulermotion.model.settings import Settings

SETTING_KEYS = tuple(each.name for each in fields(Settings))


def read_settings(given: Mapping[str, Value]) -> Settings:
    return Settings(**LayingOut.read(given, SETTING_KEYS))
