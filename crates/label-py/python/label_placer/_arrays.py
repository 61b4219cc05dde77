"""Checks what users give, and packs it for the native half."""

import json
import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
PolicyFile = str | os.PathLike[str] | None


def floats(name: str, values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    """`values` as an array of `shape`, in which -1 is any length."""
    try:
        array = np.asarray(values, np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"`{name}` must be numbers: {error}") from None
    if array.shape == (0,) and shape[0] <= 0:
        array = array.reshape(0, *shape[1:])
    if array.ndim != len(shape) or any(
        side not in (-1, found) for side, found in zip(shape, array.shape, strict=True)
    ):
        raise ValueError(
            f"`{name}` has the shape {array.shape}, but must have {str(shape).replace('-1', 'n')}"
        )
    return array


def sizes(name: str, values: ArrayLike, count: int, axes: int = 2) -> Floats:
    """A length on each axis for each of `count` things, or one row for all."""
    array = floats(name, values, (axes,) if np.shape(values) == (axes,) else (count, axes))
    if not ((array >= 0) & (array < np.inf)).all():
        raise ValueError(f"`{name}` must be finite and not negative")
    return array if array.ndim == 2 else np.tile(array, (count, 1))


def ranks(values: ArrayLike | None, count: int) -> Floats:
    array = np.zeros(count) if values is None else floats("priorities", values, (count,))
    if np.isnan(array).any():
        raise ValueError("`priorities` must not be NaN")
    return array


def keys(ids: ArrayLike, count: int) -> bytes:
    array = np.asarray(ids)
    if array.shape != (count,) or (count and array.dtype.kind not in "iu"):
        raise ValueError(f"`ids` must be {count} whole numbers, not {array.dtype} of the shape {array.shape}")
    return array.astype(np.int64, copy=False).tobytes()


def objects(
    ids: ArrayLike, positions: ArrayLike, label_sizes: ArrayLike | None
) -> tuple[bytes, bytes, bytes]:
    """The ids, positions and label sizes of one frame of a world."""
    points = floats("positions", positions, (-1, 3))
    given = b"" if label_sizes is None else sizes("label_sizes", label_sizes, len(points)).tobytes()
    return keys(ids, len(points)), points.tobytes(), given


def boxes(
    ids: ArrayLike, xyxy: ArrayLike, label_sizes: ArrayLike, priorities: ArrayLike | None
) -> tuple[bytes, bytes]:
    """The ids of one frame's boxes, and rows of their corners, label size and priority."""
    corners = floats("xyxy", xyxy, (-1, 4))
    count = len(corners)
    rows = np.column_stack([corners, sizes("label_sizes", label_sizes, count), ranks(priorities, count)])
    return keys(ids, count), rows.tobytes()


def areas(obstacles: ArrayLike) -> bytes:
    corners = floats("obstacles", obstacles, (-1, 4))
    if not np.isfinite(corners).all() or (corners[:, 2:] < corners[:, :2]).any():
        raise ValueError("`obstacles` must be rows of a finite left, top, right and bottom")
    return corners.tobytes()


def unpacked(data: bytes, columns: int) -> Floats:
    return np.frombuffer(bytearray(data)).reshape(-1, columns)


def as_json(settings: dict[str, Any]) -> str:
    return json.dumps({key: np.asarray(value).tolist() for key, value in settings.items()}, allow_nan=False)


def read_policy(path: PolicyFile) -> bytes | None:
    if path is None:
        return None
    return (Path(path, "policy.safetensors") if Path(path).is_dir() else Path(path)).read_bytes()
