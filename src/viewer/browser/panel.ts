import type { Marker, Model, Region, Summary, WorstCell } from '../model.js';
import { Card } from './card.js';
import { cssColour, groupColour } from './colours.js';
import { byId, create, setPressed } from './dom.js';
import { cellNoun, formatAngle, formatCount, formatNumber, markerTitle } from './facts.js';
import type { Viewer } from './viewer.js';

const AXES = ['x', 'y', 'z', 'view'] as const;
const COLOURINGS = ['marker', 'region', 'quality', 'size'] as const;
const TOGGLES = ['edges', 'box'] as const;
const MAX_LISTED = 2000;
const HINT = 'Click a face · drag to orbit · scroll to zoom · right-drag to pan';

/** The controls, and the legend of each colouring. */
export class Panel {
  private readonly summary: Summary;
  private readonly card: Card;
  private readonly slider = byId<HTMLInputElement>('depth');
  private readonly coordinate = byId<HTMLInputElement>('coordinate');

  constructor(
    private readonly viewer: Viewer,
    model: Model,
  ) {
    const { summary } = model;
    const { slider, coordinate } = this;
    this.summary = summary;
    this.card = new Card(model, viewer.frame, () => viewer.change({ selection: undefined }));
    for (const axis of AXES) byId(`axis-${axis}`).onclick = () => viewer.cutAlong(axis);
    for (const colouring of COLOURINGS) {
      byId(`by-${colouring}`).onclick = () => viewer.change({ colouring });
    }
    for (const name of TOGGLES) {
      byId(name).onclick = () => viewer.change({ [name]: !viewer.settings[name] });
    }
    byId('by-region').hidden = summary.cornersPerCell === 3;
    byId('flip').onclick = () => viewer.flip();
    byId('reset').onclick = () => viewer.reset();
    slider.oninput = () => viewer.change({ depth: slider.valueAsNumber });
    coordinate.onchange = () => viewer.cutAt(coordinate.valueAsNumber);
    byId('regions').append(...summary.regions.slice(0, MAX_LISTED).map(this.regionRow, this));
    byId('markers').append(...summary.markers.slice(0, MAX_LISTED).map(this.markerRow, this));
    byId('worst').append(...summary.worst.map(this.worstRow, this));
  }

  update(): void {
    const { summary, viewer } = this;
    const { settings } = viewer;
    for (const axis of AXES) setPressed(byId(`axis-${axis}`), axis === settings.axis);
    for (const colouring of COLOURINGS) {
      setPressed(byId(`by-${colouring}`), colouring === settings.colouring);
      byId(`legend-${colouring}`).hidden = colouring !== settings.colouring;
    }
    for (const name of TOGGLES) setPressed(byId(name), settings[name]);
    this.updateCut();
    this.card.show(settings.selection);
    [...byId('markers').querySelectorAll('button')].forEach((button, i) =>
      setPressed(button, i === settings.selection?.marker),
    );
    const rank = summary.worst.findIndex(({ cell }) => cell === settings.picked);
    [...byId('worst').children].forEach((row, i) => setPressed(row, i === rank));
    byId('status').textContent =
      rank < 0 ? HINT : `${cellNoun(summary)} ${settings.picked} at ${summary.worst[rank].place}`;
  }

  private updateCut(): void {
    const { settings, keptCount, frame } = this.viewer;
    const cut = this.viewer.cutPlace();
    this.slider.valueAsNumber = settings.depth;
    byId('shown').textContent = `${formatCount(keptCount)} shown`;
    byId('kept-side').textContent = cut ? `${settings.axis} ${cut.keepsLess ? '≤' : '≥'}` : '';
    this.coordinate.hidden = !cut;
    this.coordinate.value = cut && settings.depth < 1 ? `${frame.rounded(cut.coordinate)}` : '';
  }

  private regionRow({ label, cells }: Region, index: number): HTMLElement {
    const box = tickBox(index, label, (isShown) => this.viewer.show('regions', index, isShown));
    const row = create('label', box, create('span', label), create('small', formatCount(cells)));
    row.title = label;
    return row;
  }

  private markerRow(marker: Marker, index: number): HTMLElement {
    const label = marker.name === undefined ? markerTitle(marker) : `${marker.id} ${marker.name}`;
    const box = tickBox(index, label, (isShown) => this.viewer.show('markers', index, isShown));
    const button = create(
      'button',
      create('span', label),
      create('small', formatNumber(marker.area, 4)),
    );
    button.title = `${label}, with its area`;
    button.onclick = () => this.viewer.change({ selection: { marker: index } });
    return create('div', box, button);
  }

  private worstRow({ cell, angle }: WorstCell): HTMLElement {
    const verdict = angle === null ? 'flat or inverted' : formatAngle(angle);
    const which = `${cellNoun(this.summary)} ${cell}`;
    const row = create('button', create('span', verdict), create('small', which));
    row.onclick = () => this.viewer.jumpTo(cell);
    return row;
  }
}

function tickBox(index: number, label: string, onChange: (isTicked: boolean) => void): HTMLElement {
  const box = create('input');
  box.type = 'checkbox';
  box.checked = true;
  box.ariaLabel = `Show ${label}`;
  box.style.accentColor = cssColour(groupColour(index));
  box.onchange = () => onChange(box.checked);
  return box;
}
