// The command's launcher runs this first, so that the threads start while the program loads.
import { startEarly, threadsForeseen } from './local/threads.ts';

startEarly(threadsForeseen(process.argv.slice(2)));
