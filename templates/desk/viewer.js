// What stands around an answer: its pages, the reference, and the student's other files.

/** @typedef {Member & {file: string | null, alike: number, list: number | null}} Answer */

/* exported Viewer */
class Viewer {
  /** @param {Run} run @param {(place: number) => Promise<string>} markup Of a part, escaped when it was written. */
  constructor(run, markup) {
    this.run = run;
    this.markup = markup;
    this.page = 0;
  }

  /** @param {Answer} answer @returns {Promise<void>} */
  async fill(answer) {
    this.page = 0;
    const pages = all("#answer .work .page");
    const reference = document.getElementById(`reference-${this.run.exercises.findIndex(({ id }) => id === answer.exercise)}`);
    if (reference instanceof HTMLTemplateElement) part("reference").append(reference.content.cloneNode(true));
    all("#reference > details").forEach((details) => details.toggleAttribute("open", pages.length > 0));
    this.offerKeys();
    const holder = part("files");
    if (answer.list === null) return;
    holder.innerHTML = await this.markup(answer.list);
    const inView = [answer.file, ...pages.map((page) => page.dataset.path)];
    for (const file of holder.querySelectorAll("details")) {
      if (file.dataset.path === answer.file || (answer.file && inView.includes(file.dataset.path))) file.remove();
      else if (inView.includes(file.dataset.path)) file.open = false;
      else if (!answer.file && !file.querySelector("[data-answer]")) file.open = true;
    }
    if (!holder.querySelector("details")) holder.querySelector(".others")?.remove();
    // With no answer to show, the other files are the work.
    if (!answer.file && pages.length === 0) holder.closest(".beside")?.querySelector(".work")?.append(holder);
    this.offerKeys();
  }

  /** @returns {void} */
  offerKeys() {
    part("turn").hidden = all("#answer img").length === 0;
    part("paging").hidden = all("#answer .work .page").length < 2 && all("#answer .work iframe").length === 0;
  }

  /** Turns the photos by a quarter. @returns {void} */
  turn() {
    for (const frame of all("#answer .turned")) {
      const image = /** @type {HTMLImageElement} */ (frame.firstElementChild);
      const quarters = (Number(frame.dataset.quarters ?? 0) + 1) % 4;
      const ratio = image.naturalWidth / image.naturalHeight || 1;
      const isSideways = quarters % 2 === 1;
      frame.dataset.quarters = String(quarters);
      frame.style.aspectRatio = String(isSideways ? 1 / ratio : ratio);
      image.style.width = `${isSideways ? 100 * ratio : 100}%`;
      image.style.rotate = `${90 * quarters}deg`;
    }
  }

  /** @param {number} step To the next photo, or within a lone PDF to its next page. @returns {void} */
  leaf(step) {
    const pages = all("#answer .work .page");
    const frame = pages.length === 1 ? pages[0].querySelector("iframe") : null;
    this.page = Math.max(0, Math.min(this.page + step, frame ? Infinity : pages.length - 1));
    if (!frame) return pages[this.page]?.scrollIntoView();
    // A browser's viewer heeds the number only as it loads.
    const again = /** @type {HTMLIFrameElement} */ (frame.cloneNode());
    again.src = `${frame.src.split("#")[0]}#page=${this.page + 1}&view=FitH&navpanes=0`;
    frame.replaceWith(again);
  }
}
