/** The stretch of an array's records that has been written since it was last uploaded. */
export class Changes {
    start = 0;
    end = 0;

    get isEmpty(): boolean {
        return this.end === 0;
    }

    add(index: number): void {
        if (this.isEmpty || index < this.start) this.start = index;
        if (index >= this.end) this.end = index + 1;
    }

    clear(): void {
        this.end = 0;
    }
}
