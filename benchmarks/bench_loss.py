"""The loss of each cable in turn: a whole warm run, against OpenSees' solves alone from the loaded state."""

import resource
from collections.abc import Iterator
from functools import partial

import numpy as np

import cableroof
from benchmarks.bench_opensees import AGREEMENT
from benchmarks.models import BEIJING, NET_LOSSES, as_file
from benchmarks.timing import Measurement, warm_time


def measure() -> Iterator[Measurement]:
    run = partial(cableroof.analyse, NET_LOSSES)
    seconds, analysis = warm_time(run, 3), run()
    losses, state = analysis.to_dict()["loss"]["cables"], analysis.state()
    work = f"Net, 50 × 50, {len(losses)} losses"
    try:
        from benchmarks import opensees
    except (ImportError, RuntimeError):
        yield Measurement(work, seconds, note="OpenSeesPy cannot be imported")
    else:
        theirs = []
        for _ in range(2):  # in turns, so that a busy spell on the machine slows both
            peer = opensees.solve_losses(state.mesh, state.loading, [cable.members for cable in state.mesh.runs])
            seconds, theirs = min(seconds, warm_time(run, 3)), [*theirs, peer.seconds]
        ours = [losses[cable.name]["max_deflection"] for cable in state.mesh.runs]
        difference = np.abs(np.array([-moved[:, 2].min() for moved in peer.displacements]) / ours - 1).max()
        if not difference < AGREEMENT:
            raise RuntimeError(f"{work}: the answers differ from OpenSees' by {difference:.1e}")
        yield Measurement(work, seconds, "OpenSees", min(theirs), f"agree to {difference:.0e}")
    with as_file(BEIJING.read_text("utf-8") + '\n[loss]\nabout = "drift"\n') as path:
        seconds = warm_time(lambda: cableroof.analyse(path), 1)
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    yield Measurement("Beijing roof under half snow, 288 losses", seconds, note=f"the process took {memory:.2f} GB")
