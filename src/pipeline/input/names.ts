import { compileTest, usesVariable } from '../../domain/function/expression/compile.js';
import { parseTest } from '../../domain/function/expression/parse.js';
import { openDomain } from '../../domain/open-domain.js';
import { regionsBeside } from '../../domain/surface/flipped-triangles.js';
import { findMarkers, withMarkers } from '../../surface/markers.js';
import { nameMarkers, type NameTest } from '../../surface/name-markers.js';
import type { LoadedDomain } from './loaded.js';

/** Reads the tests at once, so that a slip shows early, and returns the step that applies them. */
export function prepareNames(
  names: [name: string, text: string][],
  featureAngle: number,
): (input: LoadedDomain) => Promise<LoadedDomain> {
  const tests = names.map(([name, text]) => {
    const expression = parseTest(text, `the test for the name ${JSON.stringify(name)}`);
    const usesMarker = usesVariable(expression, 'marker');
    return { name, text, usesMarker, passes: compileTest(expression) };
  });
  return (input) => withNames(input, tests, featureAngle);
}

/**
 * A surface's triangles are tested now, so that the names' borders become creases and sizes can go
 * by name. Any other input keeps the tests for its finished boundary.
 */
async function withNames(
  input: LoadedDomain,
  tests: NameTest[],
  featureAngle: number,
): Promise<LoadedDomain> {
  const surface = input.surface ?? input.joined;
  if (!surface) return { ...input, nameTests: tests };
  const regions = regionsBeside(
    surface,
    await openDomain(input.data),
    input.data.kind === 'surface',
  );
  const sided = { points: surface.vertices, stride: 3, triangles: surface.triangles, regions };
  const { markerOf, names } = findMarkers(surface, featureAngle);
  const marking = nameMarkers(sided, { markers: markerOf, markerNames: names }, tests);
  return { ...input, [input.surface ? 'surface' : 'joined']: withMarkers(surface, marking) };
}
