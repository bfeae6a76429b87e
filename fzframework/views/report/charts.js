const BLUE = "#3274a1";
const objectives = Object.keys(data.solutions[0].objectives);
const values = (solution) => objectives.map((name) => `${name} ${number(solution.objectives[name])}`).join(", ");

// Plotly reads tags and %{...} in its text, so every name goes through this.
const text = (name) => name.replace(/[&<>%$]/g, (letter) => `&#${letter.charCodeAt(0)};`);
const axis = (title, more) => ({ title: { text: title }, automargin: true, zeroline: false, ...more });

function draw(id, traces, layout) {
  const common = { margin: { t: 30, r: 10, b: 45, l: 60 }, hovermode: "closest", height: 300 };
  const buttons = [["toImage", "zoom2d", "pan2d", "resetScale2d"]];
  const config = { responsive: true, displaylogo: false, modeBarButtons: buttons };
  return Plotly.react(id, traces, { ...common, ...layout }, config);
}

function drawMakespans({ counts, edges, makespan }) {
  const [most, all] = [Math.max(...counts), counts.reduce((sum, count) => sum + count)];
  let done = 0;
  const simulated = {
    type: "bar",
    name: "simulated",
    x: counts.map((_, bin) => (edges[bin] + edges[bin + 1]) / 2),
    y: counts.map((count) => count / most),
    hovertext: counts.map((count, bin) => `${((100 * (done += count)) / all).toFixed(1)} % by ${when(edges[bin + 1], true)}`),
    hoverinfo: "text",
    marker: { color: BLUE },
  };
  const possible = { name: "possible", x: makespan, y: [0, 1, 1, 0], line: { color: "#333" } };
  const dates = ticks(makespan[0], makespan[3], (time) => time, (makespan[3] - makespan[0]) / 8 || 1);
  const dated = { tickvals: dates.map(([time]) => time), ticktext: dates.map(([, day, clock]) => `${clock}<br>${day}`) };
  draw("makespans", [simulated, { ...possible, mode: "lines", hoverinfo: "skip" }], {
    xaxis: axis("end of the last job", hasDates ? dated : {}),
    yaxis: axis("relative frequency"),
    bargap: 0.05,
  });
}

// Three or more objectives are parallel coordinates, each from its lowest value to its highest.
function drawLines(chosen) {
  const columns = objectives.map((name) => data.solutions.map((one) => one.objectives[name]));
  const ranges = columns.map((column) => [Math.min(...column), Math.max(...column)]);
  const x = objectives.map((name, k) => `${text(name)}<br>${ranges[k].map(number).join(" to ")}`);
  const lines = data.solutions.map((one, index) => ({
    x,
    y: ranges.map(([low, high], k) => (columns[k][index] - low) / (high - low || 1)),
    mode: "lines+markers",
    line: index === chosen ? { color: "#d62728", width: 3 } : { color: BLUE, width: 1 },
    text: text(values(one)),
    hoverinfo: "text",
  }));
  return draw("front", lines, { showlegend: false, xaxis: axis(""), yaxis: axis("lowest to highest", { showticklabels: false }) });
}

function drawFront(chosen) {
  if (objectives.length > 2) return drawLines(chosen);
  const [x, y] = objectives.slice(0, 2).map((name) => data.solutions.map((one) => one.objectives[name]));
  const color = x.map((_, index) => (index === chosen ? "#d62728" : BLUE));
  const points = { x, y, mode: "markers", marker: { size: 11, color }, hoverinfo: "text" };
  points.text = data.solutions.map((one) => text(values(one)));
  return draw("front", [points], { xaxis: axis(text(objectives[0])), yaxis: axis(text(objectives[1])) });
}

function drawConvergence() {
  element("convergence-section").hidden = false;
  const [x, , y] = [0, 1, 2].map((column) => data.trace.map((point) => point[column]));
  draw("convergence", [{ x, y, mode: "lines+markers", line: { shape: "hv", color: BLUE } }], {
    xaxis: axis("seconds", { rangemode: "tozero" }),
    yaxis: axis(text(objectives[0])),
  });
}
