import type { Jobs, Progress, Reply } from "../worker/jobs.js";

/** Runs one job at a time in a worker. A job that is cancelled, or that another follows, never settles. */
export class Runner {
  private worker: Worker | undefined;
  private isBusy = false;

  constructor(private readonly scriptUrl: string) {}

  cancel(): void {
    if (!this.worker || !this.isBusy) return;
    // What it has sent already must not be taken for the next job's answer.
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = undefined;
    this.isBusy = false;
  }

  run<Name extends keyof Jobs>(
    job: Name,
    input: Parameters<Jobs[Name]>[0],
    report?: (progress: Progress) => void,
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    this.cancel();
    return new Promise((resolve, reject) => {
      this.worker ??= new Worker(this.scriptUrl);
      this.isBusy = true;
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("progress" in data) return report?.(data.progress);
        this.isBusy = false;
        if ("error" in data) reject(new Error(data.error));
        else resolve(data.answer as never);
      };
      this.worker.onerror = () => {
        this.cancel();
        reject(new Error("this browser could not run the page's worker"));
      };
      this.worker.postMessage({ job, input });
    });
  }
}
