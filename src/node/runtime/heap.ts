import type { Runtime, Session } from 'node:inspector';
import { whileOverridden } from '../../core/util/patch.js';
import { getBuiltinModule } from '../../host/node-process.js';

/** Where the inspector, which takes no objects, finds the prototype and leaves its answer. */
const KEY = 'expect-logs.instances';

/** In this process, the inspector answers before `post` returns. */
function ask<Answer>(session: Session, method: string, params: object): Answer {
  let answer: unknown;
  session.post(method, params, (_, result) => (answer = result));
  return answer as Answer;
}

function query(session: Session): void {
  const contexts: number[] = [];
  session.on('Runtime.executionContextCreated', ({ params }) => contexts.push(params.context.id));
  ask(session, 'Runtime.enable', {});
  const place = `globalThis[Symbol.for('${KEY}')]`;
  // Under Jest we run in one context of several, and the newest is most likely ours.
  for (const contextId of contexts.reverse()) {
    const { result } = ask<Runtime.EvaluateReturnType>(session, 'Runtime.evaluate', {
      expression: `${place}?.prototype`,
      contextId,
    });
    if (!result.objectId) continue;
    const { objects } = ask<Runtime.QueryObjectsReturnType>(session, 'Runtime.queryObjects', {
      prototypeObjectId: result.objectId,
    });
    const functionDeclaration = `function () { ${place}.instances = this; }`;
    return ask(session, 'Runtime.callFunctionOn', {
      objectId: objects.objectId,
      functionDeclaration,
    });
  }
}

/** Every live object that inherits from this one. Undefined where Node's inspector cannot be used. */
export function findInstances(prototype: object): object[] | undefined {
  const exchange: { prototype: object; instances?: object[] } = { prototype };
  let session: Session | undefined;
  try {
    session = new (getBuiltinModule('node:inspector').Session)();
    session.connect();
    whileOverridden(globalThis, Symbol.for(KEY), exchange, () => query(session as Session));
  } catch {
    // The permission model forbids it, and other runtimes lack it.
  }
  session?.disconnect();
  return exchange.instances;
}
