// The front server as a process that a test can kill. It prints its address once it listens.
import { startApi } from "./server";

console.log((await startApi({ env: process.env })).url);
