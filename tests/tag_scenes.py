"""A short scene for the bindings of the tag placer, in the npm package's words: a row of people and a moving camera."""

import label_placer
import numpy as np

SIZE = [1280, 720]
DT = 1 / 32
# Left, top, width and height.
HUD = [440, 0, 130, 330]
COUNT = 12
HIDDEN, BEHIND = 3, 11


def matrices(frame):
    """The view and projection of a camera at eye level, which steps to the right and looks along -z."""
    view = np.eye(4)
    view[:3, 3] = [-frame / 64, -1.75, -12]
    projection = np.array([[1.125, 0, 0, 0], [0, 2, 0, 0], [0, 0, -1, -0.25], [0, 0, -1, 0]])
    return view, projection


def camera_at(frame):
    view, projection = (matrix.T.ravel().tolist() for matrix in matrices(frame))
    return {"view": view, "projection": projection, "up": [0, 1, 0]}


def crowd_at(frame):
    return [
        {
            "id": id,
            "position": [(id - 5) * (0.75 - frame / 256), 0, 20 if id == BEHIND else -(id % 4)],
            "extent": [0.5, 1.75, 0.25],
            "tagSize": [100 + id, 26],
            "priority": id % 3,
            "hidden": id == HIDDEN,
        }
        for id in range(COUNT)
    ]


def native_tags(placer, frames):
    left, top, width, height = HUD
    placer.set_obstacles([[left, top, left + width, top + height]])

    def place(frame):
        crowd = crowd_at(frame)
        ids, positions, extents, sizes, priorities, hidden = ([one[key] for one in crowd] for key in crowd[0])
        camera = label_placer.Camera.from_matrices(*matrices(frame), up=[0, 1, 0])
        return placer.place(ids, positions, extents, sizes, camera, SIZE, DT, priorities, hidden)

    return [place(frame) for frame in frames]
