"""Writes the text of `bywire/results.py` from the JSON Schemas that a `bywire` command prints.

python python/tools/stubs.py target/release/bywire > python/bywire/results.py
"""

import json
import keyword
import subprocess
import sys
from typing import Any

Schema = dict[str, Any]

# Each result by the name of its schema.
RESULTS = {
    "optimize": "Solution",
    "evaluate": "Assessment",
    "pareto": "Front",
    "explain": "Explanation",
    "sweep": "Sweep",
    "budget": "Budget",
    "check": "Summary",
    "report": "Report",
    "fmeda": "Fmeda",
    "bom": "Board",
    "markov": "Chain",
    "can-analyze": "CanAnalysis",
    "can-simulate": "CanSimulation",
    "can-trace": "CanTrace",
    "emi-route": "EmiRoute",
    "emi-sweep": "EmiSweep",
    "emi-map": "EmiMap",
    "emi-limits": "EmiLimits",
    "emi-risk": "EmiRisk",
    "emi-recording": "EmiRecording",
    "emi-fit": "EmiFit",
}
SCALARS = {"string": "str", "number": "float", "integer": "int", "boolean": "bool"}
HEAD = '''"""The types of results. `python/tools/stubs.py` writes this from their JSON Schemas."""

# fmt: off
from __future__ import annotations

from typing import Any, Literal, TypeAlias

from ._records import Named, Record, Rows

MaybeNone: TypeAlias = Any
"""Marks what may be None, as an infinite figure is, without making every caller check."""
'''


class Classes:
    """The classes so far. Schemas that define a name alike share its class."""

    def __init__(self) -> None:
        self.bodies: dict[str, str] = {}
        self.root: Schema = {}
        self.root_name = ""
        self.unfinished: set[str] = set()

    def add_result(self, name: str, schema: Schema) -> None:
        self.root, self.root_name, self.unfinished = schema, name, {name}
        self.bodies[name] = self.body(schema)

    def forms(self, schema: Schema | bool) -> list[Schema]:
        """A schema, and all that it refers to or is made of."""
        if isinstance(schema, bool):
            return [{}]
        parts = [*schema.get("allOf", []), *schema.get("anyOf", []), *schema.get("oneOf", [])]
        if "$ref" in schema:
            name = schema["$ref"].rpartition("/")[2]
            target = self.root if name == "#" else self.root["definitions"][name]
            parts.append({**target, "title": self.root_name if name == "#" else name})
        return [schema, *(form for part in parts for form in self.forms(part))]

    def body(self, schema: Schema) -> str:
        """An object that has one of several forms gets the keys of them all."""
        forms = self.forms(schema)
        whole = next((form for form in forms if "title" in form), schema)
        fields: dict[str, list[Schema]] = {}
        for form in forms:
            for key, field in form.get("properties", {}).items():
                fields.setdefault(key, []).append(field)
        lines = [*docstring(whole), ""] if "description" in whole else []
        for key, variants in fields.items():
            absent = [] if key in whole.get("required", []) else [{"type": "null"}]
            name = key + "_" * keyword.iskeyword(key)
            lines.append(f"    {name}: {self.annotation({'anyOf': variants + absent}, key)}")
            lines += docstring(variants[0])
        return "\n".join(lines)

    def annotation(self, schema: Schema | bool, key: str) -> str:
        forms = self.forms(schema)
        kinds = [kind for form in forms for kind in listed(form.get("type", []))]
        words = [word for form in forms for word in form.get("enum", listed(form.get("const", [])))]
        choices = []
        if any("properties" in form for form in forms):
            choices.append(self.record(forms, key))
        elif "object" in kinds:
            values = [form.get("additionalProperties", True) for form in forms if "type" in form]
            choices.append(self.container("Named[{}]", "dict[str, {}]", values, key))
        if "array" in kinds:
            items = [item for form in forms for item in listed(form.get("items", []))]
            choices.append(self.container("Rows[{}]", "list[{}]", items, key))
        if words:
            choices.append(f"Literal[{', '.join(map(json.dumps, dict.fromkeys(words)))}]")
        for form in forms:
            if "enum" not in form and "const" not in form:
                choices += [
                    SCALARS[kind] for kind in listed(form.get("type", [])) if kind in SCALARS
                ]
        if choices and "null" in kinds:
            choices.append("MaybeNone")
        return " | ".join(dict.fromkeys(choices)) or "Any"

    def container(self, of_records: str, of_others: str, items: list[Schema], key: str) -> str:
        item = self.annotation({"anyOf": items}, key)
        name = item.removesuffix(" | MaybeNone")
        is_record = name in self.bodies or name in self.unfinished
        return (of_records if is_record else of_others).format(item)

    def record(self, forms: list[Schema], key: str) -> str:
        name: str = next((form["title"] for form in forms if "title" in form), key.title())
        name = name.replace("_", "")
        if name in self.unfinished:
            return name
        self.unfinished.add(name)
        body = self.body(forms[0])
        self.unfinished.remove(name)
        if self.bodies.get(name, body) != body or (
            name in RESULTS.values() and name not in self.bodies
        ):
            name = self.root_name + name
        if self.bodies.setdefault(name, body) != body:
            raise ValueError(f"two types are called {name}")
        return name


def listed(value: object) -> list[Any]:
    return value if isinstance(value, list) else [value]


def docstring(schema: Schema | bool) -> list[str]:
    if isinstance(schema, bool) or "description" not in schema:
        return []
    text = json.dumps(" ".join(schema["description"].split()), ensure_ascii=False)
    return [f'    ""{text}""']


def main() -> None:
    classes = Classes()
    for schema, name in RESULTS.items():
        classes.add_result(
            name, json.loads(subprocess.check_output([sys.argv[1], "schema", schema]))
        )
    text = "".join(f"\n\nclass {name}(Record):\n{body}\n" for name, body in classes.bodies.items())
    sys.stdout.buffer.write((HEAD + text).encode())


if __name__ == "__main__":
    main()
