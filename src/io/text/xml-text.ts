import type { NameRules } from '../elements/groups.js';

/** XML cannot hold control characters, and readers put names into XPath between apostrophes. */
export const XML_NAMES: NameRules = {
  clean: (name) => name.replace(/['\p{Cc}\p{Cs}\ufffe\uffff]/gu, '_'),
  maxBytes: 255,
  keyOf: (name) => name,
  reserved: [],
};

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character]);
}
