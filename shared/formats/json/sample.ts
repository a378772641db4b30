import { InputError } from '../../errors.ts';
import { isObject, parseExact } from './exact.ts';
import { JsonFramer } from './framer.ts';

function objectsIn(text: string): Record<string, unknown>[] {
  try {
    const frames = new JsonFramer().push(Buffer.from(text));
    return frames.map(({ block, start, end }) => parseExact(block.toString('utf8', start, end))).filter(isObject);
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof InputError) return [];
    throw error;
  }
}

/** The whole records at the start of a file of any layout. A broken line costs only itself. */
export function leadingObjects(text: string): Record<string, unknown>[] {
  const objects = objectsIn(text);
  return objects.length > 0
    ? objects
    : text.split('\n').flatMap((line) => (line.startsWith('{"') ? objectsIn(line) : []));
}
