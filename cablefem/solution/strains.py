"""The members' strains as one vector, and actions that give them chosen values.

It holds every member's elongation, then the three end angles at both ends of each beam. A beam's elongation includes
what bowing takes up, at the axial force that it has in a reference state.
"""

from dataclasses import replace

import numpy as np

from cablefem.elements.action import Action
from cablefem.elements.assembly import Assembly
from cablefem.elements.beam_states import BeamStates
from cables.arrays import Floats


class Strains:
    """Measures strains near the state q under an action."""

    def __init__(self, assembly: Assembly, q: Floats, action: Action) -> None:
        self._assembly, self._count = assembly, len(assembly.mesh.ends)
        states = assembly.beams.states(assembly.expand(q, action), action) if assembly.beams else None
        self._N = None if states is None else states.N
        self.start = self._joined(assembly.elongations(q, action), states, action)

    def at(self, q: Floats, action: Action, *, cables: bool = True) -> Floats:
        """The strains at q. Those of the cables, which may be most of the work, are zero if they are not wanted."""
        beams = self._assembly.beams
        states = beams.states(self._assembly.expand(q, action), action, self._N) if beams else None
        return self._joined(self._elongations(q, action, cables), states, action)

    def action_for(self, strains: Floats, q: Floats, action: Action) -> Action:
        """The action altered so that the struts at q have these strains."""
        assembly, beams = self._assembly, self._assembly.beams
        if not assembly.struts.size:
            return action
        missing = np.zeros(self._count)
        missing[assembly.struts] = (strains[: self._count] - self._elongations(q, action, False))[assembly.struts]
        if beams is not None:
            moved = assembly.expand(q, action)
            angles = beams.states(moved, action, self._N).angles
            action = replace(action, misalignment=strains[self._count :].reshape(-1, 2, 3) - angles)
            missing[beams.members] -= beams.states(moved, action, self._N).bowing
        return action.stretched(missing)

    def strained_further(self, added: Floats, q: Floats, action: Action) -> Action:
        """The first action altered so that all the members, where they started, have these further strains."""
        cables = added[: self._count] * self._assembly.mesh.is_cable
        return self.action_for(self.start + added, q, action).stretched(cables)

    def _joined(self, elongations: Floats, states: BeamStates | None, action: Action) -> Floats:
        if (beams := self._assembly.beams) is None or states is None:
            return elongations
        elongations[beams.members] += states.bowing
        return np.concatenate([elongations, (states.angles + action.misalignment).ravel()])

    def _elongations(self, q: Floats, action: Action, cables: bool) -> Floats:
        assembly, struts = self._assembly, self._assembly.struts
        if cables:
            return assembly.elongations(q, action)
        elongations = np.zeros(self._count)
        if struts.size:
            elongations[struts] = assembly.chord_elongations(assembly.expand(q, action), action, struts)
        return elongations
