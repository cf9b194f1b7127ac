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
  position: relative; flex: 1; min-width: 0; min-height: 0;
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
#depth { width: 100%; margin: 0; }
#regions { max-height: 132px; overflow-y: auto; }
#regions label { display: flex; align-items: center; gap: 6px; height: 22px; }
#regions span { flex: 1; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
#ramp { height: 10px; border-radius: 5px; }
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

  <h2>Cut <small id="shown"></small></h2>
  <div class="row">
    <button id="axis-x">X</button><button id="axis-y">Y</button><button id="axis-z">Z</button>
    <button id="axis-view" title="Cut across the line of sight">View</button>
    <button id="flip" title="Keep the other side">Flip</button>
  </div>
  <input id="depth" type="range" min="0" max="1" step="0.001" aria-label="Place of the cut">

  <h2>Colour</h2>
  <div class="row">
    <button id="by-region">Region</button><button id="by-quality">Quality</button>
    <button id="edges">Edges</button>
  </div>
  <div id="regions"></div>
  <div id="legend">
    <div id="ramp"></div>
    <div class="scale"><span>0°</span><span>worst angle from flat</span><span>60°</span></div>
  </div>

  <h2><span id="angle-kind"></span> <small id="angle-range"></small></h2>
  <div id="histogram"></div>
  <div class="scale ticks">
    <span>0°</span><span>45°</span><span>90°</span><span>135°</span><span>180°</span>
  </div>

  <h2 id="worst-kind"></h2>
  <div id="worst"></div>
  <div class="row" style="margin-top: 12px"><button id="reset">Reset view</button></div>
</aside>
<main><canvas id="canvas"></canvas><p id="status" class="quiet" role="status">Loading…</p></main>
`;
