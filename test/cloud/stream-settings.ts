/** The `-c` settings that the stream's cloud test needs the stack deployed with. */
export const STACK_SETTINGS = { shards: 2, alert: 5 };
