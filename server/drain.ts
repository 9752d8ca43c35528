import type { Server } from "node:http";
import type { Socket } from "node:net";

const PATIENCE_MS = 25_000;
const SWEEP_MS = 50;

/** Gives the function that stops the server: it takes no new request, and lets those that are running finish. */
export function drainer(server: Server): () => Promise<void> {
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  });

  return async () => {
    const deadline = Date.now() + PATIENCE_MS;
    const sweep = setInterval(() => {
      server.closeIdleConnections();
      // Browsers open connections ahead of need, which Node.js does not count as idle.
      for (const socket of sockets)
        if (socket.bytesRead === 0 || socket.writableFinished || Date.now() > deadline) socket.destroy();
    }, SWEEP_MS);
    await new Promise((resolve) => server.close(resolve));
    clearInterval(sweep);
  };
}
