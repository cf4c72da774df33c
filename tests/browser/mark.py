#!/usr/bin/env python3
"""Marks a class at the desk that `nerode mark` serves, and follows every mark into upload.csv.

    tests/browser/mark.py NERODE
"""

import contextlib
import csv
import json
import subprocess
import sys
import zipfile

sys.dont_write_bytecode = True
from desk import ASSIGNMENT, ENTER, main, press, shows  # noqa: E402
from report import eventually  # noqa: E402

TAB, DOWN = "\ue004", "\ue015"
HEADER = "Identifier,Full name,Status,Grade,Maximum Grade,Grade can be changed,Last modified (grade),Feedback comments\n"
SCRIPT = "<script>localStorage.ran = top.document.title = 'ran'</script>"


def grade(nerode, scratch, students):
    (scratch / "assignment.toml").write_text(ASSIGNMENT)
    with zipfile.ZipFile(scratch / "download.zip", "w") as download:
        for number, files in enumerate(students, 1):
            for name, content in files.items():
                download.writestr(f"student-{number:02}_{100 + number}_assignsubmission_file/{name}", content)
    rows = [f"Participant {100 + n},student-{n:02},Submitted for grading,,10.00,Yes,-,\n" for n in range(1, len(students) + 1)]
    (scratch / "sheet.csv").write_text(HEADER + "".join(rows))
    command = [nerode, "grade", "assignment.toml", "download.zip", "--worksheet", "sheet.csv"]
    subprocess.run(command, cwd=scratch, check=True, capture_output=True)


@contextlib.contextmanager
def desk(nerode, scratch, marker):
    with subprocess.Popen([nerode, "mark", "--marker", marker, "--no-open"], cwd=scratch, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.kill()


def visit(browser, address):
    browser.call("POST", "/url", {"url": address})
    assert eventually(lambda: browser.texts("#desk [data-status]") == ["All saved"])


def scored(browser, mark):
    assert eventually(lambda: browser.texts("#shown-score") == [mark]), browser.texts("#shown-score, #notice")


def uploaded(scratch):
    with open(scratch / "reports/upload.csv", encoding="utf-8-sig") as sheet:
        return [float(row["Grade"]) for row in csv.DictReader(sheet)]


def test_no_mark_is_lost_between_tabs_markers_and_restarts(browser, nerode, scratch):
    right = {"ex1.re": "(a+b)*ab"}
    grade(nerode, scratch, [
        right | {"ex2.pdf": "%PDF-1.1"},
        right | {"ex2.pdf": "%PDF-1.2"},
        right | {"ex2.html": SCRIPT},
        {"first.re": "b", "second.re": "(a+b)*ab+ε", "ex2.pdf": "%PDF-1.4"},
    ])
    with desk(nerode, scratch, "first") as address:
        visit(browser, address)
        first_tab = browser.call("GET", "/window")
        browser.act("#exercise [value='3']", "click")
        browser.act("#start", "value", text=ENTER)
        shows(browser, "student-01, ex2")
        press(browser, "rNo <b>base</b> case." + TAB + "-2" + ENTER)
        scored(browser, "4")
        press(browser, ENTER)
        shows(browser, "student-02, ex2")

        browser.call("POST", "/window", {"handle": browser.call("POST", "/window/new", {})["handle"]})
        visit(browser, address)
        browser.act("#queue li button", "click")
        shows(browser, "student-04, ex1")
        assert eventually(lambda: browser.texts("dialog .file pre") == ["b", "(a+b)*ab+ε"])
        browser.act("[data-file$='second.re']", "click")
        assert eventually(lambda: "accepts ε" in " ".join(browser.texts("dialog .told")))
        press(browser, "h")
        shows(browser, "student-02, ex2")
        press(browser, "n")
        shows(browser, "student-03, ex2")
        assert SCRIPT in browser.texts("dialog pre") and browser.call("GET", "/title") != "ran"
        press(browser, "cSay why." + ENTER + "z")
        shows(browser, "student-04, ex2")
        press(browser, "c" + DOWN + ENTER + "f")
        shows(browser, "student-02, ex2")
        browser.call("DELETE", "/window")

        browser.call("POST", "/window", {"handle": first_tab})
        press(browser, "1")
        scored(browser, "4")
        browser.act("[data-edit]", "click")
        press(browser, "-1" + ENTER)
        scored(browser, "5")
        press(browser, "z")
        assert eventually(lambda: browser.texts("#class tbody tr td:nth-child(2)") == ["9", "4", "4", "8"]), browser.texts("#class tr")

    assert eventually(lambda: "has stopped" in " ".join(browser.texts("#fault")))
    with desk(nerode, scratch, "first") as address:
        assert uploaded(scratch) == [9, 4, 4, 8]
        visit(browser, address)
        browser.act("#desk [data-do=undo]", "click")
        assert eventually(lambda: uploaded(scratch) == [9, 9, 4, 8])

    with desk(nerode, scratch, "second") as address:
        visit(browser, address)
        browser.act("#class tbody tr td:last-child button", "click")
        shows(browser, "student-01, ex2")
        press(browser, "h")
        assert eventually(lambda: "from first" in browser.texts("#notice")[0])
        press(browser, "h")
        assert eventually(lambda: uploaded(scratch) == [7, 9, 4, 8])
    rows = json.loads((scratch / "reports/results.json").read_text())["results"][1::2]
    assert [row["override"]["marker"] for row in rows] == ["second", "first", "first", "first"]
    assert [row.get("comment") for row in rows] == [None, None, "Say why.", "Say why."]
    assert "No &#60;b&#62;base" in (scratch / "reports/feedback/student-02.html").read_text()


def test_forty_proofs_take_under_200_keys(browser, nerode, scratch):
    # The last two have handed in the same file, and are one item.
    grade(nerode, scratch, [{"ex1.re": "(a+b)*ab", "ex2.txt": f"Proof {min(number, 39)}."} for number in range(41)])
    keys = ["rEvery cut of the word counts." + TAB + "-2" + ENTER + ENTER, "rThe base case is missing." + TAB + "-1" + ENTER + ENTER]
    keys += [("1" + ENTER, "2" + ENTER, "12" + ENTER, "f")[number % 4] for number in range(38)]
    with desk(nerode, scratch, "first") as address:
        visit(browser, address)
        browser.act("#start", "value", text=ENTER)
        for number, pressed in enumerate(keys, 1):
            shows(browser, f"student-{number:02}, ex2")
            press(browser, pressed)
        expected = [8, 9] + [(8, 9, 7, 10)[number % 4] for number in range(38)] + [9]
        assert eventually(lambda: uploaded(scratch) == expected), uploaded(scratch)
    assert sum(map(len, keys)) < 200


if __name__ == "__main__":
    main([test_no_mark_is_lost_between_tabs_markers_and_restarts, test_forty_proofs_take_under_200_keys])
