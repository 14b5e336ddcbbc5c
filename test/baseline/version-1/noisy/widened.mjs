it('renders', () => console.error('An update to Menu was not wrapped in act'));
