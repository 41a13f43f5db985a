"""A small checked line, and a workbench of the tests' own on loopback."""

import re
import socket
import threading
import time
from contextlib import contextmanager

import httpx
import pytest
import uvicorn
from checked_projects import ROCK, Checked

from pileline.app import desktop
from pileline.app.guard import LOOPBACK, Guard
from pileline.app.server import application
from pileline.app.visit import Workbench

BRIDGE, ODD = "青河桥", "</script><img src=x onerror=alert(1)>=1+1 'a' &#"


def small_line():
    """Seven piers, out of order: one on rock, one rejected, and one on a layout. And one with an odd name."""
    line = Checked("railway")
    loads = [{"combination": kind} for kind in ("dead", "main", "additional")]
    for number in (3, 1, 2, 7, 4, 6, 5):
        layers = [{"bottom_elev_m": -12, "name": "黏土"}, {"bottom_elev_m": -70, "es_kpa": 9000 + 2000 * number}]
        layers[1] |= ROCK if number == 2 else {"m_kn_m4": "x"} if number == 7 else {}
        section = {"bearing": "socketed"} if number == 2 else None
        line.add(str(number), None, layers, loads, section, bridge=BRIDGE, chainage=32 * number)
    line["piles"] = [pile for pile in line["piles"] if pile["pier_id"] != "5"]
    line["piers"][-1] |= {"layout_id": "four", "pile_length_m": 28, "pile_type": "5"}
    next(pile for pile in line["piles"] if pile["pier_id"] == "4")["length_m"] = 33
    for layout, across in (("four", (-2, 2)), ("six", (-3.6, 0, 3.6))):
        places = [{"x_m": x, "z_m": z} for x in (-1.8, 1.8) for z in across]
        line.extend("layouts", *({"layout_id": layout, "pile_id": n} | place for n, place in enumerate(places, 1)))
    line["pile_types"].append(line["pile_types"][0] | {"pile_type": "thick", "diameter_m": 1.4})
    return line.add(ODD, None, [{"bottom_elev_m": -70, "name": ODD}], loads, bridge=ODD)


def written(line, folder):
    line.write(folder)
    (folder / "pileline.toml").write_text('code = "railway"\n')
    return folder


class Client(httpx.Client):
    def __init__(self, bench):
        super().__init__(base_url=bench.guard.address, trust_env=False, timeout=120)
        self.bench, self.opened = bench, []

    def open(self, project):
        """The project's part of an address."""
        return self.post("open", json={"path": str(project)}).headers["X-Go"].split("/")[2]

    def finish(self, desk):
        job, end = self.bench.desks[desk].job, time.monotonic() + 240
        while job.status == "running" and time.monotonic() < end:
            time.sleep(0.05)
        return job

    def trial_form(self, desk, pier, bridge=BRIDGE):
        page = self.get(f"{desk}/trial", params={"bridge": bridge, "pier": pier}).text
        return {"bridge": bridge, "pier": pier, "input_state": re.search(r'"input_state" value="(\w+)"', page)[1]}


@contextmanager
def serving(home):
    """It keeps its preferences in `home`, and only notes what it would open in another program."""
    with pytest.MonkeyPatch.context() as patch, socket.create_server((LOOPBACK, 0)) as listener:
        for name, value in {"HOME": home, "USERPROFILE": home, "PILELINE_LANGUAGE": "en"}.items():
            patch.setenv(name, str(value))
        bench = Workbench(Guard(listener.getsockname()[1]))
        server = uvicorn.Server(uvicorn.Config(application(bench), log_level="error", ws="none"))
        thread = threading.Thread(target=server.run, args=[[listener]], daemon=True)
        thread.start()
        with Client(bench) as client:
            patch.setattr(desktop, "open_in_its_program", client.opened.append)
            try:
                yield client
            finally:
                bench.close()
                server.should_exit = True
        thread.join(10)
