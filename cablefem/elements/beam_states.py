"""What `beam_kernel` finds."""

from dataclasses import dataclass

from cablefem.elements.beam_column import Deformation
from cables.arrays import Floats


@dataclass(frozen=True, eq=False)
class BeamStates:
    """Names for the kernel's (k, ROWS, 3) numbers."""

    rows: Floats

    @property
    def pulls(self) -> Floats:
        """(k, 3) in global axes."""
        return self.rows[:, 0]

    @property
    def N(self) -> Floats:
        return self.rows[:, 3, 1]

    @property
    def bowing(self) -> Floats:
        """(k,) the length that bending takes up."""
        return self.rows[:, 3, 2]

    @property
    def axes(self) -> Floats:
        """(k, 3, 3) the moving axes, as columns."""
        return self.rows[:, 4:7].mT

    @property
    def turns(self) -> Floats:
        """(k, 2, 3) the rotation vectors of the ends from the moving axes."""
        return self.rows[:, 7:9]

    @property
    def angles(self) -> Floats:
        """(k, 2, 3) the same turns, each as a twist followed by a swing."""
        return self.rows[:, 9:11]

    @property
    def end_moments(self) -> Floats:
        """(k, 2, 3) in the moving axes."""
        return self.rows[:, 11:13]

    @property
    def length(self) -> Floats:
        """(k,) of the chord."""
        return self.rows[:, 15, 0]

    @property
    def flexibility(self) -> Floats:
        """(k,) how the gap falls as N grows."""
        return self.rows[:, 16, 0]

    @property
    def deformation(self) -> Deformation:
        """That of the beams themselves, which at a hinge is not that of their joints."""
        in_planes = self.rows[:, 13:16, 1:].swapaxes(0, 1).copy()  # NumPy is slow over rows of two that lie apart
        return Deformation(self.rows[:, 13, 0], self.rows[:, 14, 0], *in_planes)
