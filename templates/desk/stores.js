// Where the work is kept: in the browser until it is downloaded, or by `nerode mark` on disk.

/**
 * @typedef {{why: string, members: Member[]}} Task
 * @typedef {object} Run
 * @property {string} assignment
 * @property {string} run
 * @property {string} shape
 * @property {string | null} marker Null unless the page is served.
 * @property {Line[]} lines
 * @property {Item[]} rubric
 * @property {{id: string, points: number}[]} exercises
 * @property {Task[]} queue
 * @property {Task[]} unread
 *
 * @typedef {{at: Target & {place: number}, lines: Line[], items: Item[]}} Change
 * @typedef {{place: number, lines: [string, Line | null][], items: [string, Item | null][]}} Step The edits as they were before it.
 * @typedef {{edits: [string, Line][], items: [string, Item][], steps: Step[], saved: string}} Stored
 * @typedef {{mean: string, is_partial: boolean, to_review: number, bars: {from: number, count: number, height: number}[]}} Overview
 * @typedef {{shape: string, overview: Overview, means: (number | null)[], totals: Record<string, string>, rows: [string, number | null, boolean][]}} Standing
 * @typedef {{version: number, lines: Line[], rubric: Item[], standing: Standing, can_undo: boolean, is_reported: boolean, fault: string | null, undone_at: number | null}} View
 */

/* exported BrowserStore, ServerStore */
/** Every tab reads the storage again before it writes, so that none undoes another. */
class BrowserStore {
  /** A number after the score would look like its decimals, so the mistake follows it. */
  static COLUMNS = /** @type {const} */ (["student", "exercise", "score", "mistake", "answer", "file", "items", "adjust", "revision", "comment", "note"]);

  /** @param {Run} run @param {Storage | null} storage @param {string} path Where the page is. */
  constructor(run, storage, path) {
    this.run = run;
    this.storage = storage;
    this.prefix = `nerode ${run.assignment} ${path}`;
    this.key = `${this.prefix} ${run.run}`;
    this.isKept = storage !== null;
    /** @type {Stored} */
    this.stored = { edits: [], items: [], steps: [], saved: "" };
    this.work = this.load();
  }

  /** @param {string} key @returns {Partial<Stored> | null} */
  read(key) {
    try {
      return JSON.parse(this.storage?.getItem(key) ?? "null");
    } catch {
      return null;
    }
  }

  /** @returns {Work} */
  load() {
    if (this.isKept) Object.assign(this.stored, this.read(this.key));
    const edits = new Map(this.stored.edits);
    const kept = this.run.lines.filter((line) => line.marker !== null || !edits.has(Work.key(line)));
    const rubric = new Map([...this.run.rubric.map(BrowserStore.keyed), ...this.stored.items]);
    this.lines = [...kept, ...[...edits.values()].filter((line) => !Work.isBlank(line))];
    this.edited = new Set(edits.keys());
    return (this.work = new Work(this.lines, [...rubric.values()], null));
  }

  /** @param {Item} item @returns {[string, Item]} */
  static keyed(item) {
    return [JSON.stringify([item.exercise, item.item]), item];
  }

  /** @returns {void} */
  write() {
    try {
      this.storage?.setItem(this.key, JSON.stringify(this.stored));
    } catch {
      this.isKept = false;
    }
    this.load();
  }

  /**
   * @template T @param {[string, T][]} entries @param {[string, T | null][]} changes
   * @returns {{now: [string, T][], before: [string, T | null][]}}
   */
  static changed(entries, changes) {
    const now = new Map(entries);
    const before = changes.map(([key]) => /** @type {[string, T | null]} */ ([key, now.get(key) ?? null]));
    for (const [key, value] of changes) {
      if (value) now.set(key, value);
      else now.delete(key);
    }
    return { now: [...now], before };
  }

  /** @param {Step} step @returns {Step} The one that takes it back. */
  take(step) {
    const lines = BrowserStore.changed(this.stored.edits, step.lines);
    const items = BrowserStore.changed(this.stored.items, step.items);
    Object.assign(this.stored, { edits: lines.now, items: items.now });
    return { place: step.place, lines: lines.before, items: items.before };
  }

  /** @param {Change} change @returns {Promise<void>} */
  async change({ at, lines, items }) {
    this.load();
    const back = this.take({ place: at.place, lines: lines.map((line) => [Work.key(line), line]), items: items.map(BrowserStore.keyed) });
    this.stored.steps.push(back);
    this.write();
  }

  /** @returns {Promise<number | null>} The answer at which the step was taken. */
  async undo() {
    this.load();
    const step = this.stored.steps.pop();
    if (step) this.take(step);
    this.write();
    return step?.place ?? null;
  }

  /** @returns {boolean} */
  canUndo() {
    return this.stored.steps.length > 0;
  }

  /** @param {Target} answer @returns {boolean} Whether it has been decided on this page. */
  isEdited(answer) {
    return this.work.about(answer).some((line) => this.edited?.has(Work.key(line)) && line.standing === "current" && (line.score || line.items || line.file));
  }

  /** @returns {number} */
  unsaved() {
    const now = new Map(/** @type {[string, Line | Item][]} */ ([...this.stored.edits, ...this.stored.items]));
    const saved = new Map(JSON.parse(this.stored.saved || "[]"));
    return [...new Set([...now.keys(), ...saved.keys()])].filter((key) => JSON.stringify(now.get(key)) !== JSON.stringify(saved.get(key))).length;
  }

  /** @returns {string} */
  status() {
    const count = this.unsaved();
    if (count === 0) return "";
    return `${count} ${count === 1 ? "change" : "changes"} not saved${this.isKept ? "" : ", and this browser cannot keep them"}`;
  }

  /** @returns {string[]} */
  olderKeys() {
    const keys = Array.from({ length: this.storage?.length ?? 0 }, (_, index) => this.storage?.key(index) ?? "");
    return keys.filter((key) => key !== this.key && (key === this.prefix || key.startsWith(`${this.prefix} `)));
  }

  /** @returns {{lines: Line[], items: Item[]}} Work on other runs that this one lacks. It waits for the marker's word. */
  older() {
    const stored = this.olderKeys().map((key) => this.read(key));
    const columns = /** @type {const} */ (["score", "items", "file", "comment"]);
    /** @type {(line: Line) => boolean} */
    const isThere = (line) => (Work.isBlank(line) && this.work.standing(line).length === 0) ||
      this.work.standing(line).some((known) => columns.every((column) => known[column] === (line[column] ?? "")));
    const lines = [...new Map(stored.flatMap((each) => each?.edits ?? [])).values()].filter((line) => !isThere(line));
    /** @type {(item: Item) => boolean} */
    const isNew = (item) => !this.work.rubricOf(item.exercise).some((known) => known.item === item.item && known.text === item.text && String(known.points) === String(item.points));
    return { lines, items: [...new Map(stored.flatMap((each) => each?.items ?? [])).values()].filter(isNew) };
  }

  /** @param {boolean} isWanted @returns {Promise<void>} */
  async settleOlder(isWanted) {
    const { lines, items } = this.older();
    /** @type {(old: Line) => Line} */
    const again = (old) => this.work.edit({ ...old, stamp: old.answer }, { score: old.score, items: old.items ?? "", comment: old.comment, ...(old.file ? { file: old.file } : {}) });
    if (isWanted) await this.change({ at: { student: "", exercise: "", mistake: "", place: -1 }, lines: lines.map(again), items });
    for (const key of this.olderKeys()) this.storage?.removeItem(key);
  }

  /** @param {(string | number)[][]} rows @returns {string} */
  static csv(rows) {
    // A spreadsheet must not take a cell for a formula. nerode drops the mark again.
    /** @type {(text: string) => string} */
    const cell = (text) => `"${(/^[ ']*[=+\-@\t\r\n＝＋－＠]/.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
    return `\ufeff${rows.map((row) => `${row.map(String).map(cell).join(",")}\r\n`).join("")}`;
  }

  /** @returns {[string, string][]} The names and texts of the files, with what they had before. */
  save() {
    this.load();
    const lines = (this.lines ?? []).filter((line) => line.marker === null);
    const others = [...new Set(lines.flatMap((line) => line.others.map(([heading]) => heading)))];
    const rows = lines.map((line) => [...BrowserStore.COLUMNS.map((column) => line[column] || ""), ...others.map((heading) => new Map(line.others).get(heading) ?? "")]);
    const rubric = this.work.rubric.map((item) => [item.exercise, item.item, item.points, item.text]);
    /** @type {[string, string][]} */
    const files = [["overrides.csv", BrowserStore.csv([[...BrowserStore.COLUMNS, ...others], ...rows])]];
    if (this.stored.items.length > 0) files.push(["rubric.csv", BrowserStore.csv([["exercise", "item", "points", "text"], ...rubric])]);
    this.stored.saved = JSON.stringify([...this.stored.edits, ...this.stored.items]);
    this.write();
    return files;
  }
}

/** A change counts as made only when the server has answered, by which time it is on disk. */
class ServerStore {
  /** @param {Run} run @param {typeof fetch} ask */
  constructor(run, ask) {
    this.run = run;
    this.ask = ask;
    this.work = new Work(run.lines, run.rubric, run.marker);
    /** @type {View | null} */
    this.view = null;
    this.isReachable = true;
  }

  /** @param {string} path @param {RequestInit} [options] @returns {Promise<View | null>} Null if nothing is new. */
  async request(path, options) {
    const response = await this.ask(path, options).catch(() => null);
    this.isReachable = response !== null && response.status !== 403;
    if (!response || !this.isReachable) throw new Error("the desk has stopped; start `nerode mark` again");
    if (!response.ok) throw new Error(await response.text());
    if (response.status === 204) return null;
    /** @type {View} */
    const view = await response.json();
    // Answers can overtake one another.
    if (view.version >= (this.view?.version ?? 0)) {
      this.view = view;
      this.work = new Work(view.lines, view.rubric, this.run.marker);
    }
    return view;
  }

  /** @returns {Promise<boolean>} Whether anything is new. */
  async load() {
    const wasReachable = this.isReachable;
    const view = await this.request(`view/${this.view?.version ?? 0}`).catch(() => null);
    return view !== null || wasReachable !== this.isReachable;
  }

  /** @param {Change} change @returns {Promise<void>} */
  async change({ at, lines, items }) {
    await this.request("change", { method: "POST", body: JSON.stringify({ at: [at.student, at.exercise], lines, items }) });
  }

  /** @returns {Promise<number | null>} */
  async undo() {
    return (await this.request("undo", { method: "POST" }))?.undone_at ?? null;
  }

  /** @returns {boolean} */
  canUndo() {
    return this.view?.can_undo ?? false;
  }

  /** @returns {Standing | null} Null if the page no longer has the rows in their places. */
  standing() {
    return this.view?.standing.shape === this.run.shape ? this.view.standing : null;
  }

  /** @returns {string} */
  fault() {
    if (!this.isReachable) return "The desk has stopped. Every mark that it called saved is kept: start `nerode mark` again.";
    if (this.view?.fault) return `Your marks are saved, but the reports cannot be written: ${this.view.fault}`;
    return this.view && !this.standing() ? "The class has changed. Reload this page." : "";
  }

  /** @returns {string} */
  status() {
    if (!this.view || this.fault()) return "";
    return this.view.is_reported ? "All saved" : "Saved; writing the reports…";
  }
}
