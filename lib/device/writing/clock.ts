/** The two clocks drift apart by far less than this unless the machine slept. */
const SLEEP_MS = 500;

/**
 * A clock in ms that never runs backwards and never stops. `performance.now`
 * may stand still while a laptop sleeps, and `Date.now` can be set back.
 */
export function createClock(): () => number {
  let [wall, steady, time] = [Date.now(), performance.now(), 0];
  return () => {
    const [wallStep, steadyStep] = [
      Date.now() - wall,
      performance.now() - steady,
    ];
    wall += wallStep;
    steady += steadyStep;
    return time += wallStep - steadyStep > SLEEP_MS ? wallStep : steadyStep;
  };
}
