"""A whole run: the analysis of a model, and then each study that its file asks for."""

from importlib import import_module

from cablefem.sparse.threads import serial_blas
from cableroof.analysis.analysis import Analysis, solve_model
from cableroof.analysis.solving import Progress, in_combination, no_progress
from cableroof.inputs.source import Given
from cableroof.roofs.model import Model, read_model
from cables.errors import EquilibriumError

# Each is a table of the file, and a module of this package with `study(analysis, progress) -> StudyResult`.
STUDIES: tuple[str, ...] = ("survey", "stability", "history", "spectrum", "loss", "erection")


def analyse(model: Given) -> Analysis:
    """Solve every combination of a model, and make its checks and studies.

    Parameters
    ----------
    model : str, Path or dict
        A model file, or a dict with the same tables. The dict may hold NumPy arrays.

    Returns
    -------
    Analysis
        In the model's units. Tension is positive, and deflection is positive downward.

    Raises
    ------
    InputError
        For bad input. Its `key` is the path of the value at fault.
    EquilibriumError
        Where a combination has no stable equilibrium. It carries the last stable `state`, the `mode` in which the
        roof gives way, and the `analysis` of the other combinations.

    Examples
    --------
    >>> from cableroof import analyse
    >>> analysis = analyse("examples/inclined-cable.toml")
    >>> analysis.to_dict()["system"]
    'cable'
    """
    with serial_blas:
        return analyse_model(read_model(model))


@serial_blas
def analyse_model(model: Model, progress: Progress = no_progress) -> Analysis:
    """`analyse`, for a model that has been read."""
    analysis = solve_model(model, progress, go_on=True)
    if analysis.no_equilibrium:
        raise _refusal(analysis, progress)
    for name in STUDIES:
        if getattr(model.file, name) is not None:
            analysis = analysis.with_study(name, import_module(f"{__package__}.{name}").study(analysis, progress))
    return analysis


def _refusal(analysis: Analysis, progress: Progress) -> EquilibriumError:
    """The error of the first combination with no equilibrium. Of the studies, only stability can do without one."""
    if analysis.model.file.stability is not None:
        analysis = analysis.with_study("stability", import_module(f"{__package__}.stability").study(analysis, progress))
    error = in_combination(*next(iter(analysis.no_equilibrium.items())))
    error.analysis = analysis
    return error
