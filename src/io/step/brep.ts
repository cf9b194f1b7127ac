// Reads the BREP text in which OpenCASCADE hands a shape over. Its points are then evaluated here,
// many times faster than by calls into WebAssembly.
import type { CadFace, CadModel, Curve, EdgeUse, Surface } from '../../domain/cad/model.js';
import type { Point } from '../../geometry/box.js';
import { dot, minus } from '../../geometry/points.js';
import { GeometryReader, type BrepCurve, type BrepSurface } from './brep-geometry.js';
import { composed, Locations, type Location } from './brep-locations.js';

/** One child of the compound that the text holds. */
export interface Body {
  region: number;
  /** For each of its faces, in the order of a walk in depth. */
  faceNames: (string | undefined)[];
}

interface Shape {
  type: string;
  /** The numbers on each line of its geometry. */
  lines: number[][];
  children: Placed[];
}

interface Placed {
  /** Counts from the last shape. */
  index: number;
  location: Location;
  /** Forward, reversed, internal or external: one of `+-ie`. */
  sense: string;
}

const enum Representation {
  Curve = 1,
  Trace,
  SeamTraces,
}

/** Faces between two bodies of one region are left out. */
export function readBrep(text: string, bodies: Body[]): CadModel {
  return new BrepReader(text).read(bodies);
}

class BrepReader {
  private readonly locations: Locations;
  private readonly traces: BrepCurve[];
  private readonly curves: BrepCurve[];
  private readonly surfaces: BrepSurface[];
  private readonly shapes: Shape[];
  private readonly root: Placed;
  private readonly model: CadModel = { corners: [], edges: [], faces: [] };
  private readonly numbers = new Map<string, number>();

  constructor(text: string) {
    const section = (name: string): string => {
      const from = text.indexOf(`\n${name} `) + name.length + 2;
      const rest = text.slice(from);
      return name === 'TShapes' ? rest : rest.slice(0, rest.search(/\n[A-Z]/));
    };
    this.locations = new Locations(section('Locations'));
    this.traces = new GeometryReader(section('Curve2ds'), 2).all((it) => it.curve());
    this.curves = new GeometryReader(section('Curves'), 3).all((it) => it.curve());
    this.surfaces = new GeometryReader(section('Surfaces'), 3).all((it) => it.surface());
    const records = section('TShapes').replace(/^\d+/, '').split('*');
    [this.root] = this.referencesIn(records.pop()!);
    this.shapes = records.reverse().map((record) => this.shapeOf(record));
  }

  read(bodies: Body[]): CadModel {
    const { model } = this;
    this.childrenOf(this.root).forEach((body, i) => {
      const { region, faceNames } = bodies[i];
      this.find(body, 'Fa').forEach((placed, n) => {
        if (!'+-'.includes(placed.sense)) return;
        const face = model.faces[this.numberOf(placed, model.faces, () => this.faceOf(placed))];
        face.sides[placed.sense === '+' ? 0 : 1] = region;
        face.name ??= faceNames[n];
      });
    });
    return { ...model, faces: model.faces.filter(({ sides }) => sides[0] !== sides[1]) };
  }

  private shapeOf(record: string): Shape {
    const [geometry, references] = record.split(/^[01]{7}$/m);
    const [type, ...lines] = geometry.trim().split(/\s*\n\s*/);
    // A seam's continuity, such as C2, is written with no space before it.
    const numbersIn = (line: string): number[] =>
      line
        .replace(/[CG][\dN]/, ' ')
        .split(/\s+/)
        .map(Number);
    return { type, lines: lines.map(numbersIn), children: this.referencesIn(references) };
  }

  private referencesIn(text: string): Placed[] {
    return Array.from(text.matchAll(/([-+ie])(\d+) (\d+)/g), ([, sense, index, location]) => ({
      sense,
      index: Number(index) - 1,
      location: this.locations.at(Number(location)),
    }));
  }

  private childrenOf({ index, location, sense }: Placed): Placed[] {
    const turned = (own: string): string => ({ '+': '-', '-': '+' })[own] ?? own;
    return this.shapes[index].children.map((child) => ({
      index: child.index,
      location: composed(location, child.location),
      sense: sense === '+' ? child.sense : sense === '-' ? turned(child.sense) : sense,
    }));
  }

  private find(placed: Placed, type: string): Placed[] {
    if (this.shapes[placed.index].type === type) return [placed];
    return this.childrenOf(placed).flatMap((child) => this.find(child, type));
  }

  private numberOf<Item>({ index, location }: Placed, list: Item[], make: () => Item): number {
    const key = `${index} ${location}`;
    if (!this.numbers.has(key)) this.numbers.set(key, list.push(make()) - 1);
    return this.numbers.get(key)!;
  }

  private within({ location }: Placed, inner: number): Location {
    return composed(location, this.locations.at(inner));
  }

  private faceOf(placed: Placed): CadFace {
    const [[, , number, inner]] = this.shapes[placed.index].lines;
    const location = this.within(placed, inner);
    // A face may have only triangles, and no surface.
    const { at, isPlane } = this.surfaces[number - 1] ?? { at: () => [0, 0, 0], isPlane: false };
    const surface: Surface =
      location.length > 0 ? (u, v) => this.locations.place(location, at(u, v)) : at;
    const face: CadFace = { surface, isPlane, uses: [], sides: [0, 0] };
    for (const edge of this.find({ ...placed, sense: '+' }, 'Ed')) {
      const use = this.useOf(edge, face, number, location);
      if (use) face.uses.push(use);
    }
    return face;
  }

  private useOf(
    placed: Placed,
    face: CadFace,
    surface: number,
    location: Location,
  ): EdgeUse | undefined {
    const corners = this.childrenOf({ ...placed, sense: '+' });
    const ends = [...'+-'].map((sense) => corners.find((corner) => corner.sense === sense));
    if (!'+-'.includes(placed.sense) || !ends[0] || !ends[1]) return undefined;
    const [[, , , isPoint], ...lines] = this.shapes[placed.index].lines;
    const onSurface = lines.find(
      (line) =>
        (line[0] === Representation.Trace || line[0] === Representation.SeamTraces) &&
        line.at(-4) === surface &&
        `${this.within(placed, line.at(-3)!)}` === `${location}`,
    );
    const inSpace = isPoint ? undefined : lines.find(([kind]) => kind === Representation.Curve);
    if (!onSurface && !(inSpace && face.isPlane)) return undefined;

    const edge = this.numberOf(placed, this.model.edges, () => {
      const own = inSpace && this.curves[inSpace[1] - 1];
      const place = this.within(placed, inSpace?.[2] ?? 0);
      return {
        curve: own && ((t: number) => this.locations.place(place, own.at(t))),
        isStraight: !!own?.isStraight,
        range: (inSpace ?? onSurface)!.slice(-2) as [number, number],
        ends: ends.map((end) => this.cornerOf(end!)) as [number, number],
      };
    });
    const { curve, range } = this.model.edges[edge];
    const isReversed = placed.sense === '-';
    if (face.isPlane && curve) return { edge, isReversed, trace: traceInPlane(face, curve) };
    const isSecond = isReversed && onSurface![0] === Representation.SeamTraces;
    const { at } = this.traces[onSurface![isSecond ? 2 : 1] - 1];
    const [from, to] = onSurface!.slice(-2);
    const rate = (to - from) / (range[1] - range[0]);
    return { edge, isReversed, trace: (t) => at(from + rate * (t - range[0])) };
  }

  private cornerOf(placed: Placed): number {
    return this.numberOf(placed, this.model.corners, () =>
      this.locations.place(placed.location, this.shapes[placed.index].lines[1] as Point),
    );
  }
}

function traceInPlane({ surface }: CadFace, curve: Curve): Curve {
  const origin = surface(0, 0);
  const [x, y] = [minus(surface(1, 0), origin), minus(surface(0, 1), origin)];
  return (t) => {
    const arm = minus(curve(t), origin);
    return [dot(arm, x) / dot(x, x), dot(arm, y) / dot(y, y), 0];
  };
}
