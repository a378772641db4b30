import { expect, test } from 'vitest';
import { Answering } from '../../shared/engine/answering.ts';
import { messagesFrom } from '../../shared/engine/stations.ts';
import { everything } from '../../shared/jobs/fields/posts.ts';
import { Tally } from '../../shared/tally/tally.ts';
import { tallyOf } from '../support/state.ts';

function relayOf(...stations) {
  const key = messagesFrom('test', [], (_, send) => send(stations[0], 'here', ['ñ', '']));
  return new Answering({
    group: { everything },
    key,
    step: { passes: stations.map((each) => [each]), next: { key: {} } },
  });
}

test('two stations cannot have one code', () => {
  expect(() => relayOf({ code: 'a' }, { code: 'a' })).toThrow('same code');
});

test('a station that sends much lets its caller write that out on the way', () => {
  const later = { code: 'b' };
  const { first, passes } = relayOf(
    {
      code: 'a',
      *receive([message], out) {
        expect([message.address, message.parts, message.count]).toEqual(['here', ['ñ', ''], 2]);
        for (let number = 0; number < 12_000; number++)
          yield out.send(later, message, String(number), ['x'.repeat(1000)]);
      },
    },
    later,
  );
  const next = new Tally();
  const running = passes[0].run(tallyOf(first, [{}, {}]), { next });
  const sizes = Array.from(running, () => next.memoryBytes);
  expect(sizes.length).toBeGreaterThan(2);
  expect(sizes[0]).toBeLessThan(3e6);
  expect(next.memoryBytes).toBeGreaterThan(12e6);
});
