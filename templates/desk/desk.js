// The marking desk: what each key and button does. report.js opens the answers.

(() => {
  const dialog = /** @type {HTMLDialogElement} */ (part("dialog"));
  /** @type {Run} */
  const run = JSON.parse(part("run").textContent ?? "");
  const store = run.marker === null ? new BrowserStore(run, storage(), location.pathname) : new ServerStore(run, (...given) => fetch(...given));
  const queue = new Queue(part("queue"), run.queue, true);
  const unread = new Queue(part("unread"), run.unread, false);
  const table = new ClassTable(run);
  const form = new Form();
  const viewer = new Viewer(run, Reflect.get(window, "markup"));
  /** @type {Map<number, number | null>} What items are added to, for the answers that have been in view. */
  const bases = new Map(run.queue.flatMap((task) => task.members).map((member) => [member.place, member.base]));
  /** @type {Set<number>} The answers of the second list that have been in view. */
  const seen = new Set();
  /** @type {Answer | null} Null while the next one is on its way, so that no key marks the wrong one. */
  let answer = null;
  /** @type {{place: number, list: Queue | null, task: Task | null, members: Member[]}} */
  let at = { place: -1, list: null, task: null, members: [] };
  /** @type {typeof at | null} */
  let coming = null;
  /** Whether the marker has been told that the mark is another's. */
  let isWarned = false;
  let pending = Promise.resolve();

  /** @returns {Storage | null} */
  function storage() {
    try {
      return localStorage;
    } catch {
      return null;
    }
  }

  /** @type {(exercise: string) => number} */
  const most = (exercise) => run.exercises.find(({ id }) => id === exercise)?.points ?? 0;
  /** @type {(text: string) => void} */
  const notify = (text) => void (part("notice").textContent = text);

  /** @param {Target} target @param {number} place @returns {string} The mark that it has been given, if it has. */
  function decision(target, place) {
    if (store instanceof ServerStore) {
      const [, score, needsReview] = store.standing()?.rows[place] ?? ["", null, true];
      return needsReview || score === null ? "" : rounded(score);
    }
    if (!store.isEdited(target)) return "";
    const points = store.work.points({ ...target, base: bases.get(place) ?? null }, most(target.exercise));
    if (points !== null) return rounded(points);
    return store.work.mark(target) ? "items" : "other file";
  }

  /** @returns {void} */
  function refresh() {
    queue.refresh((member) => decision(member, member.place));
    unread.refresh((member) => (seen.has(member.place) ? "seen" : ""));
    const left = queue.waiting?.size ?? 0;
    part("progress").textContent = run.queue.length ? `${queue.shown.size - left} of ${queue.shown.size} settled` : "Nothing needs a person. Open any answer below to change its mark.";
    part("start").hidden = queue.shown.size === 0;
    part("second").hidden = unread.shown.size === 0;
    all("[data-status]").forEach((span) => (span.textContent = store.status()));
    all("[data-do=undo]").forEach((button) => button.toggleAttribute("disabled", !store.canUndo()));
    if (store instanceof ServerStore) refreshServed(store);
    else refreshOffline(store);
    if (!answer) return;
    form.showRubric(answer, store.work);
    const mark = store instanceof ServerStore ? store.standing()?.rows[at.place][1] : store.work.points(answer, most(answer.exercise));
    const score = mark ?? (store instanceof ServerStore ? null : answer.score);
    part("shown-score").textContent = score === null ? "?" : rounded(score);
  }

  /** @param {ServerStore} served @returns {void} */
  function refreshServed(served) {
    const standing = served.standing();
    if (standing) table.show(standing);
    part("fault").hidden = !served.fault();
    part("fault").textContent = served.fault();
    if (served.fault()) notify(`⚠ ${served.fault()}`);
  }

  /** @param {BrowserStore} offline @returns {void} */
  function refreshOffline(offline) {
    if (offline.canUndo() || table.computed.size > 0) table.showEdits(decision);
    all("[data-do=save]").forEach((button) => button.toggleAttribute("disabled", !offline.canUndo() && offline.unsaved() === 0));
    part("saved").hidden = offline.unsaved() > 0 || !offline.stored.saved;
    const { lines, items } = offline.older();
    const names = [...lines.map((line) => `${line.student} ${line.exercise}`), ...items.map((item) => `the rubric of ${item.exercise}`)];
    part("older").hidden = names.length === 0;
    part("older-text").textContent = `This browser has ${counted(names.length, "change")} made on another run, which this one lacks: ${names.slice(0, 5).join(", ")}${names.length > 5 ? ", …" : "."}`;
  }

  /** @returns {void} */
  function applyFilters() {
    const [search, exercise, verdict] = ["search", "exercise", "verdict"].map((id) => /** @type {HTMLInputElement} */ (part(id)).value);
    /** @type {(text: string) => string} */
    const folded = Reflect.get(window, "fold");
    const id = run.exercises[Number(exercise) - 2]?.id;
    /** @type {(member: Member) => boolean} */
    const fits = (member) => folded(member.student).includes(folded(search.trim())) && (!id || member.exercise === id) &&
      (!verdict || Boolean(table.cells.get(member.place)?.classList.contains(verdict)));
    queue.filter(fits);
    unread.filter(fits);
    document.body.classList.toggle("anonymous", /** @type {HTMLInputElement} */ (part("anonymous")).checked);
    refresh();
  }

  /** @param {number} place @param {Queue | null} list @param {Task | null} task @returns {void} */
  function open(place, list, task) {
    coming = { place, list, task, members: list && task ? list.members(task) : [] };
    table.cells.get(place)?.click();
  }

  /** @param {Queue} list @param {Task | undefined} task @returns {void} */
  function openTask(list, task) {
    if (task) return open(list.members(task)[0].place, list, task);
    dialog.close();
    (all("#desk [data-do=save]")[0] ?? part("start")).focus();
  }

  /** @returns {void} */
  function onShown() {
    answer = { ...JSON.parse(all("#answer [data-row]")[0].dataset.row ?? ""), place: at.place };
    if (!answer) return;
    bases.set(at.place, answer.base);
    if (at.list === unread) seen.add(at.place);
    isWarned = false;
    form.fill(answer, store.work, at.members.length);
    viewer.fill(answer).catch(() => notify("⚠ The student's other files cannot be had."));
    const shown = [...(at.list?.shown.keys() ?? [])];
    const marker = store.work.mark(answer)?.marker;
    notify([at.task ? `${shown.indexOf(at.task) + 1} of ${shown.length}` : "", marker ? `marked by ${marker}` : ""].filter(Boolean).join(", "));
    refresh();
    part("answer").focus();
    part("answer").parentElement?.scrollTo(0, 0);
  }

  /**
   * Stores the cells with the comment: for this answer, for those that the queue has put with it, or for its whole mistake.
   * @param {Answer} shown @param {(member: Member) => Cells} cellsFor @param {Item[]} [items] @returns {Promise<boolean>} Whether they are stored.
   */
  async function record(shown, cellsFor, items = []) {
    const { work } = store;
    const comment = form.comment.value.trim();
    const isForAll = form.group.checked;
    const isForMistake = isForAll && at.members.length < 2 && !cellsFor(shown).file;
    const members = isForAll && at.members.length > 1 ? at.members.map((member) => (member.place === shown.place ? shown : member)) : [shown];
    // A comment that was not touched stays each member's own.
    const said = comment === form.known && !isForMistake ? {} : { comment };
    const lines = members.map((member) => work.edit(isForMistake ? { ...member, student: "*", stamp: "" } : member, { ...cellsFor(member), ...said }));
    // This student's own line would hide that of the mistake.
    if (isForMistake && work.standing(shown).length > 0) lines.push(work.edit(shown, { score: "", items: "", comment: "" }));
    const rival = lines.map((line) => work.rival(line)).find(Boolean);
    if (rival && !isWarned) {
      isWarned = true;
      notify(`⚠ This mark is from ${rival}. Press again to replace it.`);
      return false;
    }
    await store.change({ at: shown, lines, items });
    form.known = comment;
    refresh();
    return true;
  }

  /** @returns {void} */
  function moveOn() {
    if (at.list) openTask(at.list, at.list.nextWaiting(at.task));
    else dialog.close();
  }

  /** @param {Answer} shown @param {(member: Member) => Cells} cellsFor @returns {Promise<void>} */
  async function settle(shown, cellsFor) {
    if (await record(shown, cellsFor)) moveOn();
  }

  /** A comment that was typed is not lost by moving on. @param {Answer} shown @returns {Promise<boolean>} */
  async function keepComment(shown) {
    return form.comment.value.trim() === form.known || record(shown, () => ({}));
  }

  /** @param {Answer} shown @param {(member: Member) => string} fileOf @returns {Promise<void>} */
  async function choose(shown, fileOf) {
    if (!(await record(shown, (member) => ({ file: fileOf(member), score: "", items: "" })))) return;
    const passes = store instanceof ServerStore && store.standing()?.rows[shown.place][0].endsWith("correct");
    if (store instanceof ServerStore && !passes) open(shown.place, at.list, at.task);
    else moveOn();
  }

  /** @param {Answer} shown @param {Item} item @param {Item[]} [items] @returns {Promise<void>} */
  async function toggle(shown, item, items) {
    const cells = store.work.toggled(shown, item);
    if (!(await record(shown, () => cells, items))) return;
    form.score.value = "";
    if (shown.base === null) notify("⚠ There is no computed mark to add items to: type a mark too.");
  }

  /** @param {Answer} shown @param {Item} item @param {boolean} isNew @returns {Promise<void>} */
  async function saveItem(shown, item, isNew) {
    await store.change({ at: shown, lines: [], items: [item] });
    refresh();
    if (isNew) await toggle(shown, item);
  }

  /** @param {Answer} shown @param {number} step @returns {Promise<void>} */
  async function move(shown, step) {
    const next = at.list && at.task ? at.list.beside(at.task, step) : undefined;
    if (!(await keepComment(shown))) return;
    if (at.list && (next || step > 0)) openTask(at.list, next);
    else if (step > 0) openTask(queue, queue.nextWaiting(null));
  }

  /** @returns {Promise<void>} */
  async function save() {
    if (!(store instanceof BrowserStore) || (dialog.open && answer && !(await keepComment(answer)))) return;
    for (const [download, text] of store.save()) {
      Object.assign(document.createElement("a"), { download, href: URL.createObjectURL(new Blob([text], { type: "text/csv" })) }).click();
    }
    dialog.close();
    refresh();
  }

  /** @returns {Promise<void>} */
  async function undo() {
    const place = await store.undo();
    refresh();
    if (!dialog.open || place === null) return;
    const task = run.queue.find(({ members }) => members.some((member) => member.place === place));
    open(place, task ? queue : null, task ?? null);
  }

  /** Actions take turns, and one that was meant for an answer that has gone is dropped. @param {(shown: Answer) => unknown} action @returns {void} */
  function act(action) {
    const meant = answer;
    inTurn(() => meant && meant === answer && action(meant));
  }

  /** @param {() => unknown} action @returns {void} */
  function inTurn(action) {
    pending = pending.then(action).then(() => {}, async (error) => {
      if (store instanceof ServerStore) await store.load();
      refresh();
      notify(`⚠ Not saved: ${error.message}`);
    });
  }

  /** @returns {void} */
  function setTyped() {
    const score = answer && form.typedScore(most(answer.exercise));
    if (score !== null) act((shown) => settle(shown, () => ({ score })));
    else if (answer) notify(`⚠ A mark is a number up to ${most(answer.exercise)}, or a share such as 75%.`);
  }

  /** @type {Record<string, () => void>} */
  const actions = {
    accept: () => act((shown) => (shown.suggested ? choose(shown, (member) => member.suggested ?? "") : shown.notation && settle(shown, () => ({ score: "100%" })))),
    keep: () => act((shown) => shown.score !== null && settle(shown, (member) => ({ score: store.work.items(member).length > 0 && !store.work.mark(member)?.score ? "" : String(member.score ?? shown.score) }))),
    full: () => act((shown) => settle(shown, () => ({ score: "100%", items: "" }))),
    half: () => act((shown) => settle(shown, () => ({ score: "50%" }))),
    zero: () => act((shown) => settle(shown, () => ({ score: "0" }))),
    set: setTyped,
    done: () => act(async (shown) => (await keepComment(shown)) && (decision(shown, shown.place) || at.list === unread ? moveOn() : notify("⚠ It has no mark yet. Press n to leave it."))),
    mark: () => form.score.select(),
    comment: () => form.comment.focus(),
    item: () => form.openItem(null),
    group: () => (form.group.checked = !form.group.checked && !part("group-label").hidden),
    next: () => act((shown) => move(shown, 1)),
    previous: () => act((shown) => move(shown, -1)),
    turn: () => viewer.turn(),
    back: () => viewer.leaf(-1),
    forward: () => viewer.leaf(1),
    undo: () => inTurn(undo),
    save: () => inTurn(save),
  };
  const KEYS = new Map(Object.entries({
    a: "accept", k: "keep", f: "full", h: "half", z: "zero", m: "mark", c: "comment", r: "item", g: "group",
    n: "next", p: "previous", t: "turn", "[": "back", "]": "forward", u: "undo", s: "save",
  }));

  /** @param {number} index @returns {void} */
  function toggleAt(index) {
    act((shown) => {
      const item = store.work.rubricOf(shown.exercise)[index];
      return item ? toggle(shown, item) : notify(`⚠ There is no item ${index + 1}. Press m to type a mark.`);
    });
  }

  /** @param {KeyboardEvent} event @returns {boolean} Whether the key is the desk's. */
  function whileTyping({ key, target, shiftKey }) {
    const isItem = target === form.itemText || target === form.itemPoints;
    if (key === "ArrowDown" && target === form.comment) return form.takeNextOffer();
    if (key !== "Escape" && (key !== "Enter" || shiftKey || isItem)) return false;
    if (key === "Enter" && target === form.score) setTyped();
    part("item-form").hidden = part("offers").hidden = true;
    part("answer").focus();
    return true;
  }

  /** @param {KeyboardEvent} event @returns {boolean} Whether the key is the desk's. */
  function onKey(event) {
    const { key, target } = event;
    if ([form.score, form.comment, form.itemText, form.itemPoints].some((input) => input === target)) return whileTyping(event);
    const hasRubric = answer !== null && store.work.rubricOf(answer.exercise).length > 0;
    const action = key === "Enter" && target === part("answer") ? "done" : KEYS.get(key);
    if (/^\d$/.test(key) && !hasRubric) form.score.select();
    else if (/^[1-9]$/.test(key)) {
      if (!event.repeat) toggleAt(Number(key) - 1);
      return true;
    }
    if (action && !event.repeat) actions[action]();
    return action !== undefined;
  }

  /** @param {HTMLElement} target @returns {void} */
  function onClick(target) {
    const { answer: place, do: action, toggle: item, edit, offer, file } = target.closest("button")?.dataset ?? {};
    const list = [queue, unread].find((each) => target.closest(".queue") && each.taskAt(target));
    if (place) {
      at = coming?.place === Number(place) ? coming : { place: Number(place), list: null, task: null, members: [] };
      answer = coming = null;
    } else if (list) openTask(list, list.taskAt(target));
    else if (action) actions[action]();
    else if (item) toggleAt(Number(item));
    else if (edit && answer) form.openItem(store.work.rubricOf(answer.exercise)[Number(edit)]);
    else if (offer) form.comment.value = form.offers[Number(offer)];
    else if (file) {
      form.group.checked = false;
      act((shown) => choose(shown, () => file));
    } else if (target.id === "start") openTask(queue, queue.nextWaiting(null) ?? [...queue.shown.keys()][0]);
    else if (target.id.startsWith("older-") && store instanceof BrowserStore) inTurn(() => store.settleOlder(target.id === "older-apply").then(refresh));
    if (item || offer) part("answer").focus();
  }

  document.addEventListener("keydown", (event) => {
    // Some keyboards need AltGr for a bracket.
    const isCommand = (event.ctrlKey || event.metaKey || event.altKey) && !"[]".includes(event.key);
    if (dialog.open && !isCommand && !event.isComposing && onKey(event)) event.preventDefault();
  });
  document.addEventListener("click", (event) => onClick(/** @type {HTMLElement} */ (event.target)), true);
  part("item-form").addEventListener("submit", (event) => {
    event.preventDefault();
    const item = answer && form.typedItem(answer.exercise);
    if (!item) return form.itemPoints.select();
    const isNew = form.item === null;
    part("item-form").hidden = true;
    part("answer").focus();
    act((shown) => saveItem(shown, item, isNew));
  });
  for (const kind of ["focus", "input"]) form.comment.addEventListener(kind, () => answer && form.offer(store.work.comments(answer.exercise)));
  part("filters").addEventListener("input", applyFilters);
  part("filters").addEventListener("change", applyFilters);
  new MutationObserver(onShown).observe(part("answer"), { childList: true });
  // A browser's PDF viewer takes the keys as it loads, and at every click.
  const takeKeysBack = () => document.activeElement instanceof HTMLIFrameElement && part("answer").focus({ preventScroll: true });
  for (const kind of ["blur", "focus"]) addEventListener(kind, () => setTimeout(takeKeysBack));
  document.addEventListener("visibilitychange", takeKeysBack);
  dialog.addEventListener("close", () => !dialog.open && act(keepComment));

  if (store instanceof ServerStore) {
    const INTERVAL = 1000;
    const keepUp = async () => {
      if (await store.load()) refresh();
      setTimeout(keepUp, INTERVAL);
    };
    keepUp();
  } else {
    const folder = decodeURIComponent(location.pathname).replace(/\/[^/]*$/, "").replace(/^\/(?=[A-Za-z]:)/, "");
    part("folder").textContent = folder;
    part("command").textContent = `nerode grade --out ${/^[\w./:-]+$/.test(folder) ? folder : `"${folder}"`}`;
    addEventListener("storage", () => {
      store.load();
      refresh();
    });
    addEventListener("beforeunload", (event) => !store.isKept && store.unsaved() > 0 && event.preventDefault());
  }
  applyFilters();
})();
