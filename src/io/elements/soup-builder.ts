import { FloatList, IntList } from '../../base/arrays.js';
import type { PolygonSoup } from '../../surface/surface.js';

/** Collects the vertices, faces and groups of a file as a reader meets them. */
export class SoupBuilder {
  readonly coordinates = new FloatList();
  readonly corners = new IntList();
  private readonly starts = new IntList();
  private readonly groups = new IntList();
  private readonly groupOfName = new Map<string, number>();
  private groupName = '';
  /** Looked up at the group's first face, so that groups without faces are not listed. */
  private group: number | undefined = -1;

  constructor() {
    this.starts.push(0);
  }

  get vertexCount(): number {
    return this.coordinates.length / 3;
  }

  /** The corners pushed since the last face ended. */
  get openCorners(): number {
    return this.corners.length - this.starts.data[this.starts.length - 1];
  }

  /** Later faces belong to this group; to none if the name is empty. */
  setGroup(name: string): void {
    this.groupName = name;
    this.group = name === '' ? -1 : this.groupOfName.get(name);
  }

  /** Points and lines, which some formats list among their faces, are dropped. */
  endFace(): void {
    if (this.openCorners < 3) {
      this.corners.length -= this.openCorners;
      return;
    }
    if (this.group === undefined) {
      this.group = this.groupOfName.size;
      this.groupOfName.set(this.groupName, this.group);
    }
    this.starts.push(this.corners.length);
    this.groups.push(this.group);
  }

  finish(): PolygonSoup {
    const soup: PolygonSoup = {
      vertices: this.coordinates.copy(),
      starts: this.starts.copy(),
      corners: this.corners.copy(),
    };
    if (this.groupOfName.size > 0) {
      soup.groups = this.groups.copy();
      soup.groupNames = [...this.groupOfName.keys()];
    }
    return soup;
  }

  /** For a format whose groups are numbers; 0 is none. */
  setMarker(marker: number): void {
    this.setGroup(marker === 0 ? '' : String(marker));
  }

  /** Negative markers are numbered after the positive ones, and keep their values in their names. */
  finishWithMarkers(vertices: Float64Array, names?: Map<number, string>): PolygonSoup {
    const soup = { ...this.finish(), vertices };
    if (!soup.groupNames) return soup;
    const markers = soup.groupNames.map(Number);
    let last = markers.reduce((a, b) => Math.max(a, b), 0);
    soup.groupNames = markers.map((marker) => names?.get(marker) ?? `boundary_${marker}`);
    soup.groupMarkers = markers.map((marker) => (marker > 0 ? marker : ++last));
    return soup;
  }
}
