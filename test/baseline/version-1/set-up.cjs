/* global failOnLogs */
failOnLogs(console, { baseline: true });
console.warn('no settings were found');
