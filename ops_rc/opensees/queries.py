"""Questions about the live model's nodes, elements and tags."""

from collections.abc import Sequence

import numpy as np

from ops_rc import _validate
from ops_rc._types import Array
from ops_rc.errors import InputError
from ops_rc.opensees.engine import call, engine, material_exists


def existing_node(name: str, node: int) -> int:
    """The argument ``name``, if the model has that node."""
    node = _validate.integer(name, node, 0)
    if node not in call("getNodeTags"):
        raise InputError("the model has no such node", name, node)
    return node


def node_place(name: str, node: int) -> Array:
    """The coordinates of the node that is the argument ``name``."""
    return np.array(call("nodeCoord", existing_node(name, node)))


def free_element_tag(tag: int) -> int:
    """The argument ``tag``, if no element has it."""
    tag = _validate.integer("tag", tag, 0)
    if tag in call("getEleTags"):
        raise InputError("an element with this tag is already in use", "tag", tag)
    return tag


def refuse_used_material_tag(tag: int) -> None:
    """Raise an InputError if a uniaxial material has that tag."""
    if material_exists(tag):
        raise InputError("a material with this tag is already in use", "tag", tag)


def start_model(ndm: int) -> None:
    """Open a frame model in the live one, which must have no nodes yet."""
    if call("getNodeTags"):
        raise InputError("the live model has nodes already; call ops.wipe() first")
    call("model", "basic", "-ndm", ndm, "-ndf", 3 * ndm - 3)


def next_parameter_tag() -> int:
    """A tag that no parameter has."""
    return int(max(call("getParamTags") or [0])) + 1


def element_vector(element: int) -> Array:
    """From an element's first node to its last, in the model's units."""
    nodes = call("eleNodes", element)
    return np.asarray(np.subtract(call("nodeCoord", nodes[-1]), call("nodeCoord", nodes[0])))


def local_z(axis: Array, up: Sequence[float] | None) -> tuple[float, ...]:
    """The local z of a member along ``axis`` whose section's +y points towards ``up``."""
    axis = axis / np.linalg.norm(axis)
    if up is None:
        up = (1.0, 0.0, 0.0) if abs(axis[2]) > 1 - 1e-6 else (0.0, 0.0, 1.0)
    vector = _validate.array("up", up)
    normal = np.cross(axis, vector) if vector.shape == (3,) else np.zeros(3)
    if np.linalg.norm(normal) <= 1e-6 * np.linalg.norm(vector):
        raise InputError("expected three numbers that point away from the member's axis", "up", up)
    return tuple(normal.tolist())


def model_size() -> float:
    """The diagonal of the box round all nodes, or 1 if they coincide."""
    coordinates = list(map(engine().nodeCoord, call("getNodeTags")))
    return (float(np.linalg.norm(np.ptp(coordinates, axis=0))) if coordinates else 0.0) or 1.0


def has_loads(pattern: int) -> bool:
    """False for a pattern of imposed displacements or of ground motion alone."""
    return bool(call("getNodeLoadTags", pattern) or call("getEleLoadTags", pattern))


def flexible_length(element: int) -> float:
    """An element's length without its rigid offsets, in the model's units."""
    between = float(np.linalg.norm(element_vector(element)))
    weights = between and (sum(call("eleResponse", element, "integrationWeights")) or between)
    # The weights of a seismic member's points add up to more than its length.
    if (
        weights > between
        and max(call("eleResponse", element, "integrationPoints")) < 1.001 * between
    ):
        return between
    return float(weights)
