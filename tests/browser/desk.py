#!/usr/bin/env python3
"""Settles a class at the marking desk, by keyboard, and follows the marks into the worksheet.

    tests/browser/desk.py NERODE
"""

import csv
import json
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

sys.dont_write_bytecode = True
from report import Browser, eventually  # noqa: E402

ENTER, SHIFT = "\ue007", "\ue008"
ASSIGNMENT = """
[[exercise]]
id = "ex1"
statement = "Words <over> a and b that end in ab."
regex = "(a+b)*ab"
points = 4

[[exercise]]
id = "ex2"
manual = true
points = 6
"""
ANSWERS = [{"ex1.re": "(a+b)*ab+ε"}, {"ex1.re": "ε+(b+a)*ab"}, {"mine.re": "(a+b)*ab"}]
COMMENT = '=1+1, "quoted" <b>\nand a second line'


def press(browser, keys):
    actions = []
    for key in keys:
        held = [SHIFT, ENTER] if key == "\n" else [key]
        actions += [{"type": "keyDown", "value": each} for each in held] + [{"type": "keyUp", "value": each} for each in held]
    browser.call("POST", "/actions", {"actions": [{"type": "key", "id": "keys", "actions": actions}]})


def shows(browser, heading):
    assert eventually(lambda: browser.texts("dialog h3")[:1] == [heading]), browser.texts("dialog h3")


def hand_in(scratch):
    (scratch / "assignment.toml").write_text(ASSIGNMENT)
    sheet = ["Identifier,Full name,Status,Grade,Maximum Grade,Grade can be changed,Last modified (grade),Feedback comments"]
    for number, files in enumerate(ANSWERS, 1):
        folder = scratch / f"class/student-0{number}_10{number}_assignsubmission_file"
        folder.mkdir(parents=True)
        for name, text in (files | {"ex2.pdf": f"%PDF-1.{number}"}).items():
            (folder / name).write_text(text)
        sheet.append(f"Participant 10{number},student-0{number},Submitted for grading,,10.00,Yes,-,")
    (scratch / "sheet.csv").write_text("\n".join(sheet))
    (scratch / "reports").mkdir()
    (scratch / "reports/overrides.csv").write_text("student,exercise,score,note,marker\nstudent-03,ex2,1,earlier,first\n")


def test_a_class_is_settled(browser, nerode, scratch):
    def grade(command):
        subprocess.run([nerode, *command.split()[1:]], cwd=scratch, check=True, capture_output=True)
        browser.call("POST", "/url", {"url": (scratch / "reports/report.html").as_uri()})

    hand_in(scratch)
    grade("nerode grade assignment.toml class --worksheet sheet.csv")
    browser.call("POST", "/goog/cdp/execute", {"cmd": "Browser.setDownloadBehavior", "params": {"behavior": "allow", "downloadPath": str(scratch)}})
    browser.act("#start", "value", text=ENTER)
    shows(browser, "student-03, ex1")
    assert browser.texts("dialog .statement") == ["Words <over> a and b that end in ab."]
    press(browser, "a")
    shows(browser, "student-01, ex2")
    link = browser.call("POST", "/execute/sync", {"script": "return document.querySelector('dialog a').href", "args": []})
    assert link == (scratch / "class/student-01_101_assignsubmission_file/ex2.pdf").as_uri()
    press(browser, "z")
    shows(browser, "student-02, ex2")
    press(browser, "u")
    shows(browser, "student-01, ex2")
    press(browser, "4.5" + ENTER)
    shows(browser, "student-02, ex2")
    press(browser, "f")
    assert eventually(lambda: browser.texts("#progress") == ["3 of 3 settled"])
    browser.act(".mistakes button", "value", text=ENTER)
    shows(browser, "student-01, ex1")
    press(browser, "gc" + COMMENT + ENTER + "m75%" + ENTER)

    browser.call("POST", "/refresh", {})
    assert browser.texts("[data-status]") == ["4 changes not saved"]
    browser.act("#desk [data-do=save]", "value", text=ENTER)
    assert eventually((scratch / "overrides.csv").exists) and not any(browser.texts("[data-status]"))
    (scratch / "overrides.csv").replace(scratch / "reports/overrides.csv")
    assert '"earlier","first"' in (scratch / "reports/overrides.csv").read_text()
    grade(browser.texts("#command")[0])
    with open(scratch / "reports/worksheet.csv", encoding="utf-8-sig") as sheet:
        assert [float(row["Grade"]) for row in csv.DictReader(sheet)] == [7.5, 9, 5]
    rows = json.loads((scratch / "reports/results.json").read_text())["results"]
    assert [row.get("comment") for row in rows[::2]] == [COMMENT, COMMENT, None]
    assert browser.texts("#older") == [] and browser.texts("#queue li") == []

    # Work on this run is not carried into the next in silence, nor is a saved mark to a new answer.
    browser.act("#class tbody tr:last-child td:last-child button", "click")
    shows(browser, "student-03, ex2")
    press(browser, "h")
    (scratch / "class/student-02_102_assignsubmission_file/ex2.pdf").write_text("%PDF-1.7 again")
    grade("nerode grade assignment.toml class")
    assert "student-03 ex2" in browser.texts("#older")[0] and not any(browser.texts("[data-status]"))
    assert browser.texts("#queue .soft") == ["the answer or the exercise has changed since your mark"]


def main(tests):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with subprocess.Popen(["chromedriver", f"--port={port}"], stdout=subprocess.DEVNULL) as driver:
        try:
            browser = Browser(port)
            try:
                for test in tests:
                    with tempfile.TemporaryDirectory() as scratch:
                        test(browser, Path(sys.argv[1]).resolve(), Path(scratch).resolve())
            finally:
                browser.call("DELETE", "")
        finally:
            driver.terminate()
    print(f"{len(tests)} passed, 0 failed")


if __name__ == "__main__":
    main([test_a_class_is_settled])
