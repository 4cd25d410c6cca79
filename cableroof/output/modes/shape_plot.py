"""The picture of one mode: a shaded view or a plan of a surface, or the members of anything else.

Views are parallel projections on ordinary axes, so they sit in any figure and fill their panel.
"""

from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, TriMesh
from matplotlib.colors import ListedColormap
from matplotlib.tri import Triangulation

from cablefem.model.surface import Surface
from cablefem.vectors import extent
from cableroof.analysis.modes.wording import motion
from cableroof.inputs.units import figure
from cableroof.output.modes.outputs import chosen_view
from cableroof.output.modes.skin import Skin, skins_of
from cableroof.output.modes.twist import about_the_axis, is_twist, pointed_out
from cableroof.output.plots.colours import struts_among_cables
from cableroof.output.plots.lines import vertical_plane
from cableroof.output.plots.style import DIVERGING, NEUTRAL, new_axes, styled
from cables.arrays import Floats, Ints
from cables.errors import InputError
from vibration.modes import Modes

COLOURS = ListedColormap(colormaps[DIVERGING](np.linspace(0.97, 0.03, 255)))  # red is upward
_INK = "#222222"
_AZIMUTH, _ELEVATION = np.radians([-62, 36])
_TOWARD = np.array([np.cos(_ELEVATION) * np.cos(_AZIMUTH), np.cos(_ELEVATION) * np.sin(_AZIMUTH), np.sin(_ELEVATION)])
_RIGHT = np.array([-np.sin(_AZIMUTH), np.cos(_AZIMUTH), 0.0])
_OBLIQUE = np.column_stack([_RIGHT, np.cross(_TOWARD, _RIGHT), _TOWARD])  # right, up and toward the eye
_LIGHT = np.array([-0.45, -0.3, 0.84])


def plot_mode(modes: Modes, index: int = 0, ax: Axes | None = None, view: str = "3d") -> Axes:
    """Draw a mode, with its frequency.

    Parameters
    ----------
    modes, index : Modes, int
        The modes, and which of them to draw, counting from 0.
    ax, view : Axes, {"3d", "plan"}, optional
        Where to draw, by default on new axes; and from where. The plan shows the nodal lines.
    """
    return draw_mode(modes, index, ax, view, None)


def draw_mode(modes: Modes, index: int, ax: Axes | None, view: str, surface: Surface | None) -> Axes:
    with styled():
        picture = Picture.of(modes, index, view, skins_of(modes.state.mesh, surface))
        ax = ax or new_axes(5, 4)
        picture.draw(ax)
    return ax


@dataclass(frozen=True, eq=False)
class Picture:
    """How one mode is shown."""

    modes: Modes
    index: int
    camera: Floats  # (3, 3) columns: right, up and toward the eye
    skin: Skin | None
    movement: Floats  # (n, 3) as drawn
    values: Floats  # (n,) from −1 to 1, for the colours
    notes: tuple[str, ...]
    arrows: Ints  # the nodes whose movement is pointed out

    @classmethod
    def of(cls, modes: Modes, index: int, view: str, skins: list[Skin] | None = None) -> "Picture":
        modes.level_of(index)
        state, shape, way = modes.state, modes.shapes[index], motion(modes, index)
        skins = skins_of(state.mesh) if skins is None else skins
        skin = max(skins, key=lambda each: np.abs(shape[each.triangles]).max(), default=None)
        camera, seen = _camera(state.positions, shape, chosen_view(view))
        values, shown = _values(state.positions, shape, way)
        arrows = np.zeros(0, dtype=np.int64)
        if way != "vertical" and not seen:
            if twists := is_twist(state.positions, shape):
                values, shown = _values(state.positions, shape, "round the axis")[0], "twist"
            if twists or struts_among_cables(state).any():
                # A shaded surface hides a movement in its own plane.
                skin, camera, seen, arrows = None, np.eye(3), "in plan", pointed_out(state.positions, shape)
        notes = [f"harmonic {modes.harmonics[index]}"] if modes.harmonics is not None else []
        notes += [f"{skin.name} layer"] if skin and skin.name else []
        notes += [shown] * (way != "vertical") + [seen] * bool(seen)
        # The shape is drawn a twelfth of the roof high, or less where its waves are short.
        slope = np.quantile(np.linalg.norm(state.mesh.across(shape), axis=1) / state.mesh.lengths, 0.98)
        size = extent(state.positions)
        scale = min(0.085 * size, max(0.7 / max(slope, 1e-9), 0.03 * size))
        if (skin and way != "vertical") or arrows.size:
            scale /= 2
        elif skin and camera[2, 2] == 1:
            scale = 0.0
        return cls(modes, index, camera, skin, scale * shape, values, tuple(notes), arrows)

    @property
    def title(self) -> str:
        heading = f"Mode {self.index + 1}: {figure(self.modes.frequencies[self.index])} Hz"
        copies = self.modes.level_of(self.index).multiplicity
        notes = ", ".join([*self.notes, *[f"one of {copies}"] * (copies > 1)])
        return f"{heading}\n{notes}" if notes else heading

    @property
    def aspect(self) -> float:
        """Height over width."""
        width, height = np.ptp(self._corners(), axis=0)
        return float(height / width)

    def draw(self, ax: Axes, phase: float = 1.0, both_ways: bool = False) -> None:
        """At `phase` times the full movement. `both_ways` leaves room for the whole cycle."""
        if ax.name == "3d":
            raise InputError('must be ordinary axes, without projection="3d": the view is projected for you', ("ax",))
        rest = self.modes.state.positions
        moved = rest + phase * self.movement
        if self.skin:
            self._surface(ax, self.skin, moved, phase)
        else:
            self._members(ax, rest, moved, phase)
        ax.update_datalim(self._corners(both_ways))
        ax.margins(0)
        ax.autoscale_view()
        ax.set_aspect("equal", adjustable="datalim")
        ax.set_axis_off()
        ax.set_title(self.title)

    def _corners(self, both_ways: bool = False) -> Floats:
        """(2, 2) the lower left and the upper right of what is drawn."""
        rest, signs = self.modes.state.positions, (0, 1, -1) if both_ways else (0, 1)
        flat = np.concatenate([rest + sign * self.movement for sign in signs]) @ self.camera[:, :2]
        margin = 0.02 * extent(flat)
        return np.array([flat.min(axis=0) - margin, flat.max(axis=0) + margin])

    def _surface(self, ax: Axes, skin: Skin, moved: Floats, phase: float) -> None:
        mesh, seen, in_plan = self.modes.state.mesh, moved @ self.camera, self.camera[2, 2] == 1
        flat = seen[:, :2]
        colours = COLOURS(0.5 + 0.5 * phase * self.values)
        if not in_plan:
            colours[:, :3] *= _brightness(moved, skin)[:, None]
        far_first = skin.triangles[np.argsort(seen[skin.triangles, 2].sum(axis=1))]
        surface = TriMesh(Triangulation(flat[:, 0], flat[:, 1], far_first), facecolors=colours, rasterized=True)
        others = np.flatnonzero(~np.isin(mesh.ends, skin.triangles).all(axis=1))
        layers = [
            LineCollection(list(flat[mesh.ends[others]]), colors=NEUTRAL, linewidths=_width(len(others)) / 2),
            surface,
            LineCollection(list(flat[mesh.ends[skin.cables]]), colors=_INK, linewidths=0.25, alpha=0.35),
            LineCollection([*flat[skin.rim], flat[skin.hub]], colors=_INK, linewidths=0.9, capstyle="round"),
            LineCollection(list(skin.nodal_lines(self.values, flat)), colors=_INK, linewidths=0.9 + 0.3 * in_plan),
        ]
        for order, layer in enumerate(layers):
            layer.set_zorder(order)
            ax.add_collection(layer, autolim=False)
        layers[-1].set_capstyle("round")

    def _members(self, ax: Axes, rest: Floats, moved: Floats, phase: float) -> None:
        mesh, flat = self.modes.state.mesh, self.camera[:, :2]
        width = _width(len(mesh.ends) - sum(len(run.members) - 1 for run in mesh.runs if not run.clamped))
        # A member of a small frame is drawn in pieces, so that its colour changes along it.
        shares = np.linspace(0, 1, int(np.clip(600 // len(mesh.ends), 1, 12)) + 1)
        along = np.column_stack([1 - shares, shares]) @ np.column_stack([moved @ flat, self.values])[mesh.ends]
        pieces = np.stack([along[:, :-1], along[:, 1:]], axis=2).reshape(-1, 2, 3)
        lines, colours = list(pieces[..., :2]), COLOURS(0.5 + 0.5 * phase * pieces[..., 2].mean(axis=1))
        for layer in (
            LineCollection(list((rest @ flat)[mesh.ends]), colors=NEUTRAL, linewidths=0.4 * width),
            LineCollection(lines, colors=_INK, linewidths=1.7 * width, capstyle="round"),
            LineCollection(lines, colors=colours, linewidths=1.2 * width, capstyle="round"),
        ):
            ax.add_collection(layer, autolim=False)
        if self.arrows.size:
            start = rest[self.arrows] @ flat
            length = 0.1 * phase * extent(rest) * self.modes.shapes[self.index, self.arrows] @ flat
            ax.quiver(*start.T, *length.T, angles="xy", scale_units="xy", scale=1, color=_INK, width=0.007, zorder=3)
        anchors = rest[mesh.held[:, 2]] @ flat
        ax.plot(*anchors.T, "^", color=_INK, markersize=3 * width, scalex=False, scaley=False)


def _width(lines: float) -> float:
    return float(np.clip(14 / np.sqrt(lines + 1), 0.4, 1.8))


def _camera(positions: Floats, shape: Floats, view: str) -> tuple[Floats, str]:
    """A structure in one vertical plane is seen square to its movement."""
    plane = vertical_plane(positions)
    if plane is None:
        return (_OBLIQUE if view == "3d" else np.eye(3)), ""
    along, up = plane.T
    across = np.cross(up, along)
    if np.abs(shape @ across).max() < 0.7:
        return np.column_stack([along, up, -across]), "in elevation"
    if np.ptp(positions @ along) < np.ptp(positions @ up):
        return np.column_stack([across, up, along]), "from the end"
    return np.column_stack([along, across, up]), "in plan"


def _values(positions: Floats, shape: Floats, way: str) -> tuple[Floats, str]:
    """The component of the movement that is coloured, scaled to a greatest size of 1, and its name."""
    components = {"vertical": shape[:, 2], "along x": shape[:, 0], "along y": shape[:, 1]}
    components["round the axis"], components["radial"] = about_the_axis(positions, shape)
    if way == "sideways":
        way = max(list(components)[1:], key=lambda name: float(components[name] @ components[name]))
    return components[way] / np.abs(components[way]).max(), way


def _brightness(points: Floats, skin: Skin) -> Floats:
    """(n,) matt shading, from the mean normal at each node."""
    a, b, c = points[skin.triangles.T]
    normals = np.zeros_like(points)
    np.add.at(normals, skin.triangles, np.cross(b - a, c - a)[:, None])
    facing = normals @ _LIGHT / np.maximum(np.linalg.norm(normals, axis=1), np.finfo(float).tiny)
    return np.clip(0.62 + 0.42 * facing, 0.55, 1.0)
