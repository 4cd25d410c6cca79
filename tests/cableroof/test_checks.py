"""A stay above and a stay below a node, whose forces are known by hand."""

import pytest

import cableroof
from tests.models import NET, edited, tree

EA, PRESTRESS, LENGTH = 1e5, 100.0, 5.0
STIFFNESS = 2 * (EA + PRESTRESS) / LENGTH  # 2 EA / L0


def stays(checks, ultimate=120, service=80, upper=None, lower=None):
    """While both stays are taut, the upper gains half the load and the lower loses half."""
    loads = {"ultimate": ultimate, "service": service}
    return {
        "units": {"length": "m", "force": "kN"},
        "sections": {
            "upper": {"EA": EA, **(upper or {"breaking_load": 400})},
            "lower": {"EA": EA, **(lower or {"breaking_load": 400})},
        },
        "structure": {
            "nodes": {"top": [0, 0, LENGTH], "middle": [0, 0, 0], "foot": [0, 0, -LENGTH]},
            "supports": {"top": "xyz", "foot": "xyz"},
            "members": {
                "upper": {"ends": ["top", "middle"], "section": "upper", "prestress": PRESTRESS},
                "lower": {"ends": ["middle", "foot"], "section": "lower", "prestress": PRESTRESS},
            },
        },
        "loads": {"P": {"forces": {"middle": [0, 0, -1]}}},
        "combinations": {name: {"factors": {"P": P}, "limit_state": name} for name, P in loads.items() if P},
        "checks": checks,
    }


def result(*arguments, **keywords):
    return cableroof.analyse(stays(*arguments, **keywords)).to_dict()


USUAL = {"resistance_factor": 2, "deflection_limit": 250}


def test_each_check_against_the_hand_calculation():
    found = result(USUAL | {"least_tension": 30})
    strength, service = found["checks"]["ultimate"]["strength"], found["checks"]["service"]
    assert strength == pytest.approx(
        {"demand": 160, "capacity": 200, "utilisation": 0.8, "passed": True, "place": "upper"}
    )
    assert service["deflection"]["utilisation"] == pytest.approx(80 / STIFFNESS / (10 / 250))
    assert (service["slack"]["utilisation"], service["slack"]["place"]) == (pytest.approx(0.4), "lower")
    assert service["least_tension"]["utilisation"] == pytest.approx(30 / 60)
    assert found["passed"] is True


def test_uplift_counts_as_deflection():
    assert result(USUAL, service=-80)["checks"]["service"]["deflection"]["demand"] == pytest.approx(80 / STIFFNESS)


def test_the_cable_that_governs_is_the_most_used_and_not_the_most_loaded():
    strength = result(USUAL, lower={"breaking_load": 60})["checks"]["ultimate"]["strength"]
    assert (strength["place"], strength["utilisation"], strength["passed"]) == ("lower", pytest.approx(40 / 30), False)


def test_a_slack_cable_fails_at_one():
    found = result(USUAL | {"least_tension": 30}, service=250)
    service = found["checks"]["service"]
    assert (service["slack"]["utilisation"], service["slack"]["passed"], found["passed"]) == (1, False, False)
    assert (service["least_tension"]["utilisation"], service["least_tension"]["passed"]) == (None, False)
    assert result(USUAL | {"slack": False}, service=250)["passed"]


@pytest.mark.parametrize(
    ("checks", "capacity"),
    [
        ({"code": "JGJ 257"}, 400 / 2.0),
        ({"code": "asce19"}, 400 / 2.2),
        ({"code": "EN 1993-1-11"}, 250 / 1.0),
        ({"code": "EN 1993-1-11", "proof_factor": 0.9}, 400 / 1.5),
        ({"code": "JGJ 257", "resistance_factor": 2.5}, 400 / 2.5),
    ],
)
def test_codes_set_the_factors_and_each_can_be_overridden(checks, capacity):
    found = result(checks, upper={"breaking_load": 400, "proof_load": 250})
    assert found["checks"]["ultimate"]["strength"]["capacity"] == pytest.approx(capacity)
    given = "resistance_factor" in checks
    assert (found["check_factors"]["resistance_factor"]["source"] == "the model file") == given


def test_the_eurocode_limits_tension_in_service():
    found = result({"code": "EN 1993-1-11", "deflection_limit": 250})
    assert found["checks"]["service"]["service_tension"]["utilisation"] == pytest.approx(140 / (0.45 * 400))
    assert "no proof_load" in " ".join(found["warnings"])


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (stays(USUAL, lower={"expansion": 0}), "lower has no breaking_load"),
        (stays({"deflection_limit": 250}), "neither code nor resistance_factor"),
        (stays({"resistance_factor": 2}), "no deflection_limit"),
        (stays(USUAL, ultimate=0), 'limit_state = "ultimate"'),
        (stays(USUAL, service=0), 'limit_state = "service"'),
        (stays({}, ultimate=0, service=0), "no combination has a limit_state"),
        (stays(USUAL | {"least_frequency": 1}), "[modes]"),
    ],
)
def test_a_check_that_cannot_be_made_is_never_passed(model, reason):
    analysis = cableroof.analyse(model)
    assert analysis.passed is False
    assert reason in analysis.to_dict()["checks_not_made"][0]["reason"]
    assert "NOT SHOWN TO PASS" in str(analysis)


def test_with_no_checks_nothing_is_said_to_pass():
    assert cableroof.analyse(tree(NET)).to_dict()["passed"] is None


def test_least_frequency():
    model = stays(USUAL | {"least_frequency": 1}) | {"modes": {"about": "service", "count": 1, "directions": "z"}}
    frequency = (STIFFNESS / (80 / 9.80665)) ** 0.5 / (2 * 3.141592653589793)
    assert cableroof.analyse(model).to_dict()["checks"]["service"]["frequency"]["capacity"] == pytest.approx(frequency)


def test_round_off_does_not_choose_among_combinations_or_mirror_images():
    envelopes = cableroof.analyse(tree(edited(NET, ('half = "+y"', 'half = "+x"')))).to_dict()["envelopes"]
    on_axis = envelopes["reactions"]["x0:start"]  # whose y is zero in every combination
    assert on_axis["max_in"][1] == on_axis["min_in"][1] == "heavy"
    places = [clamp["max_at"] for name, clamp in envelopes["clamps"].items() if name.startswith("y")]
    assert places
    assert not any(place.startswith("x+") for place in places)


def test_envelopes():
    envelopes = result(USUAL, service=-80)["envelopes"]
    assert envelopes["members"]["upper"] == pytest.approx(
        {"max": 160, "max_in": "ultimate", "min": 60, "min_in": "service"}
    )
    foot = envelopes["reactions"]["foot"]
    assert (foot["min"][2], foot["min_in"][2], foot["max"][2]) == (pytest.approx(-140), "service", pytest.approx(-40))


def test_the_envelope_of_a_net_takes_each_cable_whole():
    analysis = cableroof.analyse(tree(NET))
    members = analysis.to_dict()["envelopes"]["members"]
    assert len(members) == 7 + 11
    assert max(each["max"] for each in members.values()) == analysis.state("heavy").tension.max()


def test_a_failure_exits_1(cli, tmp_path):
    (tmp_path / "net.toml").write_text(NET + "[checks]\nresistance_factor = 2\ndeflection_limit = 2000")
    finished = cli("run", "net.toml")
    assert finished.status == 1
    assert "FAILS" in finished.out
