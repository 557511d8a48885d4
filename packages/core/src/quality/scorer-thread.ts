// The entry of a worker thread: it answers each pair of pictures with their score.
import { parentPort } from 'node:worker_threads';
import { type Pair, scoreNow } from './metric/score.ts';

parentPort?.on('message', (pair: Pair) => parentPort?.postMessage(scoreNow(pair)));
