// Preloaded into a server under test. It answers each message with the size of its live heap.
process.on('message', () => {
  globalThis.gc();
  process.send(process.memoryUsage().heapUsed);
});
