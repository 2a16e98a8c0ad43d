/** With TABLE=long, as in `npm run test:versions`, every table has all its rows. */
export const isLong = process.env.TABLE === "long";

/** For suites whose WebGPU half takes long: whether each run is on WebGPU. The twin table always has both. */
export const SLOW_ENGINES = isLong ? [false, true] : [false];

/** The number of runs for a property test. `npm run test:quick` makes only the first tenth of them. */
export const runs = (count) => (process.env.npm_lifecycle_event === "test:quick" ? Math.ceil(count / 10) : count);
