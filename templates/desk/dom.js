// What the desk's scripts share of the page.

/* exported part, all, make, counted, rounded */
/** @type {(id: string) => HTMLElement} */
const part = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(selector: string) => HTMLElement[]} */
const all = (selector) => /** @type {HTMLElement[]} */ ([...document.querySelectorAll(selector)]);

/** @type {(tag: string, className: string, ...children: (Node | string)[]) => HTMLElement} A string stays text. */
const make = (tag, className, ...children) => {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
};

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(points: number) => string} */
const rounded = (points) => String(Math.round(points * 100) / 100);
