import type { PolygonSoup, TriangleSurface } from '../surface/surface.js';
import { COPY_AGAIN, type InputFile } from './files/input-file.js';
import type { OutputFile } from './files/output-file.js';
import { SoupBuilder } from './elements/soup-builder.js';
import { TextWriter } from './text/text-writer.js';
import { Tokenizer } from './text/tokenizer.js';

/** The letters announce texture coordinates, colours and normals, which all follow x, y, z. */
const KEYWORDS = ['off', 'coff', 'noff', 'cnoff', 'ncoff', 'stoff', 'stcoff', 'stnoff', 'stcnoff'];
const MIN_VERTEX_BYTES = '0 0 0\n'.length;
const MIN_FACE_BYTES = '0\n'.length;

export function readOff(file: InputFile): PolygonSoup {
  const text = new Tokenizer(file);
  const { vertexCount, faceCount } = readHeader(text);
  const soup = new SoupBuilder();
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    text.nextLine();
    for (let axis = 0; axis < 3; axis++) soup.coordinates.push(text.coordinate());
    text.skipLine();
  }

  const anIndex = `a vertex index from 0 to ${vertexCount - 1}`;
  for (let face = 0; face < faceCount; face++) {
    text.nextLine();
    for (let left = text.count('the number of corners of a face'); left > 0; left--) {
      const index = text.count(anIndex);
      if (index >= vertexCount) throw text.error(anIndex);
      soup.corners.push(index);
    }
    soup.endFace();
    text.skipLine();
  }
  if (text.nextLine()) {
    throw text.error(`the end after ${faceCount} faces`, 'correct the counts in the header');
  }
  return soup.finish();
}

function readHeader(text: Tokenizer): { vertexCount: number; faceCount: number } {
  text.nextLine();
  // The keyword is optional, and some collections join the first count to it.
  const hasKeyword = KEYWORDS.some((keyword) => text.prefix(keyword));
  if (text.keyword('binary')) throw text.error('a text OFF file', 'export it as text');
  text.nextLine();
  const vertexCount = text.count(hasKeyword ? 'the number of vertices' : '"OFF"');
  text.nextLine();
  const faceCount = text.count('the number of faces');
  if (vertexCount * MIN_VERTEX_BYTES + faceCount * MIN_FACE_BYTES > text.bytesLeft) {
    const expected = `${vertexCount} vertices and ${faceCount} faces`;
    throw text.errorFinding(expected, `only ${text.bytesLeft} more bytes`, COPY_AGAIN);
  }
  text.skipLine();
  return { vertexCount, faceCount };
}

export async function writeOff(file: OutputFile, surface: TriangleSurface): Promise<void> {
  const { vertices, triangles } = surface;
  const out = new TextWriter(file);
  await out.text(`OFF\n${vertices.length / 3} ${triangles.length / 3} 0\n`);
  await out.rows(vertices.length / 3, (vertex) => out.point(vertices, vertex));
  await out.rows(triangles.length / 3, (t) => {
    out.integer(3);
    for (let corner = 0; corner < 3; corner++) out.integer(triangles[3 * t + corner]);
  });
}
