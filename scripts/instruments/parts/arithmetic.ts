import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";

export function sum(g: Graph, ...terms: Input[]): Input {
  return terms.reduce((total, term) => g.add(total, term));
}

/** Multiplies the factors, and leaves out any that are the constant 1. */
export function product(g: Graph, ...factors: Input[]): Input {
  return factors.reduce((total, factor) => {
    if (total === 1 || factor === 1) return total === 1 ? factor : total;
    return g.multiply(total, factor);
  });
}

export function squared(g: Graph, x: Input): Input {
  return g.multiply(x, x);
}
