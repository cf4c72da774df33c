"use strict";
// The marker's work: lines of overrides.csv, on top of those that the run was made with.

/**
 * @typedef {object} Line
 * @property {string} student
 * @property {string} exercise
 * @property {string} score
 * @property {string} mistake
 * @property {string} file
 * @property {string} comment
 * @property {string} note
 * @property {string} answer
 * @property {string} adjust
 * @property {[string, string][]} others
 * @property {string | null} marker The other marker's file that it is from.
 *
 * @typedef {{student: string, exercise: string, mistake: string}} Target
 * @typedef {{assignment: string, run: string, lines: Line[], exercises: {id: string, points: number}[]}} Run
 * @typedef {{changes: [string, Line | null][], place: number}} Step The edits as they were before it.
 * @typedef {{run: string, edits: [string, Line][], steps: Step[], saved: [string, Line][]}} Stored
 */

/* exported Work */
class Work {
  /** The mistake follows the score, since a number there would look like its decimals. */
  static COLUMNS = /** @type {const} */ (["student", "exercise", "score", "mistake", "answer", "file", "adjust", "comment", "note"]);

  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.storageKey = `nerode ${run.assignment} ${location.pathname}`;
    /** @type {Map<string, Line>} */
    this.earlier = new Map();
    for (const line of run.lines) {
      const filled = Object.entries(this.earlier.get(Work.key(line)) ?? {}).filter(([, value]) => value);
      this.earlier.set(Work.key(line), { ...line, ...Object.fromEntries(filled) });
    }
    const stored = this.load(this.storageKey);
    const isCurrent = stored?.run === run.run;
    /** @type {Map<string, Line>} */
    this.edits = new Map(isCurrent ? stored.edits : []);
    /** @type {Map<string, Line>} */
    this.saved = new Map(isCurrent ? stored.saved : []);
    /** @type {Step[]} */
    this.steps = isCurrent ? stored.steps : [];
    // Work on another run waits under its own key until the marker applies or discards it.
    const waiting = [...(this.load(`${this.storageKey} older`)?.edits ?? []), ...(isCurrent ? [] : stored?.edits ?? [])];
    this.older = [...new Map(waiting)].filter(([key, line]) => !Work.isSame(line, this.earlier.get(key)));
    this.isKept = true;
    this.store();
  }

  /** @param {Target} target @returns {string} */
  static key({ student, exercise, mistake }) {
    return JSON.stringify([student, exercise, student === "*" ? mistake : ""]);
  }

  /** @param {Line | undefined} a @param {Line | undefined} b @returns {boolean} */
  static isSame(a, b) {
    return /** @type {const} */ (["score", "file", "comment"]).every((column) => (a?.[column] ?? "") === (b?.[column] ?? ""));
  }

  /** @param {string} key @returns {Stored | null} */
  load(key) {
    try {
      return JSON.parse(localStorage.getItem(key) ?? "null");
    } catch {
      return null;
    }
  }

  /** @returns {void} */
  store() {
    try {
      localStorage.setItem(`${this.storageKey} older`, JSON.stringify({ edits: this.older }));
      localStorage.setItem(this.storageKey, JSON.stringify({ run: this.run.run, edits: [...this.edits], steps: this.steps, saved: [...this.saved] }));
    } catch {
      this.isKept = false;
    }
  }

  /** @param {Target} target @returns {Line | undefined} */
  line(target) {
    return this.edits.get(Work.key(target)) ?? this.earlier.get(Work.key(target));
  }

  /**
   * The keys that may speak of an answer, the most specific first.
   * @param {Target} answer @returns {string[]}
   */
  static keys(answer) {
    const general = [...(answer.mistake ? [answer.mistake] : []), ""].map((mistake) => ({ ...answer, student: "*", mistake }));
    return [answer, ...general].map(Work.key);
  }

  /**
   * The most specific line that has this column, and whether it is new.
   * @param {Target} answer @param {"score" | "comment" | "file"} column @returns {{value: string, isEdit: boolean}}
   */
  effective(answer, column) {
    for (const key of Work.keys(answer)) {
      const value = (this.edits.get(key) ?? this.earlier.get(key))?.[column];
      if (value) return { value, isEdit: this.edits.has(key) };
    }
    return { value: "", isEdit: false };
  }

  /**
   * One step that can be undone. `place` is the answer at which it was taken.
   * @param {[Target, Partial<Line>][]} changes @param {number} place @returns {void}
   */
  change(changes, place) {
    this.steps.push({ place, changes: changes.map(([target]) => [Work.key(target), this.edits.get(Work.key(target)) ?? null]) });
    for (const [{ student, exercise, mistake }, cells] of changes) {
      const target = { student, exercise, mistake: student === "*" ? mistake : "" };
      const blank = { score: "", file: "", comment: "", note: "", answer: "", adjust: "", others: [], marker: null };
      this.edits.set(Work.key(target), { ...blank, ...this.line(target), ...target, ...cells });
    }
    this.store();
  }

  /** @returns {number | undefined} The answer at which the step was taken. */
  undo() {
    const step = this.steps.pop();
    for (const [key, line] of step?.changes ?? []) {
      if (line) this.edits.set(key, line);
      else this.edits.delete(key);
    }
    this.store();
    return step?.place;
  }

  /** @param {boolean} isWanted @returns {void} */
  settleOlder(isWanted) {
    const lines = this.older.splice(0).map(([, line]) => /** @type {[Target, Line]} */ ([line, line]));
    if (isWanted) this.change(lines, -1);
    this.store();
  }

  /** @returns {number} */
  unsaved() {
    const keys = new Set([...this.edits.keys(), ...this.saved.keys()]);
    return [...keys].filter((key) => JSON.stringify(this.edits.get(key)) !== JSON.stringify(this.saved.get(key))).length;
  }

  /**
   * The text of overrides.csv, with the earlier lines of the output folder's own.
   * @returns {string}
   */
  save() {
    const kept = this.run.lines.filter((line) => !line.marker && !this.edits.has(Work.key(line)));
    const lines = [...kept, ...[...this.edits.values()].filter((line) => line.score || line.file || line.comment)];
    const others = [...new Set(lines.flatMap((line) => line.others.map(([heading]) => heading)))];
    const rows = lines.map((line) => [...Work.COLUMNS.map((column) => line[column] ?? ""), ...others.map((heading) => new Map(line.others).get(heading) ?? "")]);
    // A spreadsheet must not take a cell for a formula. nerode drops the mark again.
    /** @type {(text: string) => string} */
    const cell = (text) => `"${(/^[ ']*[=+\-@\t\r\n＝＋－＠]/.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
    this.saved = new Map(this.edits);
    this.store();
    return `\ufeff${[[...Work.COLUMNS, ...others], ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")}`;
  }
}
