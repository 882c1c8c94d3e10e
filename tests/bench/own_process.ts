/** Measuring in a process of its own, whose memory no other work has stretched. */

/** Runs a script with `deno run -A`, and returns the JSON that it prints. */
export async function resultOf(args: string[], env = {}) {
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", ...args],
    env,
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`${args.join(" ")} failed`);
  return JSON.parse(new TextDecoder().decode(stdout));
}

/** This process's resident megabytes before `work`, and the most during it. */
export async function memoryDuring(work: () => unknown) {
  const residentMb = () => Deno.memoryUsage().rss / 1e6;
  const startMb = residentMb();
  let peakMb = startMb;
  const sample = () => peakMb = Math.max(peakMb, residentMb());
  const sampler = setInterval(sample, 5);
  await work();
  clearInterval(sampler);
  return { startMb, peakMb: sample() };
}
