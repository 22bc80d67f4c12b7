// Loaded before the command, which then signals itself once it can be stopped and has saved so many checkpoints.
// The check takes its turns with the run's own events, so the run cannot slip past it on a busy machine.
const { existsSync, readdirSync } = require("node:fs");
const { isMainThread } = require("node:worker_threads");

if (isMainThread) {
  const { signal, folder, count } = JSON.parse(process.env.STOP_AT_CHECKPOINTS);
  const saved = () =>
    (existsSync(folder) ? readdirSync(folder) : []).filter((name) => name.endsWith(".msgpack"));
  const check = setInterval(() => {
    if (process.listenerCount("SIGINT") === 0 || saved().length < count) return;
    clearInterval(check);
    process.kill(process.pid, signal);
  }, 1).unref();
}
