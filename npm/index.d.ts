/** Reads a net in any format that the command line reads. The format is told from the text. */
export function open(text: string, options?: OpenOptions): Promise<Net>;

/** A net with its start. No call changes it, and calls may overlap. */
export interface Net {
  /** Decides whether the target can be reached, and checks the proof. */
  check(options?: CheckOptions): Promise<Answer>;
  /** Decides the claims of the net, in CTL or LTL, each within the limits. */
  claims(options?: ClaimOptions): Promise<Claims>;
  /** The backward search. It works only while the next iteration is awaited. */
  trace(options?: TraceOptions): Trace;
  /** The size of the graph. */
  graph(options: GraphOptions & { counts: true }): Promise<GraphSize>;
  /** The reachability graph, or the coverability graph if that would be infinite. */
  graph(options?: GraphOptions & { counts?: false }): Promise<Graph>;
  graph(options?: GraphOptions): Promise<Graph | GraphSize>;
  /** The size of a complete finite prefix. */
  prefix(options: PrefixOptions & { counts: true }): Promise<PrefixSize>;
  /** A complete finite prefix: all runs as one partial order, with their choices. */
  prefix(options?: PrefixOptions & { counts?: false }): Promise<Prefix>;
  prefix(options?: PrefixOptions): Promise<Prefix | PrefixSize>;
  /** The classic properties, each with its reason. */
  properties(options?: Limits): Promise<Properties>;
  /** The place and transition invariants, and the minimal siphons and traps. */
  invariants(options?: Limits): Promise<Invariants>;
  /** The processes that the net is made of, in the order of their lanes. */
  processes(options?: Abortable): Promise<Processes>;
  /** The most tokens that a place, or several together, can hold. */
  bound(places: string | readonly string[], options?: BoundOptions): Promise<Bound>;
  /** What a certificate proves of this net. It rejects if the certificate proves nothing. */
  verify(certificate: string, options?: Targeted & Claimed): Promise<Proved>;
  /** The net in another format. The warnings say what that format could not hold. */
  convert(format: WrittenFormat, options?: Targeted): Promise<Converted>;
}

/** Every rejection is one of these, unless it is the reason of an aborted signal. */
export class PetricoverError extends Error {
  private constructor();
  readonly kind: ErrorKind;
  /** Counted from 1, in the text at fault: the net, `target`, `init` or a name given to `bound`. */
  readonly line: number | undefined;
  /** In characters, counted from 1. */
  readonly column: number | undefined;
}

/** Later releases may add kinds. */
export type ErrorKind =
  /** An argument or an option is wrong. */
  | 'usage'
  | 'syntax'
  | 'encoding'
  | 'unknown-name'
  | 'unsupported'
  /** The input is past a limit on its size. */
  | 'limit'
  | 'no-target'
  | 'malformed-certificate'
  | 'invalid-certificate'
  /** The worker could not start, ran out of memory or met a bug. The next call gets a new one. */
  | 'crash';

export type WrittenFormat = 'petri' | 'pnml' | 'spec' | 'net' | 'lola' | 'dot' | 'tikz' | 'svg';

export interface Abortable {
  /** Ends the work at once. The call rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface OpenOptions extends Abortable {
  /** Replaces the initial marking, as in `'2 a + b'`. */
  init?: string;
  /** Other values for the net's parameters, as in `{ N: 8 }`. */
  parameters?: Readonly<Record<string, number>>;
  /** The id of the net to read, if a PNML file holds several. */
  net?: string;
}

export interface Targeted extends Abortable {
  /** Replaces the net's target, as in `'a + b >= 2'` or `'deadlock'`. */
  target?: string;
}

/** At a limit, the result says what is unknown and why. */
export interface Limits extends Abortable {
  /** In seconds, from the start of the search. The pauses of a `trace` count. */
  timeout?: number;
  /** In megabytes, by the search's own estimate. The default is 1024. */
  memory?: number;
}

export interface CheckOptions extends Targeted, Limits {
  algorithm?: 'auto' | 'qcover' | 'backward' | 'forward';
  /** Makes the backward search hold its basis as a sharing tree, or else as a list. By default it chooses. */
  sharing?: boolean;
  /** Adds the proof to the answer. */
  certificate?: boolean;
  /** Adds the run to the answer, if there is one: as a picture, or as a table of its markings. */
  chart?: 'svg' | 'tikz' | 'markdown';
}

export interface Claimed {
  /** The one claim that is meant: its name, or a formula such as `'wait leads to crit'`. */
  claim?: string;
}

export interface ClaimOptions extends Claimed, Limits {
  /** Adds the proof to each answer that has one. */
  certificate?: boolean;
}

export interface TraceOptions extends Targeted, Limits {
  /** The test that prunes the search. The default is `'continuous'`. */
  prune?: 'none' | 'inequation' | 'traps' | 'continuous';
  /** Makes the backward search hold its basis as a sharing tree, or else as a list. By default it chooses. */
  sharing?: boolean;
  /** Ends as unknown after the iteration with this number. The first has number 0. */
  maxIterations?: number;
}

export interface GraphOptions extends Limits {
  /** Leaves the graph open where it would need more nodes. */
  maxNodes?: number;
  /** Counts the nodes and edges, and lists none. */
  counts?: boolean;
}

export interface PrefixOptions extends Limits {
  /** Esparza, Römer and Vogler's, which is the default, or McMillan's by size alone. */
  order?: 'erv' | 'mcmillan';
  /** Leaves the prefix open where it would need more events. */
  maxEvents?: number;
  /** Counts the events, conditions and cut-offs, and lists none. */
  counts?: boolean;
  /** Adds the prefix as a picture. It rejects if the prefix is too large to draw. */
  picture?: 'svg' | 'tikz' | 'dot';
}

export interface BoundOptions extends Limits {
  /** Adds the proof to the result, if the places are unbounded. */
  certificate?: boolean;
}

export interface Result {
  /** Likely typos, and what was not read. It is absent if there are none. */
  warnings?: string[];
}

/** Tokens by the name of their place. Zeros are left out. */
export type Marking = Record<string, number>;

/** A transition's name, or steps that are taken many times over. */
export type Step = string | { repeat: number; steps: Step[] };

/** A run from an initial marking. */
export interface Witness {
  initial: Marking;
  steps: Step[];
}

export interface Answer extends Result {
  verdict: 'safe' | 'unsafe' | 'unknown';
  /** If unsafe, a run into the target. */
  witness?: Witness;
  /** If safe or unsafe, whether a proof was checked. */
  certified?: boolean;
  /** If safe or unsafe, what found the verdict. */
  engine?: string;
  /** If unknown, why. */
  reason?: string;
  /** If the target came from a formula, whether that is true. */
  holds?: boolean;
  /** The proof, if it was asked for: JSON text for `verify`, here or on the command line. */
  certificate?: string;
  /** If unsafe and if it was asked for, the run as the text of a file. */
  chart?: string;
}

export interface Lasso extends Witness {
  /** Repeated for ever. It is empty where the run ends dead, and absent where the rest does not matter. */
  loop?: string[];
}

export interface ClaimAnswer {
  name: string;
  /** Null if it is unknown. */
  holds: boolean | null;
  /** Whether a proof was checked. */
  certified: boolean;
  reason: string;
  witness?: Lasso;
  /** A line of fairness with which it would hold. */
  would_hold_with?: string;
  /** It holds for an empty reason. */
  warning?: string;
  /** The proof, if it was asked for. */
  certificate?: string;
}

export interface Claims extends Result {
  claims: ClaimAnswer[];
}

/** Leaving a loop over it ends the search, and frees its worker. */
export interface Trace extends AsyncIterableIterator<Iteration> {
  /** How the search ended, once the iterations have run out. */
  readonly answer: Answer | undefined;
}

/** One pass of the backward search. The first holds the minimal targets. */
export interface Iteration {
  added: Marking[];
  removed: Marking[];
  deferred: Marking[];
  pruned: { marking: Marking; refutation: RefutationStep[]; transition?: string }[];
}

/** Weights by place. One above 2⁵³ is a string. */
export type Weights = Record<string, number | string>;

export type RefutationStep =
  | { siphon: string[] }
  | { tight: Weights }
  | { trap: string[] }
  | { marked_trap: string[] }
  | { weights: Weights };

export interface GraphSize extends Result {
  /** At run time a count above 2⁵³ is a string of digits. `BigInt(count)` takes either form. */
  counts: { nodes: number; edges: number };
  complete: boolean;
  /** Why it is not complete. */
  reason?: string;
}

/** If time or memory ran out, at most 1,000 nodes are listed, and `counts` tells of the rest. */
export interface Graph extends Omit<GraphSize, 'counts'> {
  nodes: Record<string, number | 'omega'>[];
  /** `from` and `to` are indices of `nodes`. */
  edges: { from: number; to: number; transition: string }[];
  counts?: GraphSize['counts'];
}

export interface PrefixSize extends Result {
  /** Cut-offs and their conditions are counted too. */
  counts: { events: number; conditions: number; cutoffs: number };
  complete: boolean;
  /** Why it is not complete. */
  reason?: string;
  picture?: string;
}

/** If time or memory ran out, at most 1,000 events are listed. */
export interface Prefix extends PrefixSize {
  conditions: { place: string }[];
  events: PrefixEvent[];
}

export interface PrefixEvent {
  transition: string;
  /** Indices of `conditions`. */
  takes: number[];
  gives: number[];
  cutoff: boolean;
  /** For a cut-off: the index of the event that reached its marking first, or null for the start. */
  companion?: number | null;
}

export interface Property {
  /** Null if it is unknown. */
  answer: boolean | null;
  reason: string;
  witness?: Witness;
}

export interface Properties extends Result {
  bounded: Property & { bounds: Record<string, number | 'unbounded' | 'unknown'> };
  one_safe: Property;
  deadlock_free: Property;
  quasi_live: Property & { dead: string[] };
  live: Property;
  reversible: Property;
  terminates: Property & { witness?: Lasso };
  /** Only for a workflow net. */
  sound?: Property;
}

export interface Invariants extends Result {
  places: Weights[];
  transitions: Weights[];
  siphons: string[][];
  traps: string[][];
  /** False if a list is cut. */
  complete: boolean;
}

export interface Processes extends Result {
  /** A variable never moves by itself, as a flag does not. */
  processes: { name: string; places: string[]; variable: boolean }[];
}

export interface Bound extends Result {
  bound: number | 'unbounded' | 'unknown';
  /** If unknown, the most that was reached. */
  at_least?: number;
  /** If unknown, why. */
  reason?: string;
  /** The proof of "unbounded", if it was asked for. */
  certificate?: string;
}

/** It has a `verdict`, or `unbounded`, or a `claim` and whether that `holds`. */
export interface Proved extends Result {
  /** The verdict on the target. */
  verdict?: 'safe' | 'unsafe';
  /** Places that are each unbounded. This says nothing about the target. */
  unbounded?: string[];
  claim?: string;
  holds?: boolean;
}

export interface Converted extends Result {
  text: string;
}
