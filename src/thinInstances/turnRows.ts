/** Applies the linear part of `m` to the four rows of a matrix. */
export function TurnRows(matrices: Float32Array, to: number, m: Float64Array): void {
    for (let at = to; at < to + 16; at += 4) {
        const x = matrices[at];
        const y = matrices[at + 1];
        const z = matrices[at + 2];
        matrices[at] = x * m[0] + y * m[4] + z * m[8];
        matrices[at + 1] = x * m[1] + y * m[5] + z * m[9];
        matrices[at + 2] = x * m[2] + y * m[6] + z * m[10];
    }
}
