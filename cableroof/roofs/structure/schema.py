"""The tables of a [structure] file."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    SerializerFunctionWrapHandler,
    WrapValidator,
    field_serializer,
)
from pydantic_core import core_schema

from cablefem.model.mesh import MAX_MEMBERS
from cablefem.model.spread import Spread
from cableroof.inputs.plain import NUMBER, POSITIVE_NUMBER, TEXT, column, is_given, plain_tables, plain_vectors
from cableroof.inputs.quantities import NOT_NEGATIVE, Angle, Force, Length, LineLoad, Moment, PositiveLength
from cableroof.inputs.schema.drawing import DrawingTable
from cableroof.inputs.schema.loads import SurfaceLoadTable
from cableroof.inputs.schema.model_file import ModelFile
from cableroof.inputs.table import ANY_CASE, OR_FILE, Name, Table
from cables.arrays import Floats
from cables.loads import Forces, Load, MemberLoads, Moments, Settlement

_Spring = Annotated[LineLoad, NOT_NEGATIVE]
_RotationalSpring = Annotated[Moment, NOT_NEGATIVE]


def _axes(given: str) -> str:
    letters = "".join(given.lower().replace(",", " ").split())
    if not set(letters) <= set("xyz") or len(set(letters)) < len(letters):
        raise ValueError(f'must be some of the letters x, y and z, such as "xyz" or "z", not "{given}"')
    return letters


Directions = Annotated[str, AfterValidator(_axes)]


class SupportTable(Table):
    """A support. A string such as "xyz" is short for `{ held = "xyz" }`."""

    held: Directions = Field("", description="The translations that are held.")
    rotations: Directions = Field("", description="The axes about which a beam's rotation is held.")
    springs: tuple[_Spring, _Spring, _Spring] = Field((0.0, 0.0, 0.0), description="Stiffness along x, y and z.")
    rotational_springs: tuple[_RotationalSpring, _RotationalSpring, _RotationalSpring] = Field(
        (0.0, 0.0, 0.0), description="Moment per radian about x, y and z."
    )
    angle: Angle = Field(0.0, description="The turn in plan, anticlockwise, of the x and y that it acts along.")
    spring_forces: tuple[Force, Force, Force] = Field(
        (0.0, 0.0, 0.0), description="What its springs put on the node as it is drawn, in global axes."
    )
    spring_moments: tuple[Moment, Moment, Moment] = Field((0.0, 0.0, 0.0), description="The same for their moments.")


def _support(given: Any) -> Any:
    return {"held": _axes(given)} if isinstance(given, str) else given


_Support = Annotated[SupportTable, BeforeValidator(_support, json_schema_input_type=str | SupportTable)]


class ReleasesTable(Table):
    """The hinges of a beam, by its own axes: "y" bends it in its vertical plane, "z" in plan, and "x" twists it."""

    start: Directions = Field("", description="The moments that its first end does not carry.")
    end: Directions = Field("", description="The moments that its second end does not carry.")


class MemberTable(Table):
    """A member. With no prestress, length, force density or force, its drawn length is unstressed."""

    ends: tuple[Name, Name] = Field(description="The names of its two nodes.")
    section: Name = Field(description="The name of its section.")
    type: Annotated[Literal["cable", "bar", "catenary", "beam"], ANY_CASE] = Field(
        "cable", description="How it carries load."
    )
    prestress: Force | None = Field(None, description="Its tension at its drawn length.")
    length: PositiveLength | None = Field(None, description="Its unstressed length.")
    force_density: LineLoad | None = Field(None, description="Its tension over its length, for form finding.")
    force: Force | None = Field(None, description="The tension that form finding is to give it.")
    releases: ReleasesTable | None = None
    roll: Angle | None = Field(None, description="The turn of a beam's section about its x, right-handed.")
    camber: tuple[tuple[Angle, Angle, Angle], tuple[Angle, Angle, Angle]] | None = Field(
        None, description="The turn of a beam's unstressed start and end from its chord, about its own x, y and z."
    )
    weighed_length: PositiveLength | None = Field(
        None, description="The length that gives its weight, if that is not its unstressed length."
    )
    family: Name | None = Field(None, description="What the cutting list groups it under, if it is in no whole cable.")
    lattice: Annotated[Literal["chord", "web"], ANY_CASE] | None = Field(
        None, description="A bar's role in a truss or a grid. With it, bars have their effective lengths and limits."
    )
    unbraced_length: PositiveLength | None = Field(
        None, description="The distance between a bar's lateral restraints, if that is more than its length."
    )


_USUAL_IN_MEMBERS: dict[str, core_schema.CoreSchema] = {
    "ends": core_schema.tuple_schema([TEXT, TEXT]),
    "section": TEXT,
    "type": core_schema.literal_schema(["cable", "bar", "catenary", "beam"]),
    "prestress": NUMBER,
    "length": POSITIVE_NUMBER,
}


def numbers(members: Mapping[str, MemberTable], key: str) -> Floats:
    """(m,) each member's value of one key, with NaN where it is left out."""
    return np.array(column(members, key), dtype=float) if is_given(members, key) else np.full(len(members), np.nan)


class WholeCableTable(Table):
    """A whole cable. A list of members is short for `{ members = [...] }`."""

    members: list[Name] = Field(min_length=1, description="Its members, in order from one end.")
    clamped: bool = Field(
        True, description="False if its inner nodes only divide it. Its weight then lies along it, and it has no marks."
    )
    sliding: bool = Field(False, description="True if it runs over its inner nodes with no friction, as over pulleys.")


def _whole_cable(given: Any) -> Any:
    return {"members": given} if isinstance(given, list) else given


_WholeCable = Annotated[
    WholeCableTable, BeforeValidator(_whole_cable, json_schema_input_type=list[Name] | WholeCableTable)
]


_Corners = dict[str, Annotated[list[Name], Field(min_length=3)]]


def _or_to_be_found(given: Any, corners: Any) -> Any:
    """A word, a file's name or a list of sections stands until the mesh is there to find the panels on."""
    if isinstance(given, list) and not (given and all(isinstance(name, str) for name in given)):
        raise ValueError('must name each panel, as in p1 = ["a", "b", "c"], or be "auto", a file or some sections')
    return given if isinstance(given, str | list) else corners(given)


class StructureTable(Table):
    """Any structure of nodes and members. Displacements are measured from the drawn geometry."""

    nodes: Annotated[dict[str, tuple[Length, Length, Length]], OR_FILE] = Field(
        {}, description="`NAME = [x, y, z]`, with z up."
    )
    supports: Annotated[dict[str, _Support], OR_FILE] = Field(description="By the name of the node.")
    members: Annotated[dict[str, MemberTable], OR_FILE] = Field({}, max_length=MAX_MEMBERS, description="By name.")
    panels: Annotated[_Corners, WrapValidator(_or_to_be_found, json_schema_input_type=_Corners | str | list[str])] = (
        Field(
            {},
            description='The roofing: `NAME = [NODE, ...]`; or a table, DXF, 3dm or OBJ file; or `"auto"`, for faces '
            "that the members enclose in plan; or a list of the sections or layers whose members enclose them.",
        )
    )
    section: Name | None = Field(None, description="The section of every member in a file that has no section column.")
    drawing: DrawingTable | None = None  # read, and replaced by its nodes and members, before validation
    cables: dict[str, _WholeCable] = Field(
        {}, description="`NAME = [MEMBER, ...]`: the members of a whole cable in order, for the cutting list."
    )
    families: dict[str, list[Name]] = Field(
        {}, description="`FAMILY = [CABLE, ...]`: whole cables that the cutting list and the pictures group together."
    )
    rings: dict[str, Annotated[list[Name], Field(min_length=3)]] = Field(
        {}, description="`NAME = [MEMBER, ...]`: the beams of a closed ring in order, to report the forces round it."
    )
    bodies: dict[str, Annotated[list[Name], Field(min_length=1)]] = Field(
        {}, description="`NODE = [NODE, ...]`: the centre of a rigid body, and the nodes that move with it."
    )

    _plain_nodes = plain_vectors("nodes")
    _plain_members = plain_tables("members", MemberTable, _USUAL_IN_MEMBERS, MAX_MEMBERS)

    @field_serializer("nodes", "members", mode="wrap")
    def _as_dict(self, table: Mapping[str, Any], write: SerializerFunctionWrapHandler) -> Any:
        return write(dict(table))


class StructureLoadTable(SurfaceLoadTable):
    """A load on a structure. A combination's factor scales everything in it."""

    forces: Annotated[dict[str, tuple[Force, Force, Force]], OR_FILE] = Field(
        {}, description="`NODE = [x, y, z]`, with z up."
    )
    moments: dict[str, tuple[Moment, Moment, Moment]] = Field({}, description="`NODE = [x, y, z]`, on beams.")
    member_loads: dict[str, tuple[LineLoad, LineLoad, LineLoad]] = Field(
        {}, description="`MEMBER = [x, y, z]`: a load along a beam, per drawn length, with z up."
    )
    settlements: dict[str, tuple[Length, Length, Length]] = Field(
        {}, description="`NODE = [x, y, z]`: the movement of a support, with z up."
    )
    spread: dict[str, tuple[Force, Force]] = Field(
        {}, description="`MEMBER = [start, end]`: a downward load along a part of a cable, as the shares of its ends."
    )

    _plain_forces = plain_vectors("forces")

    def parts(self) -> Iterator[Load]:
        yield from super().parts()
        if self.spread:
            yield Spread(self.spread)
        for kind, vectors in ((Forces, self.forces), (Moments, self.moments), (Settlement, self.settlements)):
            if vectors:
                yield kind(vectors)
        if self.member_loads:
            yield MemberLoads(self.member_loads)


class StructureFile(ModelFile):
    """A model of any structure."""

    structure: StructureTable
    loads: Mapping[str, StructureLoadTable] = {}
