"""The scripts and styles of live figures, gathered so that a page needs no other file."""

import re
from functools import cache
from pathlib import Path

WEB = Path(__file__).with_name("web")

_IMPORT = re.compile(r'^(import|export) (\{[^}]*\}|\*) from "(\.[^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:function\*?|const|class) ([\w$]+))", re.MULTILINE)


@cache
def bundle(script: Path) -> str:
    """One JavaScript expression whose value is the exports of the module `script`.

    A page opened from a disk may not import files, so each module becomes a function. Three forms are
    understood: `import { a, b } from "./x.js";`, `export * from "./x.js";`, and `export` before a
    function, const or class.
    """
    modules: dict[Path, str] = {}

    def add(path: Path) -> str:
        passed_on = []

        def link(found: re.Match[str]) -> str:
            name = add((path.parent / found[3]).resolve())
            if found[1] == "export":
                passed_on.append(f"...{name}")
                return ""
            return f"const {found[2].replace(' as ', ': ')} = {name};"

        if path not in modules:
            source = _IMPORT.sub(link, path.read_text(encoding="utf-8"))
            exports = ", ".join(passed_on + _EXPORT.findall(source))
            modules[path] = f"(() => {{\n{_EXPORT.sub('', source)}\nreturn {{ {exports} }};\n}})()"
        return f"module{list(modules).index(path)}"

    entry = add(script.resolve())
    body = "".join(f"const module{number} = {source};\n" for number, source in enumerate(modules.values()))
    return f'(() => {{\n"use strict";\n{body}return {entry};\n}})()'


@cache
def styles(*sheets: Path) -> str:
    """The theme, followed by these style sheets."""
    return "\n".join(path.read_text(encoding="utf-8") for path in (WEB / "theme.css", *sheets))
