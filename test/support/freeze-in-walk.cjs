// Loaded before a worker, which then freezes itself just as it gives its first task of a walk to a thread.
const { writeSync } = require("node:fs");
const { isMainThread, MessagePort } = require("node:worker_threads");

const { postMessage } = MessagePort.prototype;
if (isMainThread) {
  MessagePort.prototype.postMessage = function (message, ...rest) {
    if (["scan", "stride"].includes(message?.task?.task?.kind)) {
      MessagePort.prototype.postMessage = postMessage;
      writeSync(2, '{"msg":"frozen"}\n');
      process.kill(process.pid, "SIGSTOP");
      writeSync(2, '{"msg":"thawed"}\n');
    }
    return postMessage.call(this, message, ...rest);
  };
}
