import { inject } from 'vitest';

/** The deployed stack's outputs. Loading this points every AWS client, and the CLI, at the emulator. */
export const { outputs } = inject('deployment');

Object.assign(process.env, inject('deployment').env);
