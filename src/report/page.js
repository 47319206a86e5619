// @ts-check
// Draws the Gantt chart, only the part in view, and picks out a goal's chain.
"use strict";

/** @typedef {[first: number, last: number, task: number]} Run */
/** @typedef {{id: string, skills: number[], holidays: [number, number][], runs: Run[]}} Staffer */
/** @typedef {[id: string, skill: number, effort: number, needs: number[]]} Task */

/** @param {string} selector @returns {any} */
const one = (selector) => document.querySelector(selector);

/** @type {{days: number, skills: string[], colours: string[], workers: Staffer[], tasks: Task[], goals: [number, number][]}} */
const { days, skills, colours, workers, tasks, goals } = JSON.parse(one("#data").textContent);
/** @type {HTMLElement} */ const view = one("#gantt");
/** @type {HTMLCanvasElement} */ const canvas = one("#gantt canvas");
/** @type {HTMLSelectElement} */ const picker = one("#goal");
/** @type {HTMLElement} */ const tip = one("#tip");
const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

const LEFT = 76, TOP = 22, INK = "#1c2430", HOLIDAY = "#4a515c";
workers.sort((a, b) => a.skills[0] - b.skills[0]);
let dayWidth = 1, rowHeight = 1, deadline = 0;
/** @type {Set<number> | null} */ let chain = null;

/** @param {Element} parent @param {string} tag @param {string} text @returns {HTMLElement} */
function append(parent, tag, text = "") {
  const child = parent.appendChild(document.createElement(tag));
  child.textContent = text;
  return child;
}

/** Sizes the cells between "all in view" and "large enough for task ids", keeping the middle in place. */
function layOut() {
  const zoom = Number(one("#zoom").value);
  /** @param {number} fitted @param {number} large */
  const between = (fitted, large) => fitted * Math.max(1, large / fitted) ** zoom;
  const middle = (view.scrollLeft + (view.clientWidth - LEFT) / 2) / dayWidth, topRow = view.scrollTop / rowHeight;
  rowHeight = between(Math.min(26, Math.max(4, Math.floor((0.85 * innerHeight - TOP) / workers.length))), 26);
  one("#extent").style.height = `${TOP + workers.length * rowHeight}px`;
  dayWidth = between((view.clientWidth - LEFT) / days, 44);
  one("#extent").style.width = `${Math.floor(LEFT + days * dayWidth)}px`;
  view.scrollTo(middle * dayWidth - (view.clientWidth - LEFT) / 2, topRow * rowHeight);
  canvas.width = view.clientWidth * devicePixelRatio;
  canvas.height = view.clientHeight * devicePixelRatio;
  canvas.style.width = `${view.clientWidth}px`;
  canvas.style.height = `${view.clientHeight}px`;
  draw();
}

/** The left edge of a day. @param {number} day */
const xOf = (day) => Math.round(LEFT + (day - 1) * dayWidth - view.scrollLeft);

function draw() {
  const width = view.clientWidth, height = view.clientHeight, scrolled = view.scrollLeft;
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = "11px system-ui, sans-serif";
  pen.textBaseline = "middle";
  const firstRow = Math.floor(view.scrollTop / rowHeight);
  const labelEvery = Math.ceil(13 / rowHeight);
  const rows = workers.slice(firstRow, firstRow + Math.ceil(height / rowHeight) + 1);
  /** @param {number} at */
  const yOf = (at) => Math.round(TOP + (firstRow + at) * rowHeight - view.scrollTop);
  rows.forEach((worker, at) => drawRow(worker, yOf(at), LEFT - scrolled, width));
  if (chain && deadline <= days) {
    pen.fillStyle = "#c4432b";
    pen.fillRect(xOf(deadline + 1) - 2, 0, 2, height);
  }
  pen.clearRect(0, 0, LEFT, height);
  pen.fillStyle = INK;
  pen.textAlign = "right";
  rows.forEach((worker, at) => {
    if ((firstRow + at) % labelEvery === 0) pen.fillText(worker.id, LEFT - 6, yOf(at) + Math.max(6, rowHeight / 2), LEFT - 8);
  });
  pen.clearRect(0, 0, width, TOP);
  pen.fillText("worker / day", LEFT - 6, TOP / 2, LEFT - 8);
  pen.textAlign = "center";
  const step = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000].find((step) => step * dayWidth >= 40) ?? 20000;
  for (let day = step * Math.ceil((scrolled / dayWidth + 1) / step); day <= days && xOf(day) < width; day += step) {
    pen.fillText(String(day), Math.min(xOf(day) + dayWidth / 2, width - 12), TOP / 2);
    pen.fillRect(Math.floor(xOf(day) + dayWidth / 2), TOP - 4, 1, 4);
  }
}

/** @param {Staffer} worker @param {number} y @param {number} origin where day 1 begins @param {number} width */
function drawRow(worker, y, origin, width) {
  const height = Math.round(rowHeight) - (rowHeight >= 5 ? 1 : 0);
  /** @param {number} first @param {number} last @param {string} colour @param {string} label */
  const box = (first, last, colour, label) => {
    const left = Math.round(origin + (first - 1) * dayWidth), right = Math.round(origin + last * dayWidth);
    if (right < LEFT || left > width) return;
    pen.fillStyle = colour;
    pen.fillRect(left, y, Math.max(1, right - left - (dayWidth >= 4 ? 1 : 0)), height);
    if (height >= 12 && right - left >= 7 * label.length + 3) {
      pen.fillStyle = colour === HOLIDAY || colour === colours[0] ? "#fff" : "#000";
      pen.fillText(label, (left + right) / 2, y + height / 2 + 1);
    }
  };
  pen.textAlign = "center";
  box(1, days, "#f5f6f8", "");
  pen.globalAlpha = chain ? 0.25 : 1;
  for (const [first, last] of worker.holidays) box(first, last, HOLIDAY, "away");
  for (const [first, last, task] of worker.runs) {
    pen.globalAlpha = !chain || chain.has(task) ? 1 : 0.12;
    box(first, last, colours[tasks[task][1]], tasks[task][0]);
  }
  pen.globalAlpha = 1;
}

/** @param {string} choice the goal's index, or nothing */
function choose(choice) {
  picker.value = choice;
  one("tr.chosen")?.classList.remove("chosen");
  one("#chain").hidden = choice === "";
  chain = null;
  if (choice !== "") {
    one(`tr[data-goal="${choice}"]`).classList.add("chosen");
    const [task, due] = goals[Number(choice)];
    [chain, deadline] = [new Set([task]), due];
    for (const member of chain) for (const need of tasks[member][3]) chain.add(need);
    listChain(chain);
  }
  draw();
}

/** Lists the chain's tasks, and scrolls the chart to them. @param {Set<number>} members */
function listChain(members) {
  const LISTED = 1000;
  const spans = new Map([...members].map((task) => [task, { first: Infinity, last: 0 }]));
  for (const [first, last, task] of workers.flatMap((worker) => worker.runs)) {
    const span = spans.get(task);
    if (span) [span.first, span.last] = [Math.min(span.first, first), Math.max(span.last, last)];
  }
  const sorted = [...spans].sort((a, b) => a[1].first - b[1].first || 0);
  one("#chain").replaceChildren();
  const table = append(one("#chain"), "table"), head = append(table, "tr");
  for (const name of ["task in the chain", "skill", "effort", "worked on days", "depends on"]) append(head, "th", name);
  for (const [task, { first, last }] of sorted.slice(0, LISTED)) {
    const [id, skill, effort, needs] = tasks[task], row = append(table, "tr");
    const cells = [id, skills[skill], String(effort), last ? `${first}–${last}` : "none", needs.map((need) => tasks[need][0]).join(" ")];
    for (const cell of cells) append(row, "td", cell);
  }
  if (sorted.length > LISTED) append(append(table, "tr"), "td", `and ${sorted.length - LISTED} more`);
  if (sorted[0][1].last) view.scrollLeft = (sorted[0][1].first - 2) * dayWidth;
}

/** @param {MouseEvent} event */
function describe(event) {
  const worker = workers[Math.floor((event.offsetY - TOP + view.scrollTop) / rowHeight)];
  const day = Math.floor((event.offsetX - LEFT + view.scrollLeft) / dayWidth) + 1;
  tip.hidden = !worker || event.offsetX < LEFT || event.offsetY < TOP || day > days;
  if (tip.hidden) return;
  /** @param {number[]} range */
  const covers = ([first, last]) => first <= day && day <= last;
  const run = worker.runs.find(covers), task = run && tasks[run[2]];
  const doing = task ? `task ${task[0]}, ${skills[task[1]]}` : worker.holidays.some(covers) ? "on holiday" : "idle";
  tip.textContent = `day ${day}, worker ${worker.id}\n${doing}`;
  tip.style.left = `${Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${event.clientY + 14}px`;
}

for (const [name, colour] of [...skills.slice(0, 24).map((name, at) => [name, colours[at]]), ["holiday", HOLIDAY]]) {
  const entry = append(one("#legend"), "span");
  append(entry, "i").style.background = colour;
  entry.append(name);
}
picker.append(...goals.map(([task, due], at) => new Option(`task ${tasks[task][0]}, due day ${due}`, String(at))));
picker.addEventListener("change", () => choose(picker.value));
one("#goals").addEventListener("click", (/** @type {MouseEvent} */ event) => {
  const choice = /** @type {HTMLElement} */ (event.target).closest("tr")?.dataset.goal;
  if (choice === undefined) return;
  choose(choice === picker.value ? "" : choice);
  one("#schedule").scrollIntoView();
});
one("#zoom").addEventListener("input", layOut);
addEventListener("resize", layOut);
view.addEventListener("scroll", draw);
canvas.addEventListener("mousemove", describe);
canvas.addEventListener("mouseleave", () => (tip.hidden = true));
layOut();
