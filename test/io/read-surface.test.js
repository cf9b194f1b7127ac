import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../dist/src/base/errors.js';
import { readSurface } from '../../dist/src/io/read.js';
import { scratchFolder } from '../support/scratch-folder.js';
import {
  BINARY_FILES,
  binaryPly,
  binaryStl,
  lines,
  obj,
  off,
  POINTS,
  POLYGONS,
  polygonsOf,
  TEXT_FILES,
  textPly,
  textStl,
} from '../support/surface-files.js';

const folder = scratchFolder();

function read(name, content) {
  writeFileSync(join(folder, name), content);
  return readSurface(join(folder, name));
}

function edited(bytes, edit) {
  edit(bytes);
  return bytes;
}

const withTail = (bytes, tail) => Buffer.concat([bytes, Buffer.from(tail)]);

describe.each(TEXT_FILES)('%s', (name, text) => {
  const utf16 = (string) => Buffer.from(string, 'utf16le');
  test.each([
    ['no change', text],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['no last line end', text.trimEnd()],
    ['a byte-order mark', `\ufeff${text}`],
    ['UTF-16 LE', utf16(`\ufeff${text}`)],
    ['UTF-16 BE', utf16(`\ufeff${text}`).swap16()],
    ['unmarked UTF-16', utf16(text)],
    ['tabs', text.replaceAll(' ', '\t ')],
    ['blank lines and comments', `# é\n${text.replaceAll('\n', ' # note\n\n  # more\n')}`],
    ['upper case', text.toUpperCase()],
    ['exponents', text.replaceAll('300', '+3.0E+002').replaceAll('0.125', '125e-3')],
    ['decimal commas', text.replaceAll('.', ',')],
    ['end padding', `${text}\x1a\0\0`],
  ])('reads with %s', async (_, content) => {
    expect(polygonsOf(await read(name, content))).toEqual(POLYGONS);
  });
});

test.each([...TEXT_FILES, ...BINARY_FILES])(
  'reads %s under any name, and gzipped',
  async (name, content) => {
    expect(polygonsOf(await read(`pièce 1 ${name.toUpperCase()}`, content))).toEqual(POLYGONS);
    expect(polygonsOf(await read(`${name}.gz`, gzipSync(content)))).toEqual(POLYGONS);
  },
);

test.each([
  ['a binary header that says solid', 'a.stl', binaryStl('solid part\n')],
  ['trailing bytes', 'a.stl', withTail(binaryStl('solid'.padEnd(80)), 'end\n')],
  ['a count left at zero', 'a.stl', edited(binaryStl(), (bytes) => bytes.writeUInt32LE(0, 80))],
  ['a count that is too low', 'a.stl', edited(binaryStl(), (bytes) => bytes.writeUInt32LE(3, 80))],
  ['padding', 'a.stl', withTail(binaryStl(), Buffer.alloc(100))],
  ["Fortran's exponents", 'a.off', off().replace('300', '0.3D+03')],
  ["Microsoft's NaN among the ignored", 'a.ply', textPly().replaceAll('1 0.5\n', '1 -1.#IND00\n')],
  [
    "old Blender's remark",
    'a.ply',
    textPly().replace('comment a test', 'Created by Blender3D 247'),
  ],
  ['NaN normals', 'a.stl', textStl().replaceAll('normal 0 0 0', 'normal nan -1.#IND nan')],
  ['split end keywords', 'a.stl', textStl().replaceAll('end', 'end ')],
  ['negative indices', 'a.obj', obj().replace('f 1 2 3', 'f -4 -3 -2')],
  ['v/vt/vn', 'a.obj', obj().replace('f 1 2 3', 'vt 0 0\nvn 0 0 1\ns off\nf 1/1/1 2//1 3/1')],
  ['colours', 'a.obj', obj().replace(/^v .*/gm, '$& 1 0.5 0')],
  ['continued lines', 'a.obj', obj().replace('f 1 2 3', 'l 1 \\\n2\nf 1 \\\r\n2\\\n 3')],
  ['faces before vertices', 'a.obj', obj().replace(/^([^f]*)(f[^]*)/, '$2$1')],
  ['colours', 'a.off', `C${off().replace(/^.+ .+ .+/gm, '$& 255 0 0 255')}`],
  ['normals', 'a.noff', `N${off().replace('300', '300 0 0 1')}`],
  ['counts on the first line', 'a.off', off().replace('OFF\n', 'OFF ')],
  ['counts joined to the keyword', 'a.off', off().replace('OFF\n', 'OFF')],
  ['no keyword', 'a.off', off().replace('OFF\n', '')],
  ['a line among the faces', 'a.off', `${off().replace('4 4 0', '4 5 0')}2 0 1\n`],
  ['a CRLF header', 'a.ply', binaryPly('LE', '\r\n')],
  ['a CR header', 'a.ply', binaryPly('LE', '\r')],
  ['a last line end', 'a.ply', withTail(binaryPly('BE'), '\n')],
])('reads %s in %s', async (_, name, content) => {
  expect(polygonsOf(await read(name, content))).toEqual(POLYGONS);
});

test('triangle strips of a PLY file keep their orientation', async () => {
  const head = textPly().slice(0, textPly().indexOf('element face'));
  const strips = ['element tristrips 1', 'property list int int vertex_indices', 'end_header'];
  const points = POINTS.map((point) => `10 ${point.join(' ')}`);
  const { corners } = await read('a.ply', head + lines(strips, points, '10 0 1 2 3 0 -1 0 3 1 1'));
  expect(corners.join('')).toBe('012213230031');
});

test('what follows the stated triangles of an STL file is told', async () => {
  const short = edited(binaryStl(), (bytes) => bytes.writeUInt32LE(3, 80));
  expect((await read('a.stl', short)).notes).toEqual([
    expect.stringMatching(/3 triangles but holds 4/),
  ]);
  const { notes } = await read('a.stl', withTail(binaryStl(), 'a trailer '.repeat(6)));
  expect(notes).toEqual([expect.stringMatching(/60 bytes/)]);
  await expect(read('a.stl', withTail(binaryStl(), binaryStl()))).rejects.toThrow(/a second STL/);
});

test.each(['1.#QNAN0', '-1.#IND', '1.#INF00', '1.#J'])('%s is no number with a comment', (word) =>
  expect(read('a.obj', obj().replace('300', word))).rejects.toThrow(/line 4: expected a finite/),
);

describe('groups', () => {
  test('come from the solids of an STL file', async () => {
    const names = ['Part #1', '', 'café', 'Part #1'];
    const soup = await read('a.stl', Buffer.from(names.map(textStl).join(''), 'latin1'));
    expect(soup.groupNames).toEqual(['Part #1', 'café']);
    expect([...soup.groups]).toEqual([0, -1, 1, 0].flatMap((group) => Array(4).fill(group)));
  });

  test('come from the g and o lines of an OBJ file', async () => {
    const statements = ['o body', 'g unused\ng côté 2', 'g'].map((line) => [line, 'f 1 2 3 4']);
    const soup = await read('a.obj', obj() + lines(statements));
    expect(soup.groupNames).toEqual(['body', 'côté 2']);
    expect([...soup.groups]).toEqual([-1, -1, -1, -1, 0, 1, 0]);
    expect([...soup.starts]).toEqual([0, 3, 6, 9, 12, 16, 20, 24]);
  });

  test('are absent when the file names none', async () => {
    expect(await read('a.obj', obj())).not.toHaveProperty('groups');
  });
});

test('numbers are correctly rounded', async () => {
  const digits = fc.bigInt(0n, 10n ** 23n).map(String);
  const cut = fc.tuple(digits, fc.integer({ min: 1, max: 23 }), fc.integer({ min: -30, max: 30 }));
  const numbers = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
    cut.map(([all, length, power]) => `-0.${all.slice(0, length)}e${power}`),
    cut.map(([all, length]) => `${all.slice(0, length)}.${all.slice(length, 19)}`),
    // Exactly halfway between two doubles, and just beside that.
    fc
      .tuple(fc.bigInt(2n ** 52n, 2n ** 53n), fc.constantFrom('5', '4999', '5001'))
      .map((parts) => parts.join('.')),
  );
  const words = fc.sample(numbers, { seed: 1, numRuns: 30000 });
  const { vertices } = await read(
    'a.obj',
    lines(
      words.map((word) => `v ${word} 0 0`),
      'f 1 2 3',
    ),
  );
  expect(words.filter((word, i) => !Object.is(vertices[3 * i], Number(word)))).toEqual([]);
});

describe('refuses', () => {
  async function expectRefusal(reading, name, message) {
    const error = await reading.catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(name);
    expect(error.message).toMatch(message);
    expect(error.message).toMatch(/^.+; .+\.$/);
  }

  const setFloat = (at, value) => edited(binaryStl(), (bytes) => bytes.writeFloatLE(value, at));
  const setCount = (count) => edited(binaryStl(), (bytes) => bytes.writeUInt32LE(count, 80));
  const statingSize = (size) =>
    edited(gzipSync(Buffer.alloc(2 << 20), { level: 0 }), (bytes) =>
      bytes.writeUInt32LE(size, bytes.length - 4),
    );
  test.each(
    [
      ['a.iges', obj(), /extension is not/],
      ['a.stl', '', /is empty/],
      ['a.obj', 'v 0 0 0\n', /no faces/],
      ['a.stl', '<html>', /line 1: expected "solid" but found "<html>"/],
      ['a.stl', textStl().replace('endsolid part\n', ''), /line 30: .* end of the file/],
      ['a.stl', textStl().replace('endloop\n', ''), /line 7: .* found "endfacet"/],
      ['a.stl', textStl().replace('vertex 0 0 0\n', ''), /line 6: expected "vertex"/],
      ['a.stl', binaryStl().subarray(0, 200), /byte 80: expected 4 triangles .* room for 2/],
      ['a.stl', setCount(2 ** 32 - 1), /4294967295 triangles/],
      ['a.stl', setFloat(100, NaN), /byte 100: expected a finite coordinate but found NaN/],
      ['a.obj', obj().replace('1.5', 'nan'), /line 2: expected a finite coordinate .* "nan"/],
      ['a.obj', obj().replace('300', '1e999').replaceAll('\n', '\r\n'), /line 4: .* "1e999"/],
      ['a.obj', obj().replace('1.5', '1\x1b'), /found "1\\u\{1b\}"/],
      ['a.obj', obj().replace('1.5 0 0', '1.5 0'), /line 2: .* end of the line/],
      ['a.obj', obj().replace('v 1.5', 'v1.5'), /line 2: expected an OBJ statement/],
      ['a.obj', obj().replace('1.5', '1,5'), /line 3: .* decimal commas/],
      ['a.obj', obj().replace('1.5 0 0', '1,0,0'), /line 2: .* not commas/],
      ['a.obj', obj().replace('f 1 2 3', 'f 1 2 5'), /line 5: .* from 1 to 4 but found "5"/],
      ['a.obj', obj().replace('f 1 2 3', 'f 0 1 2'), /line 5: .* found "0"/],
      ['a.obj', obj().replace('f 1 2 3', 'f -5 1 2'), /line 5: .* found "-5"/],
      ['a.obj', `${obj()}f 1 2`, /line 9: expected at least three/],
      ['a.obj', `${obj()}surf 0 1 0 1 1 2 3 4`, /line 9: .* free-form/],
      ['a.off', off().replace('3 0 1 2', '3 0 1 4'), /line 7: .* from 0 to 3 but found "4"/],
      ['a.off', off().replace('4 4 0', '4000000000 4 0'), /line 2: expected 4000000000 vertices/],
      ['a.off', off().replace('4 4 0', '4 3 0'), /line 10: expected the end after 3 faces/],
      ['a.off', off().slice(0, -8), /line 10: .* cut short/],
      ['a.off', 'OFF BINARY\n', /export it as text/],
      ['a.ply', textPly().replace('vertex 4', 'vertex 999999999999'), /line 4: expected 9+ elem/],
      ['a.ply', textPly().replace('double z', 'double w'), /x, y and z/],
      ['a.ply', textPly().replace('double z', 'real z'), /line 8: expected a type/],
      ['a.ply', textPly().replace('element face', 'element cell'), /export polygons/],
      [
        'a.ply',
        textPly().replace('property short id\n', ''),
        /line 14: expected the end of the line/,
      ],
      ['a.ply', textPly().replace('3 0 1 2', '3 0 1 7'), /line 19: .* from 0 to 3 but found "7"/],
      ['a.ply', binaryPly('BE').subarray(0, -9), /byte \d+: .* cut short/],
      ['a.ply', withTail(binaryPly('BE'), 'more'), /byte \d+: .* 4 more bytes/],
      ['a.obj.gz', gzipSync(obj()).subarray(0, 30), /byte 30: expected more gzip data/],
      ['a.obj.gz', statingSize(2 ** 30 + 1), /limit of 1 GiB/],
      ['a.obj.gz', statingSize(7), /gzip data is damaged/],
    ].map(([name, content, message]) => [name, message, content]),
  )('%s with %s', async (name, message, content) => {
    await expectRefusal(read(name, content), name, message);
  });

  test('a missing file, a folder, and a file past the size limit', async () => {
    const path = (name) => join(folder, name);
    await expectRefusal(readSurface(path('none.stl')), 'none.stl', /no such file/);
    mkdirSync(path('folder.stl'));
    await expectRefusal(readSurface(path('folder.stl')), 'folder.stl', /is a folder/);
    writeFileSync(path('sparse.stl'), '');
    truncateSync(path('sparse.stl'), 2 ** 31);
    await expectRefusal(readSurface(path('sparse.stl')), 'sparse.stl', /limit of 2 GiB/);
  });
});

describe('a randomly damaged file gives a sound soup or an InputError', () => {
  const words = ['-1', '99999999999', '1e999', 'nan', '\n', '\r', '\\', '#', ',', '/', ' ', '\0'];
  const insertion = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom(...words).map((word) => Buffer.from(word)),
  );
  const edit = fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 1, 4, 20, Infinity), insertion);
  const splice = (bytes, [place, removed, inserted]) => {
    const at = place % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  };
  const others = [
    ['packed.off.gz', gzipSync(off())],
    ['wide.obj', Buffer.from(`\ufeff${obj()}`, 'utf16le')],
  ];

  test.each([...TEXT_FILES, ...BINARY_FILES, ...others])(
    '%s',
    async (name, content) => {
      const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
      const property = fc.asyncProperty(edits, async (chosen) => {
        const bytes = chosen.reduce(splice, Buffer.from(content));
        const soup = await read(name, bytes).catch((error) => {
          expect(error).toBeInstanceOf(InputError);
        });
        if (!soup) return;
        const { vertices, starts, corners } = soup;
        expect(vertices.every(Number.isFinite)).toBe(true);
        expect(corners.every((vertex) => vertex >= 0 && 3 * vertex < vertices.length)).toBe(true);
        expect(polygonsOf(soup).every((polygon) => polygon.length >= 3)).toBe(true);
        expect(starts.at(-1)).toBe(corners.length);
      });
      await fc.assert(property, { seed: 1, numRuns: 200 });
    },
    30_000,
  );
});
