const tasks: (() => unknown)[] = [];

/** Runs when the test file ends, the latest first. */
export function onCleanUp(task: () => unknown) {
  tasks.push(task);
}

/** Jest calls this by itself. A benchmark, or a file that starts a lot in each test, calls it sooner. */
export async function cleanUp() {
  for (const task of tasks.splice(0).reverse()) await task();
}

if (typeof afterAll === 'function') afterAll(cleanUp);
