// The desk's model of the work and its stores, without a page.
//
//     node --test tests/scripts

const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");
const test = require("node:test");

const source = ["work.js", "stores.js"].map((name) => fs.readFileSync(path.join(__dirname, "../../templates/desk", name), "utf8"));
const { Work, BrowserStore, ServerStore } = new Function(`${source.join("\n")}\nreturn { Work, BrowserStore, ServerStore };`)();

const answer = (student, more) => ({ student, exercise: "ex1", mistake: "", place: 0, base: 6, stamp: `#${student}`, ...more });
const line = (student, cells) => ({ ...new Work([], [], null).edit(answer(student, cells), {}), ...cells });
const RUBRIC = [{ exercise: "ex1", item: "cut", points: -5.5, text: "Cut" }, { exercise: "ex1", item: "base", points: "-25%", text: "Base" }];

function storage() {
  const kept = new Map();
  return {
    getItem: (key) => kept.get(key) ?? null,
    setItem: (key, value) => kept.set(key, value),
    removeItem: (key) => kept.delete(key),
    key: (index) => [...kept.keys()][index],
    get length() { return kept.size; },
  };
}

const tab = (shared, more) => new BrowserStore({ assignment: "a", run: "1", lines: [], rubric: [], ...more }, shared, "/r");
const give = (store, student, cells) => store.change({ at: answer(student), lines: [store.work.edit(answer(student), cells)], items: [] });

test("the most specific line wins, for the mark and for the comment apart", () => {
  const work = new Work([line("*", { score: "1", comment: "all" }), line("*", { mistake: "#m", score: "50%" }), line("s1", { score: "2" })], [], null);
  const marks = [answer("s1", { mistake: "#m" }), answer("s2", { mistake: "#m" }), answer("s3")].map((each) => work.points(each, 6));
  assert.deepEqual(marks, [2, 3, 1]);
  assert.equal(work.comment(answer("s1")), "all");
});

test("items are added to the base, within the points, unless a score is typed", () => {
  const work = new Work([line("s1", { items: "base" }), line("s2", { items: "cut base" }), line("s3", { items: "cut", score: "4" })], RUBRIC, null);
  assert.deepEqual(["s1", "s2", "s3", "s4"].map((student) => work.points(answer(student), 6)), [4.5, 0, 4, null]);
  assert.equal(work.points(answer("s1", { base: null }), 6), null);
  assert.deepEqual(RUBRIC.map((item) => work.toggled(answer("s1"), item).items), ["base cut", ""]);
});

test("another's line is replaced by a higher revision, which keeps their file", () => {
  const theirs = line("s1", { score: "1", file: "f", marker: "first", revision: 2 });
  const work = new Work([theirs], [], "second");
  assert.equal(work.rival(answer("s1")), "first");
  const ours = work.edit(answer("s1"), { score: "3" });
  assert.deepEqual([ours.revision, ours.file, ours.marker], [3, "f", "second"]);
  const after = new Work([theirs, ours], [], "second");
  assert.deepEqual([after.points(answer("s1"), 6), after.rival(answer("s1"))], [3, undefined]);
});

test("only a mark confirms an outdated line, and another homework's gives nothing", () => {
  const lines = [line("s1", { score: "1", answer: "#old", standing: "outdated" }), line("s2", { score: "1", comment: "old", standing: "of-another-homework" })];
  const work = new Work(lines, [], null);
  assert.equal(work.edit(answer("s1"), { comment: "hm" }).answer, "#old");
  assert.equal(work.edit(answer("s1"), { score: "1" }).answer, "#s1");
  assert.deepEqual([work.points(answer("s2"), 6), work.edit(answer("s2"), { score: "2" }).comment], [null, ""]);
});

test("earlier comments come with the commonest first", () => {
  const work = new Work(["rare", "often", "often"].map((comment, index) => line(`s${index}`, { comment })), [], null);
  assert.deepEqual(work.comments("ex1"), ["often", "rare"]);
});

test("two tabs keep each other's marks, and undo them in turn", async () => {
  const shared = storage();
  const [first, second] = [tab(shared), tab(shared)];
  await give(first, "s1", { score: "1" });
  await give(second, "s2", { score: "2", comment: "=1" });
  await give(first, "s1", { score: "3" });
  assert.match(second.save()[0][1], /"s1","ex1","3".*\r\n"s2","ex1","2".*"'=1"/);
  await second.undo();
  assert.equal(tab(shared).work.points(answer("s1"), 6), 1);
  assert.equal(tab(shared).status(), "1 change not saved");
});

test("work on another run waits for the marker's word, with its stamps", async () => {
  const shared = storage();
  await give(tab(shared), "s1", { score: "1" });
  assert.deepEqual(tab(shared, { run: "2", lines: [line("s1", { score: "1" })] }).older().lines, []);
  const later = tab(shared, { run: "3" });
  assert.deepEqual([later.older().lines.length, later.work.mark(answer("s1"))], [1, undefined]);
  await later.settleOlder(true);
  assert.deepEqual([later.older().lines.length, later.work.mark(answer("s1")).answer], [0, "#s1"]);
});

test("a change that the server has not taken is not shown as made", async () => {
  const run = { lines: [], rubric: [], marker: "first" };
  const stopped = new ServerStore(run, () => Promise.reject(new Error("refused")));
  await assert.rejects(give(stopped, "s1", { score: "1" }), /has stopped/);
  assert.deepEqual([stopped.work.mark(answer("s1")), stopped.status()], [undefined, ""]);
  const refusing = new ServerStore(run, async () => new Response("second has just marked this", { status: 409 }));
  await assert.rejects(give(refusing, "s1", { score: "1" }), /just marked/);
});
