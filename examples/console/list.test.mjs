import { expectLogs } from 'expect-logs';
import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { expect, it, vi } from 'vitest';

function renderList(tag, keyOf) {
  const items = ['tea', 'milk'].map((name) => createElement('li', { key: keyOf(name) }, name));
  const root = createRoot(globalThis.document.createElement('div'));
  flushSync(() => root.render(createElement(tag, null, items)));
}

const noKey = () => undefined;

it('renders without a warning', () => renderList('ul', (name) => name));

it.fails('fails when React warns', () => renderList('ul', noKey));

it('an old test keeps its own mock', () => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {});
  renderList('ol', noKey);
  expect(error.mock.calls[0][0]).toMatch(/unique "key"/);
  error.mockRestore();
});

it('a new test expects the warning', () => {
  expectLogs(console).error.exactly([/unique "key"/]);
  renderList('menu', noKey);
});
