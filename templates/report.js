"use strict";
const element = (id) => document.getElementById(id);
const table = element("class");
const rows = [...table.tBodies[0].rows];
const step = Number(table.dataset.step);
let limit = step;

function fold(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
const names = new Map(rows.map((row) => [row, fold(row.cells[0].textContent)]));

// Hides the students who do not fit the filters, and dims the answers that do not.
function filter() {
  const name = fold(element("search").value.trim());
  const column = Number(element("exercise").value);
  const wanted = [element("verdict").value, element("review").checked && "review"].filter(Boolean);
  const fits = (button) =>
    wanted.every((kind) => button.classList.contains(kind)) &&
    (!column || button.parentElement.cellIndex === column);
  const isNarrowed = wanted.length > 0 || column > 0;
  let found = 0;
  for (const row of rows) {
    const buttons = () => [...row.querySelectorAll("button")];
    const isMatch = names.get(row).includes(name) && (!isNarrowed || buttons().some(fits));
    found += isMatch;
    row.hidden = !isMatch || found > limit;
    if (!row.hidden) buttons().forEach((button) => button.classList.toggle("dim", !fits(button)));
  }
  element("count").textContent = `${Math.min(found, limit)} of ${rows.length} students`;
  element("more").hidden = found <= limit;
}

function sortBy(heading) {
  const direction = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
  const column = heading.cellIndex;
  const collator = new Intl.Collator(undefined, { numeric: true });
  const score = (row) => parseFloat((row.cells[column].querySelector("small") ?? row.cells[column]).textContent);
  const keys = new Map(rows.map((row) => [row, column ? score(row) : names.get(row)]));
  const number = (key) => (Number.isNaN(key) ? -1 : key);
  const compare = column ? (a, b) => number(a) - number(b) : collator.compare;
  rows.sort((a, b) => direction * compare(keys.get(a), keys.get(b)));
  const sorted = document.createDocumentFragment();
  rows.forEach((row) => sorted.append(row));
  table.tBodies[0].append(sorted);
  filter();
}

// The markup of an answer was escaped when the report was written.
async function markup(place) {
  if ("served" in table.dataset) {
    const response = await fetch(`part/${place}`);
    if (!response.ok) throw new Error(response.statusText);
    return response.text();
  }
  const plain = element(`answer-${place}`);
  if (plain) return plain.innerHTML;
  const size = Number(table.dataset.pack);
  const packed = element(`pack-${Math.floor(place / size)}`).textContent;
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return (await new Response(unpacked).json())[place % size];
}

let latest = null;
document.addEventListener("click", async ({ target }) => {
  const opener = target.closest("[data-answer]");
  const heading = target.closest("#class thead th");
  if (opener) {
    const asked = (latest = markup(Number(opener.dataset.answer)));
    const answer = await asked;
    if (asked !== latest) return;
    element("answer").innerHTML = answer;
    element("dialog").showModal();
  } else if (heading) {
    sortBy(heading);
  } else if (target.id === "more") {
    limit += 5 * step;
    filter();
  } else if (target.id === "dialog") {
    target.close();
  }
});
for (const kind of ["input", "change"]) {
  element("filters").addEventListener(kind, () => {
    limit = step;
    filter();
  });
}
filter();
