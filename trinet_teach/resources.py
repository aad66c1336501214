"""Where the chapters and exercise sheets are: inside a wheel, or beside the package in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent
BOOK = ROOT / "book"
EXERCISES = ROOT / "exercises"
