// The curves and surfaces of OpenCASCADE's BREP text, as functions.
import type { Curve, Surface } from '../../domain/cad/model.js';
import { Basis, splineCurve, splineSurface } from '../../domain/cad/nurbs.js';
import type { Point } from '../../geometry/box.js';
import { cross, dot, minus, moved, unit } from '../../geometry/points.js';

export interface BrepCurve {
  at: Curve;
  isStraight: boolean;
}

export interface BrepSurface {
  at: Surface;
  isPlane: boolean;
}

const enum CurveType {
  Line = 1,
  Circle,
  Ellipse,
  Parabola,
  Hyperbola,
  Bezier,
  Spline,
  Trimmed,
  Offset,
}

const enum SurfaceType {
  Plane = 1,
  Cylinder,
  Cone,
  Sphere,
  Torus,
  Extrusion,
  Revolution,
  Bezier,
  Spline,
  Trimmed,
  Offset,
}

/** The step of the differences that give an offset its direction. */
const STEP = 1e-6;
const UP: Point = [0, 0, 1];

/** Reads one section's records in turn. Curves in a surface's parameters have two dimensions. */
export class GeometryReader {
  private readonly words: string[];
  private position = 0;

  constructor(
    text: string,
    private readonly dimensions: 2 | 3,
  ) {
    this.words = text.trim().split(/\s+/);
  }

  /** A section starts with the number of its records. */
  all<Item>(read: (reader: this) => Item): Item[] {
    return Array.from({ length: this.number() }, () => read(this));
  }

  number(): number {
    return Number(this.words[this.position++]);
  }

  numbers(count: number): number[] {
    return Array.from({ length: count }, () => this.number());
  }

  curve(): BrepCurve {
    const type = this.number();
    if (type !== CurveType.Trimmed) {
      return { at: this.curveOf(type), isStraight: type === CurveType.Line };
    }
    this.numbers(2);
    return this.curve();
  }

  surface(): BrepSurface {
    const type = this.number();
    if (type !== SurfaceType.Trimmed) {
      return { at: this.surfaceOf(type), isPlane: type === SurfaceType.Plane };
    }
    this.numbers(4);
    return this.surface();
  }

  private curveOf(type: CurveType): Curve {
    switch (type) {
      case CurveType.Line: {
        const [origin, direction] = [this.point(), this.point()];
        return (t) => moved(origin, direction, t);
      }
      case CurveType.Circle:
      case CurveType.Ellipse: {
        const [place, a] = [this.frame(), this.number()];
        const b = type === CurveType.Circle ? a : this.number();
        return (t) => place(a * Math.cos(t), b * Math.sin(t), 0);
      }
      case CurveType.Parabola: {
        const [place, focus] = [this.frame(), this.number()];
        return (t) => place((t * t) / (4 * focus), t, 0);
      }
      case CurveType.Hyperbola: {
        const [place, a, b] = [this.frame(), this.number(), this.number()];
        return (t) => place(a * Math.cosh(t), b * Math.sinh(t), 0);
      }
      case CurveType.Bezier: {
        const [isRational, degree] = this.numbers(2);
        return splineCurve(Basis.bezier(degree), this.poles(degree + 1, isRational));
      }
      case CurveType.Spline: {
        const [isRational, isPeriodic, degree, poleCount, knotCount] = this.numbers(5);
        const poles = this.poles(poleCount, isRational);
        return splineCurve(this.basis(degree, poleCount, knotCount, isPeriodic), poles);
      }
      case CurveType.Offset: {
        const distance = this.number();
        const axis = this.dimensions === 3 ? this.point() : UP;
        const { at } = this.curve();
        return (t) => moved(at(t), unit(cross(minus(at(t + STEP), at(t - STEP)), axis)), distance);
      }
      default:
        throw new Error(`a curve has the unknown type ${type}`);
    }
  }

  private surfaceOf(type: SurfaceType): Surface {
    switch (type) {
      case SurfaceType.Plane: {
        const place = this.frame();
        return (u, v) => place(u, v, 0);
      }
      case SurfaceType.Cylinder: {
        const [round, radius] = [this.polarFrame(), this.number()];
        return (u, v) => round(u, radius, v);
      }
      case SurfaceType.Cone: {
        const [round, radius, angle] = [this.polarFrame(), this.number(), this.number()];
        const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
        return (u, v) => round(u, radius + v * sine, v * cosine);
      }
      case SurfaceType.Sphere:
      case SurfaceType.Torus: {
        const round = this.polarFrame();
        const major = type === SurfaceType.Torus ? this.number() : 0;
        const minor = this.number();
        return (u, v) => round(u, major + minor * Math.cos(v), minor * Math.sin(v));
      }
      case SurfaceType.Extrusion: {
        const [direction, { at }] = [this.point(), this.curve()];
        return (u, v) => moved(at(u), direction, v);
      }
      case SurfaceType.Revolution: {
        const [origin, axis, { at }] = [this.point(), this.point(), this.curve()];
        return (u, v) => {
          const point = at(v);
          const centre = moved(origin, axis, dot(minus(point, origin), axis));
          const arm = minus(point, centre);
          return moved(moved(centre, arm, Math.cos(u)), cross(axis, arm), Math.sin(u));
        };
      }
      case SurfaceType.Bezier: {
        const [rationalU, rationalV, degreeU, degreeV] = this.numbers(4);
        const poles = this.poles((degreeU + 1) * (degreeV + 1), rationalU + rationalV);
        return splineSurface(Basis.bezier(degreeU), Basis.bezier(degreeV), poles);
      }
      case SurfaceType.Spline: {
        const [rationalU, rationalV, periodicU, periodicV, degreeU, degreeV] = this.numbers(6);
        const [polesU, polesV, knotsU, knotsV] = this.numbers(4);
        const poles = this.poles(polesU * polesV, rationalU + rationalV);
        const alongU = this.basis(degreeU, polesU, knotsU, periodicU);
        return splineSurface(alongU, this.basis(degreeV, polesV, knotsV, periodicV), poles);
      }
      case SurfaceType.Offset: {
        const [distance, { at }] = [this.number(), this.surface()];
        return (u, v) => {
          const alongU = minus(at(u + STEP, v), at(u - STEP, v));
          const normal = cross(alongU, minus(at(u, v + STEP), at(u, v - STEP)));
          return dot(normal, normal) > 0 ? moved(at(u, v), unit(normal), distance) : at(u, v);
        };
      }
      default:
        throw new Error(`a surface has the unknown type ${type}`);
    }
  }

  private point(): Point {
    return [this.number(), this.number(), this.dimensions === 3 ? this.number() : 0];
  }

  private frame(): (x: number, y: number, z: number) => Point {
    const o = this.point();
    const n = this.dimensions === 3 ? this.point() : UP;
    const [a, b] = [this.point(), this.point()];
    return (x, y, z) => [
      o[0] + x * a[0] + y * b[0] + z * n[0],
      o[1] + x * a[1] + y * b[1] + z * n[1],
      o[2] + x * a[2] + y * b[2] + z * n[2],
    ];
  }

  private polarFrame(): (angle: number, radius: number, height: number) => Point {
    const place = this.frame();
    return (angle, radius, z) => place(radius * Math.cos(angle), radius * Math.sin(angle), z);
  }

  private poles(count: number, isRational: number): Float64Array {
    const poles = new Float64Array(4 * count);
    for (let i = 0; i < count; i++) {
      poles.set(this.point(), 4 * i);
      poles[4 * i + 3] = isRational ? this.number() : 1;
    }
    return poles;
  }

  private basis(degree: number, poleCount: number, knotCount: number, isPeriodic: number): Basis {
    const knots = Array.from({ length: knotCount }, () => this.numbers(2) as [number, number]);
    return new Basis(degree, poleCount, knots, isPeriodic > 0);
  }
}
