import { OctetraError } from './errors.js';

/**
 * An algorithm stops of its own accord, since another is likely to do better. The message says why,
 * without a full stop. The route takes it up, so it never reaches the user.
 */
export class GaveUp extends OctetraError {
  readonly code = 'GAVE_UP';
}
