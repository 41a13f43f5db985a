"""The code of the formulas in which each of the codes' numbers stands, as a hash that a signature can hold on to.

It is taken from the syntax, so comments, layout, types, sentences and the version of Python do not count. Nor do the
printed workings, which the books hold against the results, or the mechanics of `solvers/`.
"""

import ast
import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

FOLDERS = ("items", "shared", "site")
NOT_ARITHMETIC = {"annotation", "returns", "type_comment", "type_params", "ctx", "kind"}
# Of what an item declares, these say where and how it is checked.
CHECKING = ("kinds", "on_")


@dataclass(frozen=True, eq=False)
class Definition:
    """A function, a method or a constant."""

    file: str
    name: str
    is_constant: bool
    is_method: bool
    syntax: str
    names: frozenset[str]
    attributes: frozenset[str]
    strings: frozenset[str]


class FormulaCode:
    def __init__(self, room: Path = Path(__file__).parent) -> None:
        self._definitions: list[Definition] = []
        self._imported: dict[str, dict[str, tuple[str, str]]] = defaultdict(dict)  # by file and name: file, name
        for path in (path for folder in FOLDERS for path in sorted((room / folder).glob("[!_]*.py"))):
            file, module = f"{path.parent.name}.{path.stem}", ast.parse(path.read_text(encoding="utf-8"))
            self._definitions += _definitions(file, module.body)
            for node in module.body:
                if isinstance(node, ast.ImportFrom):
                    source = str(node.module).removeprefix("pileline.rules.")
                    self._imported[file] |= {alias.asname or alias.name: (source, alias.name) for alias in node.names}
        self._uses = {each: self._used_by(each) for each in self._definitions}

    def digest(self, number: str, declared_in: str) -> str:
        """Of the code that reads the number, all that this calls, its callers, and the files of their items.

        Where no formula names the number, the whole file that declares it stands for one.
        """
        readers = {each for each in self._definitions if number in each.strings}
        readers = readers or {each for each in self._definitions if each.file == declared_in}
        callers = _reached(readers, lambda used: (each for each, uses in self._uses.items() if used in uses))
        items = {each.file for each in callers if each.name == "ITEM"}
        callers |= {each for each in self._definitions if each.file in items}
        constants = {used for caller in callers for used in self._uses[caller] if used.is_constant}
        counted = _reached(readers, self._uses.__getitem__) | callers | constants
        return hashlib.sha256("\n".join(sorted(each.syntax for each in counted)).encode()).hexdigest()

    def _used_by(self, user: Definition) -> set[Definition]:
        imported = self._imported[user.file]
        named = {imported.get(name, (user.file, name)) for name in user.names}
        modules = {".".join(origin) for origin in named}
        # Types are not followed, so `piles.buoyancy` means every method of that name.
        return {
            each
            for each in self._definitions
            if (each.name in user.attributes and (each.is_method or each.file in modules))
            or (not each.is_method and (each.file, each.name) in named)
        }


def _reached(start: set[Definition], onward: Callable[[Definition], Iterable[Definition]]) -> set[Definition]:
    found, last = set(start), start
    while last := {further for each in last for further in onward(each)} - found:
        found |= last
    return found


def _definitions(file: str, body: list[ast.stmt], in_class: bool = False) -> Iterator[Definition]:
    for node in body:
        match node:
            case ast.ClassDef():
                yield from _definitions(file, node.body, in_class=True)
                # To name a class is to run its constructor.
                makers = [each for each in node.body if getattr(each, "name", "") in ("__init__", "__post_init__")]
                yield from (_definition(file, node.name, maker, False) for maker in makers)
            case ast.FunctionDef() if not _prints(node):
                yield _definition(file, node.name, node, in_class)
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value) if not in_class:
                names = [each.id for each in ast.walk(target) if isinstance(each, ast.Name)]
                yield from (_definition(file, name, value, False) for name in names if name != "NUMBERS")


def _prints(function: ast.FunctionDef) -> bool:
    return any(getattr(argument.annotation, "id", "") == "Printer" for argument in function.args.args)


def _definition(file: str, name: str, node: ast.AST, is_method: bool) -> Definition:
    met: list[ast.AST] = []
    syntax = f"{name} {_syntax(node, met)}"
    return Definition(
        file,
        name,
        isinstance(node, ast.expr),
        is_method,
        syntax,
        frozenset(each.id for each in met if isinstance(each, ast.Name)),
        frozenset(each.attr for each in met if isinstance(each, ast.Attribute)),
        frozenset(each.value for each in met if isinstance(each, ast.Constant) and isinstance(each.value, str)),
    )


def _syntax(node: object, met: list[ast.AST]) -> str:
    """Unlike `ast.dump`, it is the same in every Python. The nodes that count are added to `met`."""
    match node:
        case ast.Expr(ast.Constant()) | ast.Call(ast.Name("Text")) | ast.Constant(""):
            return ""
        case ast.Call(ast.Name("Item"), _, keywords):
            return _syntax([each for each in keywords if str(each.arg).startswith(CHECKING)], met)
        case ast.AnnAssign(target, _, value):
            return _syntax(ast.Assign([target], value), met) if value else ""
        case ast.AST():
            met.append(node)
            fields = ((name, _syntax(v, met)) for name, v in ast.iter_fields(node) if name not in NOT_ARITHMETIC)
            return f"{type(node).__name__}({' '.join(sorted(f'{name}={text}' for name, text in fields if text))})"
        case list():
            return ",".join(filter(None, (_syntax(each, met) for each in node)))
    return "" if node is None else ascii(node)
