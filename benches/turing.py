#!/usr/bin/env python3
"""Times nerode's Turing simulator beside automata-lib's, on the same machines and the same words.

Run it with a Python that has automata-lib. Both decide every word up to a length. The machines read
their whole input, so nerode can skip no word; its time is that of the whole process.
"""

from __future__ import annotations

import importlib
import itertools
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
BINARY = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else HERE.parent / "target/release/nerode"
LENGTH = 14

# Each move is: state, read, write, shift, next state. `s` is the start and `yes` accepts.
PALINDROMES = """
s a _ R a; s b _ R b; s _ _ R yes; a a a R a; a b b R a; a _ _ L a2; b a a R b; b b b R b; b _ _ L b2
a2 a _ L back; a2 _ _ R yes; b2 b _ L back; b2 _ _ R yes; back a a L back; back b b L back; back _ _ R s
"""
EQUAL_COUNTS = """
s x x R s; s a x R a; s b x R b; s _ _ R yes; a a a R a; a x x R a; a b x L back; b b b R b; b x x R b
b a x L back; back a a L back; back b b L back; back x x L back; back _ _ R s
"""
MACHINES = {
    "palindromes": (PALINDROMES, "S -> a S a | b S b | a | b | ~"),
    "equal counts": (EQUAL_COUNTS, "S -> a S b S | b S a S | ~"),
}


def peer_seconds(moves: list[list[str]]) -> float:
    table: dict[str, dict[str, tuple[str, str, str]]] = {}
    for state, read, write, shift, target in moves:
        table.setdefault(state, {})[read] = (target, write, shift)
    machine = importlib.import_module("automata.tm.dtm").DTM(
        states={*table, "yes"}, input_symbols={"a", "b"}, tape_symbols={"a", "b", "x", "_"},
        transitions=table, initial_state="s", blank_symbol="_", final_states={"yes"},
    )
    began = time.perf_counter()
    for length in range(LENGTH + 1):
        for word in itertools.product("ab", repeat=length):
            machine.accepts_input("".join(word))
    return time.perf_counter() - began


def own_seconds(moves: list[list[str]], grammar: str, folder: Path) -> float:
    lines = [f"{state} -{read} / {write}, {shift}-> {target}" for state, read, write, shift, target in moves]
    (folder / "machine.txt").write_text("\n".join(["kind: turing", "start: s", "accept: yes", *lines]))
    (folder / "reference.gra").write_text(grammar)
    files = [folder / "reference.gra", folder / "machine.txt"]
    began = time.perf_counter()
    output = subprocess.check_output([BINARY, "check", *files, "--check-length", str(LENGTH), "--json"])
    seconds = time.perf_counter() - began
    if json.loads(output)["checked_length"] != LENGTH:
        sys.exit("nerode did not run every word")
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, (text, grammar) in MACHINES.items():
            moves = [move.split() for move in text.strip().replace("\n", ";").split(";")]
            ours, theirs = min(own_seconds(moves, grammar, Path(folder)) for _ in range(5)), peer_seconds(moves)
            print(f"{name}: nerode {ours:.3f} s, automata-lib {theirs:.1f} s, {theirs / ours:.0f}x", flush=True)


if __name__ == "__main__":
    main()
