import type { PolygonSoup, TriangleSurface } from '../surface/surface.js';
import type { InputFile } from './files/input-file.js';
import type { OutputFile } from './files/output-file.js';
import { SoupBuilder } from './elements/soup-builder.js';
import { TextWriter } from './text/text-writer.js';
import { Tokenizer } from './text/tokenizer.js';

const STATEMENT = /^[a-z][a-z0-9_]+$|^[lps]$/;

export function readObj(file: InputFile): PolygonSoup {
  return new ObjReader(new Tokenizer(file)).read();
}

class ObjReader {
  private readonly soup = new SoupBuilder();
  private objectName = '';
  /** A face may come before its vertices, so the largest index is checked at the end. */
  private largestIndex = 0;
  private largestIndexAt = 0;

  constructor(private readonly text: Tokenizer) {}

  read(): PolygonSoup {
    const { text, soup } = this;
    while (text.nextLine()) {
      if (text.keyword('v')) this.readVertex();
      else if (text.keyword('f') || text.keyword('fo')) this.readFace();
      else if (text.keyword('vn') || text.keyword('vt')) this.skipStatement();
      else if (text.keyword('g')) soup.setGroup(text.name() || this.objectName);
      else if (text.keyword('o')) this.readObject();
      else this.skipOtherStatement();
    }
    if (this.largestIndex > soup.vertexCount) {
      text.returnTo(this.largestIndexAt);
      throw text.error(`a vertex index from 1 to ${soup.vertexCount}`);
    }
    return soup.finish();
  }

  private readVertex(): void {
    for (let axis = 0; axis < 3; axis++) this.soup.coordinates.push(this.text.coordinate());
    this.skipStatement();
  }

  private readFace(): void {
    const { text, soup } = this;
    while (!text.atLineEnd()) {
      const at = text.position;
      const index = text.integer('a vertex index', true);
      const vertex = index < 0 ? soup.vertexCount + index : index - 1;
      if (vertex < 0) {
        throw text.error(`a vertex index from 1 up, or from -1 to -${soup.vertexCount},`);
      }
      if (index > this.largestIndex) {
        this.largestIndex = index;
        this.largestIndexAt = at;
      }
      soup.corners.push(vertex);
    }
    if (soup.openCorners < 3) throw text.error('at least three vertex indices');
    soup.endFace();
  }

  private readObject(): void {
    this.objectName = this.text.name();
    this.soup.setGroup(this.objectName);
  }

  /** Programs add statements of their own, but a mangled "v" would shift every later index. */
  private skipOtherStatement(): void {
    const statement = this.text.word();
    if (statement === 'call') {
      throw this.text.error('polygons', 'export the files that it calls as one');
    }
    if (/^(surf|bzp|bsp|cdp)$/.test(statement)) {
      throw this.text.error('polygons', 'export the free-form surfaces as a polygon mesh');
    }
    if (!STATEMENT.test(statement) || /^[vf]\d/.test(statement)) {
      throw this.text.error('an OBJ statement such as "v" or "f"');
    }
    this.skipStatement();
  }

  /** Token by token, to follow continued lines. */
  private skipStatement(): void {
    while (!this.text.atLineEnd()) this.text.skipToken();
  }
}

export async function writeObj(file: OutputFile, surface: TriangleSurface): Promise<void> {
  const { vertices, triangles } = surface;
  const out = new TextWriter(file);
  await out.rows(vertices.length / 3, (vertex) => {
    out.word('v');
    out.point(vertices, vertex);
  });
  await out.rows(triangles.length / 3, (t) => {
    out.word('f');
    for (let corner = 0; corner < 3; corner++) out.integer(triangles[3 * t + corner] + 1);
  });
}
