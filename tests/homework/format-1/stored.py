"""The sheet from which this folder's homework was made, with the secret "kept" for the students s1 to s3."""

import math
from dataclasses import replace

from trinet_teach.homework import Mistake, Sheet, atan2, cos, cot, log, mistakes, sin, sqrt, tan, wrap
from trinet_teach.network import figures
from trinet_teach.network.model import Excess
from trinet_teach.network.units import GON

sheet = Sheet("Stored homework")


@sheet.exercise("Numbers")
def numbers(task):
    network = task.observe(figures.triangle(), sigma=5)
    rho = network.unit.rho
    misclosure = (sum(network.values) - math.pi) * rho
    task.field_book(network)
    sign = {mistakes.MISCLOSURE_SIGN: -misclosure}
    w = task.number("w", "Find $w$.", misclosure, unit="″", decimals=1, mistakes=sign, hint="Add them.")
    angle = task.angle("angle", "Find $[1]$.", network.values[0] - w / 3 / rho, working="$(1) - w/3$.")
    task.angle("gon", "Give it in gon.", wrap(atan2(sin(angle), cos(angle))) % math.tau, unit=GON)
    root = {Mistake("Root forgotten", "Take the root.", credit=0.5): w**2 / 3}
    task.number("m0", "Find $m_0$.", sqrt(w**2 / 3), unit="″", marks=2, mistakes=root)
    mixed = abs(-log(tan(angle))) + cot(angle)
    task.number("mixed", r"Find $\vert\ln\tan[1]\vert + \cot[1]$.", mixed, decimals=4)
    task.count("r", "How many conditions are there?", 1)


@sheet.exercise("Words")
def words(task):
    task.choice(
        "most", "Which is corrected most?", "The worst", {"The best": mistakes.WEIGHTS_INVERTED, "None": ""}
    )
    inverted = {mistakes.WEIGHTS_INVERTED: "-w p_1 / (p_1 + p_2)"}
    task.symbolic("v", "Write $v_1$.", "-w p_2 / (p_1 + p_2)", "w p_1 p_2", mistakes=inverted)


@sheet.exercise("Conditions")
def conditions(task):
    triangle = task.observe(figures.triangle())
    spherical = replace(triangle, excesses=(Excess(("A", "B", "C"), 2 / triangle.unit.rho),))
    task.conditions("sphere", "Close ABC on the sphere.", spherical, ["triangle A B C"])
    braced = task.observe(figures.quadrilateral(), "directions", unit=GON, fixed="AB", bases=[("C", "D")])
    task.conditions("side", "Write a side condition of ABCD.", braced, ["pole A"], kinds=["side"], marks=2)
