"""The tables of the three papers on traverses and chains, as their authors printed them."""

import json
from importlib.resources import files
from typing import Any, Literal


def printed(author: Literal["gozhiy", "nguyen", "filippov"]) -> dict[str, Any]:
    return json.loads(files("trinet_teach").joinpath(f"data/{author}.json").read_text(encoding="utf-8"))
