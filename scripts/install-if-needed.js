// Lets `npm test` and `npm run demo` work in a fresh clone.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// npm writes its hidden lockfile last, so an older one means a missing, unfinished or outdated install.
if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  execSync('npm install --include=dev --no-audit --no-fund --loglevel=error', { stdio: 'inherit' });
}
