import { execFileSync } from 'node:child_process';

const build = () => void execFileSync('npm', ['run', '--silent', 'build'], { stdio: 'inherit' });

/** The tests run the product from dist/, so every run, and every rerun in watch mode, builds it first. */
export default function setup(project) {
  build();
  project.onTestsRerun(build);
}
