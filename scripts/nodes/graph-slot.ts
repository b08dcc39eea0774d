import { host, isEditor, type Variant } from "../binding";
import type { CompiledGraph } from "../graph/compile";
import { interruptibly } from "../interruptibly";
import { STOCK_VOICE } from "../sound/stock-voice";
import { SynthGraph } from "./synth-graph";

/** The `graph` property of a synth or a patch, which follows its graph's changes. */
export class GraphSlot {
  resource: Variant | null = null;
  /** The program of the latest graph that could be played. */
  program = STOCK_VOICE;
  /** Whether the graph that is held cannot be played, so that `program` is an earlier one's. */
  isUnplayable = false;
  private readonly onChanged = (): void => this.play(this.resource);

  /** `onProgram` must throw if the owner cannot play the program. */
  constructor(
    private readonly owner: Variant,
    private readonly onProgram: (program: CompiledGraph) => void,
  ) {}

  /** Sets the graph. If it cannot be played, this throws, and the old sound goes on. */
  set(resource: Variant | null): void {
    this.play(resource);
    this.hold(resource);
  }

  /** Lets go of the graph and its samples when the owner has been freed. */
  release(): void {
    this.hold(null);
    this.program = STOCK_VOICE;
  }

  /**
   * Sets the graph as `set` does, but keeps an unplayable one that came from a file. Otherwise
   * saving the owner again would lose it.
   */
  assign(resource: Variant | null, mayBeLoading: boolean): void {
    if (isEditor()) SynthGraph.of(resource)?.fillIfNew();
    if (SynthGraph.of(resource)?.isRestored && (mayBeLoading || isEditor())) {
      this.hold(resource);
      this.isUnplayable = true;
    }
    this.set(resource);
  }

  /** Gives a new patch a synth's graph, whether or not that can be played. */
  copy(source: GraphSlot): void {
    this.hold(source.resource);
    this.program = source.program;
    this.isUnplayable = source.isUnplayable;
  }

  /** Returns why the graph that is held cannot be played, or undefined if it can. */
  problem(): string | undefined {
    try {
      compileGraph(this.resource);
      return undefined;
    } catch (error) {
      return (error as Error).message;
    }
  }

  private play(resource: Variant | null): void {
    const program = compileGraph(resource);
    this.onProgram(program);
    const isNew = program !== this.program;
    this.program = program;
    this.isUnplayable = false;
    if (isNew && host.isMainThread()) this.owner.callOnLeaving("notify_property_list_changed");
  }

  private hold(resource: Variant | null): void {
    SynthGraph.of(this.resource)?.listeners.delete(this.onChanged);
    SynthGraph.of(resource)?.listeners.add(this.onChanged);
    this.resource = resource;
  }
}

/** Throws if the graph cannot be played. */
function compileGraph(resource: Variant | null): CompiledGraph {
  const graph = SynthGraph.of(resource)?.intact();
  return graph ? interruptibly(() => graph.compile()) : STOCK_VOICE;
}
