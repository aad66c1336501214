"""What the exercise sheets on Nuvaryev's methods share."""

from trinet_teach.homework import Mistake, Task

WRONG_HAND = Mistake(
    "The wrong hand",
    "This would be right for a triangle of the other hand. Seen from the pivot, the onward side lies "
    "clockwise from the incoming side in a *left-hand* triangle.",
)


def random_angles(task: Task, least: int = 35, most: int = 78) -> list[int]:
    """B, C and A of a fair triangle in whole degrees, with B between the limits."""
    B, A = task.integer(least, most), task.integer(40, 70)
    return [B, 180 - A - B, A]
