"""Keeping compiled templates never changes a page, and never stops one."""

import sys

import pytest

from pileline.reports.pages import render, templates


@pytest.fixture
def page(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    (tmp_path / "templates").mkdir()

    def rendered(text):
        """As a new process would render it."""
        (tmp_path / "templates" / "page.html").write_text(text, encoding="utf-8")
        templates.cache_clear()
        return render(str(tmp_path / "module.py"), "page.html", "en", name="<b>")

    return rendered


def test_an_edited_template_or_a_cut_file_is_compiled_again(tmp_path, page):
    (tmp_path / "__pycache__").mkdir()
    assert page("{{ name }}") == page("{{ name }}") == "&lt;b&gt;"
    assert page("{{ name }}!") == "&lt;b&gt;!"
    (kept,) = (tmp_path / "__pycache__").iterdir()
    whole = kept.read_bytes()
    for length in range(0, len(whole), 7):
        kept.write_bytes(whole[:length])
        assert page("{{ name }}!") == "&lt;b&gt;!"


def test_a_folder_that_cannot_be_written_does_no_harm(tmp_path, page):
    (tmp_path / "__pycache__").touch()
    assert page("{{ name }}") == "&lt;b&gt;"
