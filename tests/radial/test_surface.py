"""The radial surface's own rules, against those that hold for any surface."""

import numpy as np
import pytest

from cablefem.model.surface import Surface
from cables import Half, Pressure, Sector
from radial import Outline
from tests.radial.roofs import WHEELS, dish, spoked, wheel

ROOFS = [wheel(12), dish(7), dish(8, open=True), dish(8, inner_radius=0), dish(10, outer_radius=Outline.oval((70, 50)))]
ROOFS += [spoked(**changes) for changes in WHEELS.values()]


@pytest.mark.parametrize("roof", ROOFS, ids=range(len(ROOFS)))
def test_water_runs_along_the_panels_sides_and_leaves_at_their_rim(roof):
    surface = roof.structure.surface
    own, general = surface.drainage, Surface.drainage.func(surface)
    assert set(map(frozenset, own.links.tolist())) == set(map(frozenset, general.links.tolist()))
    assert np.array_equal(own.outlets, general.outlets)


@pytest.mark.parametrize("roof", ROOFS, ids=range(len(ROOFS)))
def test_only_an_odd_count_of_cables_bears_more_or_less_than_a_half(roof):
    surface = roof.structure.surface
    borne, true = (surface.on_corners(Pressure(1.0, region)).sum() for region in (Half("+x"), Sector(-90, 90)))
    assert surface.halves_may_differ == (abs(borne / true - 1) > 1e-5)
