import { setImmediate } from 'node:timers/promises';
import { MODEL } from '../../shared/batch/aws/model.ts';
import { MAX_CONNECTIONS } from '../../shared/storage/s3-client.ts';

/** One Lambda's time, by the model. Requests that the code makes at once wait at once, and share one network. */
export class ModelClock {
  now = 0;
  networkFreeAt = 0;
  connectionsFreeAt = [];
  /** In the order in which they wake. */
  sleepers = [];

  sleep(seconds) {
    const until = this.now + seconds;
    const place = this.sleepers.findLastIndex((sleeper) => sleeper.until <= until) + 1;
    return new Promise((wake) => this.sleepers.splice(place, 0, { until, wake }));
  }

  transfer(bytes) {
    this.networkFreeAt = Math.max(this.networkFreeAt, this.now) + bytes / MODEL.networkBytesPerSecond;
    return this.sleep(this.networkFreeAt - this.now);
  }

  async request(bytes = 0) {
    const answeredAt = Math.max(this.now, this.connectionsFreeAt.shift()) + MODEL.firstByteSeconds;
    this.connectionsFreeAt.push(answeredAt);
    await this.sleep(answeredAt - this.now);
    if (bytes > 0) await this.transfer(bytes);
  }

  /** Runs a task, and moves the time on whenever it has nothing to do but wait. */
  async time(task) {
    this.now = this.networkFreeAt = 0;
    this.connectionsFreeAt = Array(MAX_CONNECTIONS).fill(0);
    let isDone = false;
    const result = task();
    const finish = () => {
      isDone = true;
    };
    result.then(finish, finish);
    for (await setImmediate(); !isDone; await setImmediate()) {
      const next = this.sleepers.shift();
      this.now = next?.until ?? this.now;
      next?.wake();
    }
    return { result: await result, seconds: this.now + MODEL.taskOverheadSeconds };
  }
}
