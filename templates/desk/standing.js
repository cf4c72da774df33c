// The table of the class and the figures above it, as marks come in.

/* exported ClassTable */
class ClassTable {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.cells = new Map(all("#class td button").map((button) => [Number(button.dataset.answer), button]));
    /** @type {Map<HTMLElement, string>} The marks that the run gave to the cells that now show another. */
    this.computed = new Map();
    /** @type {Standing["rows"]} */
    this.rows = [];
  }

  /** @param {HTMLElement} button @returns {Target} */
  targetOf(button) {
    const cell = /** @type {HTMLTableCellElement} */ (button.parentElement);
    const student = cell.parentElement?.firstElementChild?.textContent ?? "";
    return { student, exercise: this.run.exercises[cell.cellIndex - 2].id, mistake: button.dataset.mistake ?? "" };
  }

  /** @param {(target: Target, place: number) => string} edit Empty if this page has not marked it. @returns {void} */
  showEdits(edit) {
    for (const [place, button] of this.cells) {
      const mark = edit(this.targetOf(button), place);
      const small = button.querySelector("small");
      if (!small || (!mark && !this.computed.has(button))) continue;
      if (!this.computed.has(button)) this.computed.set(button, small.textContent ?? "");
      small.textContent = mark || (this.computed.get(button) ?? "");
      button.classList.toggle("edited", mark !== "");
    }
  }

  /** @param {Standing} standing @returns {void} */
  show({ overview, means, totals, rows }) {
    rows.forEach(([verdict, score, needsReview], place) => {
      const button = this.cells.get(place);
      const old = this.rows[place];
      if (!button || (old && old.every((value, index) => value === rows[place][index]))) return;
      button.className = verdict + (needsReview ? " review" : "");
      const sign = all(`#verdict [value="${verdict}"]`)[0].dataset.sign ?? "";
      if (old) button.replaceChildren(sign, make("small", "", score === null ? "" : rounded(score)));
    });
    this.rows = rows;
    for (const row of all("#class tbody tr")) {
      const total = row.children[1].children[0];
      const text = totals[row.children[0].textContent ?? ""];
      if (total.textContent !== text) total.textContent = text;
    }
    all("[data-mean]").forEach((span, index) => (span.textContent = String(means[index] ?? "?")));
    part("mean").textContent = overview.mean;
    part("mean-name").textContent = overview.is_partial ? "Mean so far" : "Mean total";
    part("to-review").textContent = String(overview.to_review);
    all(".bars > div").forEach((bar, index) => {
      const { from, count, height } = overview.bars[index];
      bar.style.height = `${height}%`;
      bar.title = `${count} from ${from}% to ${from + 10}%`;
      bar.replaceChildren(count > 0 ? make("span", "", String(count)) : "");
    });
  }
}
