// The controls of the panel.
import type { Region, Summary, WorstCell } from '../model.js';
import { cssColour, regionColour } from './colours.js';
import { byId, create, setPressed } from './dom.js';
import { cellNoun, formatAngle, formatCount } from './facts.js';
import type { Settings, Viewer } from './viewer.js';

const AXES = ['x', 'y', 'z', 'view'] as const;
const COLOURINGS = ['region', 'quality'] as const;
const MAX_REGIONS_LISTED = 2000;
const HINT = 'Drag to orbit · scroll to zoom · right-drag to pan';

export function connectPanel(viewer: Viewer, summary: Summary): void {
  for (const axis of AXES) byId(`axis-${axis}`).onclick = () => viewer.cutAlong(axis);
  for (const colouring of COLOURINGS) {
    byId(`by-${colouring}`).onclick = () => viewer.change({ colouring });
  }
  byId('flip').onclick = () => viewer.flip();
  byId('edges').onclick = () => viewer.change({ edges: !viewer.settings.edges });
  byId('reset').onclick = () => viewer.reset();
  const slider = byId<HTMLInputElement>('depth');
  slider.oninput = () => viewer.change({ depth: slider.valueAsNumber });
  const regions = summary.regions.slice(0, MAX_REGIONS_LISTED);
  byId('regions').append(...regions.map((region, index) => regionRow(viewer, region, index)));
  byId('worst').append(...summary.worst.map((worst) => worstRow(viewer, worst, summary)));
}

export function updatePanel(settings: Settings, summary: Summary, keptCount: number): void {
  for (const axis of AXES) setPressed(byId(`axis-${axis}`), axis === settings.axis);
  for (const colouring of COLOURINGS) {
    setPressed(byId(`by-${colouring}`), colouring === settings.colouring);
  }
  setPressed(byId('edges'), settings.edges);
  byId<HTMLInputElement>('depth').valueAsNumber = settings.depth;
  byId('shown').textContent = `${formatCount(keptCount)} shown`;
  byId('regions').hidden = settings.colouring !== 'region';
  byId('legend').hidden = settings.colouring !== 'quality';
  const rank = summary.worst.findIndex(({ cell }) => cell === settings.picked);
  [...byId('worst').children].forEach((row, i) => setPressed(row, i === rank));
  byId('status').textContent =
    rank < 0 ? HINT : `${cellNoun(summary)} ${settings.picked} at ${summary.worst[rank].place}`;
}

function regionRow(viewer: Viewer, { label, cells }: Region, index: number): HTMLElement {
  const box = create('input');
  box.type = 'checkbox';
  box.checked = true;
  box.style.accentColor = cssColour(regionColour(index));
  box.onchange = () => viewer.showRegion(index, box.checked);
  const row = create('label', box, create('span', label), create('small', formatCount(cells)));
  row.title = label;
  return row;
}

function worstRow(viewer: Viewer, { cell, angle }: WorstCell, summary: Summary): HTMLElement {
  const verdict = angle === null ? 'flat or inverted' : formatAngle(angle);
  const row = create(
    'button',
    create('span', verdict),
    create('small', `${cellNoun(summary)} ${cell}`),
  );
  row.onclick = () => viewer.jumpTo(cell);
  return row;
}
