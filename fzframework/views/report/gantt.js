const AXIS = 34;
const LETTER = 6.4;

function drawGantt(solution, { by, fuzzy, zoom }) {
  const byMachine = by !== "job";
  const names = data[`${by}s`];
  const bars = (by === "worker" ? solution.workerBars : solution.bars).map(([kind, machine, start, end, operation]) => ({ kind, machine, start, end, operation, job: data.job[operation] }));
  const work = bars.filter((bar) => bar.kind === "operation");
  const rowOf = (bar) => (byMachine ? bar.machine : bar.job);
  const colourOf = (bar) => (byMachine ? data.colours.job[bar.job] : data.colours.machine[bar.machine]);
  const height = names.length > 40 ? 16 : names.length > 12 ? 26 : 36;
  element("gantt").style.setProperty("--row", `${height}px`);
  element("rows").replaceChildren(...names.map((name) => make("div", {}, name)));

  const likely = solution.jobs.reduce((most, job) => Math.max(most, job.planned), 0);
  const first = calendar.now;
  const last = first + (1.02 * ((fuzzy ? solution.makespan[3] : Math.max(likely, solution.percentiles[1])) - first) || 1);
  const [width, bottom] = [zoom * element("lanes").clientWidth, AXIS + names.length * height];
  const x = (time) => ((time - first) / (last - first)) * width;
  const top = (row) => AXIS + (row + 0.12) * height;
  const box = (bar, more) => make("svg:rect", { x: x(bar.start), y: top(rowOf(bar)), width: Math.max(x(bar.end) - x(bar.start), 1), height: 0.76 * height, ...more });

  function shape(bar) {
    const [start, end, y] = [solution.start[bar.operation], solution.end[bar.operation], top(rowOf(bar))];
    const more = { class: "bar", fill: `rgba(${colourOf(bar)},0.6)` };
    if (!fuzzy) return box(bar, more);
    const points = [[start[0], 0.76], [start[1], 0], [end[2], 0], [end[3], 0.76]];
    return make("svg:polygon", { points: points.map(([time, down]) => [x(time), y + down * height]).join(" "), ...more });
  }

  // A name that is too long loses its beginning, since orders differ at the end.
  function label(bar) {
    const name = byMachine ? data.jobs[bar.job] : data.machines[bar.machine];
    const room = Math.floor((x(bar.end) - x(bar.start) - 1) / LETTER);
    const shown = name.length <= room ? name : room >= 4 ? `…${name.slice(1 - room)}` : (name.match(/\d+$/)?.[0] ?? name);
    const place = { x: (x(bar.start) + x(bar.end)) / 2, y: top(rowOf(bar)) + 0.38 * height + 4, "text-anchor": "middle" };
    return fuzzy || shown.length > room ? [] : make("svg:text", place, shown);
  }

  // By machine, a due date stands in the row of its job's last operation.
  const lastOf = new Map(work.toSorted((one, other) => one.end - other.end).map((bar) => [bar.job, bar]));
  function dueMark({ job, due }) {
    if (due === null || due > last || !lastOf.has(job)) return [];
    const [left, y] = [x(Math.max(due, first)), top(rowOf(lastOf.get(job))) - 3];
    return make("svg:path", { class: "due", d: `M${left - 5},${y}h10l-5,9z`, fill: byMachine ? `rgb(${data.colours.job[job]})` : "#b00020" });
  }

  const axis = ticks(first, last, (70 * (last - first)) / width).flatMap(([time, upper, lower]) => [
    make("svg:line", { class: "grid", x1: x(time), x2: x(time), y1: upper ? 2 : 18, y2: bottom }),
    make("svg:text", { x: x(time) + 3, y: hasDates ? 12 : 27, "font-weight": hasDates ? 600 : 400 }, upper),
    make("svg:text", { x: x(time) + 3, y: 27 }, lower),
  ]);
  const stripes = make("svg:path", { d: "M0,0v5", stroke: "#777", "stroke-width": 2 });
  const hatch = make("svg:pattern", { id: "hatch", width: 5, height: 5, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" }, stripes);
  const others = (kind) => bars.filter((bar) => bar.kind === kind && byMachine).map((bar) => box(bar, { class: kind }));
  const shapes = new Map(work.map((bar) => [shape(bar), bar]));
  const pointed = make("svg:g", { id: "pointed" });
  const layers = [hatch, axis, others("changeover"), [...shapes.keys()], work.flatMap(label), others("downtime"), solution.jobs.flatMap(dueMark), pointed];
  const chart = make("svg:svg", { width, height: bottom, viewBox: `0 0 ${width} ${bottom}`, preserveAspectRatio: "none" }, layers.flat());
  element("lanes").replaceChildren(chart);

  function whisker(bar) {
    const [left, right, y] = [x(solution.start[bar.operation][0]), x(solution.end[bar.operation][3]), top(rowOf(bar)) + 0.76 * height];
    return data.isFuzzy && !fuzzy ? make("svg:path", { class: "range", d: `M${left},${y - 5}v5H${right}v-5` }) : [];
  }

  let shown = null;
  function pointAt(job) {
    if (job === shown) return;
    shown = job;
    const [own, outlook] = [work.filter((bar) => bar.job === job), solution.jobs.find((row) => row.job === job)];
    const veil = make("svg:rect", { class: "veil", y: AXIS, width, height: bottom });
    pointed.replaceChildren(...(outlook ? [veil, own.map(shape), own.flatMap(label), own.flatMap(whisker), dueMark(outlook)].flat() : []));
  }
  chart.onpointermove = (event) => {
    const bar = shapes.get(event.target);
    pointAt(bar?.job ?? null);
    showTip(event, bar && details(solution, bar));
  };
  chart.onpointerleave = (event) => (pointAt(null), showTip(event, null));
  element("jobs").onpointerover = (event) => pointAt(+(event.target.closest("tr")?.dataset.job ?? NaN));
  element("jobs").onpointerleave = () => pointAt(null);
}

function details(solution, { operation, job, start, end }) {
  const [machine, worker, mode] = solution.options[operation];
  const range = (points, closing) => (data.isFuzzy ? `  (${when(points[0], closing)} to ${when(points[3], closing)})` : "");
  const { dueText, chance } = solution.jobs.find((row) => row.job === job);
  return [
    `${data.jobs[job]}, step ${data.steps[operation]}, on ${machine}${mode ? ` (${mode})` : ""}${worker ? `, with ${worker}` : ""}`,
    ...(data.after[operation] ? [`waits for ${data.after[operation]}`] : []),
    `starts ${when(start)}${range(solution.start[operation], false)}`,
    `ends ${when(end, true)}${range(solution.end[operation], true)}`,
    `a delay here delays the whole plan in ${Math.round(100 * solution.critical[operation])} % of runs`,
    ...(dueText ? [`due ${dueText}, on time in ${chance}`] : []),
  ].join("\n");
}

function showTip({ clientX, clientY }, text) {
  const tip = Object.assign(element("tip"), { hidden: !text, textContent: text ?? "" });
  tip.style.left = `${Math.max(0, Math.min(clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.min(clientY + 22, innerHeight - tip.offsetHeight - 4)}px`;
}
