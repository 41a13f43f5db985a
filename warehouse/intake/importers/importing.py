"""`pileline import`: other programs' files into a new or existing project. After any error, no table is written."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pileline.catalogue import Text, say
from pileline.warehouse.errors import InputError, UsageError, describe
from pileline.warehouse.files import replacing
from pileline.warehouse.folder_writes import locked, write_together
from pileline.warehouse.intake.config import CONFIG_FILE, config_path
from pileline.warehouse.intake.importers import bcad_tables, midas_nodes
from pileline.warehouse.intake.importers.additions import Additions
from pileline.warehouse.intake.importers.boreholes import add_holes
from pileline.warehouse.intake.importers.gathering import Gathered, Options, reporting
from pileline.warehouse.intake.importers.midas import Reactions
from pileline.warehouse.intake.importers.vetting import vet_rows
from pileline.warehouse.intake.reading.files import WORKBOOK_SUFFIXES, data_files, sheets_of
from pileline.warehouse.intake.reading.imported import Imported
from pileline.warehouse.intake.reading.names import table_named
from pileline.warehouse.intake.reading.project import input_files, project_folder
from pileline.warehouse.intake.reading.text import as_id, loose_id
from pileline.warehouse.intake.writing.existing import Existing
from pileline.warehouse.intake.writing.layout import csv_bytes, language_of
from pileline.warehouse.intake.writing.merging import Files, merged_files, with_setting
from pileline.warehouse.intake.writing.new_project import project_files
from pileline.warehouse.intake.writing.new_workbook import NewWorkbook
from pileline.warehouse.schema.inputs.loads import LOAD_NAMES

NODES_FOLDER = "nodes"
# A new project gets the tables that a run needs, with these columns, to be filled in.
TO_FILL = {
    "piers": ("bridge", "chainage", "ground_elev_m"),
    "pile_types": ("material", "e_kpa"),
    "piles": ("batter_long_deg", "batter_trans_deg"),
    "layers": ("collar_elev_m", "thickness_m", "name", "m_kn_m4", "phi_deg"),
    "loads": tuple(LOAD_NAMES),
}


@dataclass(frozen=True)
class Outcome:
    written: list[Path]
    added: dict[str, int]  # rows by table
    warnings: list[Text]
    notes: list[Text]


def import_files(paths: Sequence[Path], project: Path, options: Options) -> Outcome:
    if project.suffix.lower() in (".xlsx", ".xlsm", ".csv") and not project.exists():
        raise UsageError(say("import.output_is_folder", path=project))
    # The project is read under the lock too, so that a second import builds on what the first has added.
    with locked(project_folder(project)):
        return _import(paths, project, options)


def _import(paths: Sequence[Path], project: Path, options: Options) -> Outcome:
    existing = Existing(project, _foreign_in(project, paths))
    for path in paths:
        if path.is_file() and any(map(path.samefile, existing.files)):
            raise UsageError(say("import.own_file", path=path))
    additions = Additions(existing, _language(existing, options), options.bridge, options.replace)
    gathered = Gathered(additions, options)
    for path in paths:
        gathered.read(path)
    _stop_on_errors(additions)
    gathered.note_tests()
    add_holes(additions, gathered.holes, gathered.strata)
    node_tables = list(gathered.nodes)
    for path, label, reactions in list(gathered.reactions):
        _add_reactions(gathered, path, label, reactions, node_tables)
    if gathered.nodes and not gathered.reactions:
        additions.refuse(say("import.nodes_alone"), next(iter(gathered.nodes)).name)
    _add_foundations(gathered)
    additions.note_cases_that_stay()
    vet_rows(additions)
    _stop_on_errors(additions)
    files = _files(additions, options, has_bcad_piers="piers" in additions.tables)
    written = [existing.folder / name for name in files]
    for path in written:
        if Imported.named(path) and not path.exists():
            additions.note("import.own_workbook", path.name)
    _write(existing, files)
    warnings = describe(additions.problems) + [say("import.warning", text=text) for text in additions.notes(True)]
    return Outcome(
        written, {name: len(rows) for name, rows in additions.tables.items()}, warnings, additions.notes(False)
    )


def _write(existing: Existing, files: Files) -> None:
    if saved := existing.saved_since():
        raise UsageError(say("import.saved_meanwhile", path=saved[0]))
    try:
        write_together(existing.folder, files)
    except PermissionError as error:
        raise UsageError(say("import.locked", path=error.filename)) from None


def _foreign_in(project: Path, paths: Sequence[Path]) -> list[str]:
    """The files to import that lie in the project's folder, and that a run would only complain of."""

    def is_input(file: Path) -> bool:
        with suppress(InputError):
            sheets = sheets_of(file) if file.suffix.lower() in WORKBOOK_SUFFIXES else []
            return bool(table_named(file.stem)) or any(table_named(sheet.name) == "piers" for sheet in sheets)
        return True

    given = {path.resolve() for path in paths}
    files = data_files(project) if project.is_dir() else []
    if project.resolve() in given:
        given |= {file.resolve() for file in {*files} - {*input_files(project)}}
    return [file.name for file in files if file.resolve() in given and not is_input(file)]


def _stop_on_errors(additions: Additions) -> None:
    if errors := [problem for problem in additions.problems if problem.severity == "error"]:
        raise InputError(list(dict.fromkeys(errors)))


def _language(existing: Existing, options: Options) -> str:
    """New tables follow the project's headers."""
    if not existing.tables:
        return options.language or existing.config.language
    headers = [heading.text for given in existing.tables.values() for heading in given.parts[0].headings.values()]
    return options.language or language_of(headers)


def _add_foundations(gathered: Gathered) -> None:
    additions = gathered.additions
    files: dict[str, Path] = {}
    for path, foundation in gathered.foundations:
        with reporting(additions, path.name):
            scale = bcad_tables.kilonewtons_per_unit(foundation, gathered.options.force_unit)
            pier = additions.pier(as_id(path.stem), None, path.name)
            if (first := files.setdefault(loose_id(pier["pier_id"]), path)) != path:
                additions.refuse(say("import.pier_twice", file=first), str(path))
            elif additions.has_pier(pier):
                additions.note("import.piers_kept", pier["pier_id"], warning=True)
            else:
                bcad_tables.add_pier(additions, foundation, pier, path.name, scale)


def _add_reactions(gathered: Gathered, path: Path, label: str, reactions: Reactions, given: list[Path]) -> None:
    """Node numbers belong to one model, so a table to fill in is named after its reactions."""
    additions, existing = gathered.additions, gathered.additions.existing
    kept = [existing.folder / NODES_FOLDER / f"{path.stem}.{kind}" for kind in ("xlsx", "csv")]
    own = [file for file in given if file.stem == path.stem]
    if not (tables := own or given):
        if not (tables := [file for file in kept if file.exists()][:1]):
            as_csv = gathered.options.kind == "csv" or any(file.suffix == ".csv" for file in existing.files)
            sheet = midas_nodes.table_to_fill(reactions, additions.language)
            kept[as_csv].parent.mkdir(exist_ok=True)
            with replacing(kept[as_csv]) as draft:
                draft.write_bytes(csv_bytes(sheet.cells()) if as_csv else NewWorkbook.of(sheet))
            additions.refuse(say("import.fill_nodes", path=kept[as_csv]), label)
            return
        gathered.read(tables[0])
        _stop_on_errors(additions)
    if len(tables) > 1 or tables[0] not in gathered.nodes:
        additions.refuse(say("import.which_nodes"), label)
        return
    with reporting(additions, label):
        midas_nodes.add_loads(additions, reactions, gathered.nodes[tables[0]], label)
    for line, doubt in reactions.doubts:
        additions.warn(doubt, label, line)


def _files(additions: Additions, options: Options, has_bcad_piers: bool) -> Files:
    existing, tables, language = additions.existing, dict(additions.tables), additions.language
    if not tables:
        return {}
    if existing.tables:
        files = merged_files(existing, tables, additions.shown, language, additions.has_replaced)
    else:
        empty = {name: columns for name, columns in TO_FILL.items() if name not in tables}
        settings = {"conventions": "bcad"} if has_bcad_piers else {}
        shown = {**additions.shown, **empty}
        files = project_files({name: [] for name in empty} | tables, settings, options.kind or "xlsx", language, shown)
        if config_path(existing.folder).exists():
            del files[CONFIG_FILE]
        if taken := [path for name in files if (path := existing.folder / name).exists()]:
            raise UsageError(say("import.file_in_the_way", path=taken[0]))
    return files | (_conventions(additions, files) if has_bcad_piers else {})


def _conventions(additions: Additions, files: Files) -> Files:
    """The setting holds for the whole project, so it is changed only where no pier's results can change with it."""
    existing = additions.existing
    present = existing.config.conventions
    changed: Files = {}
    if present != "bcad" and CONFIG_FILE not in files:
        if present == "pileline" and not existing.rows("piers"):
            changed = with_setting(existing, "conventions", "bcad", additions.language)
        if not changed:
            additions.note("import.conventions_kept", present, warning=True)
            return {}
    additions.note("import.conventions", "bcad")
    return changed
