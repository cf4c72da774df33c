#!/usr/bin/env python3
"""Filters, sorts and opens answers in report.html, in headless Chromium over WebDriver.

    tests/browser/report.py NERODE
"""

from __future__ import annotations

import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
FLAGS = ["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--window-size=1200,900"]


def eventually(condition: Callable[[], object]) -> bool:
    for _ in range(300):
        try:
            if condition():
                return True
        except OSError:
            pass
        time.sleep(0.1)
    return False


class Browser:
    def __init__(self, port: int) -> None:
        self.url = f"http://127.0.0.1:{port}"
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        assert eventually(lambda: self.call("GET", "/status")["ready"]), "chromedriver did not start"
        # Chromium will not start as root with its sandbox on.
        as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        options = {"goog:chromeOptions": {"binary": shutil.which("chromium"), "args": FLAGS + as_root}}
        self.url += "/session/" + self.call("POST", "/session", {"capabilities": {"alwaysMatch": options}})["sessionId"]

    def call(self, method: str, path: str, body: object = None) -> Any:
        data = None if body is None else json.dumps(body).encode()
        with self.opener.open(urllib.request.Request(self.url + path, data, method=method), timeout=120) as response:
            return json.load(response)["value"]

    def act(self, selector: str, action: str, **body: str) -> None:
        [element] = self.call("POST", "/element", {"using": "css selector", "value": selector}).values()
        self.call("POST", f"/element/{element}/{action}", body)

    def texts(self, selector: str) -> list[str]:
        """The text of each visible element that matches."""
        script = "return [...document.querySelectorAll(arguments[0])].filter(e => e.checkVisibility()).map(e => e.textContent)"
        return list(self.call("POST", "/execute/sync", {"script": script, "args": [selector]}))


def open_report(browser: Browser, nerode: str, assignment: Path, submissions: Path, out: Path) -> None:
    subprocess.run([nerode, "grade", assignment, submissions, "--out", out, "--reports", "html"], check=True, capture_output=True)
    browser.call("POST", "/url", {"url": (out / "report.html").as_uri()})


def test_the_sample(browser, nerode, scratch):
    open_report(browser, nerode, ROOT / "assignments/dfa-to-grammar", ROOT / "submissions-sample", scratch)
    students = lambda: browser.texts("#class tbody th")
    assert len(students()) == 13 and students()[:3] == ["student-04", "student-07", "student-09"]
    browser.act("#review", "click")
    assert students() == ["student-04", "student-07", "student-09", "student-10"]
    browser.act("#review", "click")
    browser.act("#verdict [value=invalid]", "click")
    assert students() == ["student-07", "student-11"]
    browser.act("#verdict [value='']", "click")
    browser.act("#class thead th:nth-child(2) button", "click")
    assert students()[:2] == ["student-05", "student-07"]

    browser.act("#search", "value", text="03")
    assert students() == ["student-03"]
    browser.act("#class tbody tr:not([hidden]) td:nth-child(4) button", "click")
    assert eventually(lambda: browser.texts("dialog h3") == ["student-03, ex2"])
    assert "the move from q1 on 1 should go to q1, not to q0" in browser.texts("dialog dd")
    assert "q1" in browser.texts("dialog svg .path text")
    browser.act("dialog form button", "click")
    assert browser.texts("dialog h3") == []


def test_a_large_class_with_markup_in_its_answers(browser, nerode, scratch):
    (scratch / "ex1.re").write_text("a*")
    (scratch / "class").mkdir()
    for number in range(2500):
        (scratch / f"class/student-{number:04}.gra").write_text(f"// <img src=x> {number}\nS -> a S | a")
    open_report(browser, nerode, scratch / "ex1.re", scratch / "class", scratch / "out")
    assert len(browser.texts("#class tbody th")) == 200
    browser.act("#search", "value", text="2499")
    browser.act("#class tbody tr:not([hidden]) button", "click")
    assert eventually(lambda: browser.texts("dialog .work pre") == ["// <img src=x> 2499\nS -> a S | a"])


def main() -> None:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    driver = subprocess.Popen(["chromedriver", f"--port={port}"], stdout=subprocess.DEVNULL)
    tests = [test_the_sample, test_a_large_class_with_markup_in_its_answers]
    try:
        browser = Browser(port)
        try:
            for test in tests:
                with tempfile.TemporaryDirectory() as scratch:
                    test(browser, sys.argv[1], Path(scratch))
        finally:
            browser.call("DELETE", "")
    finally:
        driver.terminate()
    print(f"{len(tests)} passed, 0 failed")


if __name__ == "__main__":
    main()
