// Which parts of the screen are taken, as a coarse raster. A box is [left, top, right, bottom].

import { along, lengthOf } from "./segments.js";

const CELL = 3; // px

// The cost of each cell that a label covers.
export const LINK_COST = 1;
export const DOT_COST = 6;
export const ROUTE_COST = 40;
export const TAKEN = Infinity;

export class Occupancy {
  constructor(width, height) {
    this.columns = Math.ceil(width / CELL);
    this.rows = Math.ceil(height / CELL);
    this.cells = new Float32Array(this.columns * this.rows);
  }

  claim(box, cost, margin) {
    const grown = box.map((side, index) => side + (index < 2 ? -margin : margin));
    const [left, top, right, bottom] = grown.map((side) => Math.floor(side / CELL));
    for (let row = Math.max(0, top); row <= Math.min(bottom, this.rows - 1); row++) {
      for (let column = Math.max(0, left); column <= Math.min(right, this.columns - 1); column++) {
        const cell = row * this.columns + column;
        this.cells[cell] = Math.max(this.cells[cell], cost);
      }
    }
  }

  claimPoint([x, y], cost, margin) {
    this.claim([x, y, x, y], cost, margin);
  }

  claimLine(segment, cost, margin) {
    const steps = Math.ceil(lengthOf(segment) / CELL);
    for (let step = 0; step < steps; step++) {
      this.claimPoint(along(segment, step / steps), cost, margin);
    }
  }

  /** The summed cost of the cells under a box; TAKEN if it leaves the screen. */
  cost(box) {
    const [left, top, right, bottom] = box.map((side) => Math.floor(side / CELL));
    if (left < 0 || top < 0 || right >= this.columns || bottom >= this.rows) return TAKEN;
    let sum = 0;
    for (let row = top; row <= bottom && sum < TAKEN; row++) {
      for (let column = left; column <= right; column++)
        sum += this.cells[row * this.columns + column];
    }
    return sum;
  }
}
