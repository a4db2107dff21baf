// It is installed with the other test-only packages, which e2e/ cannot import by name.
export { default as puppeteer } from 'puppeteer-core';
