// Each mapper reads the key from its file. The plan holds only its fingerprint, so no stored object has the key.
import { UsageError } from '../../errors.ts';
import type { ValidRequest } from '../../request.ts';
import { Pseudonyms } from '../../results/pseudonyms/pseudonyms.ts';
import { conditionText, parseCondition } from '../../selection/conditions.ts';
import { isRevealed } from '../../selection/fields.ts';
import { asFolder } from '../../storage/location.ts';
import { readBytes } from '../../storage/objects.ts';
import { changedError, isSameObject, type Storage, type StoredObject } from '../../storage/storage.ts';
import type { Plan } from '../types.ts';

/** Handles are easy to guess, so whoever can guess the key can undo every pseudonym. */
const MIN_KEY_BYTES = 16;
const MAX_KEY_BYTES = 4096;
const ADVICE = 'make one with "openssl rand -hex 32 > FILE"';

async function readKey(storage: Storage, location: string): Promise<Pseudonyms> {
  const bytes = await readBytes(storage, location, { end: MAX_KEY_BYTES + 1 });
  // An editor may add or change the last line end, and that must not change every pseudonym.
  const key = Buffer.from(bytes.toString('latin1').replace(/[\r\n]+$/, ''), 'latin1');
  if (key.length < MIN_KEY_BYTES || bytes.length > MAX_KEY_BYTES)
    throw new UsageError(`${location}: a key has ${MIN_KEY_BYTES} to ${MAX_KEY_BYTES} bytes; ${ADVICE}`);
  return new Pseudonyms(key);
}

/** Reads the request's key, and refuses one that would be counted as input or handed on with the results. */
export async function openKey(
  storage: Storage,
  { pseudonymise: location, output }: ValidRequest,
  inputs: readonly StoredObject[],
): Promise<Pseudonyms | undefined> {
  if (!location) return undefined;
  const file = await storage.stat(location);
  if (!file) throw new UsageError(`${location}: no such key file; ${ADVICE}`);
  if (inputs.some((input) => isSameObject(input, file)) || (output && location.startsWith(asFolder(output))))
    throw new UsageError(`${location}: is the key, and must be kept apart from the input and the results`);
  return readKey(storage, location);
}

/** The pseudonyms of a planned run. A key that has changed since would split every account in two. */
export async function plannedPseudonyms(storage: Storage, plan: Plan): Promise<Pseudonyms | undefined> {
  const { pseudonymise: location } = plan.request;
  if (!location) return undefined;
  const pseudonyms = await readKey(storage, location);
  if (pseudonyms.fingerprint !== plan.keyFingerprint) throw changedError(location);
  return pseudonyms;
}

function conditionWithoutAccounts(text: string, request: ValidRequest, pseudonyms: Pseudonyms): string {
  const { field, operator, values } = parseCondition(text)!;
  if (operator !== '=' && operator !== '!=') return text;
  const mayBeAccounts =
    field === 'channel'
      ? !request.reveal?.includes(field)
      : field === 'user' || field === 'mention' || !isRevealed(field, request);
  const hidden = values.map((value) => (mayBeAccounts ? pseudonyms.of(value) : pseudonyms.inText(value)));
  return conditionText({ field, operator, values: hidden });
}

/** The request with a pseudonym for each account that it selects by. */
export function withoutAccounts(request: ValidRequest, pseudonyms: Pseudonyms): ValidRequest {
  const [user, withoutUser] = [request.user, request.withoutUser].map((users) =>
    users?.map((name) => pseudonyms.of(name.trim())),
  );
  const [match, matchAll, without, track] = [request.match, request.matchAll, request.without, request.track].map(
    (terms) => terms?.map((term) => pseudonyms.inText(term)),
  );
  const where = request.where?.map((text) => conditionWithoutAccounts(text, request, pseudonyms));
  return { ...request, user, withoutUser, match, matchAll, without, track, where };
}
