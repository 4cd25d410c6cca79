"""The roofs that the radial tests share, in kN and m."""

from dataclasses import replace

import numpy as np

from cables import HubLoad, Pressure, Section, SelfWeight
from radial import Column, Hoop, InnerRing, Layer, Outline, RadialRoof, Ring, Web

WHEEL_DEAD = Pressure(1.2) + HubLoad(600)
DISH_DEAD = Pressure(2.0) + HubLoad(80)
ROPE = Section(160 * 929, expansion=1.2e-5)


def wheel(count=144, **changes):
    """A convex double layer, 94 m across. With fewer cables each is stouter, so that the roof is the same."""
    stout = 144 / count
    upper = Layer(Section(190 * 785 * stout, expansion=1.2e-5), count, 5, prestress=350 * stout)
    lower = Layer(Section(190 * 1414 * stout, expansion=1.2e-5), count, -6, offset=180 / count)
    return replace(RadialRoof(47, 8, upper=upper, lower=lower, reference=WHEEL_DEAD), **changes)


def dish(count=48, **changes):
    """A single layer, 60 m across."""
    layer = Layer(replace(ROPE, EA=ROPE.EA * 48 / count), count, -3.5)
    return replace(RadialRoof(30, 3, lower=layer, reference=DISH_DEAD), **changes)


def umbrella(column, **changes):
    layer = Layer(ROPE, 12, 4, prestress=600)
    return replace(RadialRoof(20, 1, upper=layer, column=column, reference=Pressure(1.0)), **changes)


UPPER = Layer(Section(160 * 2400, weight=0.2), 24, 5, prestress=900, sag=1.3)
LOWER = Layer(Section(160 * 4200, weight=0.35), 24, -6)
HOOPS = Hoop(Section(160 * 22000, weight=1.8), Section(200 * 6000, weight=0.5))
HANGERS = Web(Section(200 * 1500, weight=0.1), 3, hangers=True)
STRUTS = replace(HANGERS, hangers=False)
BEAM = Section(4e7, EIy=1e7, EIz=2e7, GJ=1e7, weight=15)
DEAD = Pressure(0.25) + SelfWeight() + HubLoad(100)
OVAL = Outline.oval((140, 110))
RECTANGLE = Outline.through([(70, 55), (-70, 55), (-70, -55), (70, -55)])


def spoked(**changes):
    parts = {"upper": UPPER, "lower": LOWER, "inner_ring": HOOPS, "web": HANGERS, "open": True, "reference": DEAD}
    return RadialRoof(**{"outer_radius": 60, "inner_radius": 28} | parts | changes)


WHEELS = {
    "circle": {},
    "similar hoop": {"outer_radius": OVAL},
    "covered, with no web": {"outer_radius": OVAL, "open": False, "web": None, "upper": replace(UPPER, sag=0)},
    "oval in a circle": {"inner_ring": replace(HOOPS, size=(66, 50)), "outer_ring": Ring(BEAM)},
    "saddle edge": {"outer_radius": Outline(60).with_heights([2, -2, 2, -2])},
    "rectangle": {"outer_radius": RECTANGLE, "web": STRUTS},
    "lopsided": {"outer_radius": Outline(lambda theta: 60 + 5 * np.cos(theta)), "open": False},
    "one layer": {"upper": None, "web": None, "inner_ring": Hoop(HOOPS.section)},
    "one hoop, two rings": {
        "upper": replace(UPPER, inner_height=0, outer_height=7, prestress=None),
        "lower": replace(LOWER, inner_height=0, outer_height=-3, prestress=900),
        "inner_ring": Hoop(HOOPS.section, size=(76, 46)),
        "outer_radius": OVAL,
        "outer_ring": Ring(BEAM),
    },
    "rigid hub": {"inner_ring": None, "inner_radius": 6, "outer_radius": OVAL, "open": False, "web": STRUTS},
    "elastic hub": {"inner_ring": InnerRing(BEAM, BEAM, 12), "inner_radius": 6, "web": STRUTS},
    "column": {"inner_ring": None, "inner_radius": 12, "column": Column(), "lower": replace(LOWER, prestress=800)},
    "hoists": {"outer_radius": OVAL, "load_points": ("upper 3 at radius 41", "lower 1* at radius 45.5")},
}
