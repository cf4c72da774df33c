"use strict";
// The marks set by hand, as the scripts see them. It knows no page and no store.

/**
 * @typedef {object} Line One line of a file of overrides.
 * @property {string} student
 * @property {string} exercise
 * @property {string} mistake
 * @property {string} score
 * @property {string} items
 * @property {string} file
 * @property {string} comment
 * @property {string} note
 * @property {string} answer
 * @property {string} adjust
 * @property {number} revision
 * @property {[string, string][]} others
 * @property {string | null} marker Null for overrides.csv.
 * @property {"current" | "outdated" | "of-another-homework"} standing
 *
 * @typedef {{exercise: string, item: string, points: number | string, text: string}} Item
 * @typedef {{student: string, exercise: string, mistake: string}} Target
 * @typedef {Target & {place: number, score: number | null, base: number | null, stamp: string, suggested: string | null, notation: boolean}} Member
 * @typedef {Partial<Pick<Line, "score" | "items" | "file" | "comment">>} Cells
 */

/* exported Work */
class Work {
  /** @param {Line[]} lines @param {Item[]} rubric @param {string | null} marker Whose lines can be changed. */
  constructor(lines, rubric, marker) {
    this.rubric = rubric;
    this.marker = marker;
    /** @type {Map<string, Line[]>} */
    this.lines = new Map();
    for (const line of lines) this.lines.set(Work.key(line), [...(this.lines.get(Work.key(line)) ?? []), line]);
  }

  /** @param {Target} target @returns {string} */
  static key({ student, exercise, mistake }) {
    return JSON.stringify([student, exercise, student === "*" ? mistake : ""]);
  }

  /** @param {Line} line @returns {boolean} */
  static isBlank(line) {
    return !(line.score || line.items || line.file || line.comment || line.adjust);
  }

  /** @param {number | string} amount Points, or a share. @param {number} most @returns {number} */
  static worth(amount, most) {
    const text = String(amount).replace(",", ".").trim();
    return parseFloat(text) * (text.endsWith("%") ? most / 100 : 1);
  }

  /** @param {Target} target @returns {Line[]} Those that count: of this homework, and replaced by none. */
  standing(target) {
    const lines = (this.lines.get(Work.key(target)) ?? []).filter((line) => line.standing !== "of-another-homework");
    const latest = Math.max(...lines.map((line) => line.revision));
    return lines.filter((line) => line.revision === latest);
  }

  /** @param {Target} answer @returns {Line[]} All that speak of it, the most specific first. */
  about(answer) {
    const general = [...(answer.mistake ? [answer.mistake] : []), ""].map((mistake) => ({ ...answer, student: "*", mistake }));
    return [answer, ...general].flatMap((target) => this.standing(target));
  }

  /** @param {Target} answer @returns {Line | undefined} The line that gives its mark. */
  mark(answer) {
    return this.about(answer).find((line) => line.score || line.items);
  }

  /** @param {Target} answer @returns {string} */
  comment(answer) {
    return this.about(answer).find((line) => line.comment)?.comment ?? "";
  }

  /** @param {string} exercise @returns {Item[]} */
  rubricOf(exercise) {
    return this.rubric.filter((item) => item.exercise === exercise);
  }

  /** @param {Target} answer @returns {Item[]} */
  items(answer) {
    const names = (this.mark(answer)?.items ?? "").toLowerCase().split(/\s+/);
    return this.rubricOf(answer.exercise).filter((item) => names.includes(item.item.toLowerCase()));
  }

  /** @param {Target & {base: number | null}} answer @param {number} most @returns {number | null} Null if none is set by hand. */
  points(answer, most) {
    const line = this.mark(answer);
    if (line?.score) return Work.worth(line.score, most);
    if (!line || answer.base === null) return null;
    const sum = this.items(answer).reduce((soFar, item) => soFar + Work.worth(item.points, most), answer.base);
    return Math.min(Math.max(sum, 0), most);
  }

  /** @param {Target} answer @param {Item} item @returns {Cells} The items decide the mark from now on. */
  toggled(answer, item) {
    const names = this.items(answer).map((known) => known.item);
    const others = names.filter((name) => name !== item.item);
    return { score: "", items: (others.length < names.length ? others : [...names, item.item]).join(" ") };
  }

  /** @param {Target} target @returns {string | undefined} Who else has marked it. */
  rival(target) {
    const line = this.standing(target).find((known) => known.marker !== this.marker);
    return line && (line.marker ?? "overrides.csv");
  }

  /**
   * The marker's own line for a target, which takes the place of any other.
   * @param {Target & {stamp?: string}} target @param {Cells} cells @returns {Line}
   */
  edit(target, cells) {
    const { student, exercise } = target;
    /** @type {Line} */
    const line = {
      student, exercise, mistake: student === "*" ? target.mistake : "", score: "", items: "", file: "", comment: "", note: "",
      answer: "", adjust: "", revision: 0, others: [], marker: this.marker, standing: "current",
    };
    for (const old of this.standing(target)) {
      for (const column of /** @type {const} */ (["score", "items", "file", "comment", "note", "answer"])) line[column] ||= old[column];
      if (old.standing === "outdated") line.standing = old.standing;
      if (old.marker === this.marker) line.others = old.others;
    }
    const all = this.lines.get(Work.key(target)) ?? [];
    line.revision = Math.max(0, ...all.map((old) => old.revision + (old.marker === this.marker ? 0 : 1)));
    // A comment alone does not confirm a mark that was for another answer.
    const keepsMark = Boolean(line.score || line.items) && cells.score === undefined;
    Object.assign(line, cells);
    if (!keepsMark) Object.assign(line, { answer: cells.file ? "" : target.stamp ?? "", standing: "current" });
    return line;
  }

  /** @param {string} exercise @returns {string[]} Those that have been written for it, the commonest first. */
  comments(exercise) {
    /** @type {Map<string, number>} */
    const counts = new Map();
    for (const line of [...this.lines.values()].flat()) {
      if (line.exercise === exercise && line.comment) counts.set(line.comment, (counts.get(line.comment) ?? 0) + 1);
    }
    return [...counts].sort((a, b) => b[1] - a[1]).map(([comment]) => comment);
  }
}
