/** With TABLE=long, as in `npm run test:versions`, every table has all its rows. */
export const isLong = process.env.TABLE === "long";

/** For suites whose WebGPU half takes long: whether each run is on WebGPU. The twin table always has both. */
export const SLOW_ENGINES = isLong ? [false, true] : [false];
