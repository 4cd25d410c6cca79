"""The extreme forces in a spoke wheel's hoops, posts and web."""

from collections.abc import Iterable, Mapping

from cablefem.model.mesh import Kind
from cablefem.solution.state import Equilibrium
from cables.arrays import Ints
from cables.ties import first_greatest


def extreme_force(state: Equilibrium, members: Ints, sign: int) -> tuple[float, str]:
    """The greatest (1) or least (−1) force in those of the members that are present, and the first that has it."""
    present = members[state.mesh.kinds[members] != Kind.ABSENT]
    if not present.size:
        return 0.0, ""
    signed = sign * (state.tension if sign > 0 else state.least_tension)[present]
    first = present[first_greatest(signed)]
    return sign * float(signed.max()) + 0.0, state.mesh.member_name(int(first))


def wheel_forces(state: Equilibrium, groups: Mapping[str, Ints], layers: Iterable[str]) -> dict[str, tuple[float, str]]:
    """Each measure with its place. Layers that share a hoop both report it."""
    wanted = {f"hoop_{name}_max": ("hoop" if "hoop" in groups else f"hoop {name}", 1) for name in layers}
    wanted |= {"web_max": ("web", 1), "web_min": ("web", -1), "post_min": ("post", -1)}
    return {key: extreme_force(state, groups[name], sign) for key, (name, sign) in wanted.items() if name in groups}
