"""A native object that serves one thread at a time, and can be pickled."""

import threading
import warnings
import zlib
from typing import Any, Generic, TypeVar

from . import _native

Native = TypeVar("Native")


class OneThread:
    """Refuses a thread that enters while another is inside. Waiting would put frames in an order left to chance."""

    def __init__(self, what: str) -> None:
        self._what = what
        self._lock = threading.Lock()

    def __enter__(self) -> None:
        if not self._lock.acquire(blocking=False):
            raise RuntimeError(
                f"this {self._what} is in use by another thread; "
                "give each thread its own, or hold a lock around its calls"
            )

    def __exit__(self, *error: object) -> None:
        self._lock.release()

    def __reduce__(self) -> tuple[Any, ...]:
        return OneThread, (self._what,)


class Handle(Generic[Native]):
    """`with handle as native` lends the object. The handle remembers how to make it again."""

    def __init__(self, kind: type[Native], *arguments: Any) -> None:
        self._native = kind(*arguments)
        self._arguments = arguments
        self._settings: dict[str, Any] = {}
        self._one_thread = OneThread("placer")

    def __enter__(self) -> Native:
        self._one_thread.__enter__()
        return self._native

    def __exit__(self, *error: object) -> None:
        self._one_thread.__exit__()

    def set(self, setter: str, value: Any) -> None:
        """Calls a setter, whose effect outlasts even a pickle that another version opens."""
        with self as native:
            getattr(native, setter)(value)
            self._settings[setter] = value

    def __getstate__(self) -> dict[str, Any]:
        native: Any
        with self as native:
            state = native.save()
            return {
                "version": _native.state_version(),
                "kind": type(native).__name__,
                "arguments": self._arguments,
                "settings": dict(self._settings),
                "state": state,
                "checksum": zlib.crc32(state),
            }

    def __setstate__(self, saved: dict[str, Any]) -> None:
        Handle.__init__(self, getattr(_native, saved["kind"]), *saved["arguments"])
        for setter, value in saved["settings"].items():
            self.set(setter, value)
        if saved["version"] != _native.state_version():
            message = "another version of label_placer made this pickle, so its labels start afresh"
            warnings.warn(f"{message}, and any frames that waited are lost", RuntimeWarning, stacklevel=2)
            return
        # Damaged bytes may still decode, to a state that no placer can be in.
        if zlib.crc32(saved["state"]) != saved["checksum"]:
            raise ValueError("the pickled placer is damaged: its state does not match its checksum")
        native: Any = self._native
        native.restore(saved["state"])
