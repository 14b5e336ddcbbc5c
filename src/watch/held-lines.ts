import { types } from 'node:util';
import { listenToFileWriters } from '../output/file-writers.js';
import { type HandOver, UNKNOWN_TEXT } from '../output/hand-over.js';
import type { Undo } from '../output/replace.js';
import { sleep } from '../platform/timers.js';
import { type Entry, lastSeq, type Unconfirmed } from '../records/store.js';
import { withdraw } from '../sandbox/recorder.js';
import { getOrCreate } from '../util/values.js';
import { decodeLoosely, publishInDoubt } from './doubted-text.js';
import type { TextSource } from './text-source.js';

const DOUBT =
  'was given to a writer that buffers, and had not been written. ' +
  'Wait for the last line with eventually(), or for the writer to end.';

/** How long a thread is given to write what it has, as pino gives it when the process exits. */
const THREAD_WAIT_MS = 100;

/** What one writer has taken, and the source has not shown. */
interface Queue {
  readonly handOver: HandOver;
  /** It is read into `lines` only when the source is read, and only if the writer still has it. */
  text: string;
  /** By `keyOf`, oldest first. */
  readonly lines: Map<string, Unconfirmed[]>;
}

/** A line is known again by this much, since a writer may reformat it and more lines may join it. */
const keyOf = ({ level, record }: Entry): string =>
  `${level.name} ${record.message.split('\n', 1)[0]}`;

const linesOf = ({ lines }: Queue): Unconfirmed[] => [...lines.values()].flat();

function replaceByRecords({ lines }: Queue, key: string, arrived: readonly Entry[]): void {
  const held = lines.get(key) ?? [];
  held.splice(0, arrived.length).forEach((line, index) => {
    arrived[index]!.accounted ||= line.accounted;
    withdraw(line);
  });
  if (held.length === 0) lines.delete(key);
}

/** The lines that this process has logged to a file or stream, for as long as their writer holds them. */
export class HeldLines {
  readonly stop: Undo = listenToFileWriters((handOver) => this.#take(handOver));
  readonly #queues = new Map<object, Queue>();
  #lastRead = lastSeq();

  constructor(
    private readonly source: TextSource,
    private readonly isOurs: (destination: unknown) => boolean,
  ) {}

  /** Whether a write is under way that could be of any line. */
  get hasUnknownText(): boolean {
    return [...this.#queues.values()].some(({ handOver }) => handOver.chunk === UNKNOWN_TEXT);
  }

  /** Reads the source by `read`, and keeps what its writers still hold as unconfirmed logs. */
  around(read: () => void): void {
    const queues = [...this.#queues.values()];
    // Asked first, so that all that an idle writer had is there to be read.
    const idle = new Set(queues.filter(({ handOver }) => !this.#isWaiting(handOver)));
    for (const queue of queues) if (!idle.has(queue)) this.#publish(queue);
    read();
    const holding = queues.filter(({ lines }) => lines.size > 0);
    for (const [key, arrived] of holding.length > 0 ? this.#arrivals() : []) {
      for (const queue of holding) replaceByRecords(queue, key, arrived);
    }
    for (const queue of idle) this.#drop(queue);
    this.#lastRead = lastSeq();
  }

  /** A thread never says that it is idle, so its lines would pile up from test to test. */
  reset(): void {
    for (const queue of this.#queues.values()) if (queue.handOver.flush) this.#drop(queue);
  }

  #isWaiting(handOver: HandOver): boolean {
    return handOver.waitingFor().some(this.isOurs);
  }

  #take(handOver: HandOver): void {
    const { writer, chunk } = handOver;
    if (typeof chunk !== 'string' && !types.isUint8Array(chunk) && chunk !== UNKNOWN_TEXT) return;
    if (!this.#queues.has(writer) && !this.#isWaiting(handOver)) return;
    const queue = getOrCreate(this.#queues, writer, () => ({
      handOver,
      text: '',
      lines: new Map(),
    }));
    if (chunk === UNKNOWN_TEXT) return;
    queue.text += typeof chunk === 'string' ? chunk : decodeLoosely(this.source, chunk);
  }

  #publish(queue: Queue): void {
    const { text, handOver } = queue;
    queue.text = '';
    for (const line of publishInDoubt(this.source, text, DOUBT)) {
      if (handOver.flush) line.confirm = () => this.#waitForThread(queue);
      getOrCreate(queue.lines, keyOf(line), () => []).push(line);
    }
  }

  /** The records since the last reading, by `keyOf`. */
  #arrivals(): Map<string, Entry[]> {
    const byKey = new Map<string, Entry[]>();
    for (const entry of this.source.owner.store.entriesAfter(this.#lastRead)) {
      if (entry.source === this.source) getOrCreate(byKey, keyOf(entry), () => []).push(entry);
    }
    return byKey;
  }

  /** What has not come by then went elsewhere, or was filtered out. */
  #waitForThread(queue: Queue): void {
    for (const line of linesOf(queue)) line.confirm = undefined;
    if (!this.source.isOpen) return;
    try {
      queue.handOver.flush?.();
    } catch {
      // The thread is stuck or has failed, so its lines stay in doubt.
      return;
    }
    for (let waited = 0; queue.lines.size > 0 && waited < THREAD_WAIT_MS; waited += 2) {
      sleep(2);
      this.source.sync();
    }
    this.#drop(queue);
  }

  #drop(queue: Queue): void {
    linesOf(queue).forEach(withdraw);
    this.#queues.delete(queue.handOver.writer);
  }
}
