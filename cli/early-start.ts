// The command imports this first, so that the threads start while its other modules load.
import { startEarly, threadsForeseen } from './local/threads.ts';

startEarly(threadsForeseen(process.argv.slice(2)));
