// Shows the heart rate that Tokentray sends. With none, or with any fault, it shows nothing at all.
"use strict";

const STALE_MS = 30000;
// A restart of Tokentray is usually over by then, and viewers see nothing of it.
const GRACE_MS = 3000;
const GRAPH = { spanMs: 60000, right: 572, top: 112, bottom: 214, floor: 240 };

const byId = (id) => document.getElementById(id);
const points = [];
let lowest = Infinity;
let highest = 0;
let staleTimer = 0;

// One beat a second, played faster or slower, so that a change of rate never restarts it.
const beats = [...document.querySelectorAll(".beat")].map((heart) =>
  heart.animate(
    [
      { transform: "scale(.92)" },
      { transform: "scale(1.08)", offset: 0.12 },
      { transform: "scale(.97)", offset: 0.28 },
      { transform: "scale(1.02)", offset: 0.4 },
      { transform: "scale(.92)", offset: 0.8 },
      { transform: "scale(.92)" },
    ],
    { duration: 1000, iterations: Infinity },
  ),
);

function setRate(text) {
  for (const label of document.querySelectorAll(".bpm")) label.textContent = text;
}

function blank() {
  delete document.body.dataset.look;
  setRate("");
}

function blankAfter(ms) {
  clearTimeout(staleTimer);
  staleTimer = setTimeout(blank, ms);
}

function show({ bpm, style }) {
  if (!bpm) return blank();
  const zones = style.zones ?? [];
  const accent = zones.filter((zone) => bpm >= zone.from).pop()?.color ?? style.color;
  document.body.style.setProperty("--accent", accent);
  document.body.style.setProperty("--text", style.text_color);
  document.body.dataset.look = style.look;
  byId("number").classList.toggle("zoned", zones.some((zone) => bpm >= zone.from));
  setRate(bpm);
  for (const beat of beats) beat.updatePlaybackRate(bpm / 60);

  byId("min").textContent = lowest = Math.min(lowest, bpm);
  byId("max").textContent = highest = Math.max(highest, bpm);
  const now = performance.now();
  if (now - points.at(-1)?.at > STALE_MS) points.length = 0;
  points.push({ at: now, bpm });
  while (now - points[1]?.at > GRAPH.spanMs) points.shift();
  drawGraph();
  blankAfter(STALE_MS);
}

function drawGraph() {
  if (document.body.dataset.look !== "graph") return;
  const now = performance.now();
  const low = Math.min(...points.map((p) => p.bpm));
  const high = Math.max(...points.map((p) => p.bpm));
  const range = Math.max(high - low, 20);
  const y = (bpm) => (GRAPH.top + GRAPH.bottom) / 2 - ((bpm - (low + high) / 2) / range) * (GRAPH.bottom - GRAPH.top);
  const x = (at) => GRAPH.right * (1 - (now - at) / GRAPH.spanMs);
  const last = y(points.at(-1).bpm);
  const line = `M${points.map((p) => `${x(p.at)},${y(p.bpm)}`).join("L")}L${GRAPH.right},${last}`;
  byId("line").setAttribute("d", line);
  byId("area").setAttribute("d", `${line}V${GRAPH.floor}H${x(points[0].at)}Z`);
  byId("dot").setAttribute("cx", GRAPH.right);
  byId("dot").setAttribute("cy", last);
}

// OBS loads a page once and never again, so this must never give up.
function connect() {
  const socket = new WebSocket(`ws://${location.host}/overlay/live${location.search}`);
  let heard = false;
  socket.onmessage = (event) => {
    heard = true;
    show(JSON.parse(event.data));
  };
  socket.onclose = () => {
    if (heard) blankAfter(GRACE_MS);
    setTimeout(connect, 1000);
  };
}

setInterval(drawGraph, 100);
connect();
