// The controls below an answer: the mark, the comment and the rubric.

/* exported Form */
class Form {
  static MOST_OFFERS = 5;
  static MOST_KEYS = 9;

  constructor() {
    /** @type {(id: string) => HTMLInputElement} */
    const input = (id) => /** @type {HTMLInputElement} */ (part(id));
    this.score = input("score");
    this.comment = input("comment");
    this.group = input("group");
    this.itemText = input("item-text");
    this.itemPoints = input("item-points");
    /** @type {Item | null} The one that is being changed. */
    this.item = null;
    /** The comment as it was last shown or stored. */
    this.known = "";
    /** @type {string[]} */
    this.offers = [];
  }

  /** @param {Answer} answer @param {Work} work @param {number} members How many the queue has put together. @returns {void} */
  fill(answer, work, members) {
    this.comment.value = this.known = work.comment(answer);
    this.group.checked = members > 1;
    part("group-label").hidden = members < 2 && (!answer.mistake || answer.alike < 2);
    part("group-text").textContent = members > 1 ? `All ${members} like this one` : `All ${answer.alike} with this mistake`;
    part("accept").hidden = !answer.suggested && !answer.notation;
    part("accept-text").textContent = answer.suggested ? "Grade the suggested file" : "Accept as it was meant";
    part("keep").hidden = answer.score === null;
    part("keep-text").textContent = `Keep ${answer.score}`;
    part("item-form").hidden = part("offers").hidden = true;
    this.score.value = work.mark(answer)?.score ?? "";
  }

  /** @param {Answer} answer @param {Work} work @returns {void} */
  showRubric(answer, work) {
    const given = work.items(answer);
    const chips = work.rubricOf(answer.exercise).map((item, index) => {
      const key = index < Form.MOST_KEYS ? [make("kbd", "", String(index + 1)), " "] : [];
      const points = String(item.points).startsWith("-") ? String(item.points) : `+${item.points}`;
      const toggle = make("button", "action", ...key, make("b", "", points), ` ${item.text}`);
      Object.assign(toggle, { ariaPressed: String(given.includes(item)) }).dataset.toggle = String(index);
      const edit = make("button", "action", "✎");
      Object.assign(edit, { ariaLabel: `Change item ${index + 1}` }).dataset.edit = String(index);
      return make("span", "chip", toggle, edit);
    });
    part("items").replaceChildren(...chips);
  }

  /** @param {Item | null} item Null for a new one. @returns {void} */
  openItem(item) {
    this.item = item;
    this.itemText.value = item?.text ?? "";
    this.itemPoints.value = String(item?.points ?? "");
    part("item-form").hidden = false;
    (item ? this.itemPoints : this.itemText).select();
  }

  /** @param {string} exercise @returns {Item | null} Null while its points are not a number. */
  typedItem(exercise) {
    const points = this.itemPoints.value.replace(",", ".").replace("−", "-").replace(/^\+| /g, "");
    if (!/^-?(\d+\.?\d*|\.\d+)%?$/.test(points)) return null;
    // Two markers may add an item at once.
    const item = this.item?.item ?? `i${Math.random().toString(36).slice(2, 7)}`;
    return { exercise, item, points: points.endsWith("%") ? points : Number(points), text: this.itemText.value.trim() };
  }

  /** @param {number} most @returns {string | null} Null if it is no mark. */
  typedScore(most) {
    const typed = this.score.value.replace(",", ".").replaceAll(" ", "");
    const isMark = /^(\d+\.?\d*|\.\d+)%?$/.test(typed) && Work.worth(typed, most) <= most;
    return typed === "" || isMark ? typed : null;
  }

  /** @param {string[]} comments The earlier ones, of which those that have the typed words are offered. @returns {void} */
  offer(comments) {
    const typed = this.comment.value.trim().toLowerCase();
    this.offers = comments.filter((comment) => comment.toLowerCase().includes(typed) && comment.toLowerCase() !== typed).slice(0, Form.MOST_OFFERS);
    const buttons = this.offers.map((comment, index) => {
      const button = make("button", "action offer", ...(index === 0 ? [make("kbd", "", "↓"), " "] : []), comment);
      button.dataset.offer = String(index);
      return button;
    });
    part("offers").replaceChildren(...buttons);
    part("offers").hidden = buttons.length === 0;
  }

  /** @returns {boolean} Whether there was one. */
  takeNextOffer() {
    if (this.offers.length === 0) return false;
    this.comment.value = this.offers[(this.offers.indexOf(this.comment.value) + 1) % this.offers.length];
    return true;
  }
}
