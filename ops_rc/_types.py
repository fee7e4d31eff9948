"""Type aliases and helpers shared by every layer."""

from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

Values: TypeAlias = float | Array
"""A float or a NumPy array of floats: what a law takes, and gives back in the same shape."""

Alike = TypeVar("Alike", float, Array)
"""For a public call that gives a float for a float, and an array for an array."""


def plain(values: Values) -> Values:
    """Return a 0-d result as a Python scalar, and any other array as it is."""
    array = np.asarray(values)
    return array.item() if array.ndim == 0 else array


def distinct(values: ArrayLike) -> Array:
    """The different values, rising. NumPy's ``unique`` would spend 20 ms on importing its masks."""
    return np.array(sorted(set(np.ravel(values).tolist())), dtype=float)


def assign(instance: object, **values: object) -> None:
    """Set the fields of a frozen dataclass from inside its constructor."""
    for name, value in values.items():
        object.__setattr__(instance, name, value)
