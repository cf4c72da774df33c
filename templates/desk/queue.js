// A list of what needs a person, under a heading for each exercise. It follows the filters.

/* exported Queue */
class Queue {
  /** @param {HTMLElement} holder @param {Task[]} tasks @param {boolean} hasHeadings */
  constructor(holder, tasks, hasHeadings) {
    this.tasks = tasks;
    /** @type {Map<Task, HTMLElement>} */
    this.buttons = new Map();
    /** @type {Map<string, HTMLElement>} */
    this.sections = new Map();
    /** @type {Map<Task, Member[]>} Those that fit the filters, with their members that do. */
    this.shown = new Map(tasks.map((task) => [task, task.members]));
    for (const task of tasks) {
      const exercise = hasHeadings ? task.members[0].exercise : "";
      if (!this.sections.has(exercise)) {
        const heading = hasHeadings ? [make("h3", "", exercise, " ", make("span", "left"))] : [];
        this.sections.set(exercise, holder.appendChild(make("div", "", ...heading, make("ol", ""))));
      }
      const why = task.why.split("`").map((text, index) => (index % 2 === 1 ? make("code", "", text) : text));
      const button = make("button", "", make("span", "name"), make("span", "soft", ...why), make("span", "done"));
      this.buttons.set(task, button);
      this.sections.get(exercise)?.lastElementChild?.append(make("li", "", button));
    }
  }

  /** @param {Element} element @returns {Task | undefined} */
  taskAt(element) {
    return this.tasks.find((task) => this.buttons.get(task)?.contains(element));
  }

  /** @param {(member: Member) => boolean} fits @returns {void} */
  filter(fits) {
    this.shown = new Map();
    for (const [task, button] of this.buttons) {
      const members = task.members.filter(fits);
      button.parentElement?.toggleAttribute("hidden", members.length === 0);
      if (members.length === 0) continue;
      this.shown.set(task, members);
      button.children[0].textContent = members[0].student + (members.length > 1 ? ` and ${members.length - 1} more` : "");
    }
    for (const section of this.sections.values()) section.hidden = !section.querySelector("li:not([hidden])");
  }

  /** @param {(member: Member) => string} decision Empty while a member waits. @returns {void} */
  refresh(decision) {
    /** @type {Map<Task, Member[]>} */
    this.waiting = new Map();
    for (const [task, members] of this.shown) {
      const open = members.filter((member) => !decision(member));
      if (open.length > 0) this.waiting.set(task, open);
      const done = this.buttons.get(task)?.children[2];
      const text = open.length === 0 ? `✓ ${decision(members[0])}` : "";
      if (done && done.textContent !== text) done.textContent = text;
    }
    for (const [exercise, section] of this.sections) {
      const left = [...this.waiting.values()].filter(([member]) => member.exercise === exercise).length;
      section.querySelector(".left")?.replaceChildren(left > 0 ? `${left} left` : "done");
    }
  }

  /** @param {Task} task @returns {Member[]} Those whom one decision is for: any who wait, or else all. */
  members(task) {
    return this.waiting?.get(task) ?? this.shown.get(task) ?? task.members;
  }

  /** @param {Task | null} task @returns {Task | undefined} The next that waits, from the top again if need be. */
  nextWaiting(task) {
    const after = task ? this.tasks.indexOf(task) + 1 : 0;
    return [...this.tasks.slice(after), ...this.tasks.slice(0, after)].find((other) => this.waiting?.has(other));
  }

  /** @param {Task} task @param {number} step @returns {Task | undefined} */
  beside(task, step) {
    const shown = this.tasks.filter((other) => other === task || this.shown.has(other));
    return shown[shown.indexOf(task) + step];
  }
}
