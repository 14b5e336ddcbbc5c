const KINDS = ['pins wording', 'pins a mechanism', 'its result was wrong'];

const isComplete = ({ title, kind, reason }) => title && KINDS.includes(kind) && reason?.trim();

/**
 * Holds Mocha's JSON report against the list of excuses. The run is good if `problems` is empty.
 * Each problem has a `title` and a `detail`.
 */
export function judge({ tests, passes, failures }, excuses) {
  const problems = [];
  const addProblem = (title, detail) => problems.push({ title, detail });
  const specTitles = new Set(tests.map((it) => it.fullTitle));
  const excusedTitles = new Set(excuses.filter(isComplete).map((it) => it.title));
  let excused = 0;

  for (const { fullTitle, err } of failures) {
    const error = err.stack ?? err.message;
    if (!specTitles.has(fullTitle)) {
      // An excuse for this would also hide every spec that could not run.
      addProblem(fullTitle, `A hook or a file failed, and only a spec can be excused.\n${error}`);
    } else if (excusedTitles.has(fullTitle)) excused++;
    else addProblem(fullTitle, `This spec fails, and has no excuse.\n${error}`);
  }

  for (const excuse of excuses) {
    const { title } = excuse;
    if (!isComplete(excuse)) {
      addProblem(title, `An excuse needs a title, a reason and a kind: ${KINDS.join(', ')}.`);
    } else if (!specTitles.has(title)) {
      addProblem(title, 'No spec with this full title ran. Correct or remove its excuse.');
    } else if (!failures.some((it) => it.fullTitle === title)) {
      addProblem(title, 'This spec does not fail. Remove its excuse.');
    }
  }

  if (passes.length + failures.length === 0) addProblem('The run', 'No spec ran.');
  return { passed: passes.length, excused, problems };
}
