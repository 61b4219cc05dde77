"""Arrays and PIL images of any mode, for code that draws only on BGR arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .._arrays import Floats

Pixels = NDArray[np.uint8]
Drawing = Callable[[Pixels], None]


def size_of(scene: Any) -> tuple[int, int]:
    if isinstance(scene, Image.Image):
        return scene.size
    if not isinstance(scene, np.ndarray):
        raise TypeError(f"`scene` must be an array or a PIL image, not {type(scene).__name__}")
    if scene.ndim < 2 or scene.shape[2:] not in [(), (1,), (3,), (4,)] or not scene.size:
        raise ValueError(f"`scene` has the shape {scene.shape}, but must be a grey, BGR or BGRA picture")
    return scene.shape[1], scene.shape[0]


def thumbnail(scene: Any) -> Floats:
    """The brightness of 8 x 8 parts of the picture, each from 8 x 8 of its pixels."""
    if isinstance(scene, Image.Image):
        samples = np.asarray(scene.resize((64, 64), Image.Resampling.NEAREST).convert("RGB"))
    else:
        rows, columns = (np.arange(64) * side // 64 for side in scene.shape[:2])
        samples = np.atleast_3d(scene[np.ix_(rows, columns)])[..., :3]
    return np.asarray(samples.reshape(8, 8, 8, -1).mean((1, 3)), np.float64)


def draw_on(scene: Any, draw: Drawing) -> None:
    """Changes only the pixels that `draw` covers, and makes them as opaque as it covers them."""
    if isinstance(scene, Image.Image):
        _draw_on_image(scene, draw)
    elif scene.shape[2:] == (3,):
        draw(scene)
    elif scene.shape[2:] == (4,):
        red_and_blue_swapped = [2, 1, 0, 3]
        image = Image.fromarray(scene[..., red_and_blue_swapped]).copy()
        _draw_on_image(image, draw)
        scene[...] = np.asarray(image)[..., red_and_blue_swapped]
    else:
        image = Image.fromarray(scene.reshape(scene.shape[:2])).copy()
        _draw_on_image(image, draw)
        scene[...] = np.asarray(image).reshape(scene.shape)


def _draw_on_image(image: Image.Image, draw: Drawing) -> None:
    if image.mode == "RGB":
        pixels = np.array(image)
        draw(pixels[..., ::-1])
        image.paste(Image.fromarray(pixels))
        return
    layer = _layer(image.size, draw)
    covered = Image.fromarray(np.asarray(layer.getchannel("A")) > 0)
    blended = Image.alpha_composite(image.convert("RGBA"), layer)
    image.paste(_like(image, blended), mask=covered)


def _layer(size: tuple[int, int], draw: Drawing) -> Image.Image:
    """The drawing alone. Where it looks the same on black and on white, it is opaque."""
    on_black = np.zeros((size[1], size[0], 3), np.uint8)
    on_white = np.full_like(on_black, 255)
    draw(on_black)
    draw(on_white)
    alpha = 255 - (np.maximum(on_white[..., 0], on_black[..., 0]) - on_black[..., 0])
    premultiplied = np.dstack([on_black[..., ::-1], alpha])
    return Image.frombytes("RGBa", size, premultiplied.tobytes()).convert("RGBA")


def _like(model: Image.Image, rgba: Image.Image) -> Image.Image:
    if model.mode == "P":
        return rgba.convert("RGB").quantize(palette=model, dither=Image.Dither.NONE)
    if model.mode.startswith("I"):
        return Image.fromarray(np.asarray(rgba.convert("L"), np.int32) * 257).convert(model.mode)
    return rgba.convert(model.mode)
