import os
import shutil
import signal

# Before NumPy is loaded: the workers already use every core, and these matrices are too small to share out.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings
from projects import EXAMPLES, NAMES, Project, irregular_line, missing, need

import pileline

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
# A shell starts background jobs with Ctrl-C ignored, and the commands that the tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def own_prefect_home(tmp_path_factory):
    """No test may reach the developer's Prefect server or database."""
    for name in [name for name in os.environ if name.startswith("PREFECT_API") or name.startswith("PREFECT_PROFILE")]:
        del os.environ[name]
    os.environ["PREFECT_HOME"] = str(tmp_path_factory.mktemp("prefect"))
    os.environ["PYTHONUTF8"] = "1"
    os.environ["PILELINE_LANGUAGE"] = "en"


@pytest.fixture(scope="session")
def irregular():
    return pileline.solve(irregular_line())


@pytest.fixture(scope="session")
def published(tmp_path_factory):
    """An example's warehouse, made once. Tests must not change it."""
    made = {}

    def warehouse(name):
        if name not in made:
            made[name] = pileline.run(EXAMPLES / name, tmp_path_factory.mktemp(name), direct=True).warehouse
        return made[name]

    return warehouse


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    from pileline.generated.demo import write_demo

    folder = tmp_path_factory.mktemp("demo")
    write_demo(folder)
    return pileline.run(folder, direct=True).warehouse


@pytest.fixture(scope="session")
def awkward(tmp_path_factory):
    """A warehouse in which piers, piles, cases and boreholes have names that could be taken for code."""
    project = Project().add("<i>bad", loads=[])
    for name in NAMES:
        project.add(
            name, [{"pile_id": name}, {"x_m": 4, "z_m": 2}], loads=[{"case_id": name, "v_kn": 4000, "h_long_kn": 90}]
        )
    return pileline.run(
        project.frames(), tmp_path_factory.mktemp("awkward"), direct=True, label="<img src=x>"
    ).warehouse


@pytest.fixture(scope="module")
def browser():
    with need("playwright.sync_api").sync_playwright() as playwright:
        program = shutil.which("chromium") or missing("chromium")
        yield playwright.chromium.launch(
            executable_path=program, args=["--disable-background-networking", "--disable-component-update"]
        )
