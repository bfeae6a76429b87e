"use strict";

const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const { calendar } = data;
const hasDates = calendar.stretches.length > 0;
const number = (value) => String(+value.toPrecision(6));

// Users' names only ever become text nodes.
function make(tag, attributes = {}, ...children) {
  const isSvg = tag.startsWith("svg:");
  const node = isSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4)) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children.flat()) node.append(child);
  return node;
}

// By bisection, in a list in which those that pass the test come last.
function firstWhere(list, passes) {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    [low, high] = passes(list[middle]) ? [low, middle] : [middle + 1, high];
  }
  return low;
}

// The wall clock is held as UTC, so that the reader's time zone cannot move it.
function wallClock(time, closing) {
  const next = firstWhere(calendar.stretches, ([begins]) => (closing ? begins >= time - 1e-6 : begins > time + 1e-6));
  const [begins, seconds] = calendar.stretches[Math.max(next - 1, 0)];
  const minute = new Date(60000 * Math.round(Math.round(seconds + (time - begins) * calendar.seconds) / 60));
  const endsADay = closing && time > 0 && minute % 864e5 === 0;
  return endsADay ? `${new Date(minute - 1).toISOString().slice(0, 11)}24:00` : minute.toISOString();
}

const weekday = (iso) => new Date(iso.slice(0, 10)).toUTCString().slice(0, 3);

// `closing` is for ends: between two shifts, it gives the end of the earlier.
function when(time, closing = false) {
  if (!hasDates) return `${+time.toFixed(2)} ${calendar.unit ?? ""}`.trim();
  const iso = wallClock(time, closing);
  return `${weekday(iso)} ${iso.slice(0, 10)} ${iso.slice(11, 16)}`;
}

// Times and their labels, at least `least` apart where `x` puts them.
function ticks(first, last, x, least) {
  if (!hasDates) {
    const apart = (least * (last - first)) / (x(last) - x(first)) || 1;
    const power = 10 ** Math.floor(Math.log10(apart));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= apart);
    const count = Math.floor(last / step) - Math.ceil(first / step) + 1;
    return Array.from({ length: count }, (_, k) => (Math.ceil(first / step) + k) * step).map((time) => [time, number(time), ""]);
  }
  const days = [first, ...data.axis.days.filter((time) => time > first && time < last)];
  const found = [];
  let named = -Infinity;
  days.forEach((time, day) => {
    const [end, iso] = [days[day + 1] ?? last, wallClock(time)];
    if ((x(end) - x(time) < least && day === 0 && days.length > 1) || x(time) - named < 0.999 * least) return;
    named = x(time);
    found.push([time, `${weekday(iso)} ${iso.slice(5, 10)}`, iso.slice(11, 16)]);
    const steps = [0.25, 0.5, 1, 2, 4, 6, 12].map((hours) => (hours * 3600) / calendar.seconds);
    const step = steps.find((length) => x(time + length) - x(time) >= 0.6 * least) ?? Infinity;
    for (let at = time + step; x(end) - x(at) >= 0.6 * least && at < end; at += step) {
      const isNarrow = x(at + step / 10) - x(at) < 0.03 * least;
      if (!isNarrow && x(at) - x(found.at(-1)[0]) >= 0.6 * least) found.push([at, "", wallClock(at).slice(11, 16)]);
    }
  });
  return found;
}
