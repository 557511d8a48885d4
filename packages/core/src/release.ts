/**
 * Gives a buffer's memory back now, and leaves it empty. Left to the collector, pixels would make it search the
 * bundler's whole heap every few photos. Nothing may be reading the buffer. Before Node 22, this does nothing.
 */
export function release({ buffer, length }: Buffer): void {
  // A small buffer shares its memory with others.
  if (length !== buffer.byteLength || !('transfer' in buffer) || typeof buffer.transfer !== 'function') return;
  try {
    buffer.transfer(0);
  } catch {
    // A runtime may keep native memory from being detached, and then the collector frees it.
  }
}
