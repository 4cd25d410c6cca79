from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cablefem.forms.cutting import cutting_list
from cables import Forces, Half, InputError, NotApplicableError, Patch, Pressure
from radial import Hoop, Outline, Ring
from tests.radial.roofs import BEAM, DEAD, HOOPS, LOWER, OVAL, UPPER, WHEELS, spoked


@pytest.mark.parametrize("changes", WHEELS.values(), ids=WHEELS)
def test_the_reference_state_is_in_equilibrium_as_drawn(changes):
    result = spoked(**changes).exact(DEAD)
    assert np.abs(result.state.displacements).max() < 1e-7
    assert not result.state.slack.any()
    for ring in result.rings.values():
        assert np.abs(ring.Mz).max() < 1e-4 * np.abs(ring.N).max() * 60 or changes.get("inner_radius") == 6


def test_the_circular_wheel_has_the_forces_of_hand_statics():
    roof = spoked(reference=Pressure(0.25))
    width = 2 * np.pi * 0.25 / 24
    assert roof.prestress["lower"] == pytest.approx((900 * 5 / 32 + width * 32 * (2 * 28 + 60) / 6) / (6 / 32))
    forces = roof.exact(Pressure(0.25)).measures()
    assert forces["hoop_upper_max"] == pytest.approx(900 / (2 * np.sin(np.pi / 24)))
    assert forces["web_max"] == pytest.approx(8 * 900 * 1.3 / 32**2 * 8 - width * 36 * 8)


@settings(max_examples=10, derandomize=True, deadline=None)
@given(st.floats(100, 160), st.floats(40, 80), st.floats(40, 70), st.integers(8, 30))
def test_an_oval_ring_is_in_pure_compression(length, inner_x, inner_y, count):
    """The spokes' pulls on each anchor are balanced by forces along the two sides that meet there."""
    layers = {"upper": replace(UPPER, count=count, sag=0), "lower": replace(LOWER, count=count), "web": None}
    roof = spoked(
        outer_radius=Outline.oval((length, 110)), inner_ring=replace(HOOPS, size=(inner_x, inner_y)), **layers
    )
    pulls = sum(layer.H0[:, None] * layer.fan.outward[:, :2] for layer in roof.reference_state.layers)
    ring = roof.outline.points(UPPER.angles[:1] + np.arange(count) * 2 * np.pi / count)[:, :2]
    sides = np.roll(ring, -1, axis=0) - ring
    after, before = np.linalg.solve(np.stack([-sides, np.roll(sides, 1, axis=0)], axis=2), pulls[..., None])[..., 0].T
    assert np.roll(before, -1) == pytest.approx(after)
    assert roof.hoop_plan.ring_moment == 0


def test_a_straight_sided_ring_bends_as_much_as_is_said():
    roof = spoked(**WHEELS["rectangle"], outer_ring=Ring(BEAM))
    said = roof.hoop_plan.ring_moment * sum(roof.prestress.values())
    assert said == pytest.approx(np.abs(roof.exact(DEAD).rings["outer ring"].Mz).max(), rel=0.05)


@pytest.mark.parametrize("is_open", [True, False])
def test_the_opening_takes_no_snow(is_open):
    def carried(roof, region=None):
        return -roof.loading(Pressure(1.0, region)).forces[:, 2].sum()

    def polygon(points):
        return np.linalg.det(np.stack([points, np.roll(points, -1, axis=0)], axis=1)[..., :2]).sum() / 2

    assert carried(spoked(open=is_open)) == pytest.approx(np.pi * (60**2 - is_open * 28**2))
    oval = spoked(open=is_open, outer_radius=OVAL)
    spokes = oval.reference_state.layers[0].points
    assert 2 * carried(oval, Half("+y")) == pytest.approx(polygon(spokes[:, -1]) - is_open * polygon(spokes[:, 0]))
    assert len(oval.structure.surface.panels.rim) == 24 * (1 + is_open)


def test_a_patch_in_the_opening_is_refused():
    with pytest.raises(InputError, match="patch: covers none of the roofing"):
        spoked().loading(Pressure(1.0, Patch((-5, 5), (-9, 9))))


def test_a_force_between_two_hangers_has_a_node_of_its_own():
    result = spoked().exact(DEAD + Forces({"lower 0 at radius 39": (0, 0, -20)}))
    assert result.state.mesh.node_name(result.state.deflections.argmax()) == "lower 0 (0°) at radius 39"
    marks = {piece.name: piece.clamps for piece in cutting_list(result.state).pieces}
    assert marks["lower 0 (0°)"] == tuple(f"lower 0 (0°) at radius {radius}" for radius in (36, 44, 52))


def test_a_pattern_hangs_a_force_all_round_the_hoop():
    roof = spoked(outer_radius=OVAL)
    forces = roof.loading(Forces({"lower * at the hoop": (0, 0, -2)})).forces
    assert {roof.mesh.node_name(node)[:10] for node in np.flatnonzero(forces[:, 2] == -2)} == {"hoop lower"}
    assert forces.sum() == -48


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"upper": replace(UPPER, sag=0)}, r"upper.sag: would need the hangers to push .* between 0\.\d+ and 2\."),
        ({"upper": replace(UPPER, sag=4)}, "upper.sag: makes the layers meet or cross"),
        ({"lower": replace(LOWER, inner_height=1)}, "pull the hoop up: put its inner_height below"),
        ({"lower": replace(LOWER, count=12)}, "lower.count: must be the upper layer's 24"),
        ({"web": None}, "upper.sag: needs a web"),
        ({"inner_ring": Hoop(HOOPS.section)}, "inner_ring.web: is missing"),
        ({"inner_ring": replace(HOOPS, size=(125, 60))}, "inner_size: makes the hoop reach the outer ring"),
    ],
)
def test_what_cannot_be_prestressed_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        spoked(**changes)


def test_the_ring_equations_say_why_they_do_not_apply():
    with pytest.raises(NotApplicableError, match="a web joins the layers"):
        spoked().classical(DEAD)
    with pytest.raises(NotApplicableError, match="hoop of cable"):
        spoked(**WHEELS["one layer"]).classical(DEAD)


def test_the_ring_equations_follow_an_open_hub():
    roof = spoked(web=None, inner_ring=None, inner_radius=15, upper=replace(UPPER, sag=0))
    snow = DEAD + Pressure(0.2)
    assert roof.classical(snow).hub_deflection == pytest.approx(roof.exact(snow).hub_deflection, rel=0.03)
