"""The notebook and the manual's examples run as they are printed."""

import doctest
from pathlib import Path

import nbformat
from nbclient import NotebookClient


def test_the_notebook_runs_from_the_sheet_to_the_report():
    notebook = nbformat.read("fmeda/sheet-to-report.ipynb", as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": "fmeda"}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    pages = [output["data"].get("text/html", "") for output in outputs if "data" in output]
    assert len(pages) == 7
    assert "<table" in pages[0] and "<svg" in pages[4] and "<iframe" in pages[6]
    assert not any("Warning" in output.get("text", "") for output in outputs)
    assert "The design meets every target." in Path("fmeda/report.html").read_text()


def test_the_manual_shows_real_output(project):
    for page in ["README.md", "docs/python.md"]:
        text = (project / page).read_text().replace("```", "")
        examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
        failed, tried = doctest.DocTestRunner().run(examples)
        assert (failed, tried > 0) == (0, True)
