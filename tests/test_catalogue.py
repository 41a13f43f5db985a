import re
from pathlib import Path
from string import Formatter

import pytest

from pileline.catalogue import FOLDER, Text, console_language, entries, listed, meanings, say
from pileline.warehouse.intake.importers.midas_nodes import NODES
from pileline.warehouse.intake.writing.layout import REMARK
from pileline.warehouse.schema.results import VIEWS
from pileline.warehouse.schema.settings import Settings

ROOT = Path(__file__).parents[1]
SUBJECTS = sorted(path.stem for path in FOLDER.glob("*.toml"))
SOURCES = [
    path
    for room in ("pileline", "app", "flows", "reports", "rules", "solvers", "tasks", "warehouse")
    for path in (ROOT / room).rglob("*")
    if path.suffix in (".py", ".sql", ".html")
]


def fields(sentence):
    return {field for _, field, _, _ in Formatter().parse(sentence) if field is not None}


@pytest.mark.parametrize("subject", SUBJECTS)
def test_both_languages_have_the_same_keys_and_fields(subject):
    for name, entry in entries(subject).items():
        assert set(entry) == {"en", "zh"}, name
        assert fields(entry["en"]) == fields(entry["zh"]), name
        is_sentence = len(re.findall(r"\b[a-z]{3,}\b", re.sub(r"{.*?}", "", entry["en"]))) > 2
        assert not is_sentence or re.search("[一-鿿]", entry["zh"]), name


def test_every_key_that_the_code_names_is_there():
    named = {
        key
        for path in SOURCES
        for key in re.findall(r"""\bsay\(\s*["'](\w+)\.(\w+)["']\s*[,)]""", path.read_text(encoding="utf-8"))
    }
    assert named and [key for key in sorted(named) if key[1] not in entries(key[0])] == []


def test_a_field_takes_the_language_of_its_sentence_and_users_text_stays_text():
    names = listed([Text("one", "甲"), "{two}"])
    assert say("problems.piers", names=names) == Text("piers one, {two}", "墩台 甲、{two}")


@pytest.mark.parametrize(
    ("variables", "language"),
    [
        ({"LANG": "zh_CN.UTF-8"}, "zh"),
        ({"LANG": "zh_CN.UTF-8", "LC_ALL": "C"}, "en"),
        ({"LANG": "zh_CN.UTF-8", "PILELINE_LANGUAGE": "en"}, "en"),
        ({"LANG": "de_DE", "PILELINE_LANGUAGE": "zh"}, "zh"),
    ],
)
def test_the_console_follows_the_system_unless_told(monkeypatch, variables, language):
    for name in ("PILELINE_LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.delenv(name, raising=False)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert console_language() == language


def test_every_declared_meaning_has_its_chinese_and_none_is_left_over():
    declared = {field.description for field in Settings.model_fields.values()}
    declared |= {entry.meaning for table in (*VIEWS.values(), NODES) for entry in (table, *table.shown)} | {
        REMARK.meaning
    }
    assert sorted(declared - meanings().keys()) == [] and sorted(meanings().keys() - declared) == []
