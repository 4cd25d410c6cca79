"""How a state is seen: at what magnification, in which plane, and with which supports."""

import numpy as np

from cablefem.model.mesh import Mesh
from cablefem.solution.state import Equilibrium
from cablefem.vectors import extent
from cables.arrays import Floats, Ints

_VISIBLE = 0.04  # the share of the structure's size that its greatest movement is drawn at, at most


def magnification(state: Equilibrium) -> float:
    """A round factor that makes the movements visible. 1 where they already are, or where there are none."""
    size = extent(state.mesh.nodes)
    movement = np.abs(state.displacements).max()
    if not 1e-8 * size < movement < _VISIBLE * size / 2:
        return 1.0
    wanted = _VISIBLE * size / movement
    decade = 10 ** np.floor(np.log10(wanted))
    return float(max(step * decade for step in (1, 2, 5) if step * decade <= wanted))


def bearings(mesh: Mesh) -> Ints:
    """The supports worth a mark: not those that only keep a plane structure in its plane."""
    held = mesh.held[mesh.supports]
    sideways = (held.sum(axis=1) == 1) & ~held[:, 2]
    return mesh.supports[~sideways] if 2 * sideways.sum() > len(mesh.nodes) else mesh.supports


def vertical_plane(*shapes: Floats) -> Floats | None:
    """The (3, 2) projection onto the vertical plane that all the points lie in, if there is one."""
    points = np.concatenate(shapes)
    plan = points[:, :2] - points[:, :2].mean(axis=0)
    across, along = np.linalg.eigh(plan.T @ plan)[1].T
    if np.ptp(plan @ across) > 1e-6 * extent(points):
        return None
    along = np.round(along * np.sign(along[np.abs(along).argmax()]), 9)
    return np.array([[along[0], 0.0], [along[1], 0.0], [0.0, 1.0]])


def flat_view(mesh: Mesh, unit: str) -> tuple[Floats, tuple[str, str]]:
    """The (3, 2) projection onto the plan or, for a plane structure, onto its plane; and the names of the axes."""
    if (plane := vertical_plane(mesh.nodes)) is None:
        return np.eye(3)[:, :2], (f"x, {unit}", f"y, {unit}")
    along = "x" if plane[1, 0] == 0 else "y" if plane[0, 0] == 0 else "along the structure"
    return plane, (f"{along}, {unit}", f"z, {unit}")
