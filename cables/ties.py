"""Choosing among values that differ only by round-off."""

from cables.arrays import Floats

TIE = 1e-7  # of the greatest value: a smaller difference is round-off


def first_greatest(values: Floats) -> int:
    """The first of the greatest values, so that round-off does not choose between mirror images."""
    greatest = values.max()
    return int((values >= greatest - TIE * abs(greatest)).argmax())
