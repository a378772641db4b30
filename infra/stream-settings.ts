import * as v from 'valibot';

/** The stack settings of the live stream. */
export const streamSettingEntries = {
  stream: v.optional(v.boolean('must be true or false'), true),
};
