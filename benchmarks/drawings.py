"""The demo line's long sections, against its calculation books."""

import shutil

from measure import command, show


def measure(folder):
    project, output = folder / "drawn", folder / "drawn_output"
    shutil.rmtree(project, ignore_errors=True)
    command("demo", project, "--direct")
    drawings = command("export", project, "--format", "dxf", "--output", output)
    books = command("books", project, "--output", output)
    show(f"The demo's {len(list(output.glob('*.dxf')))} long sections, as DXF", drawings)
    show("Its books, as HTML", books)
    show("Drawings over books (at most 1)", f"{drawings.seconds / books.seconds:.2f}")
    shutil.rmtree(output)
