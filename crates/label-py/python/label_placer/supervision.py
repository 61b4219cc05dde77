"""supervision, with label annotators whose labels keep clear of each other and of the boxes, and move calmly.

Every other name is supervision's own, so `import label_placer.supervision as sv` is the only change to a program.
"""

from io import BytesIO
from typing import Any

import numpy as np
import supervision as sv
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from ._supervision.boxes import BoxLabelAnnotator
from ._supervision.vertices import PointLabelAnnotator

__all__ = list(getattr(sv, "__all__", [name for name in dir(sv) if not name.startswith("_")]))


def __getattr__(name: str) -> Any:
    if name.startswith("_") and name != "__version__":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(sv, name)


class LabelAnnotator(BoxLabelAnnotator, sv.LabelAnnotator):
    """Takes the arguments of `supervision.LabelAnnotator`, and draws the same labels.

    A label stands at `text_position` and `text_offset` while that place is free, whatever `smart_position` says.
    Call `annotate` once for each frame of a video, or for each still. Two more keywords: `fps` is the video's
    rate, and `placer` a `TrackPlacer` with a method, settings or obstacles of your choice.
    """

    def _measure(self, detections: sv.Detections, texts: list[str]) -> NDArray[Any]:
        return np.asarray(self._get_label_properties(detections, texts))


class RichLabelAnnotator(BoxLabelAnnotator, sv.RichLabelAnnotator):
    """The same for `supervision.RichLabelAnnotator`, which draws in the font at `font_path`."""

    def __getstate__(self) -> dict[str, Any]:
        # Pillow copies a font by opening its source again, and has read its default font's to the end.
        source = getattr(self.font, "path", None)
        if isinstance(source, BytesIO):
            source.seek(0)
        return super().__getstate__()

    def _measure(self, detections: sv.Detections, texts: list[str]) -> NDArray[Any]:
        ruler = ImageDraw.Draw(Image.new("RGB", (1, 1)))
        return np.asarray(self._get_label_properties(ruler, detections, texts))


class VertexLabelAnnotator(PointLabelAnnotator, sv.VertexLabelAnnotator):
    """Takes the arguments of `supervision.VertexLabelAnnotator`, and `fps` and `placer` as `LabelAnnotator` does.

    A label stands on its key point while that place is free. Else it moves, with a leader to a dot on that point.
    """
