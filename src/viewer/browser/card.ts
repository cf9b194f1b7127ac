// What a click on a face tells, and the option that names it.
import type { Marker, Model } from '../model.js';
import { wholeOf } from '../pieces.js';
import { byId, create } from './dom.js';
import { cellNoun, formatNumber, markerTitle, sizeAt } from './facts.js';
import type { Frame } from './frame.js';
import type { Selection } from './viewer.js';

const NO_MARKERS =
  'The file gives this face no marker. To see the markers, view the input, or a .msh or .inp file.';
const ALREADY_NAMED = 'If --name made this marker, keep that option instead.';

export class Card {
  private readonly name = byId<HTMLInputElement>('name');
  private selection?: Selection;
  private test?: string;

  constructor(
    private readonly model: Model,
    private readonly frame: Frame,
    onClose: () => void,
  ) {
    byId('close').onclick = onClose;
    addEventListener('keydown', ({ key }) => key === 'Escape' && onClose());
    this.name.oninput = () => this.showOption();
    byId('copy').onclick = () => this.copy();
  }

  show(selection: Selection | undefined): void {
    if (selection === this.selection) return;
    this.selection = selection;
    byId('card').hidden = !selection;
    if (!selection) return;
    const { summary } = this.model;
    const marker: Marker | undefined = summary.markers[selection.marker];
    byId('card-title').textContent = marker ? markerTitle(marker) : 'Inside';
    const rows = [...this.markerRows(marker), ...this.clickRows(selection)];
    byId('card-facts').replaceChildren(
      ...rows.flatMap(([term, value]) => [create('dt', term), create('dd', value)]),
    );
    this.test = marker?.test;
    byId('naming').hidden = !this.test;
    const isMade = marker?.name !== undefined && summary.cornersPerCell === 4;
    byId('card-note').textContent =
      marker && marker.id === undefined ? NO_MARKERS : isMade ? ALREADY_NAMED : '';
    this.name.value = marker?.name ?? `face_${marker?.id ?? selection.marker + 1}`;
    this.showOption();
  }

  private markerRows(marker?: Marker): string[][] {
    if (!marker) return [];
    const { id, name, area, centre, normal } = marker;
    const facing = normal?.map((value) => Number(value.toFixed(3)) + 0).join(', ');
    return [
      ...(id === undefined ? [] : [['Name', name ?? `boundary_${id}`]]),
      ['Area', formatNumber(area, 6)],
      ['Centre', this.frame.formatPoint(centre)],
      ...(facing ? [['Facing', `(${facing})`]] : []),
    ];
  }

  private clickRows({ click }: Selection): string[][] {
    if (!click) return [];
    const { summary, arrays } = this.model;
    const { cell, point } = click;
    const { kind, index } = wholeOf(this.model, cell);
    const size = formatNumber(sizeAt(summary, arrays.sizes[cell] / 255), 2);
    const region = summary.regions[arrays.regions[cell]].label;
    return [
      ['Clicked at', this.frame.formatPoint(point)],
      ['Cell', `${kind === 'tet' ? cellNoun(summary) : kind} ${index}, size ${size}`],
      ...(summary.cornersPerCell === 4 ? [['Region', region]] : []),
    ];
  }

  /** A name comes from a file and goes into a shell, so it keeps only plain characters. */
  private showOption(): void {
    const name = this.name.value.replace(/[^\p{L}\p{N}_]/gu, '_').replace(/^(?=\d*$)/, 'face_');
    byId('option').textContent = `--name '${name}=${this.test}'`;
    byId('copy').textContent = 'Copy';
  }

  private async copy(): Promise<void> {
    const option = byId('option');
    getSelection()?.selectAllChildren(option);
    try {
      await navigator.clipboard.writeText(option.textContent);
      byId('copy').textContent = 'Copied';
    } catch {
      byId('copy').textContent = 'Press Ctrl-C';
    }
  }
}
