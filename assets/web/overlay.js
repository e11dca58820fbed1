// Shows the heart rate that Tokentray sends. With none, or with any fault, it shows nothing at all.
"use strict";

const STALE_MS = 30000;
// A restart of Tokentray is usually over by then, and viewers see nothing of it.
const GRACE_MS = 3000;
const RETRY_MS = 1000;
// The line goes on, level, from right to end: that part slides into view while no reading comes.
const GRAPH = { spanMs: 60000, right: 572, end: 858, top: 112, bottom: 214, floor: 240 };

const byId = (id) => document.getElementById(id);
const isFromLocalPage = location.search.endsWith("&local");
const points = [];
let lowest = Infinity;
let highest = 0;
let staleTimer = 0;
let returnTimer = 0;

// One beat a second, played faster or slower, so that a change of rate never restarts it.
const beats = [...document.querySelectorAll(".heart")].map((heart) =>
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

// A heart that is hidden, with its look or by Custom CSS, would cost as much as one that shows.
function beatWhereShown() {
  for (const beat of beats) {
    const shown = beat.effect.target.getClientRects().length > 0;
    if (!shown) beat.pause();
    else if (beat.playState === "paused") beat.play();
  }
}

// The browser draws again even for text that is the same.
function write(label, value) {
  if (label.textContent !== String(value)) label.textContent = value;
}

function setRate(text) {
  for (const label of document.querySelectorAll(".bpm")) write(label, text);
}

function showOnly(name) {
  for (const look of document.querySelectorAll(".look")) look.classList.toggle("shown", look.id === name);
  beatWhereShown();
}

function blank() {
  clearTimeout(staleTimer);
  delete document.body.dataset.look;
  showOnly(null);
  setRate("");
}

function blankAfter(ms) {
  clearTimeout(staleTimer);
  staleTimer = setTimeout(blank, ms);
}

// A long name is made smaller, to fit its room.
function setLabel(text) {
  const label = document.querySelector(".shown .label");
  if (label.textContent === text) return;
  label.textContent = text;
  label.style.removeProperty("--fit");
  label.style.setProperty("--fit", Math.min(1, label.dataset.room / label.getComputedTextLength()));
}

function remember(bpm, at) {
  lowest = Math.min(lowest, bpm);
  highest = Math.max(highest, bpm);
  if (at - points.at(-1)?.at > STALE_MS) points.length = 0;
  points.push({ at, bpm });
  while (at - points[1]?.at > GRAPH.spanMs) points.shift();
}

// Tokentray tells a page what it has missed. After a restart of Tokentray it is the page that knows more.
function catchUp(past) {
  lowest = Math.min(lowest, past.lowest);
  highest = Math.max(highest, past.highest);
  if (points.length > 0) return;
  for (const point of past.points) remember(point.bpm, performance.now() - point.age_ms);
}

function show({ bpm, style, past }) {
  if (past) catchUp(past);
  if (!bpm) return blank();
  remember(bpm, performance.now());
  const zone = style.zones?.filter((zone) => bpm >= zone.from).pop();
  document.body.style.setProperty("--accent", zone?.color ?? style.color);
  document.body.style.setProperty("--text", style.text_color);
  document.body.dataset.look = style.look;
  byId("number").classList.toggle("zoned", zone !== undefined);
  showOnly(style.look);
  setRate(bpm);
  setLabel(style.label ?? "");
  if (style.look === "graph") drawGraph();
  for (const beat of beats) {
    if (beat.playbackRate !== bpm / 60) beat.updatePlaybackRate(bpm / 60);
  }
  blankAfter(STALE_MS);
}

function drawGraph() {
  write(byId("min"), lowest);
  write(byId("max"), highest);
  const latest = points.at(-1);
  const low = Math.min(...points.map((p) => p.bpm));
  const high = Math.max(...points.map((p) => p.bpm));
  const range = Math.max(high - low, 20);
  const y = (bpm) => (GRAPH.top + GRAPH.bottom) / 2 - ((bpm - (low + high) / 2) / range) * (GRAPH.bottom - GRAPH.top);
  const x = (at) => GRAPH.right * (1 - (latest.at - at) / GRAPH.spanMs);
  const line = `M${points.map((p) => `${x(p.at)},${y(p.bpm)}`).join("L")}H${GRAPH.end}`;
  byId("line").setAttribute("d", line);
  byId("area").setAttribute("d", `${line}V${GRAPH.floor}H${x(points[0].at)}Z`);
  byId("dot").setAttribute("cy", y(latest.bpm));
  for (const slide of byId("strip").getAnimations()) slide.currentTime = 0;
}

// OBS loads a page once and never again, so this must never give up. It first asks who has the port, with no key:
// another program may have it by now, and OBS logs the address of each connection that fails.
function reconnect() {
  setTimeout(async () => {
    const limit = new AbortController();
    setTimeout(() => limit.abort(), 4 * RETRY_MS);
    const answer = await fetch("/overlay/ready", { signal: limit.signal }).then((reply) => reply.text()).catch(() => "");
    if (answer === "tokentray") connect();
    else reconnect();
  }, RETRY_MS);
}

function connect() {
  const socket = new WebSocket(`ws://${location.host}/overlay/live${location.search}`);
  let heard = false;
  socket.onmessage = (event) => {
    if (!heard) clearTimeout(returnTimer);
    heard = true;
    returnTimer = 0;
    show(JSON.parse(event.data));
  };
  socket.onclose = () => {
    if (heard) blankAfter(GRACE_MS);
    if (isFromLocalPage) returnTimer ||= setTimeout(returnToLocalPage, GRACE_MS);
    reconnect();
  };
}

// The local page that opened this one knows of a new key or port. The graph's range waits here for the way back.
function returnToLocalPage() {
  if (highest > 0) sessionStorage.range = JSON.stringify([lowest, highest]);
  history.back();
}

if (isFromLocalPage && sessionStorage.range) {
  [lowest, highest] = JSON.parse(sessionStorage.range);
  delete sessionStorage.range;
}
blank();
connect();
