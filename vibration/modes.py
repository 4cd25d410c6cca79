"""Natural modes about a loaded, prestressed equilibrium."""

from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np

from cablefem.model.loading import Loading
from cablefem.solution.solver import Solver
from cablefem.solution.state import Equilibrium
from cablefem.vectors import extent
from cables.arrays import Floats, Ints
from cables.errors import InputError, NotApplicableError, require_positive
from vibration.cyclic import cyclic_modes
from vibration.dynamics import Dynamics
from vibration.eigen import Spectrum, clusters, lowest
from vibration.masses import STANDARD_GRAVITY
from vibration.symmetry import find_sectors

if TYPE_CHECKING:
    from vibration.backbone import Backbone


@dataclass(frozen=True)
class Level:
    """One frequency, with every mode that has it."""

    frequency: float
    first: int  # the index of its first mode
    multiplicity: int  # in the whole structure, also past the last mode asked for
    harmonics: tuple[int, ...]  # empty unless the state is axisymmetric


@dataclass(frozen=True, eq=False, repr=False)
class Modes:
    """The k lowest modes of a mesh of n nodes, from `natural_modes`. Indices count from 0.

    Attributes
    ----------
    frequencies : ndarray
        (k,) in hertz, ascending. A repeated frequency appears once for each of its modes.
    shapes : ndarray
        (k, n, 3), each scaled so that its longest nodal displacement is 1.
    levels : tuple[Level, ...]
        The distinct frequencies, with their multiplicities.
    harmonics : ndarray or None
        (k,) the number of whole waves round the axis, if the state is axisymmetric.
    counted : tuple[int, float]
        The Sturm check that none was missed: a number of modes, and a frequency that exactly so many lie below.
    """

    frequencies: Floats
    shapes: Floats
    levels: tuple[Level, ...]
    harmonics: Ints | None
    counted: tuple[int, float]
    _dynamics: Dynamics = field(repr=False)
    _vectors: Floats = field(repr=False)  # the shapes on the engine's unknowns

    def __repr__(self) -> str:
        return f"<Modes: {np.array2string(self.frequencies, precision=4, threshold=12, separator=', ')} Hz>"

    def __len__(self) -> int:
        return len(self.frequencies)

    @property
    def state(self) -> Equilibrium:
        """What vibrates. The nodes that divide its catenary members follow the mesh's own."""
        return self._dynamics.state

    @property
    def periods(self) -> Floats:
        return 1 / self.frequencies

    @property
    def masses(self) -> Floats:
        """(n,) at the nodes."""
        return self._dynamics.masses.lumped

    @property
    def total_mass(self) -> float:
        """The mass of all the nodes that can move."""
        return float(self.masses @ self._dynamics.free.any(axis=1))

    @cached_property
    def modal_masses(self) -> Floats:
        """(k,) φ M φ. As a share of `total_mass`, it is small for a mode of one cable."""
        return ((self._dynamics.root @ self._vectors.T) ** 2).sum(axis=0)

    @cached_property
    def participation(self) -> Floats:
        """(k, 3) the effective mass in x, y and z, (φ M r)² / φ M φ, as shares of the mass that is free that way."""
        excitation = (self.masses @ self.shapes) * self._dynamics.masses.axes
        free = self.masses @ self._dynamics.free
        return excitation**2 / (self.modal_masses[:, None] * np.where(free > 0, free, np.inf))

    @cached_property
    def energy_shares(self) -> Floats:
        """(k, 3) the shares of the kinetic energy that are in x, y and z."""
        energies = (self.masses @ self.shapes**2) * self._dynamics.masses.axes
        return energies / energies.sum(axis=1, keepdims=True)

    @cached_property
    def division_error(self) -> float:
        """The estimated relative error, always low, that dividing continuous cables causes in the last frequency."""
        state, coupling = self.state, self._dynamics.masses.coupling
        parts = np.flatnonzero((coupling > 0) & (state.tension > 0))
        mass, omega = 12 * coupling[parts], 2 * np.pi * self.frequencies[-1]
        kh_squared = omega**2 * mass * state.mesh.lengths[parts] / state.tension[parts]
        energy = mass * (self.shapes[-1][state.mesh.ends[parts]] ** 2).mean(axis=1).sum(axis=1)
        return float(energy @ np.minimum(kh_squared, np.pi**2) ** 2 / (480 * self.modal_masses[-1]))

    def level_of(self, index: int) -> Level:
        """The level that the mode `index` belongs to: its frequency, and the modes that share it."""
        if not isinstance(index, Integral) or not 0 <= index < len(self):
            raise InputError(f"must be a whole number from 0 to {len(self) - 1}, not {index}", ("index",))
        return next(level for level in reversed(self.levels) if level.first <= index)

    def backbone(self, index: int) -> "Backbone":
        """How the frequency of the mode `index` (from 0) depends on its amplitude, with all other modes coupled in.

        Raises NotApplicableError where the frequency is repeated, or the series has no range at all.
        """
        from vibration.backbone import find_backbone

        if (copies := self.level_of(index).multiplicity) > 1:
            raise NotApplicableError(f"the frequency is repeated {copies} times, so the mode has no one shape")
        return find_backbone(self._dynamics, self._vectors[index], 2 * np.pi * float(self.frequencies[index]))

    def free_vibration(self, index: int, amplitude: float) -> tuple[float, float]:
        """A point of the backbone, by integrating ten periods in time: it owes nothing to the perturbation solver.

        The roof is pulled about `amplitude` (a length) into the mode `index`, and let go. Returns the amplitude of the
        first harmonic at the node that moves most, and its frequency in hertz.
        """
        from vibration.motion.free import free_vibration

        return free_vibration(self._dynamics, self.shapes[index], self.level_of(index).frequency, amplitude)


def natural_modes(
    state: Equilibrium,
    count: int = 6,
    *,
    mass: Loading | None = None,
    directions: str = "xyz",
    g: float = STANDARD_GRAVITY,
    harmonic: int | None = None,
    solver: Solver | None = None,
) -> Modes:
    """The lowest modes of small vibration about a loaded, prestressed equilibrium.

    Parameters
    ----------
    state, count : Equilibrium, int
        What vibrates, and how many modes to find.
    mass : Loading, optional
        The loading whose downward forces, over `g`, are the masses. The default is the state's own.
    directions : str, optional
        The axes along which the masses act. Along the others the nodes still move, with no inertia.
    g : float, optional
        Gravity, in the mesh's unit of length per second². The default is for metres.
    harmonic : int, optional
        For an axisymmetric state, find only the modes with this many waves round the axis.
    solver : Solver, optional
        The one that found the state, which saves analysing the mesh again.

    Examples
    --------
    >>> from cables import Pressure, Section
    >>> from nets import Family, Net, Rectangle
    >>> from vibration import natural_modes
    >>> net = Net(Rectangle(20, 20), Family(Section(9e4), 4, 1, prestress=200), Family(Section(9e4), 4, -1))
    >>> natural_modes(net.exact(Pressure(1)).state, 2).frequencies.round(2)
    array([1.55, 1.6 ])
    """
    if not isinstance(count, Integral) or count < 1:
        raise InputError(f"must be a whole number of 1 or more, not {count}", ("count",))
    require_positive(g=g)
    dynamics = Dynamics.of(state, mass or state.loading, directions, g, count, solver)
    sectors = find_sectors(dynamics)
    if sectors and harmonic is not None and harmonic not in range(sectors.order // 2 + 1):
        raise InputError(f"must be from 0 to {sectors.order // 2}, for {sectors.order} equal sectors", ("harmonic",))
    if sectors and (waves := cyclic_modes(dynamics, sectors, count, harmonic)):
        return _modes(dynamics, waves.spectrum, waves.spectrum.vectors, waves.harmonics)
    if harmonic is not None:
        raise InputError("needs a roof, a load and a mass that are all axisymmetric. Leave it out", ("harmonic",))
    spectrum = lowest(dynamics.pencil, count)
    return _modes(dynamics, spectrum, _separate_repeated(dynamics, spectrum)[:count], None)


def _modes(dynamics: Dynamics, spectrum: Spectrum, vectors: Floats, harmonics: Ints | None) -> Modes:
    count, shapes = len(vectors), dynamics.at_nodes(vectors)
    scales = np.array([_scale(shape) for shape in shapes])
    frequencies = np.sqrt(spectrum.values[:count]) / (2 * np.pi)
    levels = []
    for first in np.unique(clusters(spectrum.values[:count]), return_index=True)[1].tolist():
        copies = int(spectrum.multiplicities[first])
        waves = () if harmonics is None else tuple(np.unique(harmonics[first : first + copies]).tolist())
        levels.append(Level(float(frequencies[first]), first, copies, waves))
    counted = spectrum.below_shift, float(np.sqrt(spectrum.shift) / (2 * np.pi))
    shapes, vectors = np.ascontiguousarray(shapes / scales[:, None, None]), vectors / scales[:, None]
    frequencies.flags.writeable = shapes.flags.writeable = False
    own = None if harmonics is None else harmonics[:count]
    return Modes(frequencies, shapes, tuple(levels), own, counted, dynamics, vectors)


def _scale(shape: Floats) -> float:
    """The longest displacement, with the sign of the first large component, so that round-off cannot flip a mode."""
    sizes = np.abs(shape).ravel()
    leading = shape.flat[np.argmax(sizes > (1 - 1e-3) * sizes.max())]
    return float(np.copysign(np.sqrt(np.einsum("ij,ij->i", shape, shape).max()), leading))


def _separate_repeated(dynamics: Dynamics, spectrum: Spectrum) -> Floats:
    """Any mix of a repeated frequency's modes is also a mode, so choose mixes that differ in direction or place."""
    labels = clusters(spectrum.values)
    if labels[-1] == len(labels) - 1:
        return spectrum.vectors
    vectors = spectrum.vectors.copy()
    positions = dynamics.state.positions
    x, y, _ = ((positions - positions.mean(axis=0)) / extent(positions)).T
    weights = dynamics.masses.lumped[:, None] * ((x**2 + 0.3 * y**2 + 0.1 * x + 0.07 * y)[:, None] + [4, 2, 0])
    for label in np.flatnonzero(np.bincount(labels) > 1):
        copies = labels == label
        shapes = dynamics.at_nodes(vectors[copies]).reshape(copies.sum(), -1)
        vectors[copies] = np.linalg.eigh(shapes * weights.ravel() @ shapes.T)[1].T @ vectors[copies]
    return vectors
