const MOST_NAMED = 6;
// A bar should be about 20 pixels wide at first, so a large shop opens zoomed in.
const state = { solution: 0, by: "machine", fuzzy: false, zoom: 2 ** Math.max(0, Math.floor(Math.log2(data.job.length / data.machines.length / 30))) };

const row = (tag, cells, attributes) => make("tr", attributes, cells.map((cell) => make(tag, {}, cell)));
const table = (headings, rows) => [make("thead", {}, row("th", headings)), make("tbody", {}, rows)];

function showAnswers(solution) {
  const late = solution.jobs.filter((job) => job.atRisk).map(({ job }) => data.jobs[job]);
  const more = late.length > MOST_NAMED ? ` and ${late.length - MOST_NAMED} more` : "";
  const which = data.solutions.length > 1 && `Solution ${state.solution}: ${values(solution)}.`;
  const rules = data.variants.length && `Planned under the rule ${data.variants.join(" and ")}.`;
  element("heading").textContent = [which, rules, solution.changes && `Against the earlier plan, ${solution.changes}.`].filter(Boolean).join(" ");
  element("median").textContent = when(solution.percentiles[0], true);
  element("high").textContent = when(solution.percentiles[1], true);
  element("at-risk").textContent = late.slice(0, MOST_NAMED).join(", ") + more || "No job";
  element("risk-card").hidden = solution.jobs.every((job) => job.due === null);
  element("risk-card").classList.toggle("late", late.length > 0);
}

function showJobs({ jobs }) {
  const dated = jobs.some((job) => job.due !== null);
  const shown = (cells) => (dated ? cells : [cells[0], ...cells.slice(2, 5)]);
  const rows = jobs.map(({ job, dueText, planned, median, high, chance, atRisk }) => {
    const finishes = [planned, median, high].map((time) => when(time, true));
    return row("td", shown([data.jobs[job], dueText, ...finishes, chance]), { class: atRisk ? "late" : "", "data-job": job });
  });
  element("jobs").replaceChildren(...table(shown(["Job", "Due", "Planned finish", "50 % done by", "95 % done by", "On time"]), rows));
}

function showWorkLists({ bars, workerBars, options }) {
  const columns = { Machine: (k) => options[k][0], Worker: (k) => options[k][1], Mode: (k) => options[k][2], "Waits for": (k) => data.after[k] };
  function lists(names, shown, without) {
    const own = names.map(() => []);
    for (const bar of shown) own[bar[1]].push(bar);
    return own.flatMap((work, owner) => {
      const more = Object.keys(columns).filter((title) => title !== without && work.some(([kind, , , , k]) => kind === "operation" && columns[title](k)));
      const rows = work.map(([kind, , start, end, operation]) => {
        const what = { operation: data.jobs[data.job[operation]], changeover: `Change over to ${data.families[operation]}`, downtime: "Down" };
        const [step, ...rest] = [data.steps[operation], ...more.map((title) => operation >= 0 && columns[title](operation))].map((text) => (kind === "operation" && text) || "");
        return row("td", [what[kind], step, when(start), when(end, end > start), ...rest], { class: kind });
      });
      return rows.length ? make("div", {}, make("h3", {}, names[owner]), make("div", { class: "scroll" }, make("table", {}, table(["Job", "Step", "From", "To", ...more], rows)))) : [];
    });
  }
  const isWide = data.workers.length || Object.keys(data.after).length;
  element("lists").style.setProperty("--list", `min(${(hasDates ? 36 : 19) + (isWide ? 12 : 0)}rem, 100%)`);
  element("lists").replaceChildren(...lists(data.machines, bars, "Machine"), ...lists(data.workers, workerBars, "Worker"));
}

function showGantt(change) {
  const lanes = element("lanes");
  const middle = (lanes.scrollLeft + lanes.clientWidth / 2) / lanes.scrollWidth;
  Object.assign(state, change);
  for (const by of ["machine", "job", "worker"]) element(`by-${by}`).setAttribute("aria-pressed", by === state.by);
  element("fuzzy").setAttribute("aria-pressed", state.fuzzy);
  element("plain-help").hidden = state.fuzzy;
  element("fuzzy-help").hidden = !state.fuzzy;
  drawGantt(data.solutions[state.solution], state);
  if ("zoom" in change) lanes.scrollLeft = middle * lanes.scrollWidth - lanes.clientWidth / 2;
}

function show(solution) {
  state.solution = solution;
  for (const part of [showAnswers, showJobs, showWorkLists, drawMakespans]) part(data.solutions[solution]);
  showGantt({});
}

for (const by of ["machine", "job", "worker"]) element(`by-${by}`).onclick = () => showGantt({ by });
element("by-worker").hidden = !data.workers.length;
element("fuzzy").hidden = !data.isFuzzy;
element("fuzzy").onclick = () => showGantt({ fuzzy: !state.fuzzy });
element("zoom-in").onclick = () => showGantt({ zoom: Math.min(2 * state.zoom, 256) });
element("zoom-out").onclick = () => showGantt({ zoom: Math.max(state.zoom / 2, 1) });
element("print").onclick = () => print();
addEventListener("resize", () => showGantt({}));
addEventListener("beforeprint", () => drawGantt(data.solutions[state.solution], { ...state, zoom: 1 }));
addEventListener("afterprint", () => showGantt({}));
show(0);
if (data.trace.length) drawConvergence();
if (data.solutions.length > 1 && objectives.length > 1) {
  element("front-section").hidden = false;
  drawFront(0).then((chart) =>
    chart.on("plotly_click", ({ points }) => {
      show(objectives.length > 2 ? points[0].curveNumber : points[0].pointIndex);
      setTimeout(() => drawFront(state.solution));
    }),
  );
}
