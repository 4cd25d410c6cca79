"""A model: read, validated, held in one system of units, and built."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from cablefem.model.case import Case
from cablefem.sparse.threads import serial_blas
from cableroof.inputs.combinations import Combination, combination_of
from cableroof.inputs.combining import all_combinations
from cableroof.inputs.curves import read_curves
from cableroof.inputs.linked_files import LinkedFiles
from cableroof.inputs.loads import loads_of, with_forces_read
from cableroof.inputs.omissions import omissions
from cableroof.inputs.parts import Parts, under
from cableroof.inputs.plausibility import implausible
from cableroof.inputs.quantities import Reading
from cableroof.inputs.schema.headings import WithHeadings
from cableroof.inputs.schema.model_file import FORMAT, ModelFile, UnitsTable
from cableroof.inputs.schema.roofing import water_of
from cableroof.inputs.source import Given, Source, read_source
from cableroof.inputs.survey_files import with_survey_read
from cableroof.inputs.table import find_name, folded, respelt, suggestion
from cableroof.inputs.units import Units
from cableroof.inputs.validation import validated
from cableroof.roofs import KINDS
from cableroof.roofs.condition import Condition
from cableroof.roofs.roofing import roofing_warnings
from cableroof.roofs.study_names import check_study_names
from cableroof.roofs.system import System, system_class
from cables.arrays import Floats
from cables.errors import InputError, Key
from cables.loads import Load
from cables.section import Section
from cables.surface_loads import Normal, Water


@dataclass(frozen=True, eq=False)
class Model:
    """Everything that a model file says, ready to be solved."""

    source: Source
    file: ModelFile
    units: Units
    sections: Mapping[str, Section]
    loads: Mapping[str, Load]
    reference: Combination
    combinations: Mapping[str, Combination]
    system: System
    condition: Condition
    methods: tuple[str, ...]  # the governing one first
    warnings: tuple[str, ...]
    inputs: tuple[Path, ...]  # every file that was read, none of which may be written over
    curves: Mapping[Key, Floats]  # those of [history] and [spectrum], as seconds and values

    @property
    def title(self) -> str:
        name = self.source.path and self.source.path.stem.encode(errors="surrogateescape").decode(errors="replace")
        return self.file.title or name or self.system.describe()

    @property
    def governing(self) -> str:
        return self.methods[0]

    def case(self, combination: Combination) -> Case:
        """A combination's load, on the members as they are in it."""
        return Case(combination.load, self.condition.changes_in(combination))

    def __repr__(self) -> str:
        return f"<Model {self.title!r}: {self.system.describe()}>"


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A large [structure] is many small objects and no garbage. The collector would take a third of its reading."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@serial_blas
@_collector_paused()
def read_model(given: Given | Source, more_sections: Mapping[str, Section] | None = None) -> Model:
    """The model of a file or a dict, or an InputError that names the key at fault and its line.

    The file may name `more_sections` as well as its own.
    """
    source = given if isinstance(given, Source) else read_source(given)
    try:
        source, kind, reading = _outline(source)
        headings = validated(WithHeadings, {"headings": source.tree.get("headings", {})}, reading).headings
        adapter, files = system_class(kind), LinkedFiles(source.folder, reading, headings)
        source = adapter.with_linked_files(with_forces_read(source, files, adapter.takes_rigging), files)
        source = with_survey_read(source, files)
        return _model(source, adapter, validated(adapter.file_class, source.tree, reading), files, more_sections or {})
    except InputError as error:
        raise source.placed(error) from None


def _model(
    source: Source, adapter: type[System], file: ModelFile, files: LinkedFiles, more_sections: Mapping[str, Section]
) -> Model:
    reading, sections = files.reading, dict(more_sections)
    for name, section_table in file.sections.items():
        with under("sections", name):
            sections[name] = section_table.section(name)
    loads = loads_of(file, files)
    reference = combination_of("reference", file.reference.factors if file.reference else {}, loads, ("reference",))
    if reference.load.temperature:
        raise InputError("cannot hold a temperature, since temperatures are measured from it", ("reference", "factors"))
    if any(isinstance(part, Normal | Water) for part in reference.load.parts):
        raise InputError("cannot hold normal pressure or water, which change with the shape", ("reference", "factors"))
    if any(file.loads[name].strains or file.loads[name].lengthen for name in reference.factors):
        message = "cannot hold a change of length, since the reference state is the roof as built. Use [condition]"
        raise InputError(message, ("reference", "factors"))
    combinations = all_combinations(file, loads)
    for name in (file.stability and file.stability.about) or ():
        find_name(name, combinations or [reference.name], "combination", ("stability", "about"))
    parts = Parts(reading.units, sections, loads, reference.load, files)
    system = replace(adapter.build(file, parts), water=water_of(file.roofing, reading.units))
    curves = read_curves(file, files)
    files.note_unused_headings()
    warnings = [*source.notes, *reading.notes, *parts.warnings]
    in_studies = [load for table in (file.history, file.erection) if table for load in table.loads]
    warnings += omissions(system.mesh, loads, reference, combinations, in_studies)
    warnings += implausible(file, reading.units, system.mesh, loads)
    warnings += roofing_warnings(file, system, loads, reading.units)
    condition = Condition(system.mesh, file)
    for combination in (reference, *combinations.values()):
        condition.changes_in(combination)  # so that a wrong name is found while the file is read
    check_study_names(file, condition.names, list(combinations), reference.name)
    return Model(
        source,
        file,
        reading.units,
        sections,
        loads,
        reference,
        combinations or {reference.name: reference},
        system,
        condition,
        _methods(system, file.analysis.methods),
        tuple(dict.fromkeys(warnings)),
        tuple(dict.fromkeys([*([source.path] if source.path else []), *source.files, *files.paths])),
        curves,
    )


def _outline(source: Source) -> tuple[Source, str, Reading]:
    """What must be known before the tables can be read: the format, the kind of roof and the units."""
    version = next((value for key, value in source.tree.items() if folded(key) == "format"), FORMAT)
    if version not in range(1, FORMAT + 1):
        raise InputError(f"is {version}, and this cableroof reads format {FORMAT}. Install a newer one", ("format",))
    tree = respelt(source.tree, [*ModelFile.model_fields, *KINDS])
    kinds = [kind for kind in tree if kind in KINDS]
    if len(kinds) != 1:
        tables = ", ".join(f"[{kind}]" for kind in KINDS)
        raise InputError(f"a model has exactly one of {tables}", tuple(kinds[1:2]))
    if "units" not in tree:
        raise InputError('is missing. Add [units] with, for example, length = "m" and force = "kN"', ("units",))
    with under("units"):
        units = validated(UnitsTable, tree["units"], Reading(Units()))
    return replace(source, tree=tree), kinds[0], Reading(Units(units.length, units.force))


def _methods(system: System, asked: list[str] | None) -> tuple[str, ...]:
    """No hand method runs without the governing one, which it is compared with."""
    if asked is None:
        return (system.governing, *system.hand_methods())
    names = [folded(name).replace("_", "-") for name in asked]
    for name in names:
        if name not in system.mesh_methods and system.hand_method(name) is None:
            choices = suggestion(name, [*system.mesh_methods, *system.hand_methods()])
            raise InputError(f'"{name}" is not a method for this {system.kind}. {choices}', ("analysis", "methods"))
    on_mesh = [name for name in names if name in system.mesh_methods]
    governing = on_mesh[0] if on_mesh and system.governing not in on_mesh else system.governing
    return tuple(dict.fromkeys([governing, *names]))
