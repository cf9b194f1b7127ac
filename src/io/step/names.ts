// The names in a STEP file's text (ISO 10303-21), which this build of OpenCASCADE does not give.

/** By each entity's rank among the file's, from 1. */
interface StepNames {
  /** All of them; one without a name has the empty one. */
  solids: Map<number, string>;
  faces: Map<number, string>;
}

interface Entity {
  rank: number;
  /** Empty for an entity of several types. */
  type: string;
  body: string;
}

const TEXT_OR_COMMENT = /'(?:[^']|'')*'|\/\*[^]*?\*\//g;
const SOLID = /^(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)$/;
const FACE = /^(ADVANCED_FACE|FACE_SURFACE)$/;
/** What exporters write where the user gave no name. */
const NO_NAME = /^(none|unnamed|unknown|solid|compound|#?\d*|open cascade step translator.*)$/i;

export function namesIn(text: string): StepNames {
  const strings: string[] = [];
  const plain = text.replace(TEXT_OR_COMMENT, (it) =>
    it[0] === '/' ? '' : `'${strings.push(it.slice(1, -1)) - 1}'`,
  );
  const entities = new Map<number, Entity>();
  let rank = 0;
  for (const [, label, type, body] of plain.matchAll(/#(\d+)\s*=\s*(\w*)([^;]*)/g)) {
    entities.set(Number(label), { rank: ++rank, type, body });
  }
  const nameOf = (entity: Entity | undefined, field = 0): string | undefined => {
    const index = entity?.body.match(/'\d+'/g)?.[field]?.slice(1, -1);
    const name = index === undefined ? '' : decoded(strings[Number(index)]).trim();
    return NO_NAME.test(name) ? undefined : name;
  };

  const names: StepNames = { solids: new Map(), faces: new Map() };
  const products = productsOfSolids(entities);
  for (const entity of entities.values()) {
    let name: string | undefined;
    if (FACE.test(entity.type) && (name = nameOf(entity))) names.faces.set(entity.rank, name);
    if (!SOLID.test(entity.type)) continue;
    const { product, isAlone } = products.get(entity) ?? {};
    const part = nameOf(product, 1) ?? nameOf(product);
    // A part's only solid tends to have the name of its last feature, such as "Fillet3".
    name = isAlone ? (part ?? nameOf(entity)) : (nameOf(entity) ?? part);
    names.solids.set(entity.rank, name ?? '');
  }
  return names;
}

function productsOfSolids(
  entities: Map<number, Entity>,
): Map<Entity, { product?: Entity; isAlone: boolean }> {
  const linksOf = (entity?: Entity): Entity[] =>
    (entity?.body.match(/#\d+/g) ?? []).flatMap((label) => entities.get(+label.slice(1)) ?? []);
  const ofType = (type: string): Entity[] =>
    [...entities.values()].filter((entity) => entity.type === type);

  const related = new Map<Entity, Entity[]>();
  for (const pair of ofType('SHAPE_REPRESENTATION_RELATIONSHIP').map(linksOf)) {
    for (const one of pair) related.set(one, [...(related.get(one) ?? []), ...pair]);
  }
  const products = new Map<Entity, { product?: Entity; isAlone: boolean }>();
  for (const [shape, representation] of ofType('SHAPE_DEFINITION_REPRESENTATION').map(linksOf)) {
    const [definition] = linksOf(shape);
    const [formation] = linksOf(definition);
    const product = linksOf(formation).find(({ type }) => type === 'PRODUCT');
    if (!product) continue;
    const items = (related.get(representation) ?? [representation]).flatMap(linksOf);
    const solids = new Set(items.filter(({ type }) => SOLID.test(type)));
    for (const solid of solids) products.set(solid, { product, isAlone: solids.size === 1 });
  }
  return products;
}

function decoded(text: string): string {
  const characters = (hex: string, digits: number): string =>
    (hex.match(new RegExp(`.{${digits}}`, 'g')) ?? [])
      .map((code) => String.fromCodePoint(Math.min(parseInt(code, 16), 0x10ffff)))
      .join('');
  return text
    .replace(/[\r\n]/g, '')
    .replaceAll("''", "'")
    .replace(
      /\\X([24])\\([\dA-F]*)\\X0\\|\\X\\([\dA-F]{2})|\\S\\(.)|\\\\/gi,
      (_, width?: string, wide?: string, byte?: string, upper?: string) => {
        if (width) return characters(wide!, 2 * Number(width));
        if (byte) return characters(byte, 2);
        return upper ? String.fromCharCode(upper.charCodeAt(0) + 128) : '\\';
      },
    );
}
