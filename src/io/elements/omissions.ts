const MAX_LISTED = 20;
const MAX_NAME_LENGTH = 80;

/** What a file holds and the mesh does not, by kind, so that nothing is dropped without a word. */
export class Omissions {
  private readonly namesByKind = new Map<string, Set<string>>();

  /** The kind is in the plural, such as "point arrays". */
  add(kind: string, name?: string): void {
    const names = this.namesByKind.get(kind) ?? new Set();
    this.namesByKind.set(kind, name ? names.add(name) : names);
  }

  /** Such as: point arrays "u", "v". */
  list(): string[] {
    return Array.from(this.namesByKind, ([kind, names]) => `${kind} ${listNames(names)}`.trim());
  }
}

/** Names from a file, made safe and short enough for a message. */
export function listNames(names: Iterable<string>): string {
  const all = [...new Set(names)];
  const shown = all.slice(0, MAX_LISTED).map((name) => quoteName(name));
  const more = all.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function quoteName(name: string): string {
  return JSON.stringify(name.slice(0, MAX_NAME_LENGTH));
}
