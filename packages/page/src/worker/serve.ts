import { JOBS, type Reply, type Request } from "./jobs.js";

/** Answers the page's requests. */
export function serve(): void {
  const reply = (message: Reply): void => postMessage(message);
  addEventListener("message", async ({ data: { job, input } }: MessageEvent<Request>) => {
    try {
      reply({ answer: await JOBS[job](input as never, (progress) => reply({ progress })) });
    } catch (error) {
      reply({ error: (error as Error).message });
    }
  });
}
