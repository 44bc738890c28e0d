"""Faults in an operator's templates that can be found without a telegram."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from difflib import get_close_matches
from pathlib import Path
from typing import get_args, get_type_hints

from jinja2 import TemplateSyntaxError, meta, nodes

from bot.languages import TABLE, Language
from bot.render.folders import built_in_folder
from bot.render.sandbox import Sandbox, read_template
from bot.render.scene import Variables
from bot.render.views.base import View


def faults_in(folder: Path, sandboxes: Mapping[Language, Sandbox]) -> list[str]:
    if not folder.is_dir():
        return [f"{folder}: there is no such folder"]
    homes = [folder / language for language in sandboxes]
    files = [path for path in sorted(folder.rglob("*")) if path.is_file() and not _hidden(path, folder)]
    own = {home: [path for path in files if path.is_relative_to(home)] for home in homes}
    # Other things may be kept beside the folders of the languages, such as notes.
    common = [path for path in files if path.suffix == ".j2" and not any(map(path.is_relative_to, homes))]
    names = {home: {path.relative_to(home).as_posix() for path in paths} for home, paths in own.items()}
    shared = {path.relative_to(folder).as_posix() for path in common}
    used = _referenced(files, next(iter(sandboxes.values())))
    faults = [*_faults(folder, common, next(iter(sandboxes.values())), shared.union(*names.values()), used)]
    for home, sandbox in zip(homes, sandboxes.values(), strict=True):
        faults += _faults(home, own[home], sandbox, shared | names[home], used)
    return faults


def _hidden(path: Path, folder: Path) -> bool:
    return any(part.startswith(".") for part in path.relative_to(folder).parts)


def _referenced(paths: list[Path], sandbox: Sandbox) -> set[str | None]:
    names: set[str | None] = set()
    for path in paths:
        with suppress(TemplateSyntaxError, UnicodeError, OSError):  # reported as that file's own fault
            names.update(meta.find_referenced_templates(sandbox.parse(read_template(path))))
    return names


def _faults(
    folder: Path, paths: list[Path], sandbox: Sandbox, visible: set[str], used: set[str | None]
) -> Iterator[str]:
    built_in = sorted(path.name for path in built_in_folder().glob("*.j2"))
    trees: dict[Path, nodes.Template] = {}
    for path in paths:
        try:
            source = read_template(path)
            sandbox.compile(source)
            trees[path] = sandbox.parse(source)
        except TemplateSyntaxError as error:
            yield f"{path}, line {error.lineno}: {error.message}"
        except UnicodeDecodeError:
            yield f"{path}: the encoding is not clear. Save it as UTF-8"
        except OSError as error:
            yield f"{path}: {error.strerror}"

    known = {*built_in, *visible}
    for path, tree in trees.items():
        name = path.relative_to(folder).as_posix()
        if name not in built_in and name not in used and path.name in built_in:
            yield f"{path}: not used, since its folder is not one of {', '.join(TABLE)}"
        elif name not in built_in and name not in used:
            yield f"{path}: not used, since no template has this name{_nearest(name, built_in)}"
        elif not any(node.data.strip() for node in tree.find_all(nodes.TemplateData)) and not (
            tree.find(nodes.Name) or tree.find(nodes.Const)
        ):
            yield f"{path}: it is empty"
        for wanted in meta.find_referenced_templates(tree):
            if wanted and wanted not in known:
                yield f"{path}: there is no template {wanted!r}{_nearest(wanted, sorted(known))}"
        # An included file may be given further names by the one that includes it.
        if name in built_in:
            yield from (f"{path}, {fault}" for fault in _unknown_names(tree, sandbox))


def _unknown_names(tree: nodes.Template, sandbox: Sandbox) -> Iterator[str]:
    variables = get_type_hints(Variables)
    undeclared = meta.find_undeclared_variables(tree)
    assigned = set(_provided_for(tree))
    for name in tree.find_all(nodes.Name):
        if name.name in undeclared - assigned - variables.keys() - sandbox.globals.keys():
            yield f"line {name.lineno}: there is no variable {name.name!r}{_nearest(name.name, [*variables])}"
    for access in tree.find_all(nodes.Getattr):
        owner = access.node
        if isinstance(owner, nodes.Name) and owner.name in variables.keys() - assigned:
            fields = _fields_of(variables[owner.name])
            if fields and access.attr not in fields:
                hint = _nearest(access.attr, fields)
                yield f"line {access.lineno}: {owner.name} has no {access.attr!r}{hint}"


def _provided_for(tree: nodes.Template) -> Iterator[str]:
    """Names that the template defines somewhere, or is ready to find undefined."""
    for node in tree.find_all(nodes.Node):
        match node:
            case (
                nodes.Name(name=name, ctx="store" | "param")
                | nodes.Macro(name=name)
                | nodes.Import(target=name)
            ):
                yield name
            case nodes.FromImport(names=names):
                yield from (entry if isinstance(entry, str) else entry[1] for entry in names)
            case nodes.Filter(node=nodes.Name(name=name), name="default" | "d"):
                yield name
            case nodes.Test(node=nodes.Name(name=name), name="defined" | "undefined"):
                yield name


def _fields_of(hint: object) -> list[str]:
    """Of a view, or of one that may be None."""
    view = get_args(hint)[0] if type(None) in get_args(hint) else hint
    return [*get_type_hints(view)] if isinstance(view, type) and issubclass(view, View) else []


def _nearest(word: str, words: list[str]) -> str:
    by_lower_case = {known.lower(): known for known in words}
    close = get_close_matches(word.lower(), by_lower_case, 1)
    return f"; did you mean {by_lower_case[close[0]]}?" if close else ""
