"""The usual mistakes. A sheet says what answer each would lead to, and the marker names the one it finds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Mistake:
    """`title` names it in feedback and in the class summary. `message` must not give the answer away.

    `credit` is the share of the step's marks that the mistaken answer still earns.
    """

    title: str
    message: str
    credit: float = 0.0

    @property
    def explanation(self) -> str:
        """What the student is told, as Markdown."""
        return f"**{self.title.rstrip('. ')}.** {self.message}"


MISCLOSURE_SIGN = Mistake(
    "The misclosure's sign",
    "The size is right but the sign is not. A misclosure is *computed minus required*: what the "
    "observations give, less what geometry demands.",
)
CORRECTION_FOR_MISCLOSURE = Mistake(
    "Correction for misclosure",
    "This has the sign of the misclosure. Corrections must *remove* the misclosure, so they work against "
    "it: $Bv + w = 0$.",
)
GON_FOR_DEGREES = Mistake(
    "Gon for degrees",
    "Gon and degrees have been mixed. A full circle is 400 gon or 360°, and a gon has 10 000 cc where a "
    "degree has 3600″. Check the unit of the data, and your calculator's mode.",
)
MISSING_RHO = Mistake(
    "A missing ρ",
    "The factor $\\rho$ is missing. Derivatives and ratios give angles in radians, and a radian is "
    "206 265″ or 636 620 cc.",
)
TANGENT_FOR_COTANGENT = Mistake(
    "Tangent for cotangent",
    "You have used the tangent. The derivative of $\\ln\\sin\\beta$ is $\\cos\\beta/\\sin\\beta$, the "
    "*cotangent*: it is the small angles that weigh most.",
)
EXCESS_FORGOTTEN = Mistake(
    "Excess forgotten",
    "The spherical excess has been left out. On the sphere a figure's angles add up to the plane sum "
    "*plus* $\\varepsilon$.",
)
WEIGHTS_INVERTED = Mistake(
    "Weights inverted",
    "The weights are upside down. A weight is $p = 1/\\sigma^2$: the better an observation, the more it "
    "counts and the *less* it is corrected.",
)
LEFT_FOR_RIGHT = Mistake(
    "Left for right angles",
    "Left and right angles have been confused. Facing the way of travel, a left angle is added to the "
    "bearing and a right angle is subtracted from it.",
)
FULL_TURN = Mistake(
    "360° astray",
    "This is a whole turn astray (360°, or 400 gon). Bring a bearing between zero and a full turn, and a "
    "misclosure to within half a turn of zero.",
)
DEPENDENT_CONDITION = Mistake(
    "A dependent condition",
    "A condition that follows from the others has been counted. It is true, but it says nothing new, and "
    "it would make the normal equations singular.",
)

USUAL = (
    MISCLOSURE_SIGN,
    CORRECTION_FOR_MISCLOSURE,
    GON_FOR_DEGREES,
    MISSING_RHO,
    TANGENT_FOR_COTANGENT,
    EXCESS_FORGOTTEN,
    WEIGHTS_INVERTED,
    LEFT_FOR_RIGHT,
    FULL_TURN,
    DEPENDENT_CONDITION,
)

# The marker looks for these two in every numerical answer that fits nothing else.
WRONG_SIGN = Mistake("A wrong sign", "The size is right but the sign is not.")
NEAR_MISS = Mistake(
    "A near miss", "This is close, but not close enough. Carry more decimals, and round only at the end."
)
