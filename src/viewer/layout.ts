const STYLE = `
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  display: flex; height: 100vh; margin: 0; color-scheme: dark; accent-color: #5fb0f0;
  background: #171b22; color: #e4e8ee; font: 13px/1.4 system-ui, sans-serif;
  font-variant-numeric: tabular-nums;
}
aside { flex: none; width: 280px; padding: 14px 16px; overflow-y: auto; }
main {
  position: relative; flex: 1; min-width: 0; min-height: 0; overflow: hidden;
  background: radial-gradient(#343c4a, #1f242d);
}
canvas { position: absolute; width: 100%; height: 100%; }
h1 { margin: 0; font-size: 17px; overflow-wrap: anywhere; }
h2 { margin: 16px 0 6px; font-size: 13px; }
p { margin: 0; }
small, .quiet, .scale { color: #9aa5b5; font-size: 12px; font-weight: normal; }
h2 small { float: right; }
button {
  flex: 1; padding: 4px 8px; border: 0; border-radius: 5px; cursor: pointer;
  background: #2a313c; color: inherit; font: inherit; white-space: nowrap;
}
button:hover { background: #394352; }
button[aria-pressed='true'] { background: #2a6aa3; }
.row { display: flex; gap: 4px; margin-bottom: 6px; }
.scale { display: flex; justify-content: space-between; }
.ticks span { display: flex; justify-content: center; width: 0; }
.ticks span:first-child { justify-content: start; }
.ticks span:last-child { justify-content: end; }
#status { position: absolute; inset: auto 12px 10px; text-align: center; pointer-events: none; }
#warnings { color: #ffb35c; }
#depth { flex: 1; min-width: 0; margin: 0; }
input[type='number'], input[type='text'] {
  min-width: 0; padding: 3px 6px; border: 1px solid #394352; border-radius: 5px;
  background: #11151b; color: inherit; font: inherit;
}
#coordinate { width: 88px; appearance: textfield; }
#kept-side { align-self: center; white-space: nowrap; }
.x { color: #ff8080; } .y { color: #7fdc8a; } .z { color: #80b8ff; }
#bounds { margin-top: 6px; font-size: 12px; }
#bounds div { display: flex; gap: 8px; }
#bounds b + span { flex: 1; color: #9aa5b5; }
.list { max-height: 154px; overflow-y: auto; }
.list > * { display: flex; align-items: center; gap: 6px; height: 22px; }
.list span { flex: 1; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.list button { display: flex; gap: 6px; min-width: 0; padding: 1px 4px; text-align: left; }
.list button:not(:hover, [aria-pressed='true']) { background: none; }
.ramp { height: 10px; border-radius: 5px; }
#axes { position: absolute; left: 6px; bottom: 22px; width: 92px; pointer-events: none; }
#axes path { stroke: currentColor; stroke-width: 2; stroke-linecap: round; }
#axes text { fill: currentColor; text-anchor: middle; dominant-baseline: central; }
#lengths span {
  position: absolute; translate: -50% -50%; padding: 0 5px; border-radius: 4px;
  background: #171b22d0; pointer-events: none;
}
#card {
  position: absolute; top: 12px; right: 12px; width: 290px; max-width: calc(100% - 24px);
  padding: 10px 12px; border-radius: 8px; background: #171b22f0; overflow-wrap: anywhere;
}
#card h2 { margin-top: 0; }
#close { float: right; padding: 0 7px; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 1px 10px; margin: 0 0 8px; }
dt { color: #9aa5b5; }
dd { margin: 0; }
#name { flex: 2; }
#option { display: block; margin-bottom: 6px; color: #f2d65c; user-select: all; }
#histogram { display: flex; gap: 1px; height: 72px; }
#histogram div { flex: 1; display: flex; align-items: end; }
#histogram i { flex: 1; border-radius: 2px 2px 0 0; }
#worst { max-height: 130px; overflow-y: auto; }
#worst button { display: flex; justify-content: space-between; width: 100%; margin-bottom: 2px; }
@media (max-width: 600px) {
  body { flex-direction: column-reverse; }
  aside { width: auto; height: 40vh; }
}`;

const POLICY = [
  "default-src 'none'",
  "script-src 'unsafe-inline' data:",
  "style-src 'unsafe-inline'",
  'img-src data:',
].join('; ');

/** The page without its data and scripts. Its policy forbids all use of the network. */
export const LAYOUT = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Octetra</title>
<style>${STYLE}</style>
<aside>
  <h1 id="title"></h1>
  <p id="counts" class="quiet"></p>
  <p id="warnings"></p>
  <div id="bounds"></div>

  <h2>Cut <small id="shown"></small></h2>
  <div class="row">
    <button id="axis-x">X</button><button id="axis-y">Y</button><button id="axis-z">Z</button>
    <button id="axis-view" title="Cut across the line of sight">View</button>
    <button id="flip" title="Keep the other side">Flip</button>
  </div>
  <div class="row">
    <input id="depth" type="range" min="0" max="1" step="0.001" aria-label="Place of the cut">
    <span id="kept-side"></span>
    <input id="coordinate" type="number" step="any" placeholder="no cut" aria-label="Coordinate of the cut">
  </div>

  <h2>Colour</h2>
  <div class="row">
    <button id="by-marker">Marker</button><button id="by-region">Region</button>
    <button id="by-quality">Quality</button><button id="by-size">Size</button>
  </div>
  <div id="legend-marker"><div id="markers" class="list"></div></div>
  <div id="legend-region"><div id="regions" class="list"></div></div>
  <div id="legend-quality">
    <div id="quality-ramp" class="ramp"></div>
    <div class="scale"><span>0°</span><span>worst angle from flat</span><span>60°</span></div>
  </div>
  <div id="legend-size">
    <div id="size-ramp" class="ramp"></div>
    <div id="size-ticks" class="scale" title="The mean of a cell's edges"></div>
  </div>
  <div class="row" style="margin-top: 8px">
    <button id="edges">Edges</button><button id="box">Box</button>
    <button id="reset">Reset view</button>
  </div>

  <h2><span id="angle-kind"></span> <small id="angle-range"></small></h2>
  <div id="histogram"></div>
  <div class="scale ticks">
    <span>0°</span><span>45°</span><span>90°</span><span>135°</span><span>180°</span>
  </div>

  <h2 id="worst-kind"></h2>
  <div id="worst"></div>
</aside>
<main>
  <canvas id="canvas"></canvas>
  <div id="lengths"></div>
  <svg id="axes" viewBox="-46 -46 92 92" aria-label="Axes">
    <g id="arm-x" class="x"><path/><text>x</text></g>
    <g id="arm-y" class="y"><path/><text>y</text></g>
    <g id="arm-z" class="z"><path/><text>z</text></g>
  </svg>
  <section id="card" hidden>
    <button id="close" aria-label="Close">×</button>
    <h2 id="card-title"></h2>
    <dl id="card-facts"></dl>
    <div id="naming">
      <div class="row">
        <input id="name" type="text" aria-label="A name for this face" spellcheck="false">
        <button id="copy"></button>
      </div>
      <code id="option"></code>
    </div>
    <p id="card-note" class="quiet"></p>
  </section>
  <p id="status" class="quiet" role="status">Loading…</p>
</main>
`;
