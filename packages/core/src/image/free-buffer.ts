/**
 * Gives back the memory behind a buffer now, and leaves it empty. Left to the collector, pixels would make it search the
 * bundler's whole heap every few photos. Nothing may be reading the buffer. Before Node 22, this does nothing.
 */
export function freeBuffer({ buffer }: Buffer): void {
  // A small buffer may share its memory with others.
  if (buffer.byteLength <= 2 * Buffer.poolSize || !('transfer' in buffer) || typeof buffer.transfer !== 'function')
    return;
  try {
    buffer.transfer(0);
  } catch {
    // A runtime may keep native memory from being detached, and then the collector frees it.
  }
}
