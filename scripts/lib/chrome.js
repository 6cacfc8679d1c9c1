// How the tests and the benchmarks start the browser.
export const launchOptions = {
  executablePath: process.env.CHROME || undefined,
  args: ['--disable-background-networking', '--disable-component-update', '--disable-sync'],
};
