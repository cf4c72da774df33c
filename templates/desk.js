// The marking desk: the queue, the keys, and what shows the state of the work. report.js opens answers.

/** @typedef {Target & {alike: number, score: number | null, stamp: string, file: string | null, notation: boolean}} Answer */

(() => {
  /** @type {(id: string) => HTMLElement} */
  const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
  /** @type {(selector: string) => HTMLElement[]} */
  const all = (selector) => /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);
  /** @type {(count: number, noun: string) => string} */
  const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const dialog = /** @type {HTMLDialogElement} */ (part("dialog"));
  const [score, comment, group] = /** @type {HTMLInputElement[]} */ (["score", "comment", "group"].map(part));
  /** @type {Run} */
  const run = JSON.parse(part("run").textContent ?? "");
  const work = new Work(run);
  const queue = all("#queue button");
  const cells = new Map(all("#class td button").map((button) => [Number(button.dataset.answer), button]));
  /** @type {Map<HTMLElement, string>} The marks that the run gave to the cells that now show another. */
  const computed = new Map();
  let place = -1;
  /** @type {Answer | null} Null while the next one is being unpacked, so that no key marks the wrong one. */
  let answer = null;

  /** @param {HTMLElement} button @returns {Target} */
  function targetOf(button) {
    const cell = /** @type {HTMLTableCellElement} */ (button.parentElement);
    const student = cell.parentElement?.firstElementChild?.textContent ?? "";
    return { student, exercise: run.exercises[cell.cellIndex - 2].id, mistake: button.dataset.mistake ?? "" };
  }

  /** @param {number} at @returns {string} What the marker has decided of an answer, if anything. */
  function decision(at) {
    const button = cells.get(at);
    if (!button || work.edits.size === 0) return "";
    const target = targetOf(button);
    const [mark, file] = [work.effective(target, "score"), work.effective(target, "file")];
    const most = run.exercises.find(({ id }) => id === target.exercise)?.points ?? 0;
    const points = parseFloat(mark.value.replace(",", ".")) * (mark.value.endsWith("%") ? most / 100 : 1);
    if (mark.isEdit) return String(Math.round(points * 100) / 100);
    return file.isEdit ? "file" : "";
  }

  /** @returns {HTMLElement[]} */
  const waiting = () => queue.filter((button) => !decision(Number(button.dataset.answer)));

  /** @returns {void} */
  function refresh() {
    for (const [at, button] of work.edits.size || computed.size ? cells : []) {
      const [mark, small] = [decision(at), button.querySelector("small")];
      if (!small || (!mark && !computed.has(button))) continue;
      if (!computed.has(button)) computed.set(button, small.textContent ?? "");
      small.textContent = mark || (computed.get(button) ?? "");
      button.classList.toggle("edited", mark !== "");
    }
    for (const button of queue) {
      const mark = decision(Number(button.dataset.answer));
      const text = mark === "file" ? "✓ other file" : mark && `✓ ${mark}`;
      if (button.lastElementChild && button.lastElementChild.textContent !== text) button.lastElementChild.textContent = text;
    }
    const [left, unsaved] = [waiting().length, work.unsaved()];
    part("progress").textContent = queue.length ? `${queue.length - left} of ${queue.length} settled` : "Nothing needs a person. Open any answer below to change its mark.";
    const status = unsaved ? `${counted(unsaved, "change")} not saved${work.isKept ? "" : ", and this browser cannot keep them"}` : "";
    all("[data-status]").forEach((span) => (span.textContent = status));
    all("[data-do=undo]").forEach((button) => button.toggleAttribute("disabled", work.steps.length === 0));
    all("[data-do=save]").forEach((button) => button.toggleAttribute("disabled", work.edits.size + unsaved === 0));
    part("saved").hidden = unsaved > 0 || work.saved.size === 0;
    part("older").hidden = work.older.length === 0;
    part("older-text").textContent = `This browser has ${counted(work.older.length, "change")} made on another run, which this one lacks: ${work.older.slice(0, 5).map(([, line]) => `${line.student} ${line.exercise}`).join(", ")}${work.older.length > 5 ? ", …" : "."}`;
  }

  /** @param {Answer} shown @returns {void} */
  function fillForm(shown) {
    const at = queue.findIndex((button) => Number(button.dataset.answer) === place);
    score.value = work.effective(shown, "score").value;
    comment.value = work.effective(shown, "comment").value;
    group.checked = false;
    part("group-label").hidden = !shown.mistake || shown.alike < 2;
    part("group-text").textContent = `All ${shown.alike} with this mistake`;
    part("accept").hidden = !shown.file && !shown.notation;
    part("accept-text").textContent = shown.file ? `Grade ${shown.file.split("/").pop()}` : "Accept as it was meant";
    part("keep").hidden = shown.score === null;
    part("keep-text").textContent = `Keep ${shown.score}`;
    part("notice").textContent = [at < 0 ? "" : `${at + 1} of ${queue.length}`, decision(place) && "settled"].filter(Boolean).join(", ");
  }

  /** @param {number} at @returns {void} */
  const open = (at) => cells.get(at)?.click();

  /** @param {number} step @param {HTMLElement[]} among @returns {void} */
  function move(step, among) {
    const at = queue.findIndex((button) => Number(button.dataset.answer) === place);
    const ahead = step > 0 ? [...queue.slice(at + 1), ...queue.slice(0, at + 1)] : queue.slice(0, Math.max(at, 0)).reverse();
    const wanted = new Set(among);
    const next = ahead.find((button) => wanted.has(button));
    if (next) open(Number(next.dataset.answer));
    else if (step > 0) close();
  }

  /** @returns {void} */
  function close() {
    dialog.close();
    all("#desk [data-do=save]")[0].focus();
  }

  /**
   * Records the cells with the comment, for this answer or for its whole mistake.
   * @param {Answer} shown @param {Partial<Line>} given @returns {boolean} Whether they were taken.
   */
  function record(shown, given) {
    const isGroup = group.checked && !given.file;
    const target = isGroup ? { ...shown, student: "*" } : shown;
    const marker = work.line(target)?.marker;
    if (marker) {
      part("notice").textContent = `This is set in ${marker}: change it there.`;
      return false;
    }
    const stamp = given.score && !isGroup ? { answer: shown.stamp } : {};
    /** @type {[Target, Partial<Line>][]} */
    const changes = [[target, { ...given, ...stamp, comment: comment.value.trim() }]];
    // This student's own line would hide the group's.
    if (isGroup && work.line(shown) && !work.line(shown)?.marker) changes.push([shown, { score: "", comment: "" }]);
    work.change(changes, place);
    refresh();
    return true;
  }

  /** @param {Partial<Line>} given @returns {void} */
  function settle(given) {
    if (!answer || !record(answer, given)) return;
    const isQueued = queue.some((button) => Number(button.dataset.answer) === place);
    if (isQueued) move(1, waiting());
    else dialog.close();
  }

  /** A comment that was typed is not lost by moving on. @returns {void} */
  function keepComment() {
    if (answer && comment.value.trim() !== work.effective(answer, "comment").value) record(answer, {});
  }

  /** @returns {void} */
  function setTyped() {
    const typed = score.value.replace(",", ".").replaceAll(" ", "");
    const most = typed.endsWith("%") ? 100 : run.exercises.find(({ id }) => id === answer?.exercise)?.points ?? 0;
    if (typed === "" || (/^(\d+\.?\d*|\.\d+)%?$/.test(typed) && parseFloat(typed) <= most)) settle({ score: typed });
    else part("notice").textContent = `⚠ A mark is a number up to ${most}, or a share such as 75%.`;
  }

  /** @returns {void} */
  function save() {
    if (dialog.open) keepComment();
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([work.save()], { type: "text/csv" }));
    link.download = "overrides.csv";
    link.click();
    close();
    refresh();
  }

  /** @type {Record<string, () => void>} */
  const actions = {
    accept: () => (answer?.file ? settle({ file: answer.file, score: "", answer: "" }) : answer?.notation && settle({ score: "100%" })),
    keep: () => typeof answer?.score === "number" && settle({ score: String(answer.score) }),
    full: () => settle({ score: "100%" }),
    half: () => settle({ score: "50%" }),
    zero: () => settle({ score: "0" }),
    set: setTyped,
    mark: () => score.select(),
    comment: () => comment.focus(),
    group: () => (group.checked = !group.checked && !part("group-label").hidden),
    next: () => (keepComment(), move(1, queue)),
    previous: () => (keepComment(), move(-1, queue)),
    undo: () => {
      const at = work.undo();
      refresh();
      if (dialog.open && at !== undefined) open(at);
    },
    save,
  };
  /** @type {Record<string, string>} */
  const KEYS = { a: "accept", k: "keep", f: "full", h: "half", z: "zero", m: "mark", c: "comment", g: "group", n: "next", p: "previous", u: "undo", s: "save" };

  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || !dialog.open) return;
    const isTyping = event.target === score || event.target === comment;
    if (isTyping && event.key === "Escape") {
      part("answer").focus();
    } else if (isTyping && event.key === "Enter" && !event.shiftKey) {
      if (event.target === score) setTyped();
      else part("answer").focus();
    } else if (!isTyping && event.key in KEYS) {
      if (!event.repeat) actions[KEYS[event.key]]();
    } else {
      if (!isTyping && /^\d$/.test(event.key)) score.select();
      return;
    }
    event.preventDefault();
  });
  document.addEventListener("click", (event) => {
    const target = /** @type {HTMLElement} */ (event.target);
    const [opener, doer] = /** @type {(HTMLElement | null)[]} */ ([target.closest("[data-answer]"), target.closest("[data-do]")]);
    if (opener) [place, answer] = [Number(opener.dataset.answer), null];
    else if (doer) actions[doer.dataset.do ?? ""]();
    else if (target.id === "start") open(Number((waiting()[0] ?? queue[0]).dataset.answer));
    else if (target.id === "older-apply" || target.id === "older-discard") work.settleOlder(target.id === "older-apply");
    if (!opener && !dialog.open) refresh();
  }, true);
  new MutationObserver(() => {
    const shown = JSON.parse(all("#answer [data-row]")[0].dataset.row ?? "");
    answer = shown;
    fillForm(shown);
    part("answer").focus();
    part("answer").parentElement?.scrollTo(0, 0);
  }).observe(part("answer"), { childList: true });
  dialog.addEventListener("close", () => !dialog.open && keepComment());
  addEventListener("beforeunload", (event) => !work.isKept && work.unsaved() > 0 && event.preventDefault());

  const folder = decodeURIComponent(location.pathname).replace(/\/[^/]*$/, "").replace(/^\/(?=[A-Za-z]:)/, "");
  part("folder").textContent = folder;
  part("command").textContent = `nerode grade --out ${/^[\w./:-]+$/.test(folder) ? folder : `"${folder}"`}`;
  refresh();
})();
