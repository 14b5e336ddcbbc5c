// A user's bundler may put our code into one file with theirs, so our frames are known by their place
// between two stack traces: one from the top of our bundle, and one from its end.

/** A stack can be read only once, so there is one to read as text and one to read as V8's frames. */
export interface Edge {
  readonly forText: Error;
  readonly forFrames: Error;
}

/** The root of a bundle must import this file first, and set `end` last. */
export const bundleEdges: { readonly start: Edge; end?: Edge } = {
  start: { forText: new Error(), forFrames: new Error() },
};
